#!/usr/bin/env bash
# Remakes the pictures of the README and the docs, by running the tests that take them.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."
# shellcheck source=.ci/packages.sh
source .ci/packages.sh
install_packages pngquant

taken=$(mktemp -d)
trap 'rm -rf "$taken"' EXIT
CP_SCREENSHOTS=$taken ./run test --suite gui tutorial exchange chain
for picture in docs/images/*.png; do
    pngquant --force --speed 1 --nofs --output "$picture" "$taken/${picture##*/}"
done
