#include <glib/gstdio.h>
#include <signal.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

#include "core/document/file.h"
#include "tests/support/scratch.h"

static void test_keeps_permissions_and_links(void)
{
    g_autofree char *path = scratch_file("private é.ocmdp", "old");
    g_autofree char *link = scratch_path("link.ocmdp");
    g_assert_cmpint(g_chmod(path, 0640), ==, 0);
    g_assert_cmpint(symlink("private é.ocmdp", link), ==, 0);
    g_autoptr(CpDocument) document = cp_document_new();
    g_assert_true(cp_document_save(document, link, NULL));
    scratch_assert_holds(path, "ocmdp 2\n");
    g_assert_true(g_file_test(link, G_FILE_TEST_IS_SYMLINK));
    GStatBuf status;
    g_assert_cmpint(g_stat(path, &status), ==, 0);
    g_assert_cmpuint(status.st_mode & 0777, ==, 0640);
}

/* A cap on the size of files stands in for a full disk. */
static void test_failure_keeps_the_old_file(void)
{
    g_autofree char *path = scratch_file("kept.ocmdp", "old");
    struct rlimit usual;
    getrlimit(RLIMIT_FSIZE, &usual);
    signal(SIGXFSZ, SIG_IGN);
    setrlimit(RLIMIT_FSIZE, &(struct rlimit){4, usual.rlim_max});
    g_autoptr(GError) error = NULL;
    const gboolean saved = cp_file_save(path, "much too long", 13, &error);
    setrlimit(RLIMIT_FSIZE, &usual);
    g_assert_false(saved);
    g_assert_nonnull(strstr(error->message, "kept.ocmdp"));
    scratch_assert_holds(path, "old");

    g_autofree char *folder = g_path_get_dirname(path);
    g_autoptr(GDir) listing = g_dir_open(folder, 0, NULL);
    g_assert_cmpstr(g_dir_read_name(listing), ==, "kept.ocmdp");
    g_assert_null(g_dir_read_name(listing));
}

static void test_unusable_paths(void)
{
    g_autofree char *folder = scratch_path(".");
    g_autofree char *missing = scratch_path("no/such.ocmdp");
    const char *const paths[] = {folder, missing, ""};
    for (guint i = 0; i < G_N_ELEMENTS(paths); i++) {
        g_autoptr(CpFaults) faults = cp_faults_new();
        g_assert_null(cp_document_load(paths[i], NULL, faults));
        g_assert_nonnull(strstr(cp_faults_first_error(faults)->message, "cannot read"));
        g_assert_false(cp_file_can_save(paths[i], NULL));
        g_assert_false(cp_file_save(paths[i], "", 0, NULL));
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/file/keeps-permissions-and-links", test_keeps_permissions_and_links);
    g_test_add_func("/file/failure-keeps-the-old-file", test_failure_keeps_the_old_file);
    g_test_add_func("/file/unusable-paths", test_unusable_paths);
    return g_test_run();
}
