#!/usr/bin/env bash
# .ci/newest.sh [SPEC...]
# Builds against conda-forge's newest GTK, libadwaita, FLINT and Z3, with warnings as errors, and runs the tests.
# A SPEC such as libflint=3.0.1 asks for another version. It needs micromamba, and what ./run test installs.
set -euo pipefail
cd "$(dirname "$0")/.."
command -v micromamba >/dev/null || { sed -n '2,4s/^# //p' "$0" >&2 && exit 2; }

work=$PWD/build-newest$(printf -- '-%s' "$@" | tr -c 'A-Za-z0-9.-' '_' | sed 's/^-$//')
prefix=$work/prefix
# The last line is what the pkg-config files of the others require.
[ -d "$prefix" ] || micromamba create --quiet --yes --prefix "$prefix" --override-channels --channel conda-forge "$@" \
    gtk4 libadwaita gtksourceview json-glib libflint libz3 adwaita-icon-theme librsvg xorg-libxtst \
    glib zlib expat libxml2-devel xorg-xorgproto
glib-compile-schemas "$prefix/share/glib-2.0/schemas"
# conda-forge has no md4c, so that one is the system's.
cp "$(pkg-config --variable=pcfiledir md4c)/md4c.pc" "$prefix/lib/pkgconfig"

export PKG_CONFIG_LIBDIR=$prefix/lib/pkgconfig:$prefix/share/pkgconfig
export XDG_DATA_DIRS=$prefix/share:${XDG_DATA_DIRS:-/usr/local/share:/usr/share}
export LDFLAGS="-L$prefix/lib -Wl,-rpath,$prefix/lib"
for module in gtk4 libadwaita-1 gtksourceview-5 flint z3; do echo "$module $(pkg-config --modversion $module)"; done

[ -f "$work/build/build.ninja" ] || meson setup "$work/build" -Dwerror=true -Ddebug=false
meson compile -C "$work/build"
meson test -C "$work/build" --print-errorlogs
