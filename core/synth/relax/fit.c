#include "core/synth/relax/fit.h"

#include <math.h>

#define N_TOLERANCES 8

double *cp_tally(const CpFamily *family, const CpRelaxedMdp *relaxed, const double *of_choice,
                 gboolean only_sure)
{
    const CpProblem *problem = family->problem;
    double *totals = g_new0(double, (gsize)family->n_intervals * problem->n_slots + 1);
    if (relaxed == NULL || of_choice == NULL)
        return totals;
    const CpWindows *windows = relaxed->windows;
    g_autofree guint *first = g_new(guint, windows->n_places + 1);
    g_autofree guint *last = g_new(guint, windows->n_places + 1);
    for (guint place = 0; place < windows->n_places; place++)
        cp_windows_intervals(windows, &windows->places[place], family, &first[place], &last[place]);
    for (guint choice = 0; choice < relaxed->mdp.n_choices; choice++) {
        const CpChoice *details = &relaxed->mdp.choices[choice];
        const CpSpot *spot = &relaxed->spots[details->node];
        if (of_choice[choice] == 0 || details->label == CP_NO_INDEX ||
            (only_sure && first[spot->place] != last[spot->place]))
            continue;
        for (gsize interval = first[spot->place]; interval <= last[spot->place]; interval++)
            totals[cp_problem_first_slot(problem, interval, spot->state) + details->label] +=
                of_choice[choice];
    }
    return totals;
}

static guint least_present(const guint8 *present, const double *totals, guint n_corners)
{
    guint least = CP_NO_INDEX;
    for (guint corner = 0; corner < n_corners; corner++)
        if (present[corner] && (least == CP_NO_INDEX || totals[corner] < totals[least]))
            least = corner;
    return least;
}

guint cp_least_corner(const CpFamily *family, const double *totals, guint interval, guint state)
{
    const CpProblem *problem = family->problem;
    return least_present(cp_family_present(family, interval, state),
                         totals + cp_problem_first_slot(problem, interval, state),
                         cp_problem_n_actions(problem, state));
}

/* A walk up the places that ends an interval when no choice of actions keeps its regret within a tolerance.
 */
typedef struct {
    const CpFamily *family;
    const CpRelaxedMdp *relaxed;
    const double *regrets;
    guint *first_node, *next_node; /* lists, by place, of the nodes with a choice */
    double *totals;                /* of each slot, in the current interval */
    double *least;                 /* of each state */
    double regret;
} Walk;

static void add_place(Walk *walk, guint place, guint interval)
{
    const CpProblem *problem = walk->family->problem;
    const CpMdp *mdp = &walk->relaxed->mdp;
    for (guint node = walk->first_node[place]; node != 0; node = walk->next_node[node]) {
        const guint state = walk->relaxed->spots[node].state,
                    n_corners = cp_problem_n_actions(problem, state);
        double *totals = walk->totals + problem->first_slot[state];
        guint corner = 0;
        cp_for_choices (choice, mdp, node) {
            if (mdp->choices[choice].label == CP_NO_INDEX)
                continue;
            /* A corner that the node lacks is not offered there. */
            for (; corner < mdp->choices[choice].label; corner++)
                totals[corner] += 1e10;
            totals[mdp->choices[choice].label] += walk->regrets[choice];
            corner = MAX(corner, mdp->choices[choice].label + 1);
        }
        for (; corner < n_corners; corner++)
            totals[corner] += 1e10;
        const double least =
            totals[least_present(cp_family_present(walk->family, interval, state), totals, n_corners)];
        walk->regret += least - walk->least[state];
        walk->least[state] = least;
    }
}

static void begin_interval(Walk *walk)
{
    memset(walk->totals, 0, sizeof(double) * walk->family->problem->n_slots);
    memset(walk->least, 0, sizeof(double) * walk->family->problem->n_states);
    walk->regret = 0;
}

/* Returns the regret of the whole. */
static double cut_greedily(fmpz *starts, Walk *walk, double tolerance)
{
    const CpFamily *family = walk->family;
    const CpWindows *windows = walk->relaxed->windows;
    cp_auto_fmpz(earliest);
    cp_auto_fmpz(latest);
    cp_auto_fmpz(counter);
    _fmpz_vec_set(starts, family->low, family->n_starts);
    double total = 0;
    guint place = 0;
    for (guint interval = 0; interval < family->n_intervals && place < windows->n_places; interval++) {
        const gboolean has_end = interval + 1 < family->n_starts;
        if (has_end) {
            cp_family_cut_range(earliest, latest, family, interval + 1, &starts[interval]);
            fmpz_set(&starts[interval + 1], latest);
        }
        double regret = 0;
        for (begin_interval(walk); place < windows->n_places; place++) {
            /* A far place stands at the top of the window under it. */
            if (!windows->places[place].is_far)
                fmpz_set(counter, &windows->places[place].counter);
            if (has_end && fmpz_cmp(counter, latest) >= 0)
                break;
            add_place(walk, place, interval);
            if (has_end && walk->regret > tolerance && fmpz_cmp(counter, earliest) >= 0) {
                fmpz_set(&starts[interval + 1], counter);
                break;
            }
            regret = walk->regret;
        }
        total += regret;
    }
    cp_family_clamp_cuts(starts, family);
    return total;
}

