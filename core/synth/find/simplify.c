#include "core/synth/find/simplify.h"

#include "core/chain/solve/evaluate.h"
#include "core/synth/find/climb.h"
#include "core/synth/find/worker.h"

#define WORK_BUDGET 3000000
#define NEGLIGIBLE_REGRET 1e-18

typedef struct {
    const CpProblem *problem;
    const CpRecord *original;
    CpRecord *current;
    CpSteering steering;
} Simplifier;

static gboolean is_spent(const Simplifier *simplifier)
{
    return simplifier->steering.work > WORK_BUDGET || cp_control_stopped(simplifier->problem->control);
}

/* `hope` is the better end of a value, and `sure` the worse. */
static gboolean is_good_enough(const Simplifier *simplifier, const arf_t hope, const arf_t sure,
                               gboolean may_lose)
{
    const CpProblem *problem = simplifier->problem;
    if (may_lose && cp_record_is_witness(simplifier->original))
        return !cp_problem_misses_threshold(problem, hope);
    return cp_problem_within_gap(problem, sure, simplifier->original->sure, 4) &&
           (may_lose || !cp_problem_prefers(problem, simplifier->current->sure, hope));
}

/* Takes the trial. */
static gboolean try_simpler(Simplifier *simplifier, CpCandidate *trial, gboolean may_lose)
{
    g_autoptr(CpCandidate) candidate = trial;
    const CpProblem *problem = simplifier->problem;
    cp_auto_arf(hope);
    if (cp_control_stopped(problem->control) || !cp_candidate_obey_guards(candidate) ||
        cp_candidate_equal(candidate, simplifier->current->candidate) ||
        !cp_steering_score(hope, &simplifier->steering, candidate))
        return FALSE;
    cp_score_nudge(hope, problem, hope, 1);
    if (!is_good_enough(simplifier, hope, hope, may_lose))
        return FALSE;

    g_autoptr(CpRecord) record = cp_record_new(candidate, NULL, problem->control);
    simplifier->steering.work += cp_engine_work(problem, record->strategy->partition->n_intervals);
    cp_problem_hopeful_end(hope, problem, &record->value);
    if (!cp_value_has_digits(&record->value, problem->digits) ||
        !is_good_enough(simplifier, hope, record->sure, may_lose) ||
        (cp_record_is_witness(simplifier->original) && !cp_record_is_witness(record)) ||
        record->strategy->partition->n_intervals > simplifier->current->strategy->partition->n_intervals)
        return FALSE;
    cp_record_unref(simplifier->current);
    simplifier->current = g_steal_pointer(&record);
    return TRUE;
}

static void round_fractions(Simplifier *simplifier)
{
    static const double tolerances[] = {0.5, 0.1, 0.03, 1e-2, 1e-3, 1e-4, 1e-5, 1e-6, 1e-8, 1e-11};
    const guint n_states = simplifier->problem->n_states;
    const guint n_cells = simplifier->current->candidate->partition->n_intervals * n_states;
    /* All cells at once, and then each alone. */
    for (guint turn = 0; turn <= n_cells; turn++) {
        for (gsize i = 0; i < G_N_ELEMENTS(tolerances) && !is_spent(simplifier); i++) {
            g_autoptr(CpCandidate) trial = cp_candidate_copy(simplifier->current->candidate);
            const gboolean is_changed = turn == 0
                                            ? cp_candidate_round(trial, tolerances[i])
                                            : cp_candidate_round_cell(trial, (turn - 1) / n_states,
                                                                      (turn - 1) % n_states, tolerances[i]);
            simplifier->steering.work += n_cells / 16;
            if (!is_changed || try_simpler(simplifier, g_steal_pointer(&trial), TRUE))
                break;
        }
    }
}

static void copy_cell(CpCandidate *to, guint to_interval, const CpCandidate *from, guint from_interval,
                      guint state)
{
    memcpy(cp_candidate_cell(to, to_interval, state), cp_candidate_cell(from, from_interval, state),
           sizeof(double) * cp_problem_n_actions(to->problem, state));
}

