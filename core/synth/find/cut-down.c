#include "core/synth/find/cut-down.h"

#define MAX_TRIED_CUTS 12

static void copy_cells(CpCandidate *to, guint interval, const CpCandidate *from, guint source, guint state)
{
    const CpProblem *problem = to->problem;
    const guint first = state != CP_NO_INDEX ? state : 0;
    const guint count = state != CP_NO_INDEX ? cp_problem_n_actions(problem, state) : problem->n_slots;
    memcpy(cp_candidate_cell(to, interval, first), cp_candidate_cell(from, source, first),
           sizeof(double) * count);
}

/* A cell with no choice takes its neighbour's, so that it can stand for a longer interval. */
CpCandidate *cp_candidate_of_strategy(const CpProblem *problem, const CpStrategy *strategy)
{
    CpCandidate *candidate = cp_candidate_new(problem, cp_partition_copy(strategy->partition));
    const guint n = strategy->partition->n_intervals;
    for (guint state = 0; state < problem->n_states; state++) {
        guint action = 0;
        for (guint pass = 0; pass < 2 * n; pass++) {
            const guint interval = pass < n ? n - 1 - pass : pass - n;
            const CpMix *mix = cp_strategy_mix(strategy, interval, state);
            action = mix->n_picks > 0 ? mix->picks[0].action : action;
            cp_candidate_set_pure(candidate, interval, state, action);
        }
    }
    return candidate;
}

static gboolean lies_in(const fmpz_t counter, const fmpz_t from, const fmpz *to)
{
    return fmpz_cmp(counter, from) >= 0 && (to == NULL || fmpz_cmp(counter, to) <= 0);
}

CpCandidate *cp_candidate_patch(const CpCandidate *base, const CpCandidate *patch, guint state,
                                const fmpz_t from, const fmpz *to)
{
    const CpProblem *problem = base->problem;
    g_autoptr(GArray) starts = cp_counters_new();
    cp_counters_add(starts, from);
    for (guint i = 0; i < base->partition->n_intervals; i++)
        cp_counters_add(starts, &base->partition->starts[i]);
    for (guint i = 0; i < patch->partition->n_intervals; i++)
        if (lies_in(&patch->partition->starts[i], from, to))
            cp_counters_add(starts, &patch->partition->starts[i]);
    if (to != NULL && (!problem->model->is_bounded || fmpz_cmp(to, problem->highest) < 0)) {
        cp_auto_fmpz(after);
        fmpz_add_ui(after, to, 1);
        cp_counters_add(starts, after);
    }
    cp_counters_sort(starts);
    g_autoptr(CpCandidate) patched = cp_candidate_new(problem, cp_partition_new(starts->len));
    for (guint i = 0; i < starts->len; i++) {
        const fmpz *start = &g_array_index(starts, fmpz, i);
        fmpz_set(&patched->partition->starts[i], start);
        copy_cells(patched, i, base, cp_partition_locate(base->partition, start), CP_NO_INDEX);
        if (lies_in(start, from, to))
            copy_cells(patched, i, patch, cp_partition_locate(patch->partition, start), state);
    }
    return cp_candidate_obey_guards(patched) ? g_steal_pointer(&patched) : NULL;
}

/* Where in an interval the source is asked for its choices. */
typedef enum {
    NEAR_START,
    AT_MIDDLE,
    AT_BOTTOM,
    AT_TOP,
    N_SAMPLINGS,
} Sampling;

typedef struct {
    CpWorker *worker;
    const CpFamily *family;
    const CpCandidate *source;
    gboolean keeps_cores;
    GArray *cuts;    /* of the source, where the family can have one */
    guint8 *is_kept; /* of each */
    CpCandidate *best;
    arf_struct *score;
} Cutting;

static GArray *list_cuts(const CpFamily *family, const CpPartition *partition)
{
    GArray *cuts = cp_counters_new();
    cp_auto_fmpz(period);
    cp_auto_fmpz(cut);
    if (partition->repeats)
        cp_partition_period(period, partition);
    const guint n = partition->n_intervals, n_repeated = n - partition->repeat_index;
    for (guint i = 1; i < n + (partition->repeats ? family->n_starts : 0); i++) {
        fmpz_set(cut, &partition->starts[i < n ? i : partition->repeat_index + (i - n) % n_repeated]);
        if (i >= n)
            fmpz_addmul_ui(cut, period, 1 + (i - n) / n_repeated);
        guint first, last;
        cp_auto_fmpz(before);
        fmpz_sub_ui(before, cut, 1);
        cp_family_intervals(family, before, cut, &first, &last);
        if (first != last)
            cp_counters_add(cuts, cut);
    }
    return cuts;
}

/* Each start is the next kept cut if it can be, and else as late as it may. */
static CpPartition *place_cuts(const Cutting *cutting)
{
    const CpFamily *family = cutting->family;
    fmpz *starts = _fmpz_vec_init(family->n_starts);
    fmpz_set(&starts[0], &family->low[0]);
    cp_auto_fmpz(low);
    for (guint i = 1, next = 0; i < family->n_starts; i++) {
        cp_family_cut_range(low, &starts[i], family, i, &starts[i - 1]);
        while (next < cutting->cuts->len &&
               (!cutting->is_kept[next] || fmpz_cmp(&g_array_index(cutting->cuts, fmpz, next), low) < 0))
            next++;
        if (next < cutting->cuts->len && fmpz_cmp(&g_array_index(cutting->cuts, fmpz, next), &starts[i]) < 0)
            fmpz_set(&starts[i], &g_array_index(cutting->cuts, fmpz, next));
    }
    cp_family_clamp_cuts(starts, family);
    CpPartition *partition = cp_family_partition(family, starts);
    _fmpz_vec_clear(starts, family->n_starts);
    return partition;
}

