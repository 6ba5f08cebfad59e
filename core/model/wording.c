#include "core/model/wording.h"

#include "core/model/objective.h"

enum {
    MAX_LISTED_STATES = 5,
    MAX_LISTED_PARTS = 4,
};

static void append_owned(GString *words, char *text)
{
    g_string_append(words, text);
    g_free(text);
}

/* NULL for all of them. */
static char *states_words(const CpModel *model, const gboolean *is_listed)
{
    g_autoptr(GString) names = g_string_new(NULL);
    guint count = 0;
    for (guint s = 0; s < model->n_states; s++)
        if (is_listed[s] && ++count <= MAX_LISTED_STATES)
            append_owned(g_string_append(names, count > 1 ? " or " : ""),
                         cp_name_quote(model->states[s].name));
    if (count == model->n_states)
        return NULL;
    return count > MAX_LISTED_STATES ? g_strdup_printf("one of %u states", count) : g_strdup(names->str);
}

/* NULL for every value. */
static char *span_words(const CpModel *model, const CpCounterSpan *span)
{
    /* A counter with an offset lends its name to the shifted value. */
    const char *name = fmpz_is_zero(model->counter_offset) ? model->counter_name : "counter";
    g_autofree char *from = cp_expression_of_integer(span->from);
    g_autofree char *to = cp_expression_of_integer(span->to);
    const gboolean has_start = fmpz_sgn(span->from) > 0;
    if (!span->has_end)
        return has_start ? g_strdup_printf("%s ≥ %s", name, from) : NULL;
    if (fmpz_equal(span->from, span->to))
        return g_strdup_printf("%s = %s", name, to);
    return has_start ? g_strdup_printf("%s ≤ %s ≤ %s", from, name, to) : g_strdup_printf("%s ≤ %s", name, to);
}

static void append_event(GString *words, const CpModel *model, const CpEvent *event)
{
    if (event->n_parts == 0)
        g_string_append(words, "an empty event");
    for (guint i = 0; i < MIN(event->n_parts, MAX_LISTED_PARTS); i++) {
        g_autofree char *states = states_words(model, event->parts[i].states);
        g_autofree char *values = span_words(model, &event->parts[i].span);
        g_string_append(words, i > 0 ? ", or " : "");
        if (states != NULL && values != NULL)
            g_string_append_printf(words, "%s with %s", states, values);
        else
            g_string_append(words, states != NULL ? states : values != NULL ? values : "any state");
    }
    if (event->n_parts > MAX_LISTED_PARTS)
        g_string_append_printf(words, ", or %u more", event->n_parts - MAX_LISTED_PARTS);
}

static void append_probability(GString *words, const CpModel *model, const CpQuestion *question)
{
    g_string_append(words, CP_PROBABILITY_OF);
    const CpEvent *goal = question->goal;
    if (cp_is_objective(model, question) && cp_objective_kind(question) != CP_OBJECTIVE_REACH &&
        goal->n_parts == 1) {
        g_autofree char *end = cp_expression_of_integer(goal->parts->span.from);
        g_autofree char *states = states_words(model, goal->parts->states);
        g_string_append_printf(words, "ending at %s in %s", end, states != NULL ? states : "any state");
        return;
    }
    if (question->measure == CP_MEASURE_AVOID)
        g_string_append(words, question->barrier != NULL ? "not " : "never ");
    append_event(g_string_append(words, "reaching "), model, goal);
    if (question->barrier != NULL)
        append_event(g_string_append(words, " before "), model, question->barrier);
}

static gboolean counts_time(const CpQuestion *question)
{
    return question->measure == CP_MEASURE_TOTAL && g_str_equal(question->reward->name, "time");
}

static void append_total(GString *words, const CpModel *model, const CpQuestion *question)
{
    if (counts_time(question))
        g_string_append(words, model->is_continuous ? "the expected time" : "the expected number of steps");
    else
        append_owned(g_string_append(words, "the expected total of "), cp_name_quote(question->reward->name));
    if (question->goal != NULL)
        append_event(g_string_append(words, " until reaching "), model, question->goal);
    else if (counts_time(question))
        g_string_append(words, " until the play ends");
    if (!question->is_discounted)
        return;
    g_autofree char *discount = cp_fmpq_text(question->discount);
    g_string_append_printf(
        words, model->is_continuous ? ", discounted at the rate %s" : ", discounted by %s at each step",
        discount);
}

char *cp_question_words(const CpModel *model, const CpQuestion *question)
{
    GString *words = g_string_new(NULL);
    if (question->measure == CP_MEASURE_TOTAL)
        append_total(words, model, question);
    else if (question->measure == CP_MEASURE_AVERAGE)
        append_owned(g_string_append(words, "the long-run average of "),
                     cp_name_quote(question->reward->name));
    else
        append_probability(words, model, question);
    append_owned(g_string_append(words, ", from "), cp_name_quote(model->states[question->start_state].name));
    append_owned(g_string_append(words, " at "), cp_expression_of_integer(question->start_counter));
    return g_string_free(words, FALSE);
}

const char *cp_measure_name(const CpQuestion *question)
{
    return cp_question_is_probability(question)    ? "probability"
           : question->measure == CP_MEASURE_TOTAL ? "total"
                                                   : "average";
}

char *cp_value_heading(const CpModel *model, const CpQuestion *question)
{
    if (question->reward == NULL)
        return g_strdup(cp_measure_name(question));
    const char *kind = question->measure == CP_MEASURE_AVERAGE ? "average"
                       : question->is_discounted               ? "discounted"
                                                               : "expected";
    return g_strconcat(
        kind, " ", counts_time(question) && !model->is_continuous ? "steps" : question->reward->name, NULL);
}

const char *cp_comparison_words(CpComparison comparison)
{
    static const char *const words[] = {
        [CP_AT_LEAST] = "at least", [CP_ABOVE] = "above", [CP_AT_MOST] = "at most", [CP_BELOW] = "below"};
    return words[comparison];
}
