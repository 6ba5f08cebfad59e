/* Deleting states, actions and outcomes. */
#include "core/edit/drawing/drawing-private.h"

typedef struct {
    GHashTable *parts;  /* of gint64: see part_key() */
    GHashTable *states; /* the names that are no longer declared */
} Doomed;

/* GLib hashes the low half only. */
static gint64 part_key(CpPart part)
{
    return (gint64)((guint64)(guint32)part.outcome << 32 | (part.line ^ (guint32)part.outcome << 20));
}

static gboolean is_doomed(const Doomed *doomed, CpPart part)
{
    const gint64 key = part_key(part);
    return g_hash_table_contains(doomed->parts, &key);
}

static void delete_from_action(CpDrawingEdit *edit, const CpLine *line, const Doomed *doomed)
{
    if (is_doomed(doomed, CP_PART(line->id)) ||
        g_hash_table_contains(doomed->states, line->action.state.text)) {
        cp_draft_remove(edit->draft, line->id);
        return;
    }
    g_autoptr(CpActionWords) words = cp_action_words_new(line);
    for (guint i = words->outcomes->len; i-- > 0;) {
        if (!is_doomed(doomed, (CpPart){line->id, (int)i}) &&
            !g_hash_table_contains(doomed->states, cp_action_words_outcome(words, i)->target))
            continue;
        g_array_remove_index(words->outcomes, i);
        GArray *bends = cp_drawing_look(edit, line->id)->bends;
        if (i < bends->len)
            g_array_remove_index(bends, i);
    }
    if (words->outcomes->len == line->action.n_outcomes)
        return;
    if (words->outcomes->len == 0) {
        cp_draft_remove(edit->draft, line->id);
        return;
    }
    if (words->outcomes->len == 1) {
        if (!edit->is_continuous && !cp_action_words_outcome(words, 0)->family)
            cp_action_words_outcome(words, 0)->probability = NULL;
        cp_look_reset(cp_drawing_look(edit, line->id));
    }
    cp_action_words_write(words, edit);
}

void cp_drawing_delete(CpDrawingEdit *edit, const CpPart *parts, guint n_parts)
{
    g_autoptr(CpDocument) before = cp_draft_finish(edit->draft, NULL);
    if (!before)
        return;
    g_autofree gint64 *keys = g_new(gint64, n_parts);
    g_autoptr(GHashTable) doomed_parts = g_hash_table_new(g_int64_hash, g_int64_equal);
    g_autoptr(GHashTable) doomed_states = g_hash_table_new(g_str_hash, g_str_equal);
    const Doomed doomed = {doomed_parts, doomed_states};
    for (guint i = 0; i < n_parts; i++) {
        keys[i] = part_key(parts[i]);
        g_hash_table_add(doomed_parts, &keys[i]);
    }

    g_autoptr(GPtrArray) states = cp_drawing_lines(edit, CP_LINE_STATE);
    for (guint i = 0; i < states->len; i++) {
        const CpLine *line = states->pdata[i];
        if (!is_doomed(&doomed, CP_PART(line->id)))
            continue;
        cp_draft_remove(edit->draft, line->id);
        g_hash_table_add(doomed_states, (char *)line->state.name.text);
    }
    /* A state that was declared twice lives on. */
    for (guint i = 0; i < states->len; i++) {
        const CpLine *line = states->pdata[i];
        if (!is_doomed(&doomed, CP_PART(line->id)))
            g_hash_table_remove(doomed_states, line->state.name.text);
    }
    g_autoptr(GPtrArray) actions = cp_drawing_lines(edit, CP_LINE_ACTION);
    for (guint i = 0; i < actions->len; i++)
        delete_from_action(edit, actions->pdata[i], &doomed);
    cp_references_prune(edit, before);
}
