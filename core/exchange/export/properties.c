#include "core/exchange/export/properties.h"

#include "core/exchange/export/caveats.h"

void cp_checker_append_number(GString *out, const fmpq_t number)
{
    const char *point = fmpq_height_bits(number) > 31 ? ".0" : "";
    g_autofree char *numerator = cp_fmpz_text(fmpq_numref(number)),
                    *denominator = cp_fmpz_text(fmpq_denref(number));
    g_string_append_printf(out, "%s%s", numerator, point);
    if (!fmpz_is_one(fmpq_denref(number)))
        g_string_append_printf(out, "/%s%s", denominator, point);
}

static char *condition(const char *label, GHashTable *held)
{
    return held == NULL || g_hash_table_contains(held, label) ? g_strdup_printf("\"%s\"", label)
                                                              : g_strdup("false");
}

static void append_path(GString *out, const CpCheckerQuestion *asked, GHashTable *held)
{
    const CpMeasure measure = asked->question->measure;
    g_autofree char *goal = asked->labels[0] != NULL ? condition(asked->labels[0], held) : NULL;
    g_autofree char *barrier = asked->labels[1] != NULL ? condition(asked->labels[1], held) : NULL;
    if (measure == CP_MEASURE_AVERAGE)
        g_string_append(out, held != NULL ? " [ LRA ]" : " [ S ]");
    else if (goal == NULL)
        g_string_append(out, " [ C ]");
    else if (barrier == NULL)
        g_string_append_printf(out, " [ %s%s ]", measure == CP_MEASURE_AVOID ? "G !" : "F ", goal);
    else if (measure == CP_MEASURE_AVOID)
        g_string_append_printf(out, " [ !(!%s U %s) ]", barrier, goal);
    else
        g_string_append_printf(out, " [ !%s U %s ]", barrier, goal);
}

/* A bound speaks of every strategy, so "some strategy passes" is "not every strategy fails". */
static void append_query(GString *out, const CpCheckerPlan *plan, const CpCheckerQuestion *asked,
                         GHashTable *held, gboolean is_test)
{
    const CpQuestion *question = asked->question;
    const gboolean is_max = question->direction == CP_MAXIMISE, has_choices = plan->type == CP_CHECKER_MDP;
    const gboolean wants_more = question->comparison == CP_AT_LEAST || question->comparison == CP_ABOVE;
    const gboolean is_negated = is_test && has_choices && wants_more == is_max;
    if (asked->start != NULL)
        g_string_append_printf(out, "filter(%s, ", is_test ? "forall" : "max");
    g_string_append(out, is_negated ? "!(" : "");
    if (asked->reward != NULL)
        g_string_append_printf(out, "R{\"%s\"}", asked->reward);
    else
        g_string_append_c(out, 'P');
    if (is_test)
        cp_checker_append_number(
            g_string_append(out, cp_comparison_sign(is_negated ? cp_comparison_opposite(question->comparison)
                                                               : question->comparison)),
            question->threshold);
    else
        g_string_append_printf(out, "%s=?", !has_choices ? "" : is_max ? "max" : "min");
    append_path(out, asked, held);
    g_string_append(out, is_negated ? ")" : "");
    if (asked->start != NULL)
        g_string_append_printf(out, ", \"%s\")", asked->start);
}

void cp_checker_append_properties(GString *out, const CpCheckerPlan *plan, GHashTable *held,
                                  gboolean as_comments)
{
    for (guint q = 0; q < plan->questions->len; q++) {
        const CpCheckerQuestion *asked = cp_checker_question(plan, q);
        const guint n_lines = asked->question->has_threshold ? 2 : 1;
        for (guint is_test = 0; is_test < n_lines; is_test++) {
            g_string_append(out, !as_comments ? ""
                                 : is_test    ? "// threshold: "
                                 : q == 0     ? "// property: "
                                              : "// also: ");
            if (asked->name != NULL)
                g_string_append_printf(out, "\"%s%s\": ", asked->name, is_test ? "__passes" : "");
            append_query(out, plan, asked, held, is_test);
            g_string_append(out, as_comments ? "\n" : ";\n");
        }
    }
}

static void append_comment_text(GString *out, const char *text)
{
    for (const char *at = text; *at != '\0'; at++)
        g_string_append_c(out, g_ascii_iscntrl(*at) ? ' ' : *at);
    g_string_append_c(out, '\n');
}

void cp_checker_append_preamble(GString *out, const CpCheckerPlan *plan, GHashTable *held)
{
    const CpModel *model = plan->model;
    cp_checker_append_properties(out, plan, held, TRUE);
    g_auto(GStrv) caveats = cp_checker_caveats(plan, held == NULL);
    for (char **caveat = caveats; *caveat != NULL; caveat++)
        append_comment_text(g_string_append(out, "// note: "), *caveat);
    const CpLine *title = cp_document_first(model->document, CP_LINE_TITLE);
    if (title != NULL && title->words.text != NULL)
        append_comment_text(g_string_append(out, "// title: "), title->words.text);
    for (guint s = 0; s < model->n_states; s++) {
        g_string_append_printf(out, "// state=%u: ", s);
        append_comment_text(out, model->states[s].name);
    }
}
