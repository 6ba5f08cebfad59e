#include "core/document/file.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <string.h>
#include <unistd.h>

#include "core/document/capacity.h"

enum {
    CHUNK_BYTES = 1 << 16,
    POLL_MILLISECONDS = 50,
};

/* Gives NULL, or why it could not. Waits in short steps, so that a silent pipe can be stopped. */
static const char *read_all(GByteArray *bytes, int descriptor, const CpControl *control)
{
    gsize most = CP_MAX_FILE_BYTES;
    while (bytes->len <= most) {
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
        if (bytes->len > most)
            most = cp_capacity_in_bytes((const char *)bytes->data, bytes->len);
    }
    return most > CP_MAX_FILE_BYTES ? "it is past the limit of 512 MiB" : "it is past the limit of 64 MiB";
}

GBytes *cp_file_read(const char *path, const CpControl *control, CpFaults *faults)
{
    g_autoptr(GByteArray) bytes = g_byte_array_new();
    const int descriptor = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK | O_NOCTTY);
    const char *failure = descriptor < 0 ? g_strerror(errno) : read_all(bytes, descriptor, control);
    if (descriptor >= 0)
        close(descriptor);
    if (failure == NULL)
        return g_byte_array_free_to_bytes(g_steal_pointer(&bytes));
    cp_faults_add(faults, CP_FAULT_ERROR, CP_NO_LINE, 1, 1, "cannot read the file: %s", failure);
    return NULL;
}

CpDocument *cp_document_load_digested(const char *path, char **digest, const CpControl *control,
                                      CpFaults *faults)
{
    g_autoptr(GBytes) content = cp_file_read(path, control, faults);
    if (content == NULL)
        return NULL;
    gsize length;
    const char *bytes = g_bytes_get_data(content, &length);
    if (digest != NULL)
        *digest = cp_file_digest(bytes, length);
    return cp_document_parse(bytes, length, control, faults);
}

CpDocument *cp_document_load(const char *path, const CpControl *control, CpFaults *faults)
{
    return cp_document_load_digested(path, NULL, control, faults);
}

gboolean cp_document_save(const CpDocument *document, const char *path, GError **error)
{
    g_autofree char *text = cp_document_text(document);
    return cp_file_save(path, text, strlen(text), error);
}
