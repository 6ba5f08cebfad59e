#include "core/synth/prove/split.h"

#include <math.h>

#include "core/synth/prove/halving.h"
#include "core/synth/relax/fit.h"

/* Midpoints of weights that are multiples of this are still exact. */
#define FINEST_WEIGHT 0x1p-50
#define LEAST_STAKE 1e-280

typedef struct {
    CpBranch *branch;
    const CpFamily *family;
    const CpRelaxation *relaxation;
    double *regrets, *uses; /* tallies of the places that lie in one interval for sure */
    double *stakes;         /* of each cell; positive where its choice may matter */
    gboolean has_choice;    /* at some node that matters */
} Survey;

typedef struct {
    guint interval, state;
    guint ends[2]; /* of a simplex's edge */
    double conflict, stake;
} Pick;

double *cp_relaxation_uses(const CpRelaxation *relaxation)
{
    const CpOptimum *optimum = relaxation->optimum;
    if (optimum == NULL)
        return NULL;
    double *uses = g_new0(double, relaxation->relaxed->mdp.n_choices + 1);
    for (guint node = CP_N_SINKS; node < relaxation->relaxed->mdp.n_nodes; node++)
        if (optimum->chosen[node] != CP_NO_INDEX)
            uses[optimum->chosen[node]] = optimum->stakes[node];
    return uses;
}

static double node_stake(const CpRelaxation *relaxation, guint node)
{
    return (relaxation->optimum != NULL ? relaxation->optimum->stakes[node] : 0) + LEAST_STAKE;
}

static void weigh_cells(Survey *survey)
{
    const CpRelaxedMdp *relaxed = survey->relaxation->relaxed;
    const gsize n_states = survey->family->problem->n_states;
    survey->has_choice = relaxed == NULL;
    for (gsize cell = 0; relaxed == NULL && cell < survey->family->n_intervals * n_states; cell++)
        survey->stakes[cell] = LEAST_STAKE;
    for (guint node = CP_N_SINKS; relaxed != NULL && node < relaxed->mdp.n_nodes; node++) {
        if (!survey->relaxation->matters[node])
            continue;
        survey->has_choice = TRUE;
        const CpPlace *place = cp_relaxed_place(relaxed, node);
        for (gsize interval = place->first_interval; interval <= place->last_interval; interval++)
            survey->stakes[interval * n_states + relaxed->spots[node].state] +=
                node_stake(survey->relaxation, node);
    }
}

static const double *cell_totals(const Survey *survey, const double *totals, const Pick *pick)
{
    const CpProblem *problem = survey->family->problem;
    return totals + cp_problem_first_slot(problem, pick->interval, pick->state);
}

/* 0 for an edge that cannot be halved exactly. */
static double edge_length(const CpFamily *family, const Pick *pick, guint a, guint b)
{
    for (guint action = 0; action < cp_problem_n_actions(family->problem, pick->state); action++) {
        const double from = cp_family_corner(family, pick->interval, pick->state, a, action);
        const double to = cp_family_corner(family, pick->interval, pick->state, b, action);
        if (floor(from / FINEST_WEIGHT) != from / FINEST_WEIGHT ||
            floor(to / FINEST_WEIGHT) != to / FINEST_WEIGHT)
            return 0;
    }
    return cp_family_distance(family, pick->interval, pick->state, a, b);
}

/* Picks a long edge between corners that the policy uses, the more used end last. Returns its length. */
static double pick_edge(Pick *pick, const Survey *survey)
{
    const guint n_corners = cp_problem_n_actions(survey->family->problem, pick->state);
    const guint8 *present = cp_family_present(survey->family, pick->interval, pick->state);
    const double *uses = cell_totals(survey, survey->uses, pick);
    double best_merit = 0, best_length = 0;
    for (guint a = 0; a < n_corners; a++) {
        for (guint b = a + 1; present[a] && b < n_corners; b++) {
            const double length = present[b] ? edge_length(survey->family, pick, a, b) : 0;
            const double merit = length * (uses[a] > 0 ? 1 : 0x1p-4) * (uses[b] > 0 ? 1 : 0x1p-4);
            if (merit > best_merit) {
                best_merit = merit;
                best_length = length;
                pick->ends[0] = uses[a] > uses[b] ? b : a;
                pick->ends[1] = uses[a] > uses[b] ? a : b;
            }
        }
    }
    return best_length;
}

