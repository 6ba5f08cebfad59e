#include "core/synth/find/steering.h"

#include "core/chain/solve/evaluate.h"
#include "core/synth/relax/appraisal.h"

#define SCORE_DIGITS 15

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
    return steering->relaxed != NULL && cp_relaxed_fits_doubles(steering->relaxed);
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

guint64 cp_engine_work(const CpProblem *problem, guint n_intervals)
{
    const CpModel *model = problem->model;
    const CpQuestion *question = problem->question;
    const guint64 phases = MIN((guint64)problem->n_states * problem->max_update, 1000);
    const guint64 levels = 8 + fmpz_bits(model->is_bounded ? model->bound : question->start_counter);
    return 1000 + n_intervals * levels * phases * phases;
}

void cp_engine_score(arf_t score, guint64 *work, const CpCandidate *candidate)
{
    const CpProblem *problem = candidate->problem;
    g_autoptr(CpStrategy) strategy = cp_candidate_strategy(candidate, NULL);
    cp_auto_value(value);
    cp_evaluate(&value, problem->model, problem->question, strategy, SCORE_DIGITS, problem->control, NULL);
    cp_problem_sure_end(score, problem, &value);
    *work += cp_engine_work(problem, strategy->partition->n_intervals);
}

gboolean cp_steering_score(arf_t score, CpSteering *steering, const CpCandidate *candidate)
{
    g_autofree double *shares =
        prepare(steering, candidate) ? share_choices(steering->relaxed, candidate, FALSE) : NULL;
    if (shares == NULL || !cp_appraise_score(score, steering->relaxed, shares))
        cp_engine_score(score, &steering->work, candidate);
    return !cp_control_stopped(candidate->problem->control);
}

double *cp_steering_regrets(CpSteering *steering, const CpCandidate *candidate)
{
    if (!prepare(steering, candidate))
        return NULL;
    g_autofree double *shares = share_choices(steering->relaxed, candidate, TRUE);
    return cp_appraise_regrets(steering->relaxed, shares, NULL);
}
