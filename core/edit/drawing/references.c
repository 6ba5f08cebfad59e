/* Keeps the mentions of states and actions in step with their declarations. */
#include <string.h>

#include "core/document/fields.h"
#include "core/edit/drawing/drawing-private.h"
#include "core/edit/lines/spelling.h"

void cp_references_rename_state(CpDrawingEdit *edit, const char *name, const char *new_name)
{
    g_autofree char *plain = cp_name_quote(new_name), *guarded = cp_name_spell(new_name);
    g_autoptr(GArray) mentions = g_array_new(FALSE, FALSE, sizeof(CpField));
    for (guint i = 0; i < cp_document_n_lines(cp_draft_peek(edit->draft)); i++) {
        const CpLine *line = cp_document_line(cp_draft_peek(edit->draft), i);
        g_autoptr(GPtrArray) fields = cp_line_states(line);
        g_array_set_size(mentions, 0);
        for (guint k = 0; k < fields->len; k++)
            if (g_str_equal(((const CpField *)fields->pdata[k])->text, name))
                g_array_append_vals(mentions, fields->pdata[k], 1);
        const gboolean has_lists = line->kind == CP_LINE_REWARD || line->kind == CP_LINE_QUESTION;
        cp_draft_replace_fields(edit->draft, line->id, (const CpField *)mentions->data, mentions->len,
                                has_lists ? guarded : plain);
    }
}

char *cp_action_respell(const CpField *action, const CpMemberSyntax *member, const char *name,
                        const char *new_name)
{
    if (g_strcmp0(member->family.text, name) == 0) {
        g_autofree char *family = cp_name_quote(new_name);
        return g_strdup_printf("%s(%s)", family, member->index.text);
    }
    g_autofree char *whole = g_strconcat(new_name, action->text + strlen(name), NULL);
    return cp_name_quote(whole);
}

static void rename_picks(CpDrawingEdit *edit, const CpLine *row, const CpInventory *inventory,
                         const char *state, const char *name, const char *new_name)
{
    /* From the right, so that the fields still to do stay where they are. */
    for (guint i = row->row.n_choices; i-- > 0;) {
        const CpChoiceSyntax *choice = &row->row.choices[i];
        for (guint k = choice->n_picks; g_str_equal(choice->state.text, state) && k-- > 0;) {
            const CpPickSyntax *pick = &choice->picks[k];
            if (g_strcmp0(cp_inventory_resolve(inventory, state, &pick->action, &pick->member, TRUE), name) !=
                0)
                continue;
            g_autofree char *spelling = cp_action_respell(&pick->action, &pick->member, name, new_name);
            cp_draft_replace_field(edit->draft, row->id, &pick->action, spelling);
        }
    }
}

void cp_references_rename_action(CpDrawingEdit *edit, const char *state, const char *name,
                                 const char *new_name)
{
    g_autoptr(CpInventory) inventory = cp_inventory_new(cp_draft_peek(edit->draft));
    cp_rewards_rename_action(edit, state, name, new_name);
    g_autoptr(GPtrArray) rows = cp_drawing_lines(edit, CP_LINE_ROW);
    for (guint i = 0; i < rows->len; i++)
        rename_picks(edit, rows->pdata[i], inventory, state, name, new_name);

    g_autofree char *quoted = cp_name_quote(new_name);
    g_autoptr(GPtrArray) actions = cp_drawing_lines(edit, CP_LINE_ACTION);
    for (guint i = 0; i < actions->len; i++) {
        const CpLine *line = actions->pdata[i];
        if (g_str_equal(line->action.state.text, state) && g_str_equal(line->action.name.text, name))
            cp_draft_replace_field(edit->draft, line->id, &line->action.name, quoted);
    }
}

typedef struct {
    const CpInventory *before, *after;
} Loss;

static gboolean state_is_gone(const Loss *loss, const char *state)
{
    return cp_inventory_has_state(loss->before, state) && !cp_inventory_has_state(loss->after, state);
}

static gboolean pick_is_gone(const Loss *loss, const char *state, const CpPickSyntax *pick)
{
    return cp_inventory_resolve(loss->before, state, &pick->action, &pick->member, FALSE) &&
           !cp_inventory_resolve(loss->after, state, &pick->action, &pick->member, FALSE);
}

/* Appends what is left of a choice, if anything. Returns whether that is all of it. */
static gboolean append_choice(GString *text, const CpLine *row, const CpChoiceSyntax *choice,
                              const Loss *loss)
{
    g_autoptr(GPtrArray) kept = g_ptr_array_new();
    gboolean has_heir = FALSE;
    for (guint i = 0; i < choice->n_picks && !state_is_gone(loss, choice->state.text); i++) {
        if (pick_is_gone(loss, choice->state.text, &choice->picks[i]))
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
        g_string_append_len(text, row->text + pick->action.start, pick->action.end - pick->action.start);
    }
    return is_whole;
}

static void prune_row(CpDrawingEdit *edit, const CpLine *line, const Loss *loss)
{
    g_autoptr(GString) choices = g_string_new(NULL);
    gboolean is_whole = TRUE;
    for (guint i = 0; i < line->row.n_choices; i++)
        is_whole &= append_choice(choices, line, &line->row.choices[i], loss);
    if (is_whole)
        return;
    const CpRangeSyntax *range = &line->row.range;
    g_autofree char *text = g_strconcat(range->from.text, range->has_dots ? ".." : "",
                                        range->to.text ? range->to.text : "", ":", choices->str, NULL);
    cp_draft_replace(edit->draft, line->id, text);
}

void cp_references_prune(CpDrawingEdit *edit, const CpDocument *before)
{
    g_autoptr(CpInventory) old = cp_inventory_new(before);
    g_autoptr(CpInventory) now = cp_inventory_new(cp_draft_peek(edit->draft));
    const Loss loss = {old, now};
    g_autoptr(GPtrArray) rows = cp_drawing_lines(edit, CP_LINE_ROW);
    for (guint i = 0; i < rows->len; i++)
        prune_row(edit, rows->pdata[i], &loss);
    cp_rewards_prune(edit, old, now);
    cp_questions_prune(edit, old, now);

    const CpLine *start = cp_document_first(before, CP_LINE_START);
    if (start && state_is_gone(&loss, start->start.state.text))
        cp_draft_remove(edit->draft, start->id);
}
