/* Keeps the mentions of states and actions in step with their declarations. */
#include "core/edit/drawing/drawing-private.h"

static void note_if_named(GArray *fields, CpField field, const char *name)
{
    if (g_str_equal(field.text, name))
        g_array_append_val(fields, field);
}

/* The fields of a line that mention a state, or one of its actions, from left to right. */
static void find_mentions(GArray *fields, const CpLine *line, const char *state, const char *action)
{
    for (guint i = 0; line->kind == CP_LINE_ROW && i < line->row.n_choices; i++) {
        const CpChoiceSyntax *choice = &line->row.choices[i];
        if (!action)
            note_if_named(fields, choice->state, state);
        for (guint k = 0; action && g_str_equal(choice->state.text, state) && k < choice->n_picks; k++)
            note_if_named(fields, choice->picks[k].action, action);
    }
    if (action) {
        if (line->kind == CP_LINE_ACTION && g_str_equal(line->action.state.text, state))
            note_if_named(fields, line->action.name, action);
    } else if (line->kind == CP_LINE_ACTION) {
        note_if_named(fields, line->action.state, state);
        for (guint i = 0; i < line->action.n_outcomes; i++)
            note_if_named(fields, line->action.outcomes[i].target, state);
    } else if (line->kind == CP_LINE_START) {
        note_if_named(fields, line->start.state, state);
    } else if (line->kind == CP_LINE_OBJECTIVE) {
        for (guint i = 0; i < line->objective.n_targets; i++)
            note_if_named(fields, line->objective.targets[i], state);
    }
}

static void rename_mentions(CpDrawingEdit *edit, const char *state, const char *action, const char *new_name)
{
    g_autofree char *quoted = cp_name_quote(new_name);
    g_autoptr(GArray) fields = g_array_new(FALSE, FALSE, sizeof(CpField));
    for (guint i = 0; i < cp_document_n_lines(cp_draft_peek(edit->draft)); i++) {
        const CpLine *line = cp_line_ref(cp_document_line(cp_draft_peek(edit->draft), i));
        find_mentions(g_array_set_size(fields, 0), line, state, action);
        cp_draft_replace_fields(edit->draft, line->id, (const CpField *)fields->data, fields->len, quoted);
        cp_line_unref(line);
    }
}

void cp_references_rename_state(CpDrawingEdit *edit, const char *name, const char *new_name)
{
    rename_mentions(edit, name, NULL, new_name);
}

void cp_references_rename_action(CpDrawingEdit *edit, const char *state, const char *name,
                                 const char *new_name)
{
    rename_mentions(edit, state, name, new_name);
}

void cp_references_set_targets(CpDrawingEdit *edit, const GPtrArray *states, gboolean are_targets)
{
    if (states->len == 0)
        return;
    g_autoptr(GHashTable) changed = g_hash_table_new(g_str_hash, g_str_equal);
    for (guint i = 0; i < states->len; i++)
        g_hash_table_add(changed, states->pdata[i]);
    const CpLine *line = cp_document_first(cp_draft_peek(edit->draft), CP_LINE_OBJECTIVE);
    g_autoptr(GString) targets = g_string_new(NULL);
    for (guint i = 0; line && i < line->objective.n_targets; i++)
        if (!g_hash_table_contains(changed, line->objective.targets[i].text))
            cp_append_name(g_string_append(targets, ", "), line->objective.targets[i].text);
    for (guint i = 0; are_targets && i < states->len; i++)
        cp_append_name(g_string_append(targets, ", "), states->pdata[i]);
    g_autofree char *text = g_strdup_printf(
        "objective %s %s %s", line && line->objective.direction == CP_MINIMISE ? "min" : "max",
        cp_objective_keyword(line ? line->objective.kind : CP_OBJECTIVE_TERMINATE),
        targets->len ? targets->str + 2 : "*");
    cp_draft_set(edit->draft, CP_LINE_OBJECTIVE, text);
}

/* No name has a line break in it. `action` is "" for the state itself. */
static char *declaration_key(const char *state, const char *action)
{
    return g_strconcat(state, "\n", action, NULL);
}

