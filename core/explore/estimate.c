#include "core/explore/estimate.h"

#include <math.h>

#include "core/base/decimal.h"

enum {
    STEPS_BETWEEN_CHECKS = 4096,
    INTERVAL_DIGITS = 6,
    FIRST_CHECKPOINT = 10,
};

guint64 cp_tally_plays(const CpTally *tally)
{
    return tally->n_met + tally->n_missed + tally->n_undecided;
}

gboolean cp_simulate(CpTally *tally, CpSimulator *simulator, guint64 n_plays, guint64 max_steps,
                     const CpControl *control, GError **error)
{
    const CpPlay *play = cp_simulator_play(simulator);
    gboolean goes_on = cp_control_check(control, error);
    for (guint64 work = 0; goes_on && cp_tally_plays(tally) < n_plays; cp_simulator_next_play(simulator)) {
        do {
            if (max_steps > 0)
                cp_simulator_step(simulator);
            if (++work % STEPS_BETWEEN_CHECKS == 0) {
                cp_control_report(control, "Simulating", (double)cp_tally_plays(tally) / (double)n_plays);
                goes_on = cp_control_check(control, error);
            }
        } while (goes_on && play->end == CP_PLAY_RUNNING && play->n_steps < max_steps);
        tally->n_steps += play->n_steps;
        ++*(play->end == CP_PLAY_RUNNING ? &tally->n_undecided
            : play->meets_objective      ? &tally->n_met
                                         : &tally->n_missed);
    }
    return goes_on;
}

static double log_factorial(double n)
{
    int sign = 0;
    return lgamma_r(n + 1, &sign);
}

/* The chance of at least `hits` in `n` trials, for a chance p of at most hits / n in each. */
static double upper_tail(guint64 hits, guint64 n, double p)
{
    const double k = (double)hits, rest = (double)(n - hits);
    double term = exp(log_factorial((double)n) - log_factorial(k) - log_factorial(rest) + k * log(p) +
                      rest * log1p(-p));
    double sum = term;
    for (guint64 i = hits; i < n && term > 1e-17 * sum; i++) {
        term *= (double)(n - i) / (double)(i + 1) * p / (1 - p);
        sum += term;
    }
    return sum;
}

static double lower_end(guint64 hits, guint64 n, double risk)
{
    double low = 0, high = hits == 0 ? 0 : (double)hits / (double)n;
    for (int i = 0; i < 50 && hits > 0; i++) {
        const double middle = (low + high) / 2;
        *(upper_tail(hits, n, middle) < risk ? &low : &high) = middle;
    }
    return low;
}

void cp_tally_interval(double *lower, double *upper, const CpTally *tally, double level)
{
    *lower = lower_end(tally->n_met, cp_tally_plays(tally), (1 - level) / 2);
    *upper = 1 - lower_end(tally->n_missed, cp_tally_plays(tally), (1 - level) / 2);
}

char *cp_interval_end_text(double end, gboolean is_upper)
{
    cp_auto_arf(number);
    arf_set_d(number, end);
    return cp_decimal_of_float(number, INTERVAL_DIGITS, is_upper ? CP_ROUND_UP : CP_ROUND_DOWN);
}

char *cp_tally_describe(const CpTally *tally)
{
    GString *text = g_string_new(NULL);
    g_string_printf(text, "%" G_GUINT64_FORMAT " of %" G_GUINT64_FORMAT " plays met the objective",
                    tally->n_met, cp_tally_plays(tally));
    if (tally->n_undecided > 0)
        g_string_append_printf(
            text, ", %" G_GUINT64_FORMAT " missed it and %" G_GUINT64_FORMAT " %s cut off undecided",
            tally->n_missed, tally->n_undecided, tally->n_undecided == 1 ? "was" : "were");
    return g_string_free(text, FALSE);
}

static void report(const CpTally *tally, const CpSink *sink)
{
    const guint64 n_plays = cp_tally_plays(tally);
    cp_auto_fmpq(met);
    fmpq_set_ui(met, tally->n_met, n_plays);
    CpSample *share = cp_sample_new(CP_SERIES_SHARE);
    fmpq_set_ui(share->x, n_plays, 1);
    cp_value_set_exact(&share->value, met, cp_digits_precision(sink->digits));
    share->note = cp_tally_describe(tally);
    sink->take(share, sink->user_data);

    double lower = 0, upper = 1;
    cp_tally_interval(&lower, &upper, tally, 0.95);
    CpSample *interval = cp_sample_new(CP_SERIES_INTERVAL);
    fmpq_set_ui(interval->x, n_plays, 1);
    arf_set_d(arb_midref(interval->value.ball), (lower + upper) / 2);
    mag_set_d(arb_radref(interval->value.ball), (upper - lower) / 2);
    g_autofree char *lower_text = cp_interval_end_text(lower, FALSE);
    g_autofree char *upper_text = cp_interval_end_text(upper, TRUE);
    interval->note = g_strdup_printf("%s to %s", lower_text, upper_text);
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
            report(&tally, sink);
    }
    return goes_on;
}
