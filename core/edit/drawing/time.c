/* Going between probabilities and rates. */
#include <string.h>

#include "core/document/expression.h"
#include "core/edit/drawing/drawing-private.h"

/* A plain number where it is one, and else the expression. Takes that over. */
static const char *keep_simplified(CpActionWords *words, char *expression)
{
    cp_auto_fmpq(value);
    g_autofree char *whole = expression;
    g_autofree char *number =
        cp_expression_evaluate(value, whole, NULL, NULL, NULL) ? cp_fmpq_text(value) : NULL;
    return g_string_chunk_insert(words->strings, number ? number : whole);
}

static GString *append_term(GString *text, const char *term)
{
    const gboolean is_sum = strpbrk(term, "+-") || strstr(term, "−");
    g_string_append_printf(text, is_sum ? "(%s)" : "%s", term);
    return text;
}

static gboolean has_outcome_family(const CpActionWords *words)
{
    for (guint i = 0; i < words->outcomes->len; i++)
        if (cp_action_words_outcome(words, i)->family)
            return TRUE;
    return FALSE;
}

void cp_action_words_spell_shares(CpActionWords *words)
{
    if (has_outcome_family(words))
        return;
    g_autoptr(GString) rest = g_string_new("1");
    guint n_sharing = 0;
    for (guint i = 0; i < words->outcomes->len; i++) {
        const char *probability = cp_action_words_outcome(words, i)->probability;
        if (probability)
            append_term(g_string_append_c(rest, '-'), probability);
        n_sharing += !probability;
    }
    const char *share = keep_simplified(
        words, n_sharing > 1 ? g_strdup_printf("(%s)/%u", rest->str, n_sharing) : g_strdup(rest->str));
    for (guint i = 0; i < words->outcomes->len; i++)
        if (!cp_action_words_outcome(words, i)->probability)
            cp_action_words_outcome(words, i)->probability = share;
}

static void divide_by_sum(CpActionWords *words)
{
    g_autoptr(GString) terms = g_string_new(NULL);
    for (guint i = 0; i < words->outcomes->len; i++) {
        if (!cp_action_words_outcome(words, i)->probability)
            return;
        append_term(g_string_append(terms, i > 0 ? "+" : ""), cp_action_words_outcome(words, i)->probability);
    }
    const char *sum = keep_simplified(words, g_strdup(terms->str));
    for (guint i = 0; !g_str_equal(sum, "1") && i < words->outcomes->len; i++) {
        CpOutcomeWords *outcome = cp_action_words_outcome(words, i);
        GString *quotient = append_term(g_string_new(NULL), outcome->probability);
        g_string_append_printf(quotient, "/(%s)", sum);
        outcome->probability = keep_simplified(words, g_string_free(quotient, FALSE));
    }
    if (words->outcomes->len == 1)
        cp_action_words_outcome(words, 0)->probability = NULL;
}

void cp_drawing_set_time(CpDrawingEdit *edit, gboolean is_continuous)
{
    if (is_continuous == edit->is_continuous)
        return;
    edit->is_continuous = is_continuous;
    cp_draft_set(edit->draft, CP_LINE_TIME, is_continuous ? "time continuous" : NULL);
    g_autoptr(GPtrArray) actions = cp_drawing_lines(edit, CP_LINE_ACTION);
    for (guint i = 0; i < actions->len; i++) {
        g_autoptr(CpActionWords) words = cp_action_words_new(actions->pdata[i]);
        /* No expression can sum over a family, so such a line shows its fault and waits for the user. */
        if (has_outcome_family(words))
            continue;
        (is_continuous ? cp_action_words_spell_shares : divide_by_sum)(words);
        cp_action_words_write(words, edit);
    }
}
