#include "core/synth/find/climb.h"

#define N_EVEN_PROBES 8
#define N_GEOMETRIC_PROBES 8

gboolean cp_climb_try(CpClimb *climb, CpCandidate *trial, arf_struct *score)
{
    g_autoptr(CpCandidate) candidate = trial;
    const CpProblem *problem = climb->worker->problem;
    cp_auto_arf(own_score);
    score = score != NULL ? score : own_score;
    arf_set(score, climb->score);
    if (candidate == NULL || cp_worker_is_done(climb->worker) || !cp_candidate_obey_guards(candidate) ||
        cp_candidate_equal(candidate, climb->current) ||
        !cp_steering_score(score, &climb->worker->steering, candidate) ||
        !cp_score_beats(problem, score, climb->score))
        return FALSE;
    cp_candidate_free(climb->current);
    climb->current = g_steal_pointer(&candidate);
    arf_set(climb->score, score);
    return TRUE;
}

typedef struct {
    guint interval, state, action;
    double gain;
} Switch;

static int compare_gains(gconstpointer a, gconstpointer b)
{
    const double first = ((const Switch *)a)->gain, second = ((const Switch *)b)->gain;
    return (first < second) - (first > second);
}

/* The cells whose best action gains to first order, the greatest gain first. */
static GArray *list_switches(const CpClimb *climb, const double *regrets)
{
    const CpSteering *steering = &climb->worker->steering;
    const CpProblem *problem = climb->worker->problem;
    g_autofree double *totals = cp_tally(steering->family, steering->relaxed, regrets, FALSE);
    GArray *switches = g_array_new(FALSE, FALSE, sizeof(Switch));
    for (guint interval = 0; interval < steering->family->n_intervals; interval++) {
        for (guint state = 0; state < problem->n_states; state++) {
            if (cp_problem_n_actions(problem, state) < 2)
                continue;
            const double *cell = totals + cp_problem_first_slot(problem, interval, state);
            const double *weights = cp_candidate_cell(climb->current, interval, state);
            Switch best = {interval, state, cp_least_corner(steering->family, totals, interval, state), 0};
            for (guint action = 0; action < cp_problem_n_actions(problem, state); action++)
                best.gain += weights[action] * (cell[action] - cell[best.action]);
            if (best.gain > 0)
                g_array_append_val(switches, best);
        }
    }
    g_array_sort(switches, compare_gains);
    return switches;
}

gboolean cp_climb_improve(CpClimb *climb)
{
    CpSteering *steering = &climb->worker->steering;
    g_autofree double *regrets = cp_steering_regrets(steering, climb->current);
    if (regrets == NULL)
        return FALSE;
    g_autoptr(GArray) switches = list_switches(climb, regrets);
    double remaining = 0;
    if (!cp_family_has_fixed_cuts(climb->whole) &&
        cp_climb_try(climb, cp_fit(climb->whole, steering->relaxed, regrets, NULL, &remaining), NULL))
        return TRUE;
    /* Switches that gain alone may lose together, since each changes the visits. */
    for (guint count = switches->len; count > 0; count /= 2) {
        CpCandidate *trial = cp_candidate_copy(climb->current);
        for (guint i = 0; i < count; i++) {
            const Switch *chosen = &g_array_index(switches, Switch, i);
            cp_candidate_set_pure(trial, chosen->interval, chosen->state, chosen->action);
        }
        if (cp_climb_try(climb, trial, NULL))
            return TRUE;
    }
    return FALSE;
}

gboolean cp_climb_flip(CpClimb *climb, GRand *rand)
{
    const CpProblem *problem = climb->worker->problem;
    const guint n_cells = climb->current->partition->n_intervals * problem->n_states;
    const guint first = g_rand_int_range(rand, 0, n_cells);
    gboolean has_moved = FALSE;
    for (guint i = 0; i < n_cells && !cp_worker_is_spent(climb->worker); i++) {
        const guint interval = (first + i) % n_cells / problem->n_states,
                    state = (first + i) % problem->n_states;
        for (guint action = 0; action < cp_problem_n_actions(problem, state); action++) {
            if (cp_candidate_cell(climb->current, interval, state)[action] == 1 ||
                !cp_family_present(climb->whole, interval, state)[action])
                continue;
            CpCandidate *trial = cp_candidate_copy(climb->current);
            cp_candidate_set_pure(trial, interval, state, action);
            has_moved |= cp_climb_try(climb, trial, NULL);
        }
    }
    return has_moved;
}

