#include "core/document/file.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "core/base/error.h"
#include "core/document/limits.h"

enum {
    CHUNK_BYTES = 1 << 16,
    POLL_MILLISECONDS = 50,
    MAX_LINKS = 40,
};

/* Gives NULL, or why it could not. Waits in short steps, so that a silent pipe can be stopped. */
static const char *read_all(GByteArray *bytes, int descriptor, const CpControl *control)
{
    while (bytes->len <= CP_MAX_FILE_BYTES) {
        if (cp_control_stopped(control))
            return cp_control_reason(control);
        struct pollfd input = {.fd = descriptor, .events = POLLIN};
        if (poll(&input, 1, POLL_MILLISECONDS) <= 0)
            continue;
        guint8 chunk[CHUNK_BYTES];
        const ssize_t count = read(descriptor, chunk, sizeof chunk);
        if (count == 0)
            return NULL;
        if (count > 0)
            g_byte_array_append(bytes, chunk, count);
        else if (errno != EINTR && errno != EAGAIN)
            return g_strerror(errno);
    }
    return "it is past the limit of 64 MiB";
}

GBytes *cp_file_read(const char *path, const CpControl *control, CpFaults *faults)
{
    g_autoptr(GByteArray) bytes = g_byte_array_new();
    const int descriptor = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    const char *failure = descriptor < 0 ? g_strerror(errno) : read_all(bytes, descriptor, control);
    if (descriptor >= 0)
        close(descriptor);
    if (failure == NULL)
        return g_byte_array_free_to_bytes(g_steal_pointer(&bytes));
    cp_faults_add(faults, CP_FAULT_ERROR, CP_NO_LINE, 1, 1, "cannot read the file: %s", failure);
    return NULL;
}

CpDocument *cp_document_load(const char *path, const CpControl *control, CpFaults *faults)
{
    g_autoptr(GBytes) bytes = cp_file_read(path, control, faults);
    if (bytes == NULL)
        return NULL;
    return cp_document_parse(g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes), control, faults);
}

/* Unlike realpath(), this also follows a link to a file that does not exist yet. */
static char *follow_links(const char *path)
{
    char *current = g_strdup(path);
    for (int i = 0; i < MAX_LINKS; i++) {
        g_autofree char *target = g_file_read_link(current, NULL);
        if (target == NULL)
            break;
        g_autofree char *folder = g_path_get_dirname(current);
        g_free(current);
        current = g_path_is_absolute(target) ? g_strdup(target) : g_build_filename(folder, target, NULL);
    }
    return current;
}

/* These three give 0 or an errno. */
static int write_all(int descriptor, const char *bytes, gsize length)
{
    for (gsize done = 0; done < length;) {
        const ssize_t count = write(descriptor, bytes + done, length - done);
        if (count < 0 && errno != EINTR)
            return errno;
        done += MAX(count, 0);
    }
    return 0;
}

static int write_in_place(const char *path, const char *bytes, gsize length)
{
    const int descriptor = open(path, O_WRONLY | O_CLOEXEC);
    if (descriptor < 0)
        return errno;
    const int failure = write_all(descriptor, bytes, length);
    close(descriptor);
    return failure;
}

/* `old` is NULL for a new file. */
static int write_and_rename(const char *path, const struct stat *old, const char *bytes, gsize length)
{
    g_autofree char *folder = g_path_get_dirname(path);
    g_autofree char *temporary = g_build_filename(folder, ".counterpoint-XXXXXX", NULL);
    const int descriptor = g_mkstemp_full(temporary, O_WRONLY | O_CLOEXEC, old != NULL ? 0600 : 0666);
    if (descriptor < 0)
        return errno;
    if (old != NULL)
        fchmod(descriptor, old->st_mode & 0777); /* some file systems have no permissions to keep */
    int failure = write_all(descriptor, bytes, length);
    if (failure == 0 && fsync(descriptor) != 0 && errno != EINVAL)
        failure = errno;
    if (close(descriptor) != 0 && failure == 0)
        failure = errno;
    if (failure == 0 && rename(temporary, path) != 0)
        failure = errno;
    if (failure != 0) {
        unlink(temporary);
        return failure;
    }
    const int folder_descriptor = open(folder, O_RDONLY | O_CLOEXEC);
    if (folder_descriptor >= 0) {
        fsync(folder_descriptor);
        close(folder_descriptor);
    }
    return 0;
}

static gboolean succeeded(int failure, const char *path, GError **error)
{
    if (failure == 0)
        return TRUE;
    g_autofree char *shown = g_filename_display_name(path);
    g_set_error(error, CP_ERROR, CP_ERROR_INVALID, "cannot write %s: %s", shown, g_strerror(failure));
    return FALSE;
}

gboolean cp_file_can_save(const char *path, GError **error)
{
    if (g_file_test(path, G_FILE_TEST_IS_DIR))
        return succeeded(EISDIR, path, error);
    if (access(path, W_OK) == 0)
        return TRUE;
    if (errno != ENOENT || *path == '\0')
        return succeeded(errno, path, error);
    g_autofree char *target = follow_links(path);
    g_autofree char *folder = g_path_get_dirname(target);
    return succeeded(access(folder, W_OK) == 0 ? 0 : errno, path, error);
}

gboolean cp_file_save(const char *path, const char *bytes, gsize length, GError **error)
{
    if (!cp_file_can_save(path, error))
        return FALSE;
    struct stat old;
    const gboolean exists = stat(path, &old) == 0;
    /* A device or a pipe must not be replaced. */
    if (exists && !S_ISREG(old.st_mode))
        return succeeded(write_in_place(path, bytes, length), path, error);
    g_autofree char *target = follow_links(path);
    return succeeded(write_and_rename(target, exists ? &old : NULL, bytes, length), path, error);
}

gboolean cp_document_save(const CpDocument *document, const char *path, GError **error)
{
    g_autofree char *text = cp_document_text(document);
    return cp_file_save(path, text, strlen(text), error);
}
