/* Takes an action's line apart, and puts it together again. */
#include "core/edit/drawing/drawing-private.h"

char *cp_action_guard_text(const CpLine *action)
{
    const CpRangeSyntax *guard = &action->action.guard;
    if (!guard->from.text)
        return g_strdup("");
    return g_strconcat(guard->from.text, guard->has_dots ? ".." : "", guard->to.text, NULL);
}

const char *cp_action_update_text(const CpLine *action, int outcome)
{
    if (action->action.update.text)
        return action->action.update.text;
    const char *update = action->action.outcomes[MAX(outcome, 0)].update.text;
    for (guint i = 0; outcome == CP_WHOLE_LINE && i < action->action.n_outcomes; i++)
        if (g_strcmp0(update, action->action.outcomes[i].update.text) != 0)
            return "";
    return update ? update : "";
}

gboolean cp_action_remainder(fmpq_t rest, guint *n_sharing, const CpLine *action,
                             const CpConstants *constants)
{
    enum {
        MAX_BITS = 1 << 16 /* the remainder is for showing, and sums of longer numbers would stall */
    };
    cp_auto_fmpq(probability);
    fmpq_one(rest);
    *n_sharing = 0;
    for (guint i = 0; i < action->action.n_outcomes; i++) {
        const char *text = action->action.outcomes[i].probability.text;
        if (!text)
            ++*n_sharing;
        else if (cp_expression_evaluate(probability, text, constants, NULL, NULL) &&
                 fmpq_height_bits(probability) + fmpq_height_bits(rest) < MAX_BITS)
            fmpq_sub(rest, rest, probability);
        else
            return FALSE;
    }
    return TRUE;
}

CpActionWords *cp_action_words_new(const CpLine *action)
{
    CpActionWords *words = g_new(CpActionWords, 1);
    *words = (CpActionWords){.line = cp_line_ref(action),
                             .state = action->action.state.text,
                             .name = action->action.name.text,
                             .update = action->action.update.text,
                             .guard = cp_action_guard_text(action),
                             .outcomes = g_array_new(FALSE, FALSE, sizeof(CpOutcomeWords))};
    for (guint i = 0; i < action->action.n_outcomes; i++) {
        const CpOutcomeSyntax *syntax = &action->action.outcomes[i];
        const CpOutcomeWords outcome = {syntax->probability.text, syntax->target.text, syntax->update.text};
        g_array_append_val(words->outcomes, outcome);
    }
    return words;
}

void cp_action_words_free(CpActionWords *words)
{
    cp_line_unref(words->line);
    g_free(words->guard);
    g_array_unref(words->outcomes);
    g_free(words);
}

CpOutcomeWords *cp_action_words_outcome(const CpActionWords *words, guint outcome)
{
    return &g_array_index(words->outcomes, CpOutcomeWords, outcome);
}

static GString *append_outcomes(GString *text, const CpActionWords *words)
{
    for (guint i = 0; i < words->outcomes->len; i++) {
        const CpOutcomeWords *outcome = cp_action_words_outcome(words, i);
        g_string_append(text, i > 0 ? ", " : "");
        if (outcome->probability)
            g_string_append_printf(text, "%s: ", outcome->probability);
        cp_append_name(text, outcome->target);
        if (outcome->update)
            g_string_append_printf(text, " [%s]", outcome->update);
    }
    return text;
}

char *cp_action_outcomes_text(const CpLine *action)
{
    g_autoptr(CpActionWords) words = cp_action_words_new(action);
    return g_string_free(append_outcomes(g_string_new(NULL), words), FALSE);
}

char *cp_action_words_spell(const CpActionWords *words)
{
    GString *text = g_string_new("action ");
    cp_append_name(text, words->state);
    cp_append_name(g_string_append_c(text, ' '), words->name);
    if (words->update)
        g_string_append_printf(text, " [%s]", words->update);
    if (*words->guard)
        g_string_append_printf(text, " when %s", words->guard);
    return g_string_free(append_outcomes(g_string_append(text, " -> "), words), FALSE);
}

void cp_action_words_write(const CpActionWords *words, CpDrawingEdit *edit)
{
    g_autoptr(CpActionWords) before = cp_action_words_new(words->line);
    g_autofree char *old_text = cp_action_words_spell(before);
    g_autofree char *text = cp_action_words_spell(words);
    if (!g_str_equal(text, old_text))
        cp_draft_replace(edit->draft, words->line->id, text);
}