/* The search for one cut, between the cuts beside it. */
typedef struct {
    CpClimb *climb;
    guint index;
    fmpz *low, *high, *position;
    gboolean has_moved;
    gboolean is_flat; /* no probe has scored differently */
} CutSearch;

static gboolean probe(CutSearch *search, const fmpz_t position)
{
    if (fmpz_cmp(position, search->low) < 0 || fmpz_cmp(position, search->high) > 0 ||
        fmpz_equal(position, search->position))
        return FALSE;
    const CpFamily *whole = search->climb->whole;
    CpCandidate *trial = cp_move_cut(search->climb->current, whole, search->index, position);

    cp_auto_arf(score);
    const gboolean is_better = cp_climb_try(search->climb, trial, score);
    if (is_better)
        fmpz_set(search->position, position);
    search->has_moved |= is_better;
    search->is_flat &= !is_better && !cp_score_beats(whole->problem, search->climb->score, score);
    return is_better;
}

static gboolean probe_both_sides(CutSearch *search, const fmpz_t centre, const fmpz_t distance)
{
    cp_auto_fmpz(above);
    cp_auto_fmpz(below);
    fmpz_add(above, centre, distance);
    fmpz_sub(below, centre, distance);
    return probe(search, above) || probe(search, below);
}

/* Evenly over the range, and at growing distances from its ends and from the start of the play. */
static void probe_coarsely(CutSearch *search, const fmpz_t span)
{
    cp_auto_fmpz(position);
    for (guint i = 0; i <= N_EVEN_PROBES && (i == 0 || fmpz_cmp_ui(span, i) >= 0); i++) {
        fmpz_mul_ui(position, span, i);
        fmpz_fdiv_q_ui(position, position,
                       fmpz_cmp_ui(span, N_EVEN_PROBES) < 0 ? fmpz_get_ui(span) : N_EVEN_PROBES);
        fmpz_add(position, position, search->low);
        probe(search, position);
    }
    const fmpz *start = search->climb->worker->problem->question->start_counter;
    const guint bits = fmpz_bits(span);
    for (guint exponent = 1; exponent + 3 < bits;
         exponent += MAX(MIN(exponent, bits / N_GEOMETRIC_PROBES), 1)) {
        fmpz_one(position);
        fmpz_mul_2exp(position, position, exponent);
        probe_both_sides(search, search->low, position);
        probe_both_sides(search, search->high, position);
        if (fmpz_cmp(position, start) < 0)
            probe_both_sides(search, start, position);
    }
}

static gboolean move_cut(CpClimb *climb, guint index)
{
    cp_auto_fmpz(low);
    cp_auto_fmpz(high);
    cp_auto_fmpz(position);
    cp_auto_fmpz(step);
    cp_candidate_get_cut(position, climb->current, index - 1);
    cp_family_cut_range(low, high, climb->whole, index, position);
    if (index + 1 < climb->whole->n_starts) {
        cp_candidate_get_cut(position, climb->current, index + 1);
        if (fmpz_cmp(position, high) <= 0)
            fmpz_sub_ui(high, position, 1);
    }
    cp_candidate_get_cut(position, climb->current, index);
    CutSearch search = {climb, index, low, high, position, FALSE, TRUE};
    fmpz_sub(step, high, low);
    if (fmpz_sgn(step) <= 0)
        return FALSE;
    probe_coarsely(&search, step);
    if (search.is_flat)
        return FALSE;
    fmpz_fdiv_q_ui(step, step, N_EVEN_PROBES);
    while (!fmpz_is_zero(step) && !cp_worker_is_done(climb->worker)) {
        probe_both_sides(&search, position, step);
        fmpz_fdiv_q_2exp(step, step, 1);
    }
    return search.has_moved;
}

gboolean cp_climb_move_cuts(CpClimb *climb)
{
    gboolean has_moved = FALSE;
    for (guint index = 1; index < climb->whole->n_starts && !cp_worker_is_spent(climb->worker); index++)
        has_moved |= move_cut(climb, index);
    return has_moved;
}

CpCandidate *cp_move_cut(const CpCandidate *candidate, const CpFamily *whole, guint index, const fmpz_t start)
{
    CpCandidate *moved = cp_candidate_copy(candidate);
    fmpz *starts = _fmpz_vec_init(whole->n_starts);
    for (guint i = 0; i < whole->n_starts; i++)
        cp_candidate_get_cut(&starts[i], moved, i);
    fmpz_set(&starts[index], start);
    cp_family_clamp_cuts(starts, whole);
    for (guint i = 0; i < whole->n_starts; i++)
        cp_candidate_set_cut(moved, i, &starts[i]);
    _fmpz_vec_clear(starts, whole->n_starts);
    return moved;
}