/* The open cell with the greatest conflict, or failing that the greatest stake. Returns the sum of the
 * conflicts, which is negative if no open cell matters. */
static double pick_cell(Pick *best, const Survey *survey)
{
    const CpFamily *family = survey->family;
    const guint n_states = family->problem->n_states;
    double all_conflict = -1;
    for (gsize cell = 0; cell < (gsize)family->n_intervals * n_states; cell++) {
        Pick pick = {.interval = cell / n_states, .state = cell % n_states, .stake = survey->stakes[cell]};
        if (pick.stake == 0 || cp_family_n_corners(family, pick.interval, pick.state) < 2)
            continue;
        pick.ends[1] = cp_least_corner(family, survey->regrets, pick.interval, pick.state);
        pick.conflict = cell_totals(survey, survey->regrets, &pick)[pick.ends[1]];
        all_conflict = MAX(all_conflict, 0) + pick.conflict;
        if (cp_branch_is_randomised(survey->branch) && pick.conflict >= best->conflict)
            pick.stake *= pick_edge(&pick, survey);
        if (pick.stake > 0 &&
            (pick.conflict > best->conflict || (pick.conflict == best->conflict && pick.stake > best->stake)))
            *best = pick;
    }
    return all_conflict;
}

/* The open cut that leaves the greatest stake between two intervals, or failing that the least known. */
static guint pick_cut(const Survey *survey)
{
    const CpFamily *family = survey->family;
    const CpRelaxedMdp *relaxed = survey->relaxation->relaxed;
    const guint n = family->n_intervals;
    g_autofree double *stakes = g_new0(double, n + 1);
    const gboolean has_open_period = family->repeats && !fmpz_equal(&family->low[n], &family->high[n]);
    for (guint node = CP_N_SINKS; relaxed != NULL && node < relaxed->mdp.n_nodes; node++) {
        const CpPlace *place = cp_relaxed_place(relaxed, node);
        if (!survey->relaxation->matters[node])
            continue;
        if (has_open_period && (place->is_far || fmpz_cmp(&place->counter, &family->low[n]) >= 0))
            stakes[n] += node_stake(survey->relaxation, node);
        else
            for (guint cut = place->first_interval + 1; cut <= place->last_interval; cut++)
                stakes[cut] += node_stake(survey->relaxation, node);
    }
    guint best = 0;
    cp_auto_fmpz(width);
    cp_auto_fmpz(best_width);
    for (guint cut = 1; cut < family->n_starts; cut++) {
        fmpz_sub(width, &family->high[cut], &family->low[cut]);
        if (!fmpz_is_zero(width) && (stakes[cut] > stakes[best] ||
                                     (stakes[cut] == stakes[best] && fmpz_cmp(width, best_width) > 0))) {
            best = cut;
            fmpz_swap(best_width, width);
        }
    }
    return best;
}

void cp_split_cut(GPtrArray *children, CpBranch *branch, const CpFamily *family, guint cut,
                  const CpPartition *hint)
{
    const fmpz *low = &family->low[cut], *high = &family->high[cut];
    cp_auto_fmpz(middle);
    cp_halve_range(middle, family->problem, low, high, hint);
    CpBranch *lower = cp_branch_cut(branch, cut, low, middle);
    fmpz_add_ui(middle, middle, 1);
    g_ptr_array_add(children, cp_branch_cut(branch, cut, middle, high));
    g_ptr_array_add(children, lower);
}

void cp_split_action(GPtrArray *children, CpBranch *branch, guint interval, guint state, guint action)
{
    g_ptr_array_add(children, cp_branch_action(branch, interval, state, action, FALSE));
    g_ptr_array_add(children, cp_branch_action(branch, interval, state, action, TRUE));
}