/* Which intervals a cell's mix would serve: `tolerated` says, for each slot of each, whether it may be used.
 */
typedef struct {
    const CpCandidate *candidate;
    const guint8 *tolerated;
    guint8 *common; /* of each slot, throughout the run */
    guint *pinned;  /* of each state, an interval whose mix the run must keep, or CP_NO_INDEX */
} Run;

static gboolean cell_joins(const Run *run, guint interval, guint state, gboolean *is_pinned)
{
    const CpProblem *problem = run->candidate->problem;
    const guint first = problem->first_slot[state], n_actions = cp_problem_n_actions(problem, state);
    const guint8 *tolerated = run->tolerated + (gsize)interval * problem->n_slots + first;
    const double *weights = cp_candidate_cell(run->candidate, interval, state);
    guint n_tolerated = 0, n_common = 0;
    for (guint action = 0; action < n_actions; action++) {
        n_tolerated += tolerated[action];
        n_common += tolerated[action] && run->common[first + action];
    }
    *is_pinned = n_tolerated == 0 && n_actions > 0;
    if (!*is_pinned && run->pinned[state] == CP_NO_INDEX)
        return n_common > 0 || n_actions == 0;
    const double *mix = run->pinned[state] != CP_NO_INDEX
                            ? cp_candidate_cell(run->candidate, run->pinned[state], state)
                            : weights;
    for (guint action = 0; action < n_actions; action++)
        if (*is_pinned ? mix[action] != weights[action] || (mix[action] > 0 && !run->common[first + action])
                       : mix[action] > 0 && !tolerated[action])
            return FALSE;
    return TRUE;
}

static gboolean extend_run(Run *run, guint interval)
{
    const CpProblem *problem = run->candidate->problem;
    g_autofree gboolean *is_pinned = g_new(gboolean, problem->n_states);
    for (guint state = 0; state < problem->n_states; state++)
        if (!cell_joins(run, interval, state, &is_pinned[state]))
            return FALSE;
    for (guint state = 0; state < problem->n_states; state++) {
        if (is_pinned[state])
            run->pinned[state] = interval;
        for (guint slot = problem->first_slot[state];
             !is_pinned[state] && slot < problem->first_slot[state + 1]; slot++)
            run->common[slot] &= run->tolerated[(gsize)interval * problem->n_slots + slot];
    }
    return TRUE;
}

static void fill_run(CpCandidate *trial, const Run *run, guint first, guint past)
{
    const CpProblem *problem = trial->problem;
    for (guint state = 0; state < problem->n_states; state++) {
        const guint8 *common = run->common + problem->first_slot[state];
        if (cp_problem_n_actions(problem, state) == 0)
            continue;
        guint action = cp_candidate_favourite(run->candidate, first, state);
        for (guint other = 0; !common[action] && other < cp_problem_n_actions(problem, state); other++)
            action = other;
        for (guint interval = first; interval < past; interval++) {
            if (run->pinned[state] != CP_NO_INDEX)
                copy_cell(trial, interval, run->candidate, run->pinned[state], state);
            else
                cp_candidate_set_pure(trial, interval, state, action);
        }
    }
}

/* The fewest runs of intervals, each with choices that all its intervals tolerate. A cell that tolerates no
 * single action keeps its mix. */
static CpCandidate *merge_runs(const CpCandidate *candidate, const guint8 *tolerated)
{
    const CpProblem *problem = candidate->problem;
    const CpPartition *partition = candidate->partition;
    CpCandidate *trial = cp_candidate_copy(candidate);
    g_autofree guint8 *common = g_new(guint8, problem->n_slots + 1);
    g_autofree guint *pinned = g_new(guint, problem->n_states);
    Run run = {candidate, tolerated, common, pinned};
    for (guint first = 0, past = 0; first < partition->n_intervals; first = past) {
        memset(common, TRUE, problem->n_slots);
        for (guint state = 0; state < problem->n_states; state++)
            pinned[state] = CP_NO_INDEX;
        extend_run(&run, past++);
        while (past < partition->n_intervals && !(partition->repeats && past == partition->repeat_index) &&
               extend_run(&run, past))
            past++;
        fill_run(trial, &run, first, past);
    }
    return trial;
}

