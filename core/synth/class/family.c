#include "core/synth/class/family.h"

static CpFamily *family_new(const CpProblem *problem, guint n_intervals, gboolean repeats, guint repeat_index)
{
    const gsize n_weights = (gsize)n_intervals * problem->n_slots;
    CpFamily *family = g_new(CpFamily, 1);
    *family = (CpFamily){
        .problem = problem,
        .n_intervals = n_intervals,
        .repeats = repeats,
        .repeat_index = repeat_index,
        .n_starts = n_intervals + (repeats ? 1 : 0),
        .present = memset(g_malloc(n_weights + 1), TRUE, n_weights),
        .corners = g_new0(const double *, (gsize)n_intervals * problem->n_states),
    };
    family->low = _fmpz_vec_init(family->n_starts);
    family->high = _fmpz_vec_init(family->n_starts);
    return family;
}

CpFamily *cp_family_copy(const CpFamily *family)
{
    const CpProblem *problem = family->problem;
    CpFamily *copy = family_new(problem, family->n_intervals, family->repeats, family->repeat_index);
    _fmpz_vec_set(copy->low, family->low, family->n_starts);
    _fmpz_vec_set(copy->high, family->high, family->n_starts);
    memcpy(copy->present, family->present, (gsize)family->n_intervals * problem->n_slots);
    memcpy(copy->corners, family->corners, sizeof(double *) * family->n_intervals * problem->n_states);
    return copy;
}

void cp_family_free(CpFamily *family)
{
    _fmpz_vec_clear(family->low, family->n_starts);
    _fmpz_vec_clear(family->high, family->n_starts);
    g_free(family->present);
    g_free(family->corners);
    g_free(family);
}

/* Keeps, in one interval of the family, only the actions allowed in an interval of the partition. */
static gboolean obey_guards_in(CpFamily *family, guint interval, const CpPartition *partition,
                               guint counterpart)
{
    const CpProblem *problem = family->problem;
    g_autofree gboolean *allowed = g_new(gboolean, problem->n_slots);
    for (guint state = 0; state < problem->n_states; state++) {
        if (!problem->guarded[state] ||
            cp_problem_cell(allowed, problem, partition, counterpart, state) == CP_CELL_NO_CHOICE)
            continue;
        guint8 *present = cp_family_present(family, interval, state);
        for (guint action = 0; action < cp_problem_n_actions(problem, state); action++)
            present[action] = present[action] && allowed[action];
        if (cp_family_n_corners(family, interval, state) == 0)
            return FALSE;
    }
    return TRUE;
}

/* The same for the counter values that lie in the interval wherever the cuts fall. */
static gboolean obey_guards_in_core(CpFamily *family, guint interval)
{
    const gboolean has_end = interval + 1 < family->n_starts;
    if (!cp_family_has_core(family, interval))
        return TRUE;
    const guint core = interval > 0 ? 1 : 0;
    g_autoptr(CpPartition) partition = cp_partition_new(core + (has_end ? 2 : 1));
    fmpz_set_ui(&partition->starts[0], family->problem->lowest);
    fmpz_set(&partition->starts[core], &family->high[interval]);
    if (has_end)
        fmpz_set(&partition->starts[core + 1], &family->low[interval + 1]);
    return obey_guards_in(family, interval, partition, core);
}

static gboolean obey_guards(CpFamily *family)
{
    if (!family->problem->has_guards)
        return TRUE;
    g_autoptr(CpPartition) fixed =
        cp_family_has_fixed_cuts(family) ? cp_family_partition(family, family->low) : NULL;
    for (guint i = 0; i < family->n_intervals; i++)
        if (fixed != NULL ? !obey_guards_in(family, i, fixed, i) : !obey_guards_in_core(family, i))
            return FALSE;
    return TRUE;
}

