#include "core/explore/estimate.h"

#include <math.h>

#include "core/explore/confidence.h"
#include "core/explore/rough.h"
#include "core/question/polynomial.h"

enum {
    STEPS_BETWEEN_CHECKS = 4096,
    FIRST_CHECKPOINT = 10,
    WARM_UP_SHARE = 5,
};

guint64 cp_tally_plays(const CpTally *tally)
{
    return tally->n_met + tally->n_missed + tally->n_finite + tally->n_infinite + tally->n_undecided;
}

/* Welford's update, which subtracts no large sums. */
static void add_value(CpTally *tally, long double value)
{
    const long double distance = value - tally->mean;
    tally->mean += distance / ++tally->n_values;
    tally->squares += distance * (value - tally->mean);
}

/* `average` is that of a play that ran to the cap, and NULL after a stop. */
static void add_play(CpTally *tally, const CpPlay *play, const CpQuestion *question,
                     const long double *average)
{
    tally->n_steps += play->n_steps;
    const gboolean is_over = play->end != CP_PLAY_RUNNING;
    if (!is_over && (question->measure != CP_MEASURE_AVERAGE || !average)) {
        tally->n_undecided++;
        if (question->measure == CP_MEASURE_TOTAL)
            add_value(tally, play->earned);
    } else if (cp_question_is_probability(question)) {
        ++*(play->meets_objective ? &tally->n_met : &tally->n_missed);
    } else if (isinf(play->value)) {
        tally->n_infinite++;
    } else {
        tally->n_finite++;
        add_value(tally, is_over ? play->value : *average);
    }
}

gboolean cp_simulate(CpTally *tally, CpSimulator *simulator, guint64 n_plays, guint64 max_steps,
                     const CpControl *control, GError **error)
{
    const CpPlay *play = cp_simulator_play(simulator);
    gboolean goes_on = cp_control_check(control, error);
    for (guint64 work = 0; goes_on && cp_tally_plays(tally) < n_plays; cp_simulator_next_play(simulator)) {
        long double early_time = 0, early_earnings = 0;
        do {
            if (play->n_steps == max_steps / WARM_UP_SHARE) {
                early_time = play->time;
                early_earnings = play->earned;
            }
            if (max_steps > 0)
                cp_simulator_step(simulator);
            if (++work % STEPS_BETWEEN_CHECKS == 0) {
                cp_control_report(control, "Simulating", (double)cp_tally_plays(tally) / (double)n_plays);
                goes_on = cp_control_check(control, error);
            }
        } while (goes_on && play->end == CP_PLAY_RUNNING && play->n_steps < max_steps);
        const gboolean has_average = goes_on && play->time > early_time;
        const long double average =
            has_average ? (play->earned - early_earnings) / (play->time - early_time) : 0;
        add_play(tally, play, cp_simulator_question(simulator), has_average ? &average : NULL);
    }
    return goes_on;
}

/* Whether some term of the reward, times the sign, is negative somewhere. */
static gboolean can_lower(const CpReward *reward, int sign)
{
    cp_auto_fmpq_poly(amount);
    cp_auto_fmpz(place);
    for (guint i = 0; i < reward->n_terms; i++) {
        const CpCounterSpan *span = &reward->terms[i].span;
        fmpq_poly_scalar_mul_si(amount, reward->terms[i].amount, sign);
        if (cp_polynomial_first_negative(place, amount, span->from, span->has_end ? span->to : NULL))
            return TRUE;
    }
    return FALSE;
}

static gboolean has_spread(const CpTally *tally)
{
    return tally->squares > 0 && isfinite(tally->squares);
}

CpEstimate cp_tally_estimate(const CpTally *tally, const CpQuestion *question, double level)
{
    const guint64 n_plays = cp_tally_plays(tally), n = tally->n_values;
    if (cp_question_is_probability(question))
        return (CpEstimate){n_plays > 0 ? (long double)tally->n_met / n_plays : NAN,
                            cp_binomial_lower_end(tally->n_met, n_plays, (1 - level) / 2),
                            1 - cp_binomial_lower_end(tally->n_missed, n_plays, (1 - level) / 2)};
    if (tally->n_infinite > 0)
        return (CpEstimate){INFINITY, INFINITY, INFINITY};

    const gboolean can_fall = cp_question_range(question) == CP_RANGE_ANY && can_lower(question->reward, 1);
    CpEstimate estimate = {n > 0 && isfinite(tally->mean) ? tally->mean : NAN, can_fall ? -INFINITY : 0,
                           INFINITY};
    if (!has_spread(tally))
        return estimate;
    const long double radius = cp_student_radius(n - 1, level) * sqrtl(tally->squares / n / (n - 1));
    const gboolean has_rest = question->measure == CP_MEASURE_TOTAL && tally->n_undecided > 0;
    if (!has_rest || !can_fall)
        estimate.lower = MAX(estimate.lower, tally->mean - radius);
    if (!has_rest || !can_lower(question->reward, -1))
        estimate.upper = tally->mean + radius;
    return estimate;
}

static void append_count(GString *text, const char *before, guint64 count, const char *if_one,
                         const char *if_more)
{
    g_string_append_printf(text, "%s%" G_GUINT64_FORMAT " %s", before, count, count == 1 ? if_one : if_more);
}

