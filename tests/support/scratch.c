#include "tests/support/scratch.h"

char *scratch_path(const char *name)
{
    g_autofree char *folder = g_build_filename(g_get_user_cache_dir(), "scratch", NULL);
    g_assert_nonnull(g_getenv("G_TEST_TMPDIR"));
    g_assert_cmpint(g_mkdir_with_parents(folder, 0700), ==, 0);
    return g_build_filename(folder, name, NULL);
}

char *scratch_file(const char *name, const char *text)
{
    char *path = scratch_path(name);
    g_assert_true(g_file_set_contents_full(path, text, -1, G_FILE_SET_CONTENTS_CONSISTENT, 0644, NULL));
    return path;
}
