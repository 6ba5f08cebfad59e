#!/usr/bin/env bash
# Remakes the pictures of the README and the tutorial, by running the test that follows the tutorial.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."
# shellcheck source=.ci/packages.sh
source .ci/packages.sh
install_packages pngquant

CP_SCREENSHOTS=$PWD/docs/images ./run test tutorial
pngquant --force --ext .png --speed 1 --nofs docs/images/window.png docs/images/tutorial-*.png
