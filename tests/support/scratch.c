#include "tests/support/scratch.h"

#include <glib/gstdio.h>

static char *test_folder;

void scratch_remove(const char *path)
{
    g_autoptr(GDir) folder = g_file_test(path, G_FILE_TEST_IS_SYMLINK) ? NULL : g_dir_open(path, 0, NULL);
    for (const char *name; folder != NULL && (name = g_dir_read_name(folder)) != NULL;) {
        g_autofree char *child = g_build_filename(path, name, NULL);
        scratch_remove(child);
    }
    g_remove(path);
}

static void remove_test_folder(gpointer unused)
{
    scratch_remove(test_folder);
    g_clear_pointer(&test_folder, g_free);
}

char *scratch_path(const char *name)
{
    if (test_folder == NULL) {
        test_folder = g_dir_make_tmp("counterpoint-XXXXXX", NULL);
        g_assert_nonnull(test_folder);
        g_test_queue_destroy(remove_test_folder, NULL);
    }
    return g_build_filename(test_folder, name, NULL);
}

char *scratch_file(const char *name, const char *text)
{
    char *path = scratch_path(name);
    g_assert_true(g_file_set_contents_full(path, text, -1, G_FILE_SET_CONTENTS_CONSISTENT, 0644, NULL));
    return path;
}

unsigned scratch_count(void)
{
    g_autoptr(GDir) folder = g_dir_open(test_folder, 0, NULL);
    unsigned count = 0;
    while (g_dir_read_name(folder) != NULL)
        count++;
    return count;
}

void scratch_assert_holds(const char *path, const char *expected)
{
    g_autofree char *text = NULL;
    g_assert_true(g_file_get_contents(path, &text, NULL, NULL));
    g_assert_cmpstr(text, ==, expected);
}
