#include "ui/session/description.h"

static const char *words_of(const CpLine *line)
{
    return line != NULL && line->words.text != NULL ? line->words.text : "";
}

const char *cp_document_title(const CpDocument *document)
{
    return words_of(cp_document_first(document, CP_LINE_TITLE));
}

char *cp_document_note(const CpDocument *document)
{
    GString *note = g_string_new(NULL);
    for (guint i = 0; i < cp_document_n_lines(document); i++) {
        const CpLine *line = cp_document_line(document, i);
        if (line->kind == CP_LINE_NOTE)
            g_string_append_printf(note, "%s\n", words_of(line));
    }
    return g_strstrip(g_string_free(note, FALSE));
}
