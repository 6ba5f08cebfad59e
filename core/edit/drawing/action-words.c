/* Takes an action's line apart, and puts it together again. */
#include <string.h>

#include "core/edit/drawing/drawing-private.h"
#include "core/edit/lines/spelling.h"
#include "core/text/numbers.h"

char *cp_action_guard_text(const CpLine *action)
{
    return cp_range_spell(&action->action.guard);
}

char *cp_action_family_text(const CpLine *action, int outcome)
{
    return cp_family_spell(outcome == CP_WHOLE_LINE ? &action->action.family
                                                    : &action->action.outcomes[outcome].family);
}

static char *spell_update(CpField update, gboolean is_reset)
{
    return g_strconcat(is_reset ? "=" : "", update.text, NULL);
}

char *cp_action_update_text(const CpLine *action, int outcome)
{
    if (action->action.update.text)
        return spell_update(action->action.update, action->action.is_reset);
    const CpOutcomeSyntax *first = &action->action.outcomes[MAX(outcome, 0)];
    for (guint i = 0; outcome == CP_WHOLE_LINE && i < action->action.n_outcomes; i++) {
        const CpOutcomeSyntax *other = &action->action.outcomes[i];
        if (g_strcmp0(first->update.text, other->update.text) != 0 || first->is_reset != other->is_reset ||
            other->family.index.text)
            return g_strdup("");
    }
    return spell_update(first->update, first->is_reset);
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
        const char *index = action->action.family.index.text;
        if (action->action.outcomes[i].family.index.text ||
            (text && index && cp_constants_get(constants, index) && strstr(text, index)))
            return FALSE;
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

/* Takes the text over; an empty one is absent. */
static const char *keep(CpActionWords *words, char *text)
{
    const char *kept = *text ? g_string_chunk_insert(words->strings, text) : NULL;
    g_free(text);
    return kept;
}

CpActionWords *cp_action_words_new(const CpLine *action)
{
    CpActionWords *words = g_new(CpActionWords, 1);
    *words = (CpActionWords){.line = cp_line_ref(action),
                             .state = action->action.state.text,
                             .name = action->action.name.text,
                             .strings = g_string_chunk_new(64),
                             .guard = cp_action_guard_text(action),
                             .outcomes = g_array_new(FALSE, FALSE, sizeof(CpOutcomeWords))};
    words->update = keep(words, spell_update(action->action.update, action->action.is_reset));
    words->family = keep(words, cp_family_spell(&action->action.family));
    for (guint i = 0; i < action->action.n_outcomes; i++) {
        const CpOutcomeSyntax *syntax = &action->action.outcomes[i];
        const CpOutcomeWords outcome = {syntax->probability.text, syntax->target.text,
                                        keep(words, spell_update(syntax->update, syntax->is_reset)),
                                        keep(words, cp_family_spell(&syntax->family))};
        g_array_append_val(words->outcomes, outcome);
    }
    return words;
}

void cp_action_words_free(CpActionWords *words)
{
    cp_line_unref(words->line);
    g_free(words->guard);
    g_string_chunk_free(words->strings);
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
        if (outcome->family)
            g_string_append_printf(text, " for %s", outcome->family);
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
    if (words->family)
        g_string_append_printf(text, " for %s", words->family);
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

char *cp_action_share_text(const CpLine *action, const fmpq_t share)
{
    for (guint i = 0; i < action->action.n_outcomes; i++) {
        const char *typed = action->action.outcomes[i].probability.text;
        if (typed && strchr(typed, '.'))
            return cp_expression_of_fraction(share);
    }
    return cp_fmpq_text(share);
}
