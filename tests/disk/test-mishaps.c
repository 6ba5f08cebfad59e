/* Saves that are cut off half way. This program's own pwrite() brings the mishap about. */
#include <errno.h>
#include <glib/gstdio.h>
#include <signal.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

#include "core/disk/save.h"
#include "tests/support/scratch.h"

typedef enum {
    NO_MISHAP,
    DISK_FILLS,
    DISK_BREAKS, /* and stays broken */
    PROGRAM_IS_KILLED,
    WRITER_IS_KILLED,
    POWER_FAILS,
} Mishap;

static const char OLD[] = "the old contents, which are the longer", NEW[] = "NEW CONTENTS";

static Mishap mishap;
static pid_t program;
static gboolean is_broken;

ssize_t pwrite(int descriptor, const void *bytes, size_t length, off_t offset) /* NOLINT: glibc's names */
{
    const gboolean is_struck = mishap != NO_MISHAP && bytes == NEW;
    if (is_broken) {
        errno = EIO;
        return -1;
    }
    const ssize_t count = syscall(SYS_pwrite64, descriptor, bytes, is_struck ? length / 2 : length, offset);
    if (!is_struck)
        return count;
    if (mishap == PROGRAM_IS_KILLED || mishap == POWER_FAILS)
        kill(-program, SIGKILL);
    if (mishap == WRITER_IS_KILLED || mishap == POWER_FAILS)
        kill(getpid(), SIGKILL);
    if (mishap == PROGRAM_IS_KILLED)
        return count;
    is_broken = mishap == DISK_BREAKS;
    errno = is_broken ? EIO : ENOSPC;
    return -1;
}

static char *linked_file(void)
{
    char *path = scratch_file("model", OLD);
    g_autofree char *other = scratch_path("other");
    g_assert_no_errno(link(path, other));
    return path;
}

static GError *save_despite(Mishap which, const char *path)
{
    GError *error = NULL;
    mishap = which;
    g_assert_false(cp_file_save(path, NEW, strlen(NEW), &error));
    mishap = NO_MISHAP;
    is_broken = FALSE;
    return error;
}

/* Saves in a process group of its own, and returns once no process that it started is left. */
static void die_saving(Mishap which, const char *path)
{
    int ends[2];
    g_assert_no_errno(pipe(ends));
    const pid_t child = fork();
    if (child == 0) {
        setpgid(0, 0);
        program = getpid();
        mishap = which;
        cp_file_save(path, NEW, strlen(NEW), NULL);
        _exit(0);
    }
    close(ends[1]);
    char nothing;
    g_assert_cmpint(read(ends[0], &nothing, 1), ==, 0);
    close(ends[0]);
    int status;
    g_assert_cmpint(waitpid(child, &status, 0), ==, child);
    g_assert_true(WIFSIGNALED(status) && WTERMSIG(status) == SIGKILL);
}

static char *rescue_path(void)
{
    g_autofree char *folder = scratch_path(".");
    g_autoptr(GDir) listing = g_dir_open(folder, 0, NULL);
    for (const char *name; (name = g_dir_read_name(listing)) != NULL;)
        if (g_str_has_prefix(name, "model.old-"))
            return scratch_path(name);
    g_assert_not_reached();
}

static void test_replacing(void)
{
    g_autofree char *path = scratch_file("model", OLD);
    g_error_free(save_despite(DISK_FILLS, path));
    g_assert_cmpuint(scratch_count(), ==, 1);
    die_saving(PROGRAM_IS_KILLED, path);
    scratch_assert_holds(path, OLD);
}

static void test_failure_is_undone(void)
{
    g_autofree char *path = linked_file();
    static const Mishap mishaps[] = {DISK_FILLS, WRITER_IS_KILLED};
    for (guint i = 0; i < G_N_ELEMENTS(mishaps); i++) {
        g_autoptr(GError) error = save_despite(mishaps[i], path);
        g_assert_cmpuint(error->domain, !=, CP_SAVE_ERROR);
        scratch_assert_holds(path, OLD);
        g_assert_cmpuint(scratch_count(), ==, 2);
    }
}

static void test_size_limit(void)
{
    g_autofree char *path = linked_file();
    g_autofree char *text = g_strnfill(1000, 'x');
    struct rlimit usual;
    getrlimit(RLIMIT_FSIZE, &usual);
    setrlimit(RLIMIT_FSIZE, &(struct rlimit){100, usual.rlim_max});
    const gboolean is_saved = cp_file_save(path, text, strlen(text), NULL);
    setrlimit(RLIMIT_FSIZE, &usual);
    g_assert_false(is_saved);
    scratch_assert_holds(path, OLD);
}

static void test_killed_program_is_outlived(void)
{
    g_autofree char *path = linked_file();
    die_saving(PROGRAM_IS_KILLED, path);
    scratch_assert_holds(path, NEW);
    g_assert_cmpuint(scratch_count(), ==, 2);
}

static void test_power_cut_leaves_a_copy(void)
{
    g_autofree char *path = linked_file();
    die_saving(POWER_FAILS, path);
    g_autofree char *rescue = rescue_path();
    scratch_assert_holds(rescue, OLD);
}

static void test_broken_disk_names_the_copy(void)
{
    g_autofree char *path = linked_file();
    g_autoptr(GError) error = save_despite(DISK_BREAKS, path);
    g_assert_error(error, CP_SAVE_ERROR, CP_SAVE_ERROR_DAMAGED);
    g_autofree char *rescue = rescue_path();
    g_assert_nonnull(strstr(error->message, rescue));
    scratch_assert_holds(rescue, OLD);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/mishaps/replacing", test_replacing);
    g_test_add_func("/mishaps/failure-is-undone", test_failure_is_undone);
    g_test_add_func("/mishaps/size-limit", test_size_limit);
    g_test_add_func("/mishaps/killed-program-is-outlived", test_killed_program_is_outlived);
    g_test_add_func("/mishaps/power-cut-leaves-a-copy", test_power_cut_leaves_a_copy);
    g_test_add_func("/mishaps/broken-disk-names-the-copy", test_broken_disk_names_the_copy);
    return g_test_run();
}
