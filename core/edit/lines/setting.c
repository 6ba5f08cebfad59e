#include "core/edit/lines/setting.h"

#include <string.h>

#include "core/document/draft.h"

/* What follows a leading word and its blanks; NULL if the text is NULL or starts otherwise. */
static const char *after_word(const char *text, const char *word)
{
    const gsize length = strlen(word);
    if (text == NULL || g_ascii_strncasecmp(text, word, length) != 0)
        return NULL;
    const gsize n_blanks = strspn(text + length, " \t");
    return n_blanks > 0 || text[length] == '\0' ? text + length + n_blanks : NULL;
}

static const char *value_of(const CpLine *line, const char *topic, const char *key)
{
    return line->kind == CP_LINE_VIEW ? after_word(after_word(line->words.text, topic), key) : NULL;
}

const char *cp_setting(const CpDocument *document, const char *topic, const char *key)
{
    const char *value = NULL;
    for (guint i = 0; value == NULL && i < cp_document_n_lines(document); i++)
        value = value_of(cp_document_line(document, i), topic, key);
    return value;
}

CpDocument *cp_edit_set_setting(const CpDocument *document, const char *topic, const char *key,
                                const char *value, GError **error)
{
    g_autoptr(CpDraft) draft = cp_draft_new(document);
    g_autofree char *text = value ? g_strdup_printf("view %s %s %s", topic, key, value) : NULL;
    for (guint i = 0; i < cp_document_n_lines(document); i++) {
        const CpLine *line = cp_document_line(document, i);
        if (value_of(line, topic, key) == NULL)
            continue;
        if (text)
            cp_draft_replace(draft, line->id, text);
        else
            cp_draft_remove(draft, line->id);
        g_clear_pointer(&text, g_free);
    }
    if (text)
        cp_draft_add(draft, text);
    return cp_draft_finish(draft, error);
}
