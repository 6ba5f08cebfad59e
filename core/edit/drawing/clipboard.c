#include "core/edit/drawing/clipboard.h"

#include "core/document/fields.h"
#include "core/document/limits.h"
#include "core/document/scanner.h"
#include "core/edit/drawing/drawing-private.h"
#include "core/edit/lines/spelling.h"

static void note_names_used(GHashTable *names, const CpLine *line)
{
    g_autoptr(GPtrArray) fields = cp_line_expressions(line);
    for (guint i = 0; i < fields->len; i++) {
        g_auto(CpScanner) scanner;
        for (cp_scanner_init(&scanner, ((const CpField *)fields->pdata[i])->text);
             scanner.token.kind != CP_TOKEN_END; cp_scanner_advance(&scanner)) {
            char name[CP_MAX_NAME_BYTES + 1];
            if (cp_scanner_at_name(&scanner) && cp_scanner_copy_name(&scanner, name) > 0)
                g_hash_table_add(names, g_strdup(name));
        }
    }
}

/* `user_data` holds "state" and "state\naction" for all that is copied. */
static const char *name_in_clip(const char *state, const char *action, gconstpointer user_data)
{
    g_autofree char *key = g_strconcat(state, action ? "\n" : NULL, action, NULL);
    return !g_hash_table_contains((GHashTable *)user_data, key) ? NULL : action ? action : state;
}

static void copy_rewards(CpDrawingEdit *clip, const CpDocument *document, GHashTable *states)
{
    if (!cp_document_first(document, CP_LINE_REWARD))
        return;
    g_autoptr(GHashTable) copied = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    const CpDocument *parts = cp_draft_peek(clip->draft);
    for (guint i = 0; i < cp_document_n_lines(parts); i++) {
        const CpLine *line = cp_document_line(parts, i);
        if (line->kind == CP_LINE_STATE || line->kind == CP_LINE_ACTION)
            g_hash_table_add(copied, g_strdup(line->kind == CP_LINE_STATE ? line->state.name.text
                                                                          : line->action.state.text));
        if (line->kind == CP_LINE_ACTION)
            g_hash_table_add(copied,
                             g_strconcat(line->action.state.text, "\n", line->action.name.text, NULL));
    }
    const CpLine *counter = cp_document_first(document, CP_LINE_COUNTER);
    if (counter)
        cp_draft_add(clip->draft, counter->text);
    cp_rewards_carry(clip, document, &(CpCopyNames){name_in_clip, copied, states});
}

char *cp_drawing_copy(const CpDocument *document, const CpPart *parts, guint n_parts)
{
    g_autoptr(GHashTable) chosen = g_hash_table_new(NULL, NULL);
    g_autoptr(GHashTable) states = g_hash_table_new(g_str_hash, g_str_equal);
    for (guint i = 0; i < n_parts; i++) {
        const CpLine *line = cp_document_find(document, parts[i].line);
        g_hash_table_add(chosen, GUINT_TO_POINTER(parts[i].line));
        if (line && line->kind == CP_LINE_STATE)
            g_hash_table_add(states, (char *)line->state.name.text);
    }

    g_autoptr(CpLooks) looks = cp_looks_read(document);
    g_autoptr(CpDocument) empty = cp_document_new();
    g_autoptr(CpDrawingEdit) clip = cp_drawing_edit_new(empty);
    const CpLineId header = cp_document_first(empty, CP_LINE_HEADER)->id;
    CpLineId last = header;
    g_autoptr(GHashTable) used = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    for (guint i = 0; i < cp_document_n_lines(document); i++) {
        const CpLine *line = cp_document_line(document, i);
        const gboolean is_action = line->kind == CP_LINE_ACTION;
        if (!((is_action || line->kind == CP_LINE_STATE) &&
              g_hash_table_contains(chosen, GUINT_TO_POINTER(line->id))) &&
            !(is_action && g_hash_table_contains(states, line->action.state.text)))
            continue;
        last = cp_draft_insert_after(clip->draft, last, line->text);
        cp_looks_carry(clip->looks, last, looks, line->id);
    }
    copy_rewards(clip, document, states);
    if (cp_document_is_continuous(document))
        cp_draft_add(clip->draft, "time continuous");
    for (guint i = 0; i < cp_document_n_lines(cp_draft_peek(clip->draft)); i++)
        note_names_used(used, cp_document_line(cp_draft_peek(clip->draft), i));

    /* From the last, since a constant may use those above it. */

    for (guint i = cp_document_n_lines(document); i-- > 0;) {
        const CpLine *line = cp_document_line(document, i);
        if (line->kind == CP_LINE_CONST && g_hash_table_contains(used, line->constant.name.text)) {
            cp_draft_insert_after(clip->draft, header, line->text);
            note_names_used(used, line);
        }
    }
    g_autoptr(CpDocument) copied = cp_drawing_edit_finish(clip, NULL);
    return cp_document_text(copied ? copied : empty);
}