/* Afterwards the high ends make a partition that keeps to the sizes and, on its first pass, the guards. */
static gboolean tighten_cuts(CpFamily *family)
{
    const CpProblem *problem = family->problem;
    const guint last = family->n_starts - 1;
    cp_auto_fmpz(edge);
    for (guint i = 1; i <= last; i++) {
        fmpz_add_ui(edge, &family->low[i - 1], 1);
        cp_raise_to(&family->low[i], edge);
        fmpz_add(edge, &family->high[i - 1], problem->max_size);
        cp_lower_to(&family->high[i], edge);
        if (cp_problem_guard_limit(edge, problem, &family->high[i - 1]))
            cp_lower_to(&family->high[i], edge);
    }
    for (guint i = last; i > 0; i--) {
        fmpz_sub_ui(edge, &family->high[i], 1);
        cp_lower_to(&family->high[i - 1], edge);
        fmpz_sub(edge, &family->low[i], problem->max_size);
        cp_raise_to(&family->low[i - 1], edge);
    }
    for (guint i = 0; i <= last; i++)
        if (fmpz_cmp(&family->low[i], &family->high[i]) > 0)
            return FALSE;
    return family->repeats || !cp_problem_guard_limit(edge, problem, &family->high[last]);
}

gboolean cp_family_tighten(CpFamily *family)
{
    return tighten_cuts(family) && obey_guards(family);
}

CpFamily *cp_family_of_partition(const CpProblem *problem, const CpPartition *partition)
{
    CpFamily *family =
        family_new(problem, partition->n_intervals, partition->repeats, partition->repeat_index);
    _fmpz_vec_set(family->low, partition->starts, partition->n_intervals);
    if (partition->repeats)
        fmpz_add_ui(&family->low[partition->n_intervals], partition->period_end, 1);
    _fmpz_vec_set(family->high, family->low, family->n_starts);
    obey_guards(family);
    return family;
}

/* Where the counter never rises, a cut above all that matters may as well lie as low as the sizes let it. */
static void lower_idle_cuts(CpFamily *family)
{
    const CpProblem *problem = family->problem;
    const CpModel *model = problem->model;
    if (problem->can_rise || (family->repeats && problem->has_guards))
        return;
    cp_auto_fmpz(ceiling);
    cp_auto_fmpz(edge);
    fmpz_set(ceiling, problem->question->start_counter);
    if (model->n_reset_values > 0)
        cp_raise_to(ceiling, &model->reset_values[model->n_reset_values - 1]);
    if (model->n_guard_cuts > 0)
        cp_raise_to(ceiling, &model->guard_cuts[model->n_guard_cuts - 1]);
    for (guint i = 1; i < family->n_starts; i++) {
        fmpz_add_ui(edge, ceiling, i);
        cp_raise_to(edge, &family->low[i]);
        cp_lower_to(&family->high[i], edge);
    }
}

CpFamily *cp_family_of_class(const CpProblem *problem, guint n_intervals)
{
    if (problem->partition != NULL)
        return cp_family_of_partition(problem, problem->partition);
    g_autoptr(CpFamily) family = family_new(problem, n_intervals, problem->cyclic, 0);
    const guint last = family->n_starts - 1;
    for (guint i = 0; i <= last; i++) {
        fmpz_set_ui(&family->low[i], i + problem->lowest);
        fmpz_set_ui(&family->high[i], i);
        if (n_intervals == problem->n_intervals || !problem->cyclic)
            fmpz_mul(&family->high[i], &family->high[i], problem->max_size);
        fmpz_add_ui(&family->high[i], &family->high[i], problem->lowest);
    }
    if (problem->model->is_bounded && fmpz_cmp_ui(problem->highest, problem->lowest) >= 0) {
        cp_auto_fmpz(edge);
        fmpz_add_ui(edge, problem->highest, family->repeats ? 1 : 0);
        cp_lower_to(&family->high[last], edge);
        fmpz_add_ui(edge, problem->highest, 1);
        fmpz_sub(edge, edge, problem->max_size);
        if (!family->repeats)
            cp_raise_to(&family->low[last], edge);
    }
    if (!cp_family_tighten(family))
        return NULL;
    lower_idle_cuts(family);
    return cp_family_tighten(family) ? g_steal_pointer(&family) : NULL;
}

