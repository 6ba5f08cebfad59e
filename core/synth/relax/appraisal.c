#include "core/synth/relax/appraisal.h"

#include <math.h>

#include "core/mdp/markov.h"

#define SMALLEST_SCORE 1e-250
#define NEGLIGIBLE 1e-15
/* Plays longer than this feel the chain's discount. */
#define LONGEST_PLAY 1e40
/* In units of the most that a step earns. */
#define FOR_EVER 1e30
#define LONGEST_TOTAL 1e14
/* The discounts that stand in for an average: a score needs a slight one, and regrets one that leaves digits
 * for the differences between nodes. */
#define SCORING_DISCOUNT 1e-30
#define REGRETTING_DISCOUNT 1e-8
#define MOST_CANCELLATION 16

static double discount_rate(const CpRelaxedMdp *relaxed, double for_each_step)
{
    const gboolean is_average = relaxed->problem->question->measure == CP_MEASURE_AVERAGE;
    return is_average && relaxed->prices->longest_step > 0 ? for_each_step / relaxed->prices->longest_step
                                                           : 0;
}

static double step_unit(const CpPrices *prices)
{
    return prices->highest_rate > 0 ? prices->highest_rate * prices->longest_step : 1;
}

/* Of each node. With `sizes`, as if no earning were negative. */
static double *totals(const CpMarkov *markov, const CpRelaxedMdp *relaxed, const double *shares,
                      gboolean sizes)
{
    const CpMdp *mdp = &relaxed->mdp;
    const CpQuestion *question = relaxed->problem->question;
    double *values = g_new0(double, mdp->n_nodes);
    const double missing = question->measure == CP_MEASURE_AVOID ? 1
                           : cp_question_must_arrive(question)   ? FOR_EVER * step_unit(relaxed->prices)
                                                                 : 0;
    values[CP_WIN] = question->measure == CP_MEASURE_REACH;
    values[CP_LOSE] = missing;
    for (guint choice = 0; question->measure != CP_MEASURE_REACH && choice < mdp->n_choices; choice++) {
        const double earning = mdp->choices[choice].earning;
        values[mdp->choices[choice].node] +=
            shares[choice] * ((sizes ? fabs(earning) : earning) + missing * CP_MARKOV_DISCOUNT);
    }
    cp_markov_total(markov, values);
    return values;
}

static gboolean is_sound_chance(const CpMarkov *markov, const CpRelaxedMdp *relaxed, const double *values)
{
    const CpMdp *mdp = &relaxed->mdp;
    g_autofree double *doubts = g_new0(double, mdp->n_nodes);
    gboolean is_any_tiny = FALSE;
    for (guint node = CP_N_SINKS; node < mdp->n_nodes; node++) {
        doubts[node] = cp_relaxed_place(relaxed, node)->is_far ? 1
                       : values[node] > 0                      ? NEGLIGIBLE / LONGEST_PLAY * values[node]
                                                               : 0;
        is_any_tiny |= values[node] > 0 && values[node] < SMALLEST_SCORE;
    }
    cp_markov_total(markov, doubts);
    const double value = values[mdp->start];
    return doubts[mdp->start] <= NEGLIGIBLE * value && (value >= SMALLEST_SCORE || !is_any_tiny);
}

/* A play that never ends counts through the chain's discount, which also adds a trace to every other. */
static gboolean is_sound_total(const CpMarkov *markov, const CpRelaxedMdp *relaxed, const double *shares,
                               double value, double rate)
{
    const CpMdp *mdp = &relaxed->mdp;
    g_autofree double *far = g_new0(double, mdp->n_nodes);
    for (guint node = CP_N_SINKS; node < mdp->n_nodes; node++)
        far[node] = cp_relaxed_place(relaxed, node)->is_far;
    cp_markov_total(markov, far);
    if (relaxed->prices == NULL)
        return value > 1 / FOR_EVER && far[mdp->start] <= NEGLIGIBLE * value;
    g_autofree double *sizes = totals(markov, relaxed, shares, TRUE);
    const double size = sizes[mdp->start];
    const double steps =
        rate > 0 ? size * rate / relaxed->prices->highest_rate : size / step_unit(relaxed->prices);
    return far[mdp->start] < 1 / FOR_EVER && size <= MOST_CANCELLATION * fabs(value) &&
           steps < LONGEST_TOTAL && steps > 1 / LONGEST_TOTAL;
}

gboolean cp_appraise_score(arf_t score, const CpRelaxedMdp *relaxed, const double *shares)
{
    const CpMdp *mdp = &relaxed->mdp;
    const double rate = discount_rate(relaxed, SCORING_DISCOUNT);
    g_autoptr(CpMarkov) markov = cp_markov_new(mdp, shares, rate, TRUE, relaxed->problem->control);
    if (markov == NULL)
        return FALSE;
    g_autofree double *values = totals(markov, relaxed, shares, FALSE);
    arf_set_d(score, values[mdp->start] * (rate > 0 ? rate : 1));
    return relaxed->problem->question->measure == CP_MEASURE_REACH
               ? is_sound_chance(markov, relaxed, values)
               : is_sound_total(markov, relaxed, shares, values[mdp->start], rate);
}

static void share_visits(double *stakes, const double *visits, guint n_nodes)
{
    double all = 0;
    for (guint node = 0; node < n_nodes; node++)
        all += visits[node];
    for (guint node = 0; node < n_nodes; node++)
        stakes[node] = visits[node] > 0 ? fmax(visits[node] / all, 1e-200) : 0;
}

double *cp_appraise_regrets(const CpRelaxedMdp *relaxed, const double *shares, double *stakes)
{
    const CpMdp *mdp = &relaxed->mdp;
    const double rate = discount_rate(relaxed, REGRETTING_DISCOUNT);
    g_autoptr(CpMarkov) markov = cp_markov_new(mdp, shares, rate, FALSE, relaxed->problem->control);
    if (markov == NULL)
        return NULL;
    g_autofree double *values = totals(markov, relaxed, shares, FALSE);
    g_autofree double *visits = cp_markov_visits(markov);
    if (stakes != NULL)
        share_visits(stakes, visits, mdp->n_nodes);
    const double sign = relaxed->problem->maximise ? 1 : -1;
    const double scale = fabs(values[mdp->start]) > SMALLEST_SCORE ? fabs(values[mdp->start]) : 1;
    double *regrets = g_new0(double, mdp->n_choices + 1);
    for (guint node = CP_N_SINKS; node < mdp->n_nodes; node++) {
        double best = -INFINITY;
        cp_for_choices (choice, mdp, node) {
            const CpChoice *details = &mdp->choices[choice];
            regrets[choice] = sign * (cp_choice_mean(mdp, choice, values) + details->earning -
                                      rate * details->duration * values[node]);
            best = MAX(best, regrets[choice]);
        }
        cp_for_choices (choice, mdp, node) {
            const double loss = best - regrets[choice];
            regrets[choice] =
                loss > 8 * NEGLIGIBLE * fabs(best) ? fmin(loss / scale * visits[node], 1e200) : 0;
        }
    }
    return regrets;
}
