#include "core/disk/save.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "core/base/error.h"
#include "core/disk/attributes.h"
#include "core/disk/descriptor.h"
#include "core/disk/overwrite.h"

enum {
    MAX_LINKS = 40,
    CHUNK_BYTES = 1 << 16,
};

/* Outcomes of a step, besides 0 and an errno. */
enum {
    HAS_CHANGED = -1,
    CANNOT_STAND_IN = -2, /* a new file cannot take the old one's place */
};

typedef struct {
    char *path;             /* behind all symbolic links */
    gboolean is_descriptor; /* that is /proc/PID/fd/N, and so some program has the file open */
    int descriptor;         /* N if that is this program, else -1 */
} Target;

typedef struct {
    const char *path, *bytes;
    gsize length;
    const char *expected_digest;
} Saving;

G_DEFINE_QUARK(cp_save_error, cp_save_error)

static void notice_descriptor(Target *target, const char *folder)
{
    g_autofree char *real = realpath(folder, NULL);
    target->is_descriptor = real != NULL && g_pattern_match_simple("/proc/*/fd", real);
    if (!target->is_descriptor)
        return;
    g_autofree char *self = realpath("/proc/self", NULL);
    g_autofree char *prefix = g_strconcat(self != NULL ? self : "/proc/self", "/", NULL);
    g_autofree char *name = g_path_get_basename(target->path);
    guint64 number;
    if (g_str_has_prefix(real, prefix) && g_ascii_string_to_unsigned(name, 10, 0, G_MAXINT, &number, NULL))
        target->descriptor = (int)number;
}

/* Unlike realpath(), this also follows a link to a file that does not exist yet. */
static Target find_target(const char *path)
{
    Target target = {g_strdup(path), FALSE, -1};
    for (int i = 0; i < MAX_LINKS; i++) {
        g_autofree char *folder = g_path_get_dirname(target.path);
        notice_descriptor(&target, folder);
        g_autofree char *next = target.is_descriptor ? NULL : g_file_read_link(target.path, NULL);
        if (next == NULL)
            break;
        g_free(target.path);
        target.path = g_path_is_absolute(next) ? g_strdup(next) : g_build_filename(folder, next, NULL);
    }
    return target;
}

static void target_clear(Target *target)
{
    g_free(target->path);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Target, target_clear)

char *cp_file_digest(const char *bytes, gsize length)
{
    return g_compute_checksum_for_data(G_CHECKSUM_SHA256, (const guchar *)bytes, length);
}

