# The Debian packages that Counterpoint needs, and how ./run and CI get them. To be sourced.

product_packages=(
    gcc libc6-dev meson ninja-build pkg-config
    libgtk-4-dev libadwaita-1-dev libgtksourceview-5-dev libjson-glib-dev
    libgmp-dev libmpfr-dev libflint-dev libz3-dev
    adwaita-icon-theme librsvg2-common fonts-cantarell fonts-dejavu-core graphviz
)
test_packages=(xvfb xauth libxtst-dev locales)
bench_packages=(libopenblas0)
deb_packages=(dpkg-dev)
lint_packages=(clang-format clang-tidy git)

# Arb is a package of its own only beside FLINT 2, which Debian 12 has.
if grep -qs '^VERSION_CODENAME=bookworm' /etc/os-release; then
    product_packages+=(libflint-arb-dev)
fi

install_packages() {
    if ! command -v dpkg-query >/dev/null || ! command -v apt-get >/dev/null; then
        echo "This system has no apt. Counterpoint needs what Debian calls: $*" >&2
        return
    fi
    local missing=() package as_root=()
    for package in "$@"; do
        [[ $(dpkg-query -W -f '${Status}' "$package" 2>/dev/null) == *"ok installed"* ]] || missing+=("$package")
    done
    [ ${#missing[@]} -gt 0 ] || return 0

    echo "Installing: ${missing[*]}"
    if [ "$(id -u)" -ne 0 ]; then
        if ! command -v sudo >/dev/null; then
            echo "There is no sudo here. As root, run: apt-get install ${missing[*]}" >&2
            return 1
        fi
        as_root=(sudo)
    fi
    "${as_root[@]}" apt-get update
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends "${missing[@]}"
}