static guint sample(const Cutting *cutting, const CpPartition *partition, guint interval, Sampling sampling)
{
    const CpProblem *problem = cutting->family->problem;
    const CpPartition *rows = cutting->source->partition;
    if (cutting->keeps_cores && cp_family_has_core(cutting->family, interval))
        return cp_partition_locate(rows, &cutting->family->high[interval]);
    const fmpz *bottom = &partition->starts[interval], *start = problem->question->start_counter;
    cp_auto_fmpz(top);
    cp_auto_fmpz(counter);
    if (!cp_model_interval_end(top, problem->model, partition, interval)) {
        fmpz_add(top, &rows->starts[rows->n_intervals - 1], start);
        fmpz_addmul_ui(top, bottom, 2);
    }
    fmpz_add(counter, bottom, top);
    fmpz_fdiv_q_2exp(counter, counter, 1);
    if (sampling != AT_MIDDLE)
        fmpz_set(counter, sampling == NEAR_START ? start : sampling == AT_TOP ? top : bottom);
    return cp_partition_locate(rows, fmpz_cmp(counter, bottom) <= 0 ? bottom
                                     : fmpz_cmp(counter, top) > 0   ? top
                                                                    : counter);
}

/* Returns whether the kept cuts make a better member. */
static gboolean try_cuts(Cutting *cutting)
{
    const CpProblem *problem = cutting->family->problem;
    g_autoptr(CpPartition) partition = place_cuts(cutting);
    g_autoptr(GPtrArray) tried = g_ptr_array_new_with_free_func((GDestroyNotify)cp_candidate_free);
    gboolean is_better = FALSE;
    cp_auto_arf(score);
    for (Sampling sampling = 0; sampling < N_SAMPLINGS; sampling++) {
        CpCandidate *member = cp_candidate_new(problem, cp_partition_copy(partition));
        for (guint interval = 0; interval < partition->n_intervals; interval++)
            copy_cells(member, interval, cutting->source, sample(cutting, partition, interval, sampling),
                       CP_NO_INDEX);
        const gboolean is_new =
            cp_candidate_obey_guards(member) &&
            (cutting->best == NULL || !cp_candidate_equal(member, cutting->best)) &&
            !g_ptr_array_find_with_equal_func(tried, member, (GEqualFunc)cp_candidate_equal, NULL);
        g_ptr_array_add(tried, member);
        if (is_new && cp_steering_score(score, &cutting->worker->steering, member) &&
            (cutting->best == NULL || cp_score_beats(problem, score, cutting->score))) {
            g_clear_pointer(&cutting->best, cp_candidate_free);
            cutting->best = cp_candidate_copy(member);
            arf_set(cutting->score, score);
            is_better = TRUE;
        }
    }
    return is_better;
}

/* Of many cuts, the outermost and some between are tried. */
static gboolean keep_best_cut(Cutting *cutting)
{
    const guint n = cutting->cuts->len, n_tries = MIN(n, MAX_TRIED_CUTS);
    guint best = CP_NO_INDEX;
    for (guint i = 0; i < n_tries && !cp_worker_is_spent(cutting->worker); i++) {
        const guint cut = n_tries > 1 ? (guint)((guint64)i * (n - 1) / (n_tries - 1)) : 0;
        if (cutting->is_kept[cut])
            continue;
        cutting->is_kept[cut] = TRUE;
        best = try_cuts(cutting) ? cut : best;
        cutting->is_kept[cut] = FALSE;
    }
    if (best != CP_NO_INDEX)
        cutting->is_kept[best] = TRUE;
    return best != CP_NO_INDEX;
}

static gboolean has_cuts(const CpPartition *partition, const GArray *cuts)
{
    for (const fmpz *cut = (const fmpz *)cuts->data; cut < (const fmpz *)cuts->data + cuts->len; cut++)
        if (!fmpz_equal(cut, &partition->starts[cp_partition_locate(partition, cut)]))
            return FALSE;
    return TRUE;
}

CpCandidate *cp_cut_down(arf_t score, CpWorker *worker, const CpFamily *family, const CpCandidate *source,
                         gboolean keeps_cores)
{
    g_autoptr(GArray) cuts = list_cuts(family, source->partition);
    g_autofree guint8 *is_kept = memset(g_malloc(cuts->len + 1), TRUE, cuts->len);
    Cutting cutting = {worker, family, source, keeps_cores, cuts, is_kept, NULL, score};
    try_cuts(&cutting);
    if (cuts->len == 0 || cp_family_has_fixed_cuts(family) ||
        (cutting.best != NULL && has_cuts(cutting.best->partition, cuts)))
        return cutting.best;

    /* Cut by cut, each step is judged against the one before, and only the last against keeping them all. */
    cp_auto_arf(fewer_score);
    Cutting fewer = {worker, family,     source, keeps_cores, cuts, memset(is_kept, FALSE, cuts->len),
                     NULL,   fewer_score};
    try_cuts(&fewer);
    for (guint count = 1; count < family->n_starts && keep_best_cut(&fewer); count++)
        continue;
    const gboolean is_better =
        fewer.best != NULL && (cutting.best == NULL || cp_score_beats(family->problem, fewer_score, score));
    if (is_better)
        arf_set(score, fewer_score);
    g_autoptr(CpCandidate) worse = is_better ? cutting.best : fewer.best;
    return is_better ? fewer.best : cutting.best;
}