/* The simplex with one corner, or with CP_NO_INDEX every corner, moved a share of the way to another. */
static CpBranch *shrink_simplex(const Survey *survey, const Pick *pick, guint moved, guint toward,
                                double share)
{
    const CpFamily *family = survey->family;
    const guint n = cp_problem_n_actions(family->problem, pick->state);
    double *corners = g_new(double, (gsize)n *n);
    for (guint corner = 0; corner < n; corner++) {
        const double part = moved == CP_NO_INDEX || moved == corner ? share : 0;
        for (guint action = 0; action < n; action++)
            corners[corner * n + action] =
                (1 - part) * cp_family_corner(family, pick->interval, pick->state, corner, action) +
                part * cp_family_corner(family, pick->interval, pick->state, toward, action);
    }
    return cp_branch_simplex(survey->branch, pick->interval, pick->state, corners, n);
}

static void split_cell(GPtrArray *children, const Survey *survey, const Pick *pick)
{
    const CpFamily *family = survey->family;
    const CpProblem *problem = family->problem;
    if (!cp_branch_is_randomised(survey->branch)) {
        cp_split_action(children, survey->branch, pick->interval, pick->state, pick->ends[1]);
    } else if (cp_problem_wants_certainty(problem) &&
               family->corners[(gsize)pick->interval * problem->n_states + pick->state] == NULL) {
        /* One of k actions has a weight of 1/k or more, and a single risky action rules certainty out. */
        const double share =
            ldexp(1, -(int)g_bit_storage(cp_family_n_corners(family, pick->interval, pick->state) - 1));
        for (guint action = 0; action < cp_problem_n_actions(problem, pick->state); action++)
            if (cp_family_present(family, pick->interval, pick->state)[action])
                g_ptr_array_add(children, shrink_simplex(survey, pick, CP_NO_INDEX, action, share));
    } else {
        g_ptr_array_add(children, shrink_simplex(survey, pick, pick->ends[1], pick->ends[0], 0.5));
        g_ptr_array_add(children, shrink_simplex(survey, pick, pick->ends[0], pick->ends[1], 0.5));
    }
}

CpSplitResult cp_split(GPtrArray *children, CpBranch *branch, const CpFamily *family,
                       const CpRelaxation *relaxation, double fit_regret)
{
    const CpProblem *problem = family->problem;
    const CpOptimum *optimum = relaxation->optimum;
    const gboolean randomised = cp_branch_is_randomised(branch);
    g_autofree double *choice_uses = randomised ? cp_relaxation_uses(relaxation) : NULL;
    g_autofree double *uses = cp_tally(family, relaxation->relaxed, choice_uses, TRUE);
    g_autofree double *regrets =
        cp_tally(family, relaxation->relaxed, optimum != NULL ? optimum->regrets : NULL, TRUE);
    g_autofree double *stakes = g_new0(double, (gsize)family->n_intervals * problem->n_states);
    Survey survey = {branch, family, relaxation, regrets, uses, stakes, FALSE};
    weigh_cells(&survey);
    Pick pick = {0};
    const double all_conflict = pick_cell(&pick, &survey);

    if (cp_family_has_fixed_cuts(family)) {
        if (pick.stake == 0)
            return all_conflict < 0 ? CP_SPLIT_SINGLE : CP_SPLIT_TOO_FINE;
        split_cell(children, &survey, &pick);
        return CP_SPLIT_DONE;
    }
    if (!survey.has_choice && !problem->has_guards)
        return CP_SPLIT_SINGLE;
    /* Guards strike out actions once the cuts are known, which they cannot do to a divided simplex. */
    const gboolean cuts_first = randomised && (problem->has_guards || pick.conflict == 0);
    if (pick.stake == 0 || cuts_first || fit_regret - all_conflict > 2 * pick.conflict)
        cp_split_cut(children, branch, family, pick_cut(&survey), NULL);
    else
        split_cell(children, &survey, &pick);
    return CP_SPLIT_DONE;
}
