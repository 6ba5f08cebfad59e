#!/bin/sh
# Stands in for a test that could not be built.
echo "This test needs $1. Run ./run test, or install that and run meson setup --reconfigure." >&2
exit 1
