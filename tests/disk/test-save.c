/* What a save keeps, and where it may write. */
#define _GNU_SOURCE /* setresuid() */
#include <fcntl.h>
#include <glib/gstdio.h>
#include <string.h>
#include <sys/xattr.h>
#include <unistd.h>

#include "core/base/error.h"
#include "core/disk/save.h"
#include "tests/support/scratch.h"

enum {
    NOBODY = 65534,
    SOMEBODY = 12345,
};

static gboolean is_root;

static void save(const char *path, const char *text)
{
    g_autoptr(GError) error = NULL;
    cp_file_save(path, text, strlen(text), &error);
    g_assert_no_error(error);
    scratch_assert_holds(path, text);
}

static struct stat status_of(const char *path)
{
    struct stat status;
    g_assert_no_errno(stat(path, &status));
    return status;
}

static void regain_privileges(gpointer unused)
{
    g_autofree char *folder = scratch_path(".");
    if (is_root) {
        g_assert_no_errno(setresuid(0, 0, 0));
        g_assert_no_errno(setresgid(0, 0, 0));
    }
    g_assert_no_errno(g_chmod(folder, 0700));
}

/* Permissions do not bind root, so the rest of the test runs as another user, in a folder of this mode. */
static void drop_privileges(int folder_mode)
{
    g_autofree char *folder = scratch_path(".");
    g_assert_no_errno(g_chmod(folder, folder_mode));
    g_test_queue_destroy(regain_privileges, NULL);
    if (is_root) {
        g_assert_no_errno(setresgid(NOBODY, NOBODY, 0));
        g_assert_no_errno(setresuid(NOBODY, NOBODY, 0));
    }
}

static void test_hard_links(void)
{
    g_autofree char *path = scratch_file("one", "old text");
    g_autofree char *other = scratch_path("other");
    g_assert_no_errno(link(path, other));
    static const char *const texts[] = {"a longer text than before", "short", "", "again"};
    for (guint i = 0; i < G_N_ELEMENTS(texts); i++) {
        save(path, texts[i]);
        scratch_assert_holds(other, texts[i]);
    }
    g_assert_cmpuint(scratch_count(), ==, 2);
}

static void test_extended_attributes(void)
{
    g_autofree char *path = scratch_file("tagged", "old");
    const int set = setxattr(path, "user.tag", "a\0b", 3, 0);
    if (set != 0 && errno == ENOTSUP) {
        g_test_skip("the file system of TMPDIR has no extended attributes");
        return;
    }
    g_assert_no_errno(set);
    const ino_t before = status_of(path).st_ino;
    save(path, "new");
    char value[8];
    const ssize_t length = getxattr(path, "user.tag", value, sizeof value);
    g_assert_cmpmem(value, MAX(length, 0), "a\0b", 3);
    g_assert_cmpuint(status_of(path).st_ino, !=, before); /* so the save was a rename */
}

static void test_access_lists(void)
{
    /* In the kernel's form: rw for the owner and for user 12345, r for the group, nothing for others. */
    static const char list[] = "\2\0\0\0\1\0\6\0\377\377\377\377\2\0\6\0\x39\x30\0\0\4\0\4\0\377\377\377\377"
                               "\x10\0\6\0\377\377\377\377\x20\0\0\0\377\377\377\377";
    g_autofree char *shared = scratch_file("shared", "old");
    g_autofree char *plain = scratch_file("plain", "old");
    g_autofree char *folder = scratch_path(".");
    const int set = setxattr(shared, "system.posix_acl_access", list, sizeof list - 1, 0);
    if (set != 0 && errno == ENOTSUP) {
        g_test_skip("the file system of TMPDIR has no access control lists");
        return;
    }
    g_assert_no_errno(set);
    save(shared, "new");
    char value[sizeof list];
    const ssize_t length = getxattr(shared, "system.posix_acl_access", value, sizeof value);
    g_assert_cmpmem(value, MAX(length, 0), list, sizeof list - 1);

    g_assert_no_errno(setxattr(folder, "system.posix_acl_default", list, sizeof list - 1, 0));
    save(plain, "new");
    g_assert_cmpint(getxattr(plain, "system.posix_acl_access", NULL, 0), <, 0);
}

static void test_owner(void)
{
    if (!is_root) {
        g_test_skip("only root can make a file that belongs to another user");
        return;
    }
    g_autofree char *path = scratch_file("theirs", "old");
    g_assert_no_errno(chown(path, SOMEBODY, SOMEBODY + 1));
    g_assert_no_errno(g_chmod(path, 0666));
    save(path, "by root");
    drop_privileges(0777);
    save(path, "by one who cannot give a file away");
    g_assert_cmpuint(status_of(path).st_uid, ==, SOMEBODY);
    g_assert_cmpuint(status_of(path).st_gid, ==, SOMEBODY + 1);
    g_assert_cmpuint(status_of(path).st_mode & 07777, ==, 0666);
    g_assert_cmpuint(scratch_count(), ==, 1);
}

