# The packages that Counterpoint needs, and how ./run and CI get them. To be sourced.

# Debian's names.
product_packages=(
    gcc libc6-dev meson ninja-build pkg-config gettext
    libgtk-4-dev libadwaita-1-dev libgtksourceview-5-dev libjson-glib-dev libmd4c-dev
    libgmp-dev libmpfr-dev libflint-dev libz3-dev
    adwaita-icon-theme librsvg2-common fonts-cantarell fonts-dejavu-core
)
test_packages=(xvfb xauth libxtst-dev locales graphviz appstream desktop-file-utils texlive-latex-base texlive-pictures)
bench_packages=(libopenblas0)
deb_packages=(dpkg-dev)
lint_packages=(clang-format clang-tidy git)

# For systems with no apt: Debian's name, how to tell that it is there, and the names in Fedora, Arch and openSUSE.
# A package that is not listed is taken to come with the desktop.
other_names='
gcc                     command:cc                  gcc                     gcc             gcc
meson                   command:meson               meson                   meson           meson
ninja-build             command:ninja               ninja-build             ninja           ninja
pkg-config              command:pkg-config          pkgconf                 pkgconf         pkgconf
gettext                 command:msgfmt              gettext                 gettext         gettext-tools
libgtk-4-dev            command:glib-mkenums        glib2-devel             glib2-devel     glib2-devel
libgtk-4-dev            module:gtk4                 gtk4-devel              gtk4            gtk4-devel
libadwaita-1-dev        module:libadwaita-1         libadwaita-devel        libadwaita      libadwaita-devel
libgtksourceview-5-dev  module:gtksourceview-5      gtksourceview5-devel    gtksourceview5  gtksourceview5-devel
libjson-glib-dev        module:json-glib-1.0        json-glib-devel         json-glib       json-glib-devel
libmd4c-dev             module:md4c                 md4c-devel              md4c            md4c-devel
libgmp-dev              module:gmp                  gmp-devel               gmp             gmp-devel
libmpfr-dev             module:mpfr                 mpfr-devel              mpfr            mpfr-devel
libflint-dev            header:flint/flint.h        flint-devel             flint           flint-devel
libz3-dev               module:z3                   z3-devel                z3              z3-devel
xvfb                    command:Xvfb                xorg-x11-server-Xvfb    xorg-server-xvfb xorg-x11-server-Xvfb
libxtst-dev             module:xtst                 libXtst-devel           libxtst         libXtst-devel
texlive-latex-base      command:pdflatex            texlive-latex           texlive-latex   texlive-latex
texlive-pictures        command:pdflatex            texlive-pgf             texlive-pictures texlive-pgf
graphviz                command:dot                 graphviz                graphviz        graphviz
appstream               command:appstreamcli        appstream               appstream       AppStream
desktop-file-utils      command:desktop-file-validate desktop-file-utils    desktop-file-utils desktop-file-utils
'

is_present() {
    case $1 in
    command:*) command -v "${1#*:}" ;;
    module:*) pkg-config --exists "${1#*:}" ;;
    header:*) cc $(pkg-config --cflags flint) -E -include "${1#*:}" -x c /dev/null ;;
    esac >/dev/null 2>&1
}

# Fails, with the names of those of the packages that are missing.
name_missing_packages() {
    local manager='' missing=() debian probe fedora arch suse
    for manager in dnf pacman zypper ''; do ! is_present "command:$manager" || break; done
    while read -r debian probe fedora arch suse; do
        if [[ -z $debian || " $* " != *" $debian "* ]] || is_present "$probe"; then continue; fi
        case $manager in
        dnf) missing+=("$fedora") ;;
        pacman) missing+=("$arch") ;;
        zypper) missing+=("$suse") ;;
        *) missing+=("${probe#*:} (the ${probe%%:*}; $debian in Debian)") ;;
        esac
    done <<<"$other_names"
    [ ${#missing[@]} -gt 0 ] || return 0
    case $manager in
    '') echo "Counterpoint needs these. Install them, and try again:" && printf '  %s\n' "${missing[@]}" ;;
    pacman) echo "Counterpoint needs more packages. As root, run: pacman -S ${missing[*]}" ;;
    *) echo "Counterpoint needs more packages. As root, run: $manager install ${missing[*]}" ;;
    esac >&2
    return 1
}

is_installed() {
    [[ $(dpkg-query -W -f '${Status}' "$1" 2>/dev/null) == *"ok installed"* ]]
}

install_with_apt() {
    local missing=() package as_root=()
    for package in "$@"; do is_installed "$package" || missing+=("$package"); done
    [ ${#missing[@]} -gt 0 ] || return 0

    echo "Installing: ${missing[*]}"
    if [ "$(id -u)" -ne 0 ]; then
        if ! is_present command:sudo; then
            echo "There is no sudo here. As root, run: apt-get install ${missing[*]}" >&2
            return 1
        fi
        as_root=(sudo)
    fi
    "${as_root[@]}" apt-get update
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends "${missing[@]}"
}

install_packages() {
    if ! is_present command:dpkg-query || ! is_present command:apt-get; then
        name_missing_packages "$@"
        return
    fi
    install_with_apt "$@"
    # Arb is a package of its own only beside FLINT 2.
    if [[ " $* " == *" libflint-dev "* ]] && ! is_present header:flint/arb.h; then
        install_with_apt libflint-arb-dev
    fi
}
