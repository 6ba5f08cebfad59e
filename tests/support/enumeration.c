#include "tests/support/enumeration.h"

#include "core/model/step.h"

typedef struct {
    const Enumeration *enumeration;
    CpStrategy *strategy;
    guint index, n_actions;
    const gboolean *allowed;
    fmpq *mix;
} Cell;

static void fill_cells(const Enumeration *enumeration, CpStrategy *strategy, guint index);

/* Shares `left` steps among the actions from this one on. */
static void fill_mix(const Cell *cell, guint action, guint left)
{
    const guint n_states = cell->strategy->n_states;
    if (action == cell->n_actions) {
        if (left > 0)
            return;
        cp_strategy_set_mix(cell->strategy, cell->index / n_states, cell->index % n_states, cell->mix,
                            cell->n_actions);
        fill_cells(cell->enumeration, cell->strategy, cell->index + 1);
        return;
    }
    for (guint share = 0; share <= (cell->allowed[action] ? left : 0); share++) {
        fmpq_set_si(cell->mix + action, share, cell->enumeration->steps);
        fill_mix(cell, action + 1, left - share);
    }
}

static void fill_cells(const Enumeration *enumeration, CpStrategy *strategy, guint index)
{
    const CpModel *model = enumeration->model;
    const guint interval = index / model->n_states, state = index % model->n_states;
    if (interval == strategy->partition->n_intervals) {
        enumeration->visit(model, strategy, enumeration->user_data);
        return;
    }
    const guint n_actions = model->states[state].n_actions;
    g_autofree gboolean *allowed = g_new(gboolean, n_actions + 1);
    const CpCellKind kind = cp_model_cell(allowed, model, strategy->partition, interval, state);
    if (kind == CP_CELL_NO_CHOICE) {
        fill_cells(enumeration, strategy, index + 1);
    } else if (kind == CP_CELL_OPEN) {
        const Cell cell = {enumeration, strategy, index, n_actions, allowed, _fmpq_vec_init(n_actions)};
        fill_mix(&cell, 0, enumeration->steps);
        _fmpq_vec_clear(cell.mix, n_actions);
    }
}

void enumerate_strategies(const Enumeration *enumeration, const CpPartition *partition)
{
    g_autoptr(CpStrategy) strategy = cp_strategy_new(partition, enumeration->model->n_states);
    fill_cells(enumeration, strategy, 0);
}

typedef struct {
    slong max_intervals, max_size;
    gboolean cyclic;
    slong *starts;
} Cuts;

/* Every partition that begins with the first `count` starts. */
static void extend_partition(const Enumeration *enumeration, const Cuts *cuts, guint count)
{
    const CpModel *model = enumeration->model;
    const slong last = cuts->starts[count - 1];
    g_autoptr(CpPartition) partition = cp_partition_new(count);
    for (guint i = 0; i < count; i++)
        fmpz_set_si(&partition->starts[i], cuts->starts[i]);
    if (!cuts->cyclic &&
        (!model->is_bounded || fmpz_cmp_si(model->bound, last + cuts->max_size - model->bound_stays) <= 0))
        enumerate_strategies(enumeration, partition);
    partition->repeats = cuts->cyclic;
    const gboolean may_cut = count < cuts->max_intervals;
    for (slong next = last + 1; (may_cut || cuts->cyclic) && next <= last + cuts->max_size; next++) {
        fmpz_set_si(partition->period_end, next - 1);
        if (cuts->cyclic)
            enumerate_strategies(enumeration, partition);
        if (may_cut && (!model->is_bounded || fmpz_cmp_si(model->bound, next - model->bound_stays) > 0)) {
            cuts->starts[count] = next;
            extend_partition(enumeration, cuts, count + 1);
        }
    }
}

void enumerate_partitions(const Enumeration *enumeration, slong max_intervals, slong max_size,
                          gboolean cyclic)
{
    g_autofree slong *starts = g_new(slong, max_intervals);
    starts[0] = (slong)cp_model_lowest(enumeration->model);
    extend_partition(enumeration, &(Cuts){max_intervals, max_size, cyclic, starts}, 1);
}
