#include "core/document/encoding.h"

#include <string.h>

#include "core/document/limits.h"

static const char utf8_mark[] = "\xef\xbb\xbf";

/* NULL for UTF-8. With no mark, the zero bytes of a first ASCII character tell. */
static const char *wide_encoding(const char *bytes, gsize length)
{
    if (length >= 4 && memcmp(bytes, "\xff\xfe\0\0", 4) == 0)
        return "UTF-32LE";
    if (length >= 4 && memcmp(bytes, "\0\0\xfe\xff", 4) == 0)
        return "UTF-32BE";
    if (length < 2)
        return NULL;
    if (memcmp(bytes, "\xff\xfe", 2) == 0 || (bytes[0] != '\0' && bytes[1] == '\0'))
        return "UTF-16LE";
    if (memcmp(bytes, "\xfe\xff", 2) == 0 || (bytes[0] == '\0' && bytes[1] != '\0'))
        return "UTF-16BE";
    return NULL;
}

static char *normalise(const char *text, const char *end)
{
    while (end - text >= 3 && memcmp(text, utf8_mark, 3) == 0)
        text += 3;
    char *result = g_malloc(end - text + 1);
    char *out = result;
    for (; text < end; text++) {
        if (*text != '\r')
            *out++ = *text;
        else if (text + 1 == end || text[1] != '\n')
            *out++ = '\n';
    }
    *out = '\0';
    return result;
}

static void add_fault_after(CpFaults *faults, const char *text, const char *message)
{
    guint line = 1;
    for (const char *end; (end = strchr(text, '\n')) != NULL; text = end + 1)
        line++;
    cp_faults_add(faults, CP_FAULT_ERROR, CP_NO_LINE, line, g_utf8_strlen(text, -1) + 1, "%s", message);
}

char *cp_text_decode(const char *bytes, gsize length, CpFaults *faults)
{
    return cp_text_decode_within(bytes, length, CP_MAX_FILE_BYTES, faults);
}

char *cp_text_decode_within(const char *bytes, gsize length, gsize most_bytes, CpFaults *faults)
{
    if (length > most_bytes) {
        cp_faults_add(faults, CP_FAULT_ERROR, CP_NO_LINE, 1, 1, "the file is past the limit of %d MiB",
                      (int)(most_bytes >> 20));
        return NULL;
    }
    if (length == 0)
        return g_strdup("");
    const char *encoding = wide_encoding(bytes, length);
    g_autofree char *converted = NULL;
    if (encoding != NULL) {
        bytes = converted = g_convert(bytes, (gssize)length, "UTF-8", encoding, NULL, &length, NULL);
        if (converted == NULL) {
            cp_faults_add(faults, CP_FAULT_ERROR, CP_NO_LINE, 1, 1,
                          "the file begins like %s text, but is damaged or is not text: save it as UTF-8",
                          encoding);
            return NULL;
        }
    }
    const char *valid_end = NULL;
    const gboolean is_valid = g_utf8_validate_len(bytes, length, &valid_end);
    g_autofree char *text = normalise(bytes, valid_end);
    if (is_valid)
        return g_steal_pointer(&text);
    add_fault_after(
        faults, text,
        memchr(bytes, '\0', length) != NULL
            ? "this is not a text file, since it holds a zero byte: save it as plain text in UTF-8"
            : "the file's encoding is not UTF-8 (it may be Latin-1 or Windows-1252): save it as "
              "UTF-8");
    return NULL;
}
