#include "core/synth/class/candidate.h"

#include <float.h>

static gsize count_weights(const CpCandidate *candidate)
{
    return (gsize)candidate->partition->n_intervals * candidate->problem->n_slots;
}

CpCandidate *cp_candidate_new(const CpProblem *problem, CpPartition *partition)
{
    CpCandidate *candidate = g_new(CpCandidate, 1);
    candidate->problem = problem;
    candidate->partition = partition;
    candidate->weights = g_new0(double, count_weights(candidate) + 1);
    return candidate;
}

CpCandidate *cp_candidate_copy(const CpCandidate *candidate)
{
    CpCandidate *copy = cp_candidate_new(candidate->problem, cp_partition_copy(candidate->partition));
    memcpy(copy->weights, candidate->weights, sizeof(double) * count_weights(candidate));
    return copy;
}

void cp_candidate_free(CpCandidate *candidate)
{
    cp_partition_free(candidate->partition);
    g_free(candidate->weights);
    g_free(candidate);
}

void cp_candidate_set_pure(CpCandidate *candidate, guint interval, guint state, guint action)
{
    double *weights = cp_candidate_cell(candidate, interval, state);
    for (guint other = 0; other < cp_problem_n_actions(candidate->problem, state); other++)
        weights[other] = other == action;
}

guint cp_candidate_favourite(const CpCandidate *candidate, guint interval, guint state)
{
    const double *weights = cp_candidate_cell(candidate, interval, state);
    guint favourite = 0;
    for (guint action = 1; action < cp_problem_n_actions(candidate->problem, state); action++)
        if (weights[action] > weights[favourite])
            favourite = action;
    return favourite;
}

gboolean cp_candidate_equal(const CpCandidate *a, const CpCandidate *b)
{
    gboolean equal = cp_partition_equal(a->partition, b->partition);
    for (gsize i = 0; equal && i < count_weights(a); i++)
        equal = a->weights[i] == b->weights[i];
    return equal;
}

void cp_candidate_get_cut(fmpz_t start, const CpCandidate *candidate, guint index)
{
    if (index < candidate->partition->n_intervals)
        fmpz_set(start, &candidate->partition->starts[index]);
    else
        fmpz_add_ui(start, candidate->partition->period_end, 1);
}

void cp_candidate_set_cut(CpCandidate *candidate, guint index, const fmpz_t start)
{
    if (index < candidate->partition->n_intervals)
        fmpz_set(&candidate->partition->starts[index], start);
    else
        fmpz_sub_ui(candidate->partition->period_end, start, 1);
}

static void keep_allowed(double *weights, const gboolean *allowed, guint n_actions)
{
    double kept = 0;
    gboolean is_changed = FALSE;
    for (guint action = 0; action < n_actions; action++) {
        is_changed |= !allowed[action] && weights[action] > 0;
        kept += weights[action] = allowed[action] ? weights[action] : 0;
    }
    for (guint action = 0; kept == 0 && action < n_actions; action++)
        kept = weights[action] = allowed[action] ? 1 : 0;
    for (guint action = 0; is_changed && action < n_actions; action++)
        weights[action] /= kept;
}

gboolean cp_candidate_obey_guards(CpCandidate *candidate)
{
    const CpProblem *problem = candidate->problem;
    g_autofree gboolean *allowed = g_new(gboolean, problem->n_slots + 1);
    for (guint interval = 0; problem->has_guards && interval < candidate->partition->n_intervals;
         interval++) {
        for (guint state = 0; state < problem->n_states; state++) {
            const CpCellKind kind = cp_problem_cell(allowed, problem, candidate->partition, interval, state);
            if (kind == CP_CELL_CONFLICT)
                return FALSE;
            if (kind == CP_CELL_OPEN)
                keep_allowed(cp_candidate_cell(candidate, interval, state), allowed,
                             cp_problem_n_actions(problem, state));
        }
    }
    return TRUE;
}

static void simplest_near(fmpq_t fraction, double weight, double tolerance)
{
    cp_auto_arf(end);
    cp_auto_fmpq(low);
    cp_auto_fmpq(high);
    arf_set_d(end, MAX(weight - tolerance, 0));
    arf_get_fmpq(low, end);
    arf_set_d(end, weight + tolerance);
    arf_get_fmpq(high, end);
    fmpq_simplest_between(fraction, low, high);
}

/* The favourite takes what the others leave. FALSE if that is nothing. */
static gboolean cell_fractions(fmpq *fractions, const CpCandidate *candidate, guint interval, guint state,
                               double tolerance)
{
    const double *weights = cp_candidate_cell(candidate, interval, state);
    const guint favourite = cp_candidate_favourite(candidate, interval, state);
    fmpq_one(&fractions[favourite]);
    for (guint action = 0; action < cp_problem_n_actions(candidate->problem, state); action++) {
        if (action == favourite)
            continue;
        fmpq_zero(&fractions[action]);
        if (weights[action] > 0)
            simplest_near(&fractions[action], weights[action], tolerance + 2 * DBL_EPSILON * weights[action]);
        fmpq_sub(&fractions[favourite], &fractions[favourite], &fractions[action]);
    }
    return fmpq_sgn(&fractions[favourite]) > 0;
}

static gboolean is_pure_cell(const CpCandidate *candidate, guint interval, guint state)
{
    const double *weights = cp_candidate_cell(candidate, interval, state);
    guint n_used = 0;
    for (guint action = 0; action < cp_problem_n_actions(candidate->problem, state); action++)
        n_used += weights[action] > 0;
    return n_used <= 1;
}