static CpPartition *fit_cuts(const CpFamily *family, const CpRelaxedMdp *relaxed, const double *regrets)
{
    const CpProblem *problem = family->problem;
    g_autofree guint *first_node = g_new0(guint, relaxed->windows->n_places + 1);
    g_autofree guint *next_node = g_new0(guint, relaxed->mdp.n_nodes);
    g_autofree double *totals = g_new(double, problem->n_slots + 1);
    g_autofree double *least = g_new(double, problem->n_states);
    for (guint node = CP_N_SINKS; node < relaxed->mdp.n_nodes; node++) {
        if (cp_relaxed_has_choice(relaxed, node)) {
            next_node[node] = first_node[relaxed->spots[node].place];
            first_node[relaxed->spots[node].place] = node;
        }
    }
    Walk walk = {family, relaxed, regrets, first_node, next_node, totals, least, 0};
    fmpz *starts = _fmpz_vec_init(family->n_starts);
    CpPartition *best = NULL;
    double least_regret = INFINITY, tolerance = 0;
    for (guint i = 0;
         i < N_TOLERANCES && least_regret > 0 && (i == 0 || !cp_control_stopped(problem->control)); i++) {
        const double regret = cut_greedily(starts, &walk, tolerance);
        if (best == NULL || regret < least_regret) {
            g_clear_pointer(&best, cp_partition_free);
            best = cp_family_partition(family, starts);
            least_regret = regret;
        }
        tolerance = ldexp(least_regret, -2 * (int)i);
    }
    _fmpz_vec_clear(starts, family->n_starts);
    return best;
}

static void add_corner(CpCandidate *candidate, const CpFamily *family, guint interval, guint state,
                       guint corner, double share)
{
    double *weights = cp_candidate_cell(candidate, interval, state);
    for (guint action = 0; share > 0 && action < cp_problem_n_actions(family->problem, state); action++)
        weights[action] += share * cp_family_corner(family, interval, state, corner, action);
}

/* Where it loses nothing, a cell repeats the one before it, so that the intervals can merge. */
static double fit_state(CpCandidate *candidate, const CpFamily *family, guint state, const double *regrets,
                        const double *uses)
{
    const CpProblem *problem = family->problem;
    const guint n_corners = cp_problem_n_actions(problem, state);
    double remaining = 0;
    guint previous = CP_NO_INDEX;
    for (guint pass = 0; pass < 2 * family->n_intervals; pass++) {
        /* The way down only finds the corner with which to start on the way up. */
        const gboolean is_rising = pass >= family->n_intervals;
        const guint interval = is_rising ? pass - family->n_intervals : family->n_intervals - 1 - pass;
        const gsize first = cp_problem_first_slot(problem, interval, state);
        const guint least = cp_least_corner(family, regrets, interval, state);
        if (previous == CP_NO_INDEX || !cp_family_present(family, interval, state)[previous] ||
            regrets[first + previous] > regrets[first + least])
            previous = least;
        if (!is_rising)
            continue;
        remaining += regrets[first + least];
        double all_uses = 0;
        for (guint corner = 0; uses != NULL && corner < n_corners; corner++)
            all_uses += cp_family_present(family, interval, state)[corner] ? uses[first + corner] : 0;
        for (guint corner = 0; uses != NULL && all_uses > 0 && corner < n_corners; corner++)
            if (cp_family_present(family, interval, state)[corner])
                add_corner(candidate, family, interval, state, corner, uses[first + corner] / all_uses);
        if (!(all_uses > 0))
            add_corner(candidate, family, interval, state, previous, 1);
    }
    return remaining;
}

/* The members of a family that have a partition; all strategies on it, where guards leave no member. */
static CpFamily *narrow_to(const CpFamily *family, const CpPartition *partition)
{
    g_autoptr(CpCandidate) probe = cp_candidate_new(family->problem, cp_partition_copy(partition));
    if (!cp_candidate_obey_guards(probe))
        return NULL;
    g_autoptr(CpFamily) narrowed = cp_family_copy(family);
    for (guint i = 0; i < family->n_starts; i++) {
        cp_candidate_get_cut(&narrowed->low[i], probe, i);
        if (fmpz_cmp(&narrowed->low[i], &family->high[i]) > 0)
            return NULL;
        fmpz_set(&narrowed->high[i], &narrowed->low[i]);
    }
    return cp_family_tighten(narrowed) ? g_steal_pointer(&narrowed)
                                       : cp_family_of_partition(family->problem, partition);
}

CpCandidate *cp_fit(const CpFamily *family, const CpRelaxedMdp *relaxed, const double *regrets,
                    const double *uses, double *remaining)
{
    const CpProblem *problem = family->problem;
    g_autoptr(CpFamily) narrowed = NULL;
    *remaining = INFINITY;
    if (!cp_family_has_fixed_cuts(family)) {
        g_autoptr(CpPartition) fitted =
            relaxed != NULL && regrets != NULL ? fit_cuts(family, relaxed, regrets) : NULL;
        g_autoptr(CpPartition) latest = cp_family_partition(family, family->high);
        narrowed = fitted != NULL ? narrow_to(family, fitted) : NULL;
        family = narrowed = narrowed != NULL ? narrowed : narrow_to(family, latest);
        if (family == NULL)
            return NULL;
    }
    g_autofree double *cell_regrets = cp_tally(family, relaxed, regrets, FALSE);
    g_autofree double *cell_uses = uses != NULL ? cp_tally(family, relaxed, uses, FALSE) : NULL;
    CpCandidate *candidate = cp_candidate_new(problem, cp_family_partition(family, family->low));
    *remaining = 0;
    for (guint state = 0; state < problem->n_states; state++)
        if (cp_problem_n_actions(problem, state) > 0)
            *remaining += fit_state(candidate, family, state, cell_regrets, cell_uses);
    return candidate;
}