char *cp_tally_describe(const CpTally *tally, const CpQuestion *question)
{
    GString *text = g_string_new(NULL);
    if (cp_question_is_probability(question)) {
        g_string_printf(text, "%" G_GUINT64_FORMAT " of %" G_GUINT64_FORMAT " plays met the objective",
                        tally->n_met, cp_tally_plays(tally));
        if (tally->n_undecided > 0)
            append_count(text, ", ", tally->n_missed, "missed it", "missed it");
    } else {
        g_autofree char *mean = cp_rough_near(tally->n_values > 0 ? tally->mean : NAN);
        append_count(text, "", cp_tally_plays(tally), "play", "plays");
        if (tally->n_infinite > 0)
            append_count(text, ", of which ", tally->n_infinite, "has an infinite total",
                         "have an infinite total");
        else if (mean)
            g_string_append_printf(text, " gave a mean of %s", mean);
    }
    if (tally->n_undecided > 0)
        append_count(text, " and ", tally->n_undecided, "was cut off undecided", "were cut off undecided");
    return g_string_free(text, FALSE);
}

char *cp_tally_caveat(const CpTally *tally, const CpQuestion *question, guint64 max_steps)
{
    if (cp_question_is_probability(question))
        return g_strdup(tally->n_undecided > 0 ? "Undecided plays widen the estimate both ways." : NULL);
    if (tally->n_infinite > 0)
        return g_strdup("One play with an infinite total makes the expected total infinite.");
    GString *text = g_string_new(NULL);
    if (question->measure == CP_MEASURE_AVERAGE)
        g_string_printf(text,
                        "This estimates the average over steps %" G_GUINT64_FORMAT " to %" G_GUINT64_FORMAT
                        ", which may be far from that of the long run. ",
                        max_steps / WARM_UP_SHARE + 1, max_steps);
    else if (tally->n_undecided > 0)
        g_string_assign(text, "The mean leaves out what undecided plays would have gone on to earn, so the "
                              "interval is open on that side. ");
    g_string_append(
        text, has_spread(tally)
                  ? "The interval takes the mean to be normal, and rare large values can make it too narrow."
              : isfinite(tally->squares)
                  ? "The plays do not differ, so they say nothing of how far a rare one might."
                  : "The values are too large to simulate.");
    return g_string_free(text, FALSE);
}

const char *cp_estimate_series(const CpQuestion *question)
{
    return cp_question_is_probability(question) ? "share of plays" : "mean of plays";
}

/* A value that holds all from `lower` to `upper`. */
static CpSample *rough_sample(const char *series, const CpTally *tally, const CpQuestion *question,
                              long double lower, long double upper)
{
    CpSample *sample = cp_sample_new(series);
    fmpq_set_ui(sample->x, cp_tally_plays(tally), 1);
    cp_value_forget(&sample->value, cp_question_range(question));
    cp_auto_arf(low);
    cp_auto_arf(high);
    cp_rough_to_float(low, lower);
    cp_rough_to_float(high, upper);
    if (tally->n_infinite > 0)
        cp_value_set_infinite(&sample->value, 1);
    else if (isfinite(lower) && isfinite(upper))
        arb_set_interval_arf(sample->value.ball, low, high, DBL_MANT_DIG);
    return sample;
}

static void report(const CpTally *tally, const CpQuestion *question, const CpSink *sink)
{
    const CpEstimate estimate = cp_tally_estimate(tally, question, 0.95);
    CpSample *mean =
        rough_sample(cp_estimate_series(question), tally, question, estimate.mean, estimate.mean);
    if (cp_question_is_probability(question)) {
        cp_auto_fmpq(met);
        fmpq_set_ui(met, tally->n_met, cp_tally_plays(tally));
        cp_value_set_exact(&mean->value, met, cp_digits_precision(sink->digits));
    }
    mean->note = cp_tally_describe(tally, question);
    sink->take(mean, sink->user_data);

    CpSample *interval = rough_sample(CP_SERIES_INTERVAL, tally, question, estimate.lower, estimate.upper);
    g_autofree char *lower = cp_rough_text(estimate.lower, CP_ROUND_DOWN);
    g_autofree char *upper = cp_rough_text(estimate.upper, CP_ROUND_UP);
    interval->note = g_strdup_printf("%s to %s", lower, upper);
    sink->take(interval, sink->user_data);
}

gboolean cp_explore_estimate(CpSimulator *simulator, guint64 n_plays, guint64 max_steps, const CpSink *sink,
                             GError **error)
{
    CpControl quiet = sink->control ? *sink->control : (CpControl){0};
    quiet.progress = NULL;
    CpTally tally = {0};
    gboolean goes_on = TRUE;
    for (guint64 next = FIRST_CHECKPOINT; goes_on && cp_tally_plays(&tally) < n_plays; next += next / 8) {
        const guint64 before = cp_tally_plays(&tally);
        cp_control_report(sink->control, "Simulating", (double)before / (double)n_plays);
        goes_on = cp_simulate(&tally, simulator, MIN(next, n_plays), max_steps, &quiet, error);
        if (cp_tally_plays(&tally) > before)
            report(&tally, cp_simulator_question(simulator), sink);
    }
    return goes_on;
}
