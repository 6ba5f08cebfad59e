#include "core/synth/find/steering.h"

#include <math.h>

#include "core/chain/solve/evaluate.h"
#include "core/mdp/markov.h"

#define SCORE_DIGITS 15
#define SMALLEST_SCORE 1e-250
#define NEGLIGIBLE 1e-15
/* Plays longer than this feel the chain's discount. */
#define LONGEST_PLAY 1e40

void cp_steering_clear(CpSteering *steering)
{
    g_clear_pointer(&steering->partition, cp_partition_free);
    g_clear_pointer(&steering->family, cp_family_free);
    g_clear_pointer(&steering->relaxed, cp_relaxed_free);
}

static gboolean prepare(CpSteering *steering, const CpCandidate *candidate)
{
    if (steering->partition == NULL || !cp_partition_equal(steering->partition, candidate->partition)) {
        cp_steering_clear(steering);
        steering->partition = cp_partition_copy(candidate->partition);
        steering->family = cp_family_of_partition(candidate->problem, candidate->partition);
        steering->relaxed = cp_relaxed_new(steering->family, CP_FIRST_MARGIN);
    }
    if (steering->relaxed != NULL)
        steering->work += steering->relaxed->mdp.n_edges / 4 + 20;
    return steering->relaxed != NULL && candidate->problem->fits_doubles;
}

/* With `through_far`, the play takes the far stretches' own choices at random; without, it ends there. */
static double *share_choices(const CpRelaxedMdp *relaxed, const CpCandidate *candidate, gboolean through_far)
{
    const CpMdp *mdp = &relaxed->mdp;
    double *shares = g_new0(double, mdp->n_choices + 1);
    for (guint node = CP_N_SINKS; node < mdp->n_nodes; node++) {
        const CpPlace *place = cp_relaxed_place(relaxed, node);
        if (place->is_far && !through_far)
            continue;
        const double *weights =
            cp_candidate_cell(candidate, place->last_interval, relaxed->spots[node].state);
        double sum = 0;
        cp_for_choices (choice, mdp, node) {
            const guint action = mdp->choices[choice].label;
            sum += shares[choice] = action != CP_NO_INDEX ? weights[action] : 1;
        }
        cp_for_choices (choice, mdp, node)
            shares[choice] = sum > 0 ? shares[choice] / sum : 0;
    }
    return shares;
}

static double *win_chances(const CpMarkov *markov, const CpMdp *mdp)
{
    double *values = g_new0(double, mdp->n_nodes);
    values[CP_WIN] = 1;
    cp_markov_total(markov, values);
    return values;
}

/* FALSE where the far stretches, underflow or the discount would spoil it. */
static gboolean score_on_relaxation(arf_t score, const CpRelaxedMdp *relaxed, const CpCandidate *candidate)
{
    const CpMdp *mdp = &relaxed->mdp;
    g_autofree double *shares = share_choices(relaxed, candidate, FALSE);
    g_autoptr(CpMarkov) markov = cp_markov_new(mdp, shares, TRUE, candidate->problem->control);
    if (markov == NULL)
        return FALSE;
    g_autofree double *values = win_chances(markov, mdp);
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
    arf_set_d(score, value);
    return doubts[mdp->start] <= NEGLIGIBLE * value && (value >= SMALLEST_SCORE || !is_any_tiny);
}

guint64 cp_engine_work(const CpProblem *problem, guint n_intervals)
{
    const CpModel *model = problem->model;
    const CpQuestion *question = problem->question;
    const guint64 phases = MIN((guint64)problem->n_states * problem->max_update, 1000);
    const guint64 levels = 8 + fmpz_bits(model->is_bounded ? model->bound : question->start_counter);
    return 1000 + n_intervals * levels * phases * phases;
}

gboolean cp_steering_score(arf_t score, CpSteering *steering, const CpCandidate *candidate)
{
    const CpProblem *problem = candidate->problem;
    if (prepare(steering, candidate) && score_on_relaxation(score, steering->relaxed, candidate))
        return !cp_control_stopped(problem->control);
    g_autoptr(CpStrategy) strategy = cp_candidate_strategy(candidate, NULL);
    cp_auto_value(value);
    cp_evaluate(&value, problem->model, problem->question, strategy, SCORE_DIGITS, problem->control, NULL);
    cp_problem_sure_end(score, problem, &value);
    steering->work += cp_engine_work(problem, strategy->partition->n_intervals);
    return !cp_control_stopped(problem->control);
}

double *cp_steering_regrets(CpSteering *steering, const CpCandidate *candidate)
{
    if (!prepare(steering, candidate))
        return NULL;
    const CpMdp *mdp = &steering->relaxed->mdp;
    g_autofree double *shares = share_choices(steering->relaxed, candidate, TRUE);
    g_autoptr(CpMarkov) markov = cp_markov_new(mdp, shares, FALSE, candidate->problem->control);
    if (markov == NULL)
        return NULL;
    g_autofree double *values = win_chances(markov, mdp);
    g_autofree double *visits = cp_markov_visits(markov);
    const double sign = candidate->problem->maximise ? 1 : -1;
    const double scale = values[mdp->start] > SMALLEST_SCORE ? values[mdp->start] : 1;
    double *regrets = g_new0(double, mdp->n_choices + 1);
    for (guint node = CP_N_SINKS; node < mdp->n_nodes; node++) {
        double best = -INFINITY;
        cp_for_choices (choice, mdp, node) {
            regrets[choice] = sign * cp_choice_mean(mdp, choice, values);
            best = MAX(best, regrets[choice]);
        }
        cp_for_choices (choice, mdp, node) {
            const double loss = best - regrets[choice];
            regrets[choice] =
                loss > 8 * NEGLIGIBLE * fabs(best) ? MIN(loss / scale * visits[node], 1e200) : 0;
        }
    }
    return regrets;
}