gboolean cp_candidate_is_pure(const CpCandidate *candidate)
{
    for (guint interval = 0; interval < candidate->partition->n_intervals; interval++)
        for (guint state = 0; state < candidate->problem->n_states; state++)
            if (!is_pure_cell(candidate, interval, state))
                return FALSE;
    return TRUE;
}

gboolean cp_candidate_round_cell(CpCandidate *candidate, guint interval, guint state, double tolerance)
{
    if (is_pure_cell(candidate, interval, state))
        return FALSE;
    const guint n_actions = cp_problem_n_actions(candidate->problem, state);
    double *weights = cp_candidate_cell(candidate, interval, state);
    fmpq *fractions = _fmpq_vec_init(n_actions);
    const gboolean is_mix = cell_fractions(fractions, candidate, interval, state, tolerance);
    gboolean is_changed = FALSE;
    for (guint action = 0; is_mix && action < n_actions; action++) {
        const double rounded =
            fmpz_get_d(fmpq_numref(&fractions[action])) / fmpz_get_d(fmpq_denref(&fractions[action]));
        is_changed |= rounded != weights[action];
        weights[action] = rounded;
    }
    _fmpq_vec_clear(fractions, n_actions);
    return is_changed;
}

gboolean cp_candidate_round(CpCandidate *candidate, double tolerance)
{
    gboolean is_changed = FALSE;
    for (guint interval = 0; interval < candidate->partition->n_intervals; interval++)
        for (guint state = 0; state < candidate->problem->n_states; state++)
            is_changed |= cp_candidate_round_cell(candidate, interval, state, tolerance);
    return is_changed;
}

/* `deciding` has, for each state, an interval of the row in which it has a choice, or CP_NO_INDEX. */
static gboolean continues_row(const CpCandidate *candidate, guint interval, const gboolean *has_choice,
                              const guint *deciding)
{
    const CpProblem *problem = candidate->problem;
    if (candidate->partition->repeats && interval == candidate->partition->repeat_index)
        return FALSE;
    for (guint state = 0; state < problem->n_states; state++)
        for (guint a = 0;
             has_choice[state] && deciding[state] != CP_NO_INDEX && a < cp_problem_n_actions(problem, state);
             a++)
            if (cp_candidate_cell(candidate, interval, state)[a] !=
                cp_candidate_cell(candidate, deciding[state], state)[a])
                return FALSE;
    return TRUE;
}

static CpPartition *merge_intervals(const CpCandidate *candidate, guint *deciding, guint *row_of)
{
    const CpProblem *problem = candidate->problem;
    const CpPartition *partition = candidate->partition;
    g_autofree gboolean *allowed = g_new(gboolean, problem->n_slots + 1);
    g_autofree gboolean *has_choice = g_new(gboolean, problem->n_states);
    guint row = 0;
    for (guint interval = 0; interval < partition->n_intervals; interval++) {
        for (guint state = 0; state < problem->n_states; state++) {
            has_choice[state] = cp_problem_cell(allowed, problem, partition, interval, state) == CP_CELL_OPEN;
            deciding[(gsize)interval * problem->n_states + state] = CP_NO_INDEX;
        }
        if (interval > 0 &&
            !continues_row(candidate, interval, has_choice, deciding + (gsize)row * problem->n_states))
            row++;
        row_of[interval] = row;
        for (guint state = 0; state < problem->n_states; state++)
            if (has_choice[state])
                deciding[(gsize)row * problem->n_states + state] = interval;
    }
    CpPartition *merged = cp_partition_new(row + 1);
    for (guint interval = partition->n_intervals; interval-- > 0;)
        fmpz_set(&merged->starts[row_of[interval]], &partition->starts[interval]);
    /* One row needs no repeat, unless the repeat is what keeps it within the size of a cyclic class. */
    if (partition->repeats && (row > 0 || (problem->cyclic && problem->model->is_bounded))) {
        merged->repeats = TRUE;
        merged->repeat_index = row_of[partition->repeat_index];
        fmpz_set(merged->period_end, partition->period_end);
    }
    return merged;
}

CpStrategy *cp_candidate_strategy(const CpCandidate *candidate, guint *row_of)
{
    const CpProblem *problem = candidate->problem;
    const guint n_intervals = candidate->partition->n_intervals;
    g_autofree guint *deciding = g_new0(guint, (gsize)n_intervals * problem->n_states);
    g_autofree guint *own_row_of = row_of == NULL ? g_new(guint, n_intervals) : NULL;
    g_autoptr(CpPartition) merged =
        merge_intervals(candidate, deciding, row_of != NULL ? row_of : own_row_of);
    CpStrategy *strategy = cp_strategy_new(merged, problem->n_states);
    for (guint row = 0; row < merged->n_intervals; row++) {
        for (guint state = 0; state < problem->n_states; state++) {
            const guint interval = deciding[(gsize)row * problem->n_states + state];
            if (interval == CP_NO_INDEX)
                continue;
            const guint n_actions = cp_problem_n_actions(problem, state);
            fmpq *fractions = _fmpq_vec_init(n_actions);
            if (!is_pure_cell(candidate, interval, state) &&
                cell_fractions(fractions, candidate, interval, state, 0))
                cp_strategy_set_mix(strategy, row, state, fractions, n_actions);
            else
                cp_strategy_set_pure(strategy, row, state,
                                     cp_candidate_favourite(candidate, interval, state));
            _fmpq_vec_clear(fractions, n_actions);
        }
    }
    return strategy;
}