static char *line_key(const CpLine *line)
{
    if (line->kind == CP_LINE_STATE)
        return declaration_key(line->state.name.text, "");
    return line->kind == CP_LINE_ACTION ? declaration_key(line->action.state.text, line->action.name.text)
                                        : NULL;
}

static GHashTable *find_gone(const CpDocument *before, const CpDocument *after)
{
    GHashTable *gone = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    for (guint i = 0; i < cp_document_n_lines(before); i++) {
        char *key = line_key(cp_document_line(before, i));
        if (key)
            g_hash_table_add(gone, key);
    }
    for (guint i = 0; i < cp_document_n_lines(after); i++) {
        g_autofree char *key = line_key(cp_document_line(after, i));
        if (key)
            g_hash_table_remove(gone, key);
    }
    return gone;
}

static gboolean is_gone(GHashTable *gone, const char *state, const char *action)
{
    g_autofree char *key = declaration_key(state, action);
    return g_hash_table_contains(gone, key);
}

/* Appends what is left of a choice, if anything. Returns whether that is all of it. */
static gboolean append_choice(GString *text, const CpChoiceSyntax *choice, GHashTable *gone)
{
    g_autoptr(GPtrArray) kept = g_ptr_array_new();
    gboolean has_heir = FALSE;
    for (guint i = 0; i < choice->n_picks && !is_gone(gone, choice->state.text, ""); i++) {
        if (is_gone(gone, choice->state.text, choice->picks[i].action.text))
            continue;
        g_ptr_array_add(kept, (gpointer)&choice->picks[i]);
        has_heir |= !choice->picks[i].probability.text;
    }
    const gboolean is_whole = kept->len == choice->n_picks;
    for (guint i = 0; i < kept->len; i++) {
        const CpPickSyntax *pick = kept->pdata[i];
        if (i == 0)
            cp_append_name(g_string_append(text, text->len ? "; " : " "), choice->state.text);
        g_string_append(text, i == 0 ? " -> " : ", ");
        /* A pick without a probability inherits the share of those that went. */
        if (pick->probability.text && (is_whole || has_heir || i + 1 < kept->len))
            g_string_append_printf(text, "%s: ", pick->probability.text);
        cp_append_name(text, pick->action.text);
    }
    return is_whole;
}

static void prune_row(CpDrawingEdit *edit, const CpLine *line, GHashTable *gone)
{
    g_autoptr(GString) choices = g_string_new(NULL);
    gboolean is_whole = TRUE;
    for (guint i = 0; i < line->row.n_choices; i++)
        is_whole &= append_choice(choices, &line->row.choices[i], gone);
    if (is_whole)
        return;
    const CpRangeSyntax *range = &line->row.range;
    g_autofree char *text = g_strconcat(range->from.text, range->has_dots ? ".." : "",
                                        range->to.text ? range->to.text : "", ":", choices->str, NULL);
    cp_draft_replace(edit->draft, line->id, text);
}

void cp_references_prune(CpDrawingEdit *edit, const CpDocument *before)
{
    g_autoptr(GHashTable) gone = find_gone(before, cp_draft_peek(edit->draft));
    g_autoptr(GPtrArray) rows = cp_drawing_lines(edit, CP_LINE_ROW);
    for (guint i = 0; i < rows->len; i++)
        prune_row(edit, rows->pdata[i], gone);

    g_autoptr(GPtrArray) lost = g_ptr_array_new();
    const CpLine *objective = cp_document_first(before, CP_LINE_OBJECTIVE);
    for (guint i = 0; objective && i < objective->objective.n_targets; i++)
        if (is_gone(gone, objective->objective.targets[i].text, ""))
            g_ptr_array_add(lost, (char *)objective->objective.targets[i].text);
    cp_references_set_targets(edit, lost, FALSE);

    const CpLine *start = cp_document_first(before, CP_LINE_START);
    if (start && is_gone(gone, start->start.state.text, ""))
        cp_draft_remove(edit->draft, start->id);
}