/* By contents: a time stamp misses a change made within the same tick, and cries wolf after `touch`. */
static int check_unchanged(const Saving *saving)
{
    if (saving->expected_digest == NULL)
        return 0;
    const int descriptor = open(saving->path, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
    if (descriptor < 0)
        return errno == ENOENT ? 0 : HAS_CHANGED;
    g_autoptr(GChecksum) sum = g_checksum_new(G_CHECKSUM_SHA256);
    guchar chunk[CHUNK_BYTES];
    ssize_t count;
    while ((count = read(descriptor, chunk, sizeof chunk)) > 0)
        g_checksum_update(sum, chunk, count);
    close(descriptor);
    return count == 0 && g_str_equal(g_checksum_get_string(sum), saving->expected_digest) ? 0 : HAS_CHANGED;
}

static int fill_new_file(int descriptor, const Saving *saving, const struct stat *old)
{
    if (old != NULL && !cp_attributes_copy(descriptor, saving->path, old))
        return CANNOT_STAND_IN;
    const int failure = cp_descriptor_write(descriptor, saving->bytes, saving->length);
    return failure != 0 ? failure : cp_descriptor_sync(descriptor);
}

/* The folder is read-only or sticky, or the file is a mount point, as in a container. */
static int blame_folder(int failure, const struct stat *old)
{
    const gboolean is_refusal = failure == EACCES || failure == EPERM || failure == EROFS || failure == EBUSY;
    return old != NULL && is_refusal ? CANNOT_STAND_IN : failure;
}

/* `old` is NULL for a new file. */
static int write_and_rename(const Saving *saving, const struct stat *old)
{
    g_autofree char *folder = g_path_get_dirname(saving->path);
    g_autofree char *temporary = g_build_filename(folder, ".counterpoint-XXXXXX", NULL);
    const int descriptor = g_mkstemp_full(temporary, O_WRONLY | O_CLOEXEC, old != NULL ? 0600 : 0666);
    if (descriptor < 0)
        return blame_folder(errno, old);
    int failure = fill_new_file(descriptor, saving, old);
    if (close(descriptor) != 0 && failure == 0)
        failure = errno;
    if (failure == 0)
        failure = check_unchanged(saving);
    if (failure == 0 && rename(temporary, saving->path) != 0)
        failure = blame_folder(errno, old);
    if (failure == 0)
        cp_sync_folder_of(saving->path);
    else
        unlink(temporary);
    return failure;
}

static int write_in_place(const Saving *saving, char **rescue)
{
    int failure = 0;
    g_autoptr(CpOverwrite) overwrite = cp_overwrite_prepare(saving->path, &failure);
    if (overwrite == NULL)
        return failure;
    failure = check_unchanged(saving);
    if (failure == 0)
        failure = cp_overwrite_commit(overwrite, saving->bytes, saving->length);
    *rescue = g_strdup(cp_overwrite_rescue(overwrite));
    return failure;
}

static gboolean succeeded(int failure, const char *path, GError **error)
{
    if (failure == 0)
        return TRUE;
    g_autofree char *shown = g_filename_display_name(path);
    if (failure == HAS_CHANGED)
        g_set_error(error, CP_SAVE_ERROR, CP_SAVE_ERROR_CHANGED,
                    "%s was changed by another program after it was read, so it is not replaced", shown);
    else if (failure == ECANCELED)
        g_set_error(error, CP_ERROR, CP_ERROR_STOPPED, "stopped while waiting for a program to read %s",
                    shown);
    else
        g_set_error(error, CP_ERROR, CP_ERROR_INVALID, "cannot write %s: %s", shown, g_strerror(failure));
    return FALSE;
}

static gboolean report_damage(int failure, const char *path, const char *rescue, GError **error)
{
    g_autofree char *shown = g_filename_display_name(path);
    g_autofree char *shown_rescue = g_filename_display_name(rescue);
    g_set_error(error, CP_SAVE_ERROR, CP_SAVE_ERROR_DAMAGED,
                "cannot write %s: %s. It may be damaged: its old contents are in %s", shown,
                g_strerror(failure), shown_rescue);
    return FALSE;
}

static int check_target(const Target *target)
{
    if (target->descriptor >= 0) {
        const int flags = fcntl(target->descriptor, F_GETFL);
        return flags >= 0 && (flags & O_ACCMODE) != O_RDONLY ? 0 : EBADF;
    }
    if (g_file_test(target->path, G_FILE_TEST_IS_DIR))
        return EISDIR;
    if (access(target->path, W_OK) == 0)
        return 0;
    if (errno != ENOENT || *target->path == '\0')
        return errno;
    g_autofree char *folder = g_path_get_dirname(target->path);
    return access(folder, W_OK) == 0 ? 0 : errno;
}

gboolean cp_file_can_save(const char *path, GError **error)
{
    g_auto(Target) target = find_target(path);
    return succeeded(check_target(&target), path, error);
}

gboolean cp_file_save_with(const char *path, const char *bytes, gsize length, const CpSaveOptions *options,
                           GError **error)
{
    g_auto(Target) target = find_target(path);
    if (!succeeded(check_target(&target), path, error))
        return FALSE;
    if (target.descriptor >= 0)
        return succeeded(cp_stream_write(target.descriptor, bytes, length, options->control), path, error);
    struct stat old;
    const gboolean exists = stat(target.path, &old) == 0;
    if (target.is_descriptor || (exists && !S_ISREG(old.st_mode)))
        return succeeded(cp_stream_append(target.path, bytes, length, options->control), path, error);

    const Saving saving = {target.path, bytes, length, options->expected_digest};
    const gboolean has_other_names = exists && old.st_nlink > 1;
    int failure = has_other_names ? CANNOT_STAND_IN : write_and_rename(&saving, exists ? &old : NULL);
    g_autofree char *rescue = NULL;
    if (failure == CANNOT_STAND_IN)
        failure = write_in_place(&saving, &rescue);
    return rescue != NULL ? report_damage(failure, path, rescue, error) : succeeded(failure, path, error);
}

gboolean cp_file_save(const char *path, const char *bytes, gsize length, GError **error)
{
    return cp_file_save_with(path, bytes, length, &(CpSaveOptions){0}, error);
}

gboolean cp_file_is_same(const char *path, const char *other)
{
    struct stat first, second;
    return stat(path, &first) == 0 && stat(other, &second) == 0 && S_ISREG(first.st_mode) &&
           first.st_dev == second.st_dev && first.st_ino == second.st_ino;
}
