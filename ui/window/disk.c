#include "ui/window/disk.h"

#include <glib/gi18n.h>
#include <string.h>

#include "core/document/file.h"
#include "core/document/folding.h"

enum {
    EXCERPT_BEFORE = 24, /* characters on each side of the fault */
    EXCERPT_AFTER = 16,
};

static char *read_line(const char *path, guint number, const CpControl *control)
{
    g_autoptr(GFile) file = g_file_new_for_path(path);
    g_autoptr(GFileInputStream) bytes = g_file_read(file, NULL, NULL);
    if (bytes == NULL)
        return NULL;
    g_autoptr(GDataInputStream) lines = g_data_input_stream_new(G_INPUT_STREAM(bytes));
    g_data_input_stream_set_newline_type(lines, G_DATA_STREAM_NEWLINE_TYPE_ANY);
    for (guint at = 1; !cp_control_stopped(control); at++) {
        gsize length = 0;
        g_autofree char *line = g_data_input_stream_read_line(lines, &length, NULL, NULL);
        if (line == NULL)
            break;
        if (at == number)
            return g_utf8_validate_len(line, length, NULL) ? g_steal_pointer(&line) : NULL;
    }
    return NULL;
}

static char *excerpt_of(const char *path, const CpFault *fault, const CpControl *control)
{
    /* A fault at the very start may be that the file is no text, or far too large. */
    if (fault->line <= 1 || !g_file_test(path, G_FILE_TEST_IS_REGULAR))
        return NULL;
    g_autofree char *line = read_line(path, fault->line, control);
    if (line == NULL)
        return NULL;
    g_strdelimit(line, "\t", ' ');

    const glong length = g_utf8_strlen(line, -1);
    const glong place = CLAMP((glong)fault->column - 1, 0, length);
    const glong from = MAX(place - EXCERPT_BEFORE, 0);
    const glong to = MIN(place + EXCERPT_AFTER, length);
    g_autofree char *shown = g_utf8_substring(line, from, to);
    return g_strdup_printf("%s%s%s\n%*s^", from > 0 ? "…" : "", shown, to < length ? "…" : "",
                           (int)(place - from) + (from > 0), "");
}

static CpReading *read_file(const char *path, gboolean compiles, const CpControl *control)
{
    CpReading *reading = g_new0(CpReading, 1);
    reading->path = g_strdup(path);

    g_autoptr(CpFaults) faults = cp_faults_new();
    g_autoptr(CpDocument) document = cp_document_load_digested(path, &reading->digest, control, faults);
    if (document != NULL && cp_document_is_huge(document)) {
        reading->problem = g_strdup("This document is too large for the window: use counterpoint-cli on it");
        return reading;
    }
    if (document != NULL) {
        reading->model = compiles ? cp_model_compile(document, control) : NULL;
        return reading;
    }

    const CpFault *fault = cp_faults_get(faults, 0);
    if (reading->digest == NULL)
        reading->digest = g_strdup("");
    reading->is_missing = !g_file_test(path, G_FILE_TEST_EXISTS);
    reading->excerpt = excerpt_of(path, fault, control);
    if (fault->line > 1 || fault->column > 1)
        reading->problem =
            g_strdup_printf(_("Line %u, column %u: %s"), fault->line, fault->column, fault->message);
    else
        reading->problem = g_strdup(fault->message);
    return reading;
}

gpointer cp_reading_work(CpJob *job, gconstpointer path)
{
    return read_file(path, TRUE, cp_job_control(job));
}

gpointer cp_digest_work(CpJob *job, gconstpointer path)
{
    return read_file(path, FALSE, cp_job_control(job));
}

void cp_reading_free(CpReading *reading)
{
    g_clear_pointer(&reading->model, cp_model_unref);
    g_free(reading->path);
    g_free(reading->digest);
    g_free(reading->problem);
    g_free(reading->excerpt);
    g_free(reading);
}

CpWriting *cp_writing_new(const CpDocument *document, const char *path, const char *expected_digest)
{
    CpWriting *writing = g_new(CpWriting, 1);
    *writing = (CpWriting){cp_document_ref(document), g_strdup(path), g_strdup(expected_digest)};
    return writing;
}

void cp_writing_free(CpWriting *writing)
{
    cp_document_unref(writing->document);
    g_free(writing->path);
    g_free(writing->expected_digest);
    g_free(writing);
}

gpointer cp_writing_work(CpJob *job, gconstpointer request)
{
    const CpWriting *writing = request;
    const CpSaveOptions options = {writing->expected_digest, cp_job_control(job)};
    g_autofree char *text = cp_document_text(writing->document);
    CpWritten *written = g_new0(CpWritten, 1);
    if (cp_file_save_with(writing->path, text, strlen(text), &options, &written->error))
        written->digest = cp_file_digest(text, strlen(text));
    return written;
}

void cp_written_free(CpWritten *written)
{
    g_free(written->digest);
    g_clear_error(&written->error);
    g_free(written);
}
