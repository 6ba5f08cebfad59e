#include "core/synth/find/climb.h"

#include <math.h>

#define N_BACKTRACKS 12
#define N_LINE_PROBES 4
#define N_LINE_HALVINGS 26

/* The nearest point of the simplex of the present actions. */
static void project(double *weights, const guint8 *present, guint n_actions)
{
    double level = -INFINITY;
    for (guint n_above = n_actions + 1;;) {
        double sum = 0;
        guint count = 0;
        for (guint action = 0; action < n_actions; action++) {
            if (present[action] && weights[action] > level) {
                sum += weights[action];
                count++;
            }
        }
        if (count >= n_above || count == 0)
            break;
        n_above = count;
        level = (sum - 1) / count;
    }
    for (guint action = 0; action < n_actions; action++)
        weights[action] = present[action] ? MAX(weights[action] - level, 0) : 0;
}

/* A cell's gradient is scaled by its own spread, so that rarely visited cells move too. */
static void step_cell(double *weights, const double *regrets, const guint8 *present, guint n_actions,
                      double step)
{
    double least = INFINITY, most = 0;
    for (guint action = 0; action < n_actions; action++) {
        least = present[action] ? MIN(least, regrets[action]) : least;
        most = present[action] ? MAX(most, regrets[action]) : most;
    }
    if (!(most > least))
        return;
    for (guint action = 0; action < n_actions; action++)
        weights[action] -= MIN(step * (regrets[action] - least) / most, 2);
    project(weights, present, n_actions);
}

gboolean cp_climb_gradient(CpClimb *climb)
{
    const CpProblem *problem = climb->worker->problem;
    CpSteering *steering = &climb->worker->steering;
    g_autofree double *regrets = cp_steering_regrets(steering, climb->current);
    if (regrets == NULL)
        return FALSE;
    g_autofree double *totals = cp_tally(steering->family, steering->relaxed, regrets, FALSE);
    double step = climb->step > 0 ? 2 * climb->step : 1;
    for (guint i = 0; i < N_BACKTRACKS && !cp_worker_is_spent(climb->worker); i++) {
        CpCandidate *trial = cp_candidate_copy(climb->current);
        for (guint interval = 0; interval < trial->partition->n_intervals; interval++)
            for (guint state = 0; state < problem->n_states; state++)
                step_cell(cp_candidate_cell(trial, interval, state),
                          totals + cp_problem_first_slot(problem, interval, state),
                          cp_family_present(steering->family, interval, state),
                          cp_problem_n_actions(problem, state), step);
        if (cp_climb_try(climb, trial, NULL)) {
            climb->step = step;
            return TRUE;
        }
        step /= 3;
    }
    climb->step = 0;
    return FALSE;
}

typedef struct {
    CpClimb *climb;
    guint interval, state, from, to;
    gboolean is_flat;
} Edge;

static const double *edge_weights(const Edge *edge)
{
    return cp_candidate_cell(edge->climb->current, edge->interval, edge->state);
}

/* Gives `to` this weight out of what the two ends have together. */
static gboolean probe_edge(Edge *edge, double weight)
{
    CpCandidate *trial = cp_candidate_copy(edge->climb->current);
    double *weights = cp_candidate_cell(trial, edge->interval, edge->state);
    const double both = weights[edge->from] + weights[edge->to];
    weights[edge->to] = CLAMP(weight, 0, both);
    weights[edge->from] = both - weights[edge->to];
    cp_auto_arf(score);
    const gboolean is_better = cp_climb_try(edge->climb, trial, score);
    edge->is_flat &= !is_better && !cp_score_beats(edge->climb->worker->problem, edge->climb->score, score);
    return is_better;
}

static gboolean search_edge(Edge *edge)
{
    const double both = edge_weights(edge)[edge->from] + edge_weights(edge)[edge->to];
    gboolean has_moved = FALSE;
    for (guint i = 0; i <= N_LINE_PROBES; i++)
        has_moved |= probe_edge(edge, both * i / N_LINE_PROBES);
    for (int halvings = 1; halvings <= N_LINE_HALVINGS && !edge->is_flat; halvings++) {
        const double weight = edge_weights(edge)[edge->to];
        /* At an end, a few probes show whether a little of the other action helps. */
        if ((weight == 0 || weight == both) && halvings % 6 != 1)
            continue;
        const double step = ldexp(both / N_LINE_PROBES, -halvings);
        has_moved |= probe_edge(edge, weight + step) || probe_edge(edge, weight - step);
    }
    return has_moved;
}

gboolean cp_climb_shift_weights(CpClimb *climb)
{
    const CpProblem *problem = climb->worker->problem;
    gboolean has_moved = FALSE;
    for (guint interval = 0; interval < climb->current->partition->n_intervals; interval++) {
        for (guint state = 0; state < problem->n_states; state++) {
            for (guint to = 0;
                 to < cp_problem_n_actions(problem, state) && !cp_worker_is_spent(climb->worker); to++) {
                Edge edge = {climb, interval, state, cp_candidate_favourite(climb->current, interval, state),
                             to,    TRUE};
                if (edge.from != to && cp_family_present(climb->whole, interval, state)[to])
                    has_moved |= search_edge(&edge);
            }
        }
    }
    return has_moved;
}
