#include "core/disk/descriptor.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    POLL_MILLISECONDS = 50,
    GRACE_POLLS = 10, /* a reader that is merely slow still gets the result of stopped work */
};

int cp_descriptor_write(int descriptor, const char *bytes, gsize length)
{
    for (gsize done = 0; done < length;) {
        const ssize_t count = pwrite(descriptor, bytes + done, length - done, (off_t)done);
        if (count < 0 && errno != EINTR)
            return errno;
        done += MAX(count, 0);
    }
    return 0;
}

int cp_descriptor_sync(int descriptor)
{
    return fsync(descriptor) == 0 || errno == EINVAL ? 0 : errno;
}

void cp_sync_folder_of(const char *path)
{
    g_autofree char *folder = g_path_get_dirname(path);
    const int descriptor = open(folder, O_RDONLY | O_CLOEXEC);
    if (descriptor >= 0) {
        fsync(descriptor);
        close(descriptor);
    }
}

static gboolean gives_up(guint idle_polls, const CpControl *control)
{
    return idle_polls >= GRACE_POLLS && cp_control_stopped(control);
}

int cp_stream_write(int descriptor, const char *bytes, gsize length, const CpControl *control)
{
    guint idle_polls = 0;
    for (gsize done = 0; done < length;) {
        struct pollfd output = {.fd = descriptor, .events = POLLOUT};
        if (poll(&output, 1, POLL_MILLISECONDS) <= 0) {
            if (gives_up(++idle_polls, control))
                return ECANCELED;
            continue;
        }
        idle_polls = 0;
        /* An inherited descriptor may block, but not on so little. */
        const ssize_t count = write(descriptor, bytes + done, MIN(length - done, PIPE_BUF));
        if (count < 0 && errno != EINTR && errno != EAGAIN)
            return errno;
        done += MAX(count, 0);
    }
    return 0;
}

int cp_stream_append(const char *path, const char *bytes, gsize length, const CpControl *control)
{
    struct stat status;
    const gboolean is_pipe = stat(path, &status) == 0 && S_ISFIFO(status.st_mode);
    for (guint idle_polls = 0; !gives_up(idle_polls, control); idle_polls++) {
        const int descriptor = open(path, O_WRONLY | O_APPEND | O_NONBLOCK | O_NOCTTY | O_CLOEXEC);
        if (descriptor >= 0) {
            const int failure = cp_stream_write(descriptor, bytes, length, control);
            return close(descriptor) == 0 || failure != 0 ? failure : errno;
        }
        if (errno != ENXIO || !is_pipe)
            return errno;
        poll(NULL, 0, POLL_MILLISECONDS); /* for a reader to come */
    }
    return ECANCELED;
}