static void test_read_only_folder(void)
{
    g_autofree char *path = scratch_file("writable", "old");
    g_autofree char *absent = scratch_path("absent");
    g_assert_no_errno(g_chmod(path, 0666));
    drop_privileges(0555);
    g_assert_false(cp_file_can_save(absent, NULL));
    save(path, "new and longer");
}

static void test_read_only_file(void)
{
    g_autofree char *path = scratch_file("protected", "old");
    g_assert_no_errno(g_chmod(path, 0444));
    drop_privileges(0777);
    g_autoptr(GError) error = NULL;
    g_assert_false(cp_file_save(path, "new", 3, &error));
    g_assert_nonnull(strstr(error->message, g_strerror(EACCES)));
    scratch_assert_holds(path, "old");
}

static void test_changed_file(void)
{
    g_autofree char *path = scratch_file("one", "theirs");
    g_autofree char *other = scratch_path("other");
    g_autofree char *stale = cp_file_digest("before", 6);
    g_autofree char *fresh = cp_file_digest("theirs", 6);
    for (guint n_names = 1; n_names <= 2; n_names++) {
        g_autoptr(GError) error = NULL;
        cp_file_save_with(path, "mine", 4, &(CpSaveOptions){.expected_digest = stale}, &error);
        g_assert_error(error, CP_SAVE_ERROR, CP_SAVE_ERROR_CHANGED);
        scratch_assert_holds(path, "theirs");
        g_assert_cmpuint(scratch_count(), ==, n_names);
        g_assert_true(cp_file_save_with(path, "mine", 4, &(CpSaveOptions){.expected_digest = fresh}, NULL));
        scratch_assert_holds(path, "mine");
        save(path, "theirs");
        if (n_names == 1)
            g_assert_no_errno(link(path, other));
    }
    g_assert_no_errno(g_unlink(path));
    g_assert_true(cp_file_save_with(path, "mine", 4, &(CpSaveOptions){.expected_digest = stale}, NULL));
}

static void test_open_descriptors(void)
{
    g_autofree char *path = scratch_path("log");
    g_autofree char *link_path = scratch_path("link");
    const int descriptor = open(path, O_WRONLY | O_CREAT, 0600);
    g_assert_cmpint(write(descriptor, "a", 1), ==, 1);
    g_autofree char *by_dev = g_strdup_printf("/dev/fd/%d", descriptor);
    g_autofree char *by_proc = g_strdup_printf("/proc/thread-self/fd/%d", descriptor);
    g_assert_no_errno(symlink(by_dev, link_path));
    g_assert_true(cp_file_save(by_dev, "b", 1, NULL));
    g_assert_true(cp_file_save(by_proc, "c", 1, NULL));
    g_assert_true(cp_file_save(link_path, "d", 1, NULL));
    g_assert_cmpint(write(descriptor, "e", 1), ==, 1);
    close(descriptor);

    const int input = open(path, O_RDONLY);
    g_autofree char *by_input = g_strdup_printf("/dev/fd/%d", input);
    g_assert_false(cp_file_save(by_input, "f", 1, NULL));
    close(input);
    scratch_assert_holds(path, "abcde");
}

static void test_pipes(void)
{
    g_autofree char *path = scratch_path("pipe");
    g_assert_no_errno(mkfifo(path, 0600));
    const CpSaveOptions stopped = {.control = &(CpControl){.deadline = 1}};
    g_autoptr(GError) no_reader = NULL;
    cp_file_save_with(path, "a", 1, &stopped, &no_reader);
    g_assert_error(no_reader, CP_ERROR, CP_ERROR_STOPPED);

    const int reader = open(path, O_RDONLY | O_NONBLOCK);
    g_assert_true(cp_file_save_with(path, "b", 1, &stopped, NULL));
    char got[2];
    g_assert_cmpint(read(reader, got, sizeof got), ==, 1);
    g_assert_cmpint(got[0], ==, 'b');

    g_autofree char *flood = g_strnfill(1 << 21, 'c');
    g_autoptr(GError) idle_reader = NULL;
    cp_file_save_with(path, flood, strlen(flood), &stopped, &idle_reader);
    g_assert_error(idle_reader, CP_ERROR, CP_ERROR_STOPPED);
    close(reader);
}

int main(int argc, char **argv)
{
    g_setenv("XDG_STATE_HOME", "/dev/null", TRUE); /* as for a user with no home */
    g_test_init(&argc, &argv, NULL);
    is_root = geteuid() == 0;
    g_test_add_func("/save/hard-links", test_hard_links);
    g_test_add_func("/save/extended-attributes", test_extended_attributes);
    g_test_add_func("/save/access-lists", test_access_lists);
    g_test_add_func("/save/owner", test_owner);
    g_test_add_func("/save/read-only-folder", test_read_only_folder);
    g_test_add_func("/save/read-only-file", test_read_only_file);
    g_test_add_func("/save/changed-file", test_changed_file);
    g_test_add_func("/save/open-descriptors", test_open_descriptors);
    g_test_add_func("/save/pipes", test_pipes);
    return g_test_run();
}
