#!/usr/bin/env bash
# Usage: refresh-caches.sh DATADIR. After `meson install`, tells the desktop of the new entry, file type and
# icons, with whichever of its tools are there. A package leaves this to the package manager.
set -euo pipefail
datadir=$1
[ -z "${DESTDIR:-}" ] || exit 0

refresh() {
    if command -v "$1" >/dev/null; then "$@" || echo "$1 failed; the programs work without it" >&2; fi
}

refresh update-mime-database "$datadir/mime"
refresh glib-compile-schemas "$datadir/glib-2.0/schemas"
refresh update-desktop-database -q "$datadir/applications"
# A new cache would hide the icons that others put there later.
[ ! -f "$datadir/icons/hicolor/icon-theme.cache" ] || refresh gtk4-update-icon-cache -qtf "$datadir/icons/hicolor"
[ "$(id -u)" -ne 0 ] || refresh ldconfig
