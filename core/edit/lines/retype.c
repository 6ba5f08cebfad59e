#include "core/edit/lines/retype.h"

#include <string.h>

#include "core/document/draft.h"

/* The lines that differ: all but `first` at the top, and as many at the bottom. */
typedef struct {
    const CpDocument *document;
    char **typed;
    guint first, n_old, n_new;
} Difference;

static Difference find_difference(const CpDocument *document, char **typed)
{
    Difference change = {document, typed, 0, cp_document_n_lines(document), g_strv_length(typed)};
    /* The last line ends with a line break too. */
    if (change.n_new > 0 && *typed[change.n_new - 1] == '\0')
        change.n_new--;
    while (change.n_old > 0 && change.n_new > 0 &&
           g_str_equal(cp_document_line(document, change.first)->text, typed[change.first])) {
        change.first++;
        change.n_old--;
        change.n_new--;
    }
    while (change.n_old > 0 && change.n_new > 0 &&
           g_str_equal(cp_document_line(document, change.first + change.n_old - 1)->text,
                       typed[change.first + change.n_new - 1])) {
        change.n_old--;
        change.n_new--;
    }
    return change;
}

static void add_comment(GStrvBuilder *lines, const char *text)
{
    g_autofree char *comment = g_strconcat(CP_UNFINISHED, text, NULL);
    for (char *c = comment; *c; c++)
        if (g_ascii_iscntrl(*c))
            *c = ' ';
    g_strv_builder_add(lines, comment);
}

/* Whether the old line at this place was typed over, and has not merely moved. */
static gboolean was_typed_over(const Difference *change, GHashTable *typed, guint offset)
{
    return offset < change->n_old &&
           !g_hash_table_contains(typed, cp_document_line(change->document, change->first + offset)->text);
}

static GStrv sound_lines(const Difference *change, CpFaults *faults)
{
    g_autoptr(GHashTable) typed = g_hash_table_new(g_str_hash, g_str_equal);
    for (guint i = 0; i < change->n_new; i++)
        g_hash_table_add(typed, change->typed[change->first + i]);
    g_autoptr(GStrvBuilder) lines = g_strv_builder_new();
    for (guint i = 0; i < change->n_new; i++) {
        const char *text = change->typed[change->first + i];
        const CpLine *line = cp_line_parse(text, CP_NO_LINE, change->first + i + 1, faults);
        if (line)
            g_strv_builder_add(lines, text);
        else if (was_typed_over(change, typed, i))
            g_strv_builder_add(lines, cp_document_line(change->document, change->first + i)->text);
        if (!line)
            add_comment(lines, text);
        cp_line_unref(line);
    }
    return g_strv_builder_end(lines);
}

static CpDocument *spliced(const CpDocument *document, guint index, guint n_removed, GStrv lines,
                           GError **error)
{
    g_autoptr(CpDraft) draft = cp_draft_new(document);
    cp_draft_splice(draft, index, n_removed, (const char *const *)lines);
    return cp_draft_finish(draft, error);
}

CpDocument *cp_edit_retype(const CpDocument *document, const char *text, CpFaults *faults)
{
    g_autoptr(GString) unified = g_string_new(text);
    g_string_replace(unified, "\r\n", "\n", 0);
    g_auto(GStrv) typed = g_strsplit(g_strdelimit(unified->str, "\r", '\n'), "\n", -1);
    const Difference change = find_difference(document, typed);
    g_auto(GStrv) lines = sound_lines(&change, faults);
    g_autoptr(GError) error = NULL;
    CpDocument *retyped = spliced(document, change.first, change.n_old, lines, &error);
    if (retyped)
        return retyped;

    /* The lines do not make a document together, as with no header or two. */
    cp_faults_add(faults, CP_FAULT_ERROR, CP_NO_LINE, change.first + 1, 1, "%s", error->message);
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    for (guint i = 0; i < change.n_new; i++)
        add_comment(builder, typed[change.first + i]);
    g_auto(GStrv) comments = g_strv_builder_end(builder);
    retyped = spliced(document, change.first + change.n_old, 0, comments, NULL);
    return retyped ? retyped : cp_document_ref(document);
}
