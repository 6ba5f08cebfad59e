#!/usr/bin/env bash
# .ci/sanitize.sh address|thread [words for `meson test`]
# Runs the tests under ASan and UBSan, or under ThreadSanitizer, in a build folder of its own.
set -euo pipefail
cd "$(dirname "$0")/.."

case "${1:-}" in
address) sanitizers=address,undefined ;;
thread) sanitizers=thread ;;
*) sed -n '2,3s/^# //p' "$0" >&2 && exit 2 ;;
esac
build=build-$1
[ -f "$build/build.ninja" ] || meson setup "$build" -Db_sanitize=$sanitizers -Db_lundef=false -Doptimization=1

export ASAN_OPTIONS=abort_on_error=1:allocator_may_return_null=1
export UBSAN_OPTIONS=halt_on_error=1:abort_on_error=1:print_stacktrace=1
export LSAN_OPTIONS=suppressions=$PWD/tests/support/leaks.supp:print_suppressions=0
export TSAN_OPTIONS=halt_on_error=1:report_mutex_bugs=0:detect_deadlocks=0:suppressions=$PWD/tests/support/races.supp
meson compile -C "$build"
wrapper=env
if [ "$1" = thread ]; then
    meson compile -C "$build" glib-order
    # GCC's ThreadSanitizer cannot start where addresses are widely randomised.
    wrapper="setarch -R env LD_PRELOAD=$PWD/$build/tests/support/libglib-order.so"
fi
meson test -C "$build" --print-errorlogs --timeout-multiplier 5 --wrapper "$wrapper" "${@:2}"