/* A pure cell tolerates its own action and, given `regrets`, those as good; a cell that `is_used` (which may
 * be NULL) does not mark tolerates whatever guards allow. */
static void merge_tolerating(Simplifier *simplifier, const gboolean *is_used, const guint *row_of,
                             const double *regrets)
{
    const CpProblem *problem = simplifier->problem;
    const CpCandidate *candidate = simplifier->current->candidate;
    g_autofree guint8 *tolerated =
        g_new(guint8, (gsize)candidate->partition->n_intervals * problem->n_slots + 1);
    g_autofree gboolean *allowed = g_new(gboolean, problem->n_slots + 1);
    for (guint interval = 0; interval < candidate->partition->n_intervals; interval++) {
        for (guint state = 0; state < problem->n_states; state++) {
            const gsize first = cp_problem_first_slot(problem, interval, state);
            const gboolean has_choice =
                cp_problem_cell(allowed, problem, candidate->partition, interval, state) == CP_CELL_OPEN;
            const gboolean is_idle =
                is_used != NULL && !is_used[(gsize)row_of[interval] * problem->n_states + state];
            const gsize own = first + cp_candidate_favourite(candidate, interval, state);
            for (gsize slot = first; slot < first + cp_problem_n_actions(problem, state); slot++) {
                const gboolean is_as_good =
                    slot == own || (regrets != NULL && regrets[slot] <= regrets[own] + NEGLIGIBLE_REGRET &&
                                    regrets[own] <= regrets[slot] + NEGLIGIBLE_REGRET);
                tolerated[slot] = !has_choice || (allowed[slot - first] &&
                                                  (is_idle || (candidate->weights[own] == 1 && is_as_good)));
            }
        }
    }
    g_autoptr(CpCandidate) trial = merge_runs(candidate, tolerated);
    if (!cp_candidate_obey_guards(trial))
        return;
    g_autoptr(CpStrategy) strategy = cp_candidate_strategy(trial, NULL);
    if (strategy->partition->n_intervals < simplifier->current->strategy->partition->n_intervals ||
        cp_strategy_is_pure(strategy) > cp_strategy_is_pure(simplifier->current->strategy))
        try_simpler(simplifier, g_steal_pointer(&trial), FALSE);
}

static void merge_unreached(Simplifier *simplifier)
{
    const CpProblem *problem = simplifier->problem;
    const CpCandidate *candidate = simplifier->current->candidate;
    g_autofree guint *row_of = g_new(guint, candidate->partition->n_intervals);
    g_autoptr(CpStrategy) strategy = cp_candidate_strategy(candidate, row_of);
    g_autofree gboolean *reached =
        g_new(gboolean, (gsize)strategy->partition->n_intervals * problem->n_states);
    if (cp_evaluate_reached(reached, problem->model, problem->question, strategy, problem->control, NULL))
        merge_tolerating(simplifier, reached, row_of, NULL);
}

static void merge_ties(Simplifier *simplifier)
{
    CpSteering *steering = &simplifier->steering;
    g_autofree double *regrets = cp_steering_regrets(steering, simplifier->current->candidate);
    if (regrets == NULL)
        return;
    g_autofree double *totals = cp_tally(steering->family, steering->relaxed, regrets, FALSE);
    merge_tolerating(simplifier, NULL, NULL, totals);
}

static guint count_rows(const Simplifier *simplifier)
{
    return simplifier->current->strategy->partition->n_intervals;
}

