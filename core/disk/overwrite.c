#define _GNU_SOURCE /* fallocate() and pipe2() */
#include "core/disk/overwrite.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include "core/disk/descriptor.h"

enum {
    LONGEST_STEM = 200, /* bytes of the file's name in that of its copy */
};

struct CpOverwrite {
    int descriptor;
    char *old;
    gsize old_length;
    char *copy_path;
    gboolean is_damaged;
};

typedef struct {
    int failure;
    gboolean is_damaged;
} Outcome;

/* These three are async-signal-safe. */
static int fill(int descriptor, const char *bytes, gsize length)
{
    const int failure = cp_descriptor_write(descriptor, bytes, length);
    if (failure != 0)
        return failure;
    return ftruncate(descriptor, (off_t)length) == 0 ? cp_descriptor_sync(descriptor) : errno;
}

static Outcome undo(const CpOverwrite *overwrite, int failure)
{
    return (Outcome){failure, fill(overwrite->descriptor, overwrite->old, overwrite->old_length) != 0};
}

static Outcome write_or_undo(const CpOverwrite *overwrite, const char *bytes, gsize length)
{
    const int failure = fill(overwrite->descriptor, bytes, length);
    return failure == 0 ? (Outcome){0} : undo(overwrite, failure);
}

static G_NORETURN void be_writer(const CpOverwrite *overwrite, const char *bytes, gsize length, int report)
{
    setsid(); /* out of reach of what ends the program's whole group */
    const Outcome outcome = write_or_undo(overwrite, bytes, length);
    const gboolean is_reported = write(report, &outcome, sizeof outcome) == sizeof outcome;
    if (!outcome.is_damaged)
        unlink(overwrite->copy_path);
    _exit(is_reported ? 0 : 1);
}

static Outcome write_apart(const CpOverwrite *overwrite, const char *bytes, gsize length)
{
    int ends[2];
    if (pipe2(ends, O_CLOEXEC) != 0)
        return (Outcome){errno, FALSE};
    sigset_t all, usual;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &usual);
    const pid_t writer = fork();
    if (writer == 0)
        be_writer(overwrite, bytes, length, ends[1]);
    close(ends[1]);
    Outcome outcome;
    if (writer < 0)
        outcome = write_or_undo(overwrite, bytes, length);
    else if (read(ends[0], &outcome, sizeof outcome) != sizeof outcome)
        outcome = undo(overwrite, EINTR); /* the writer was killed */
    if (writer > 0)
        waitpid(writer, NULL, 0);
    pthread_sigmask(SIG_SETMASK, &usual, NULL);
    close(ends[0]);
    return outcome;
}

static gboolean is_past_size_limit(gsize length)
{
    struct rlimit limit;
    return getrlimit(RLIMIT_FSIZE, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY && length > limit.rlim_cur;
}

/* Changes no byte. A file system that cannot reserve room is left to the undoing. */
static int reserve(int descriptor, gsize length)
{
    if (is_past_size_limit(length))
        return EFBIG;
    if (length == 0 || fallocate(descriptor, FALLOC_FL_KEEP_SIZE, 0, (off_t)length) == 0)
        return 0;
    return errno == ENOSPC || errno == EDQUOT || errno == EFBIG ? errno : 0;
}

int cp_overwrite_commit(CpOverwrite *overwrite, const char *bytes, gsize length)
{
    const int failure = reserve(overwrite->descriptor, length);
    if (failure != 0)
        return failure;
    const Outcome outcome = write_apart(overwrite, bytes, length);
    overwrite->is_damaged = outcome.is_damaged;
    return outcome.failure;
}

static int copy_into(CpOverwrite *overwrite, const char *folder, const char *name)
{
    g_autofree char *copy_name = g_strdup_printf("%.*s.old-XXXXXX", LONGEST_STEM, name);
    g_autofree char *path = g_build_filename(folder, copy_name, NULL);
    const int descriptor = g_mkstemp_full(path, O_WRONLY | O_CLOEXEC, 0600);
    if (descriptor < 0)
        return errno;
    const int failure = fill(descriptor, overwrite->old, overwrite->old_length);
    close(descriptor);
    if (failure != 0) {
        unlink(path);
        return failure;
    }
    cp_sync_folder_of(path);
    overwrite->copy_path = g_steal_pointer(&path);
    return 0;
}

static int make_copy(CpOverwrite *overwrite, const char *path)
{
    g_autofree char *name = g_path_get_basename(path);
    g_autofree char *beside = g_path_get_dirname(path);
    if (copy_into(overwrite, beside, name) == 0)
        return 0;
    g_autofree char *state = g_build_filename(g_get_user_state_dir(), "counterpoint", "rescue", NULL);
    if (g_mkdir_with_parents(state, 0700) == 0 && copy_into(overwrite, state, name) == 0)
        return 0;
    return copy_into(overwrite, g_get_tmp_dir(), name);
}

static int read_old(CpOverwrite *overwrite)
{
    struct stat status;
    if (fstat(overwrite->descriptor, &status) != 0)
        return errno;
    const gsize size = status.st_size;
    overwrite->old = g_try_malloc(size + 1);
    if (overwrite->old == NULL)
        return ENOMEM;
    for (ssize_t count = 1; count != 0 && overwrite->old_length < size;) {
        count =
            read(overwrite->descriptor, overwrite->old + overwrite->old_length, size - overwrite->old_length);
        if (count < 0 && errno != EINTR)
            return errno;
        overwrite->old_length += MAX(count, 0);
    }
    return 0;
}

CpOverwrite *cp_overwrite_prepare(const char *path, int *failure)
{
    g_autoptr(CpOverwrite) overwrite = g_new0(CpOverwrite, 1);
    overwrite->descriptor = open(path, O_RDWR | O_CLOEXEC);
    *failure = overwrite->descriptor < 0 ? errno : read_old(overwrite);
    if (*failure == 0)
        *failure = make_copy(overwrite, path);
    return *failure == 0 ? g_steal_pointer(&overwrite) : NULL;
}

const char *cp_overwrite_rescue(const CpOverwrite *overwrite)
{
    return overwrite->is_damaged ? overwrite->copy_path : NULL;
}

void cp_overwrite_free(CpOverwrite *overwrite)
{
    if (overwrite->descriptor >= 0)
        close(overwrite->descriptor);
    if (overwrite->copy_path != NULL && !overwrite->is_damaged)
        unlink(overwrite->copy_path);
    g_free(overwrite->copy_path);
    g_free(overwrite->old);
    g_free(overwrite);
}
