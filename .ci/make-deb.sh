#!/usr/bin/env bash
# Usage: make-deb.sh SOURCE OUTPUT. Builds in OUTPUT/package, and leaves the .deb in OUTPUT.
# DEBFULLNAME and DEBEMAIL name its maintainer.
set -euo pipefail
umask 022
source_dir=$1
output=$2
build=$output/package
tree=$build/debian/counterpoint
maintainer="${DEBFULLNAME:-Counterpoint} <${DEBEMAIL:-counterpoint@example.org}>"
documents=$tree/usr/share/doc/counterpoint

eval "$(cd "$source_dir" && DEB_BUILD_MAINT_OPTIONS=hardening=+all DEB_CFLAGS_MAINT_STRIP=-g dpkg-buildflags --export=sh)"
[ -f "$build/build.ninja" ] || meson setup "$build" "$source_dir" --prefix=/usr --buildtype=plain -Db_pie=true --strip
rm -rf "$build/debian"
meson compile -C "$build" installed
meson install -C "$build" --no-rebuild --quiet --destdir "$tree"
version=$(pkg-config --modversion "$(find "$tree" -name counterpoint.pc)")
architecture=$(dpkg --print-architecture)

gzip -9n "$tree"/usr/share/man/man1/*
mv "$documents/LICENSE" "$documents/copyright"
released=$(sed -n 's/.*<release .* date="\(.*\)".*/\1/p' "$tree"/usr/share/metainfo/*.xml)
printf 'counterpoint (%s) unstable; urgency=medium\n\n  * Version %s.\n\n -- %s  %s\n' \
    "$version" "$version" "$maintainer" "$(date -uRd "$released")" | gzip -9n >"$documents/changelog.gz"
# Debian's zsh looks here for the completions of packages.
mv "$tree/usr/share/zsh/site-functions" "$tree/usr/share/zsh/vendor-completions"
find "$tree" -name 'libcounterpoint.so.*' -type f -exec chmod 644 {} +

mkdir "$tree/DEBIAN"
echo "libcounterpoint 0 counterpoint (>= $version)" >"$tree/DEBIAN/shlibs"
echo "activate-noawait ldconfig" >"$tree/DEBIAN/triggers"

# dpkg-shlibdeps reads the libraries off the programs, and wants to stand in a source package.
printf 'Source: counterpoint\n\nPackage: counterpoint\nArchitecture: any\n' >"$build/debian/control"
mapfile -t binaries < <(find "$tree/usr/bin" "$tree/usr/libexec" "$tree/usr/lib" -type f ! -name '*.pc')
libraries=$(cd "$build" && dpkg-shlibdeps -O -xcounterpoint "${binaries[@]}")

cat >"$tree/DEBIAN/control" <<END
Package: counterpoint
Version: $version
Architecture: $architecture
Maintainer: $maintainer
Installed-Size: $(du -sk --apparent-size "$tree/usr" | cut -f1)
Depends: ${libraries#shlibs:Depends=}, adwaita-icon-theme, librsvg2-common
Recommends: fonts-cantarell, fonts-dejavu-core
Suggests: graphviz
Section: science
Priority: optional
Description: certified analysis of one-counter Markov decision processes
 Counterpoint draws, verifies and synthesises strategies for Markov decision
 processes that have one counter. This package has the window, the command
 line, and the C library with its header.
END
(cd "$tree" && find usr -type f -print0 | sort -z | xargs -0 md5sum >DEBIAN/md5sums)
dpkg-deb --root-owner-group --build "$tree" "$output/counterpoint_${version}_$architecture.deb"