/* Tries a row's choices in its neighbour, wherever they have a choice in the same states. */
static gboolean try_spreading(Simplifier *simplifier, guint row, guint onto)
{
    const CpCandidate *candidate = simplifier->current->candidate;
    g_autofree guint *row_of = g_new(guint, candidate->partition->n_intervals);
    g_autoptr(CpStrategy) strategy = cp_candidate_strategy(candidate, row_of);
    g_autoptr(CpCandidate) trial = cp_candidate_copy(candidate);
    guint source = 0;
    while (row_of[source] < row || (onto > row && row_of[source + 1] == row))
        source++;
    for (guint interval = 0; interval < candidate->partition->n_intervals; interval++)
        for (guint state = 0; row_of[interval] == onto && state < simplifier->problem->n_states; state++)
            if (cp_strategy_mix(strategy, row, state)->n_picks > 0)
                copy_cell(trial, interval, candidate, source, state);
    const guint before = count_rows(simplifier);
    simplifier->steering.work += (guint64)candidate->partition->n_intervals * simplifier->problem->n_slots;
    return try_simpler(simplifier, g_steal_pointer(&trial), FALSE) && count_rows(simplifier) < before;
}

static void merge_neighbours(Simplifier *simplifier)
{
    for (guint row = 0; row + 1 < count_rows(simplifier) && !is_spent(simplifier);)
        if (!try_spreading(simplifier, row, row + 1) &&
            (row + 1 >= count_rows(simplifier) || !try_spreading(simplifier, row + 1, row)))
            row++;
}

/* Ends each interval at a number with few significant digits. */
static void round_cut(Simplifier *simplifier, const CpFamily *whole, guint index)
{
    cp_auto_fmpz(end);
    cp_auto_fmpz(unit);
    cp_candidate_get_cut(end, simplifier->current->candidate, index);
    fmpz_sub_ui(end, end, 1);
    cp_auto_fmpz(start);
    for (slong zeros = fmpz_flog_ui(end, 10); zeros >= 2 && !is_spent(simplifier); zeros--) {
        fmpz_set_ui(unit, 10);
        fmpz_pow_ui(unit, unit, zeros);
        if (fmpz_divisible(end, unit))
            break;
        fmpz_fdiv_q(start, end, unit);
        fmpz_mul(start, start, unit);
        fmpz_add_ui(start, start, 1);
        if (try_simpler(simplifier, cp_move_cut(simplifier->current->candidate, whole, index, start), FALSE))
            break;
    }
}

static void round_cuts(Simplifier *simplifier)
{
    g_autoptr(CpFamily) whole =
        cp_family_of_class(simplifier->problem, simplifier->current->candidate->partition->n_intervals);
    for (guint index = 1; whole != NULL && index < whole->n_starts && !is_spent(simplifier); index++)
        if (!fmpz_equal(&whole->low[index], &whole->high[index]))
            round_cut(simplifier, whole, index);
}

/* Repeats from the end of an earlier interval, the earliest that is as good. */
static void shorten_period(Simplifier *simplifier)
{
    const CpCandidate *candidate = simplifier->current->candidate;
    for (guint count = 1; count < candidate->partition->n_intervals && !is_spent(simplifier); count++) {
        CpCandidate *trial = cp_candidate_new(simplifier->problem, cp_partition_new(count));
        trial->partition->repeats = TRUE;
        for (guint i = 0; i <= count; i++)
            cp_candidate_set_cut(trial, i, &candidate->partition->starts[i]);
        memcpy(trial->weights, candidate->weights, sizeof(double) * count * simplifier->problem->n_slots);
        if (try_simpler(simplifier, trial, FALSE))
            return;
    }
}

CpRecord *cp_simplify(const CpRecord *record)
{
    Simplifier simplifier = {
        .problem = record->candidate->problem, .original = record, .current = cp_record_ref(record)};
    if (!cp_strategy_is_pure(record->strategy))
        round_fractions(&simplifier);
    if (simplifier.problem->cyclic && count_rows(&simplifier) > 2)
        shorten_period(&simplifier);
    if (count_rows(&simplifier) > 1)
        merge_ties(&simplifier);
    if (count_rows(&simplifier) > 1 || !cp_strategy_is_pure(simplifier.current->strategy))
        merge_unreached(&simplifier);
    merge_neighbours(&simplifier);
    if (count_rows(&simplifier) > 1)
        round_cuts(&simplifier);
    cp_steering_clear(&simplifier.steering);
    return simplifier.current;
}
