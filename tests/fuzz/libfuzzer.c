/* libFuzzer's entry point; meson.build says how to build and run it. */
#include "tests/fuzz/targets.h"

int LLVMFuzzerTestOneInput(const guint8 *data, gsize size);

int LLVMFuzzerTestOneInput(const guint8 *data, gsize size)
{
    FUZZ_TARGET((const char *)data, size);
    return 0;
}