guint cp_family_n_corners(const CpFamily *family, guint interval, guint state)
{
    const guint8 *present = cp_family_present(family, interval, state);
    guint count = 0;
    for (guint action = 0; action < cp_problem_n_actions(family->problem, state); action++)
        count += present[action];
    return count;
}

double cp_family_corner(const CpFamily *family, guint interval, guint state, guint corner, guint action)
{
    const double *corners = family->corners[(gsize)interval * family->problem->n_states + state];
    return corners != NULL ? corners[corner * cp_problem_n_actions(family->problem, state) + action]
                           : (double)(corner == action);
}

double cp_family_distance(const CpFamily *family, guint interval, guint state, guint a, guint b)
{
    double distance = 0;
    for (guint action = 0; action < cp_problem_n_actions(family->problem, state); action++) {
        const double difference = cp_family_corner(family, interval, state, a, action) -
                                  cp_family_corner(family, interval, state, b, action);
        distance = MAX(distance, ABS(difference));
    }
    return distance;
}

gboolean cp_family_has_fixed_cuts(const CpFamily *family)
{
    return _fmpz_vec_equal(family->low, family->high, family->n_starts);
}

gboolean cp_family_has_core(const CpFamily *family, guint interval)
{
    return interval + 1 == family->n_starts ||
           fmpz_cmp(&family->high[interval], &family->low[interval + 1]) < 0;
}

void cp_family_cut_range(fmpz_t low, fmpz_t high, const CpFamily *family, guint index, const fmpz_t previous)
{
    fmpz_add_ui(low, previous, 1);
    cp_raise_to(low, &family->low[index]);
    fmpz_add(high, previous, family->problem->max_size);
    cp_lower_to(high, &family->high[index]);
    cp_auto_fmpz(limit);
    if (cp_problem_guard_limit(limit, family->problem, previous))
        cp_lower_to(high, limit);
}

void cp_family_clamp_cuts(fmpz *starts, const CpFamily *family)
{
    cp_auto_fmpz(low);
    cp_auto_fmpz(high);
    fmpz_set(&starts[0], &family->low[0]);
    for (guint i = 1; i < family->n_starts; i++) {
        cp_family_cut_range(low, high, family, i, &starts[i - 1]);
        cp_lower_to(&starts[i], high);
        cp_raise_to(&starts[i], low);
    }
}

CpPartition *cp_family_partition(const CpFamily *family, const fmpz *starts)
{
    CpPartition *partition = cp_partition_new(family->n_intervals);
    _fmpz_vec_set(partition->starts, starts, family->n_intervals);
    partition->repeats = family->repeats;
    partition->repeat_index = family->repeat_index;
    if (family->repeats)
        fmpz_sub_ui(partition->period_end, &starts[family->n_intervals], 1);
    return partition;
}

void cp_family_intervals(const CpFamily *family, const fmpz_t from, const fmpz *to, guint *first, guint *last)
{
    const guint n = family->n_intervals;
    *first = cp_last_up_to(family->high, sizeof(fmpz), n, from);
    *last = to != NULL ? cp_last_up_to(family->low, sizeof(fmpz), n, to) : n - 1;
    if (!family->repeats || (to != NULL && fmpz_cmp(to, &family->low[n]) < 0))
        return;
    *first = MIN(*first, family->repeat_index);
    *last = n - 1;
    if (to == NULL || !fmpz_equal(from, to) || !fmpz_equal(&family->low[n], &family->high[n]))
        return;

    /* One value under a known period. Only a given partition has a prefix, and its cuts are all fixed. */
    const fmpz *period_start = &family->low[family->repeat_index];
    cp_auto_fmpz(period);
    cp_auto_fmpz(folded);
    fmpz_sub(period, &family->low[n], period_start);
    fmpz_sub(folded, from, period_start);
    fmpz_mod(folded, folded, period);
    fmpz_add(folded, folded, period_start);
    cp_family_intervals(family, folded, folded, first, last);
}
