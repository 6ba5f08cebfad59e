#include "core/explore/distribution.h"

#include "core/document/limits.h"
#include "core/explore/curve.h"
#include "core/model/step.h"

enum {
    LOWEST_VALUES = 20,
    MOST_UNBROKEN_VALUES = 60,
    SPREAD_VALUES = 20,
};

gboolean cp_is_counter_value(const fmpq_t number)
{
    return fmpz_is_one(fmpq_denref(number)) && fmpq_sgn(number) >= 0 &&
           cp_counter_is_within_limit(fmpq_numref(number));
}

static CpQuestion *question_from(const CpQuestion *origin, CpMeasure measure)
{
    CpQuestion *question = cp_question_new(measure);
    question->start_state = origin->start_state;
    fmpz_set(question->start_counter, origin->start_counter);
    return question;
}

/* The average of a reward of 1 counts the plays that go on. NULL if none can be in the span. */
static CpQuestion *ask_of_lasting(const CpModel *model, const CpQuestion *origin, guint state,
                                  const CpCounterSpan *span)
{
    cp_auto_fmpz(first);
    fmpz_set_ui(first, cp_model_lowest(model));
    cp_raise_to(first, span->from);
    if (!cp_span_holds(span, first) || !cp_model_plays_at(model, first))
        return NULL;
    g_auto(CpRewardTerm) term;
    cp_reward_term_init(&term);
    term.state = state;
    cp_span_init(&term.span, first, span->has_end ? span->to : NULL);
    fmpq_poly_one(term.amount);
    CpQuestion *question = question_from(origin, CP_MEASURE_AVERAGE);
    question->reward = cp_reward_new("share", &term, 1);
    return question;
}

/* A play that has ended earns nothing, so those are counted apart. NULL if none can end in the span. */
static CpQuestion *ask_of_ended(const CpModel *model, const CpQuestion *origin, guint state,
                                const CpCounterSpan *span)
{
    g_autofree gboolean *states = g_new0(gboolean, model->n_states);
    for (guint s = 0; s < model->n_states; s++)
        states[s] = state == CP_NO_INDEX || s == state;
    g_autoptr(CpQuestion) question = question_from(origin, CP_MEASURE_REACH);
    question->goal = cp_event_new(model->n_states);
    cp_auto_fmpz(zero);
    const fmpz *ends[] = {zero, model->bound};
    for (guint i = 0; i < (model->is_bounded ? 2 : 1); i++)
        if (cp_step_has_ended(model, ends[i]) && cp_span_holds(span, ends[i]))
            cp_event_add(question->goal, states, ends[i], ends[i]);
    return question->goal->n_parts > 0 ? g_steal_pointer(&question) : NULL;
}

static void add_part(CpVerification *sum, const CpVerification *part, guint digits)
{
    const slong precision = cp_digits_precision(digits) + 16;
    CpValue *value = &sum->value;
    if (value->is_exact && part->value.is_exact) {
        cp_auto_fmpq(exact);
        fmpq_add(exact, value->exact, part->value.exact);
        cp_value_set_exact(value, exact, precision);
        sum->method = MAX(sum->method, part->method);
    } else {
        cp_auto_arb(ball);
        arb_add(ball, value->ball, part->value.ball, precision);
        cp_value_set_ball(value, ball);
        sum->method = CP_METHOD_ENCLOSURE;
    }
    if (!sum->reason)
        sum->reason = g_strdup(part->reason);
}

CpVerification *cp_long_run_share(const CpModel *model, const CpQuestion *question,
                                  const CpStrategy *strategy, guint state, const fmpz_t from, const fmpz *to,
                                  guint digits, const CpControl *control)
{
    const gboolean is_everything = state == CP_NO_INDEX && fmpz_sgn(from) <= 0 &&
                                   (!to || (model->is_bounded && fmpz_cmp(to, model->bound) >= 0));
    CpVerification *sum = g_new(CpVerification, 1);
    *sum = (CpVerification){.verdict = CP_VERDICT_NONE, .method = CP_METHOD_GRAPH};
    cp_value_init(&sum->value);
    cp_auto_fmpq(known);
    fmpq_set_ui(known, is_everything, 1);
    cp_value_set_exact(&sum->value, known, cp_digits_precision(digits));
    if (is_everything)
        return sum;

    CpCounterSpan span;
    cp_span_init(&span, from, to);
    CpQuestion *parts[] = {ask_of_lasting(model, question, state, &span),
                           ask_of_ended(model, question, state, &span)};
    for (guint i = 0; i < G_N_ELEMENTS(parts); i++) {
        g_autoptr(CpQuestion) asked = parts[i];
        if (!asked)
            continue;
        /* One digit more covers the rounding of the sum. */
        g_autoptr(CpVerification) part =
            cp_verify(model, asked, strategy, &(CpVerifyOptions){.digits = digits + 1}, control);
        add_part(sum, part, digits);
    }
    if (cp_value_has_digits(&sum->value, digits))
        g_clear_pointer(&sum->reason, g_free);
    cp_span_clear(&span);
    return sum;
}

GArray *cp_distribution_counters(const CpModel *model, const CpQuestion *question,
                                 const CpPartition *partition, gboolean is_logarithmic)
{
    cp_auto_fmpz(last);
    fmpz_set(last, model->bound);
    if (!model->is_bounded) {
        cp_counter_extent(last, model, question, partition);
        fmpz_sub_ui(last, last, 1);
        if (fmpz_cmp_ui(last, LOWEST_VALUES) < 0)
            fmpz_set_ui(last, LOWEST_VALUES);
    }
    const gboolean is_short = fmpz_cmp_ui(last, MOST_UNBROKEN_VALUES) <= 0;
    GArray *counters = cp_counters_new();
    cp_auto_fmpz(counter);
    for (; fmpz_cmp_ui(counter, is_short ? fmpz_get_ui(last) : LOWEST_VALUES) <= 0;
         fmpz_add_ui(counter, counter, 1))
        cp_counters_add(counters, counter);
    if (!is_short)
        cp_counters_spread(counters, last, SPREAD_VALUES, is_logarithmic);
    cp_counters_add(counters, last);
    cp_counters_sort(counters);
    return counters;
}

gboolean cp_explore_distribution(const CpModel *model, const CpQuestion *question, const CpStrategy *strategy,
                                 guint state, gboolean is_logarithmic, const CpSink *sink, GError **error)
{
    g_autoptr(GArray) counters =
        cp_distribution_counters(model, question, strategy->partition, is_logarithmic);
    CpControl quiet = sink->control ? *sink->control : (CpControl){0};
    quiet.progress = NULL;
    for (guint i = 0; i < 2 * counters->len; i++) {
        const fmpz *counter = &g_array_index(counters, fmpz, i / 2);
        const gboolean is_tail = i % 2;
        cp_control_report(sink->control, "Computing the distribution", 0.5 * i / counters->len);
        g_autoptr(CpVerification) share = cp_long_run_share(model, question, strategy, state, counter,
                                                            is_tail ? NULL : counter, sink->digits, &quiet);
        if (!cp_control_check(sink->control, error))
            return FALSE;
        CpSample *sample = cp_sample_new(is_tail ? CP_SERIES_TAIL : CP_SERIES_POINT);
        fmpz_add(fmpq_numref(sample->x), counter, model->counter_offset);
        cp_value_set(&sample->value, &share->value);
        sample->note = g_strdup(share->reason);
        sample->is_unfinished = share->reason != NULL;
        sink->take(sample, sink->user_data);
    }
    return TRUE;
}
