/* Fitting a table's choices to what guards offer. */
#include "core/base/error.h"
#include "core/edit/strategy/strategy-table.h"
#include "core/model/choices.h"

/* A repeat is written out to get past the guards only while the strategy stays this short. */
enum {
    MAX_UNROLLED_ROWS = 256
};

/* The stretches of an interval's first pass between guard cuts. */
typedef struct {
    const fmpz *first;
    const fmpz *cuts; /* the starts of the others */
    guint count;
} Stretches;

static Stretches stretches_of(const CpStrategyTable *table, guint interval)
{
    const CpModel *model = table->model;
    Stretches stretches = {cp_table_interval(table, interval)->from, NULL, 1};
    cp_auto_fmpz(end);
    const gboolean has_end = cp_partition_end(end, table->partition, interval);
    for (guint i = 0; i < model->n_guard_cuts; i++) {
        const fmpz *cut = model->guard_cuts + i;
        if (fmpz_cmp(cut, stretches.first) > 0 && (!has_end || fmpz_cmp(cut, end) <= 0) &&
            stretches.count++ == 1)
            stretches.cuts = cut;
    }
    return stretches;
}

static const fmpz *stretch_start(const Stretches *stretches, guint index)
{
    return index == 0 ? stretches->first : stretches->cuts + index - 1;
}

static guint pick_action(const CpState *state, const CpTableChoice *choice, guint pick)
{
    return cp_state_find_action(state, g_array_index(choice->picks, CpTablePick, pick).action);
}

/* Of guint. Empty where there is no choice, or one that names an unknown action. */
static GArray *actions_of(const CpState *state, const CpTableChoice *choice)
{
    GArray *actions = g_array_new(FALSE, FALSE, sizeof(guint));
    for (guint i = 0; choice && i < choice->picks->len; i++) {
        const guint action = pick_action(state, choice, i);
        if (action == CP_NO_INDEX)
            return g_array_set_size(actions, 0);
        g_array_append_val(actions, action);
    }
    return actions;
}

static gboolean is_offered(const CpState *state, const GArray *actions, const fmpz_t counter)
{
    for (guint i = 0; i < actions->len; i++)
        if (!cp_action_rule_at(&state->actions[g_array_index(actions, guint, i)], counter))
            return FALSE;
    return actions->len > 0;
}

/* The first stretch from `index` on that has a choice, and where the choice is offered or not, as asked. */
static guint find_stretch(const Stretches *stretches, guint index, const CpState *state,
                          const GArray *actions, gboolean offered)
{
    for (; index < stretches->count; index++) {
        const fmpz *counter = stretch_start(stretches, index);
        if (cp_state_has_choice_at(state, counter) && is_offered(state, actions, counter) == offered)
            break;
    }
    return index;
}

static CpTableChoice *pure_choice(const CpState *state, guint action)
{
    CpTableChoice *choice = cp_table_choice_new(state->name);
    cp_table_choice_add(choice, state->actions[action].name, NULL);
    return choice;
}

/* Cuts off the start of an interval that does not fit as a whole, and makes that start fit. */
static void fit_start(CpStrategyTable *table, guint interval, const CpState *state)
{
    CpTableRow *row = cp_table_interval(table, interval);
    const Stretches stretches = stretches_of(table, interval);
    g_autoptr(GArray) old = actions_of(state, cp_table_row_choice(row, state->name));
    const guint first_offered = find_stretch(&stretches, 0, state, old, TRUE);
    guint end = find_stretch(&stretches, 0, state, old, FALSE);
    guint best = CP_NO_INDEX;
    g_autoptr(GArray) candidate = g_array_set_size(g_array_new(FALSE, FALSE, sizeof(guint)), 1);
    for (guint a = 0; a < state->n_actions && end < first_offered; a++) {
        g_array_index(candidate, guint, 0) = a;
        /* Only an action that is on offer where the best so far gives out can outlast it. */
        if (!is_offered(state, candidate, stretch_start(&stretches, end)))
            continue;
        const guint lasts = MIN(find_stretch(&stretches, 0, state, candidate, FALSE), first_offered);
        if (lasts > end) {
            end = lasts;
            best = a;
        }
    }
    if (end < stretches.count)
        cp_table_split(table, row, stretch_start(&stretches, end), NULL);
    if (best != CP_NO_INDEX)
        cp_table_row_set_choice(row, pure_choice(state, best));
    cp_table_index(table);
}

static gboolean is_repeated(const CpStrategyTable *table, guint interval)
{
    return table->partition->repeats && interval >= table->partition->repeat_index;
}

/* Writes out the next pass of the period's first interval, so that the same strategy repeats from later. */
static void unroll_one(CpStrategyTable *table)
{
    const CpTableRow *first = cp_table_interval(table, table->partition->repeat_index);
    cp_auto_fmpz(end);
    cp_partition_end(table->repeat_from, table->partition, table->partition->repeat_index);
    fmpz_add_ui(table->repeat_from, table->repeat_from, 1);
    fmpz_sub(end, table->repeat_from, first->from);
    fmpz_add(end, end, table->end);

    cp_table_append_copy(table, first, end);
    cp_table_index(table);
}

/* Whether the choice names an action that is not allowed, and none that is unknown. */
static gboolean is_withdrawn(const CpState *state, const CpTableChoice *choice, const gboolean *allowed)
{
    gboolean withdrawn = FALSE;
    for (guint i = 0; i < choice->picks->len; i++) {
        const guint action = pick_action(state, choice, i);
        if (action == CP_NO_INDEX)
            return FALSE;
        withdrawn |= !allowed[action];
    }
    return withdrawn;
}

static gboolean guards_change_in_repeats(const CpStrategyTable *table)
{
    const CpModel *model = table->model;
    return model->n_guard_cuts > 0 &&
           fmpz_cmp(model->guard_cuts + model->n_guard_cuts - 1, table->repeat_from) > 0;
}

static void fill_state(CpStrategyTable *table, guint s)
{
    const CpState *state = &table->model->states[s];
    g_autofree gboolean *allowed = g_new0(gboolean, state->n_actions);
    for (guint i = 0; i < table->intervals->len; i++) {
        const CpCellKind kind = cp_model_cell(allowed, table->model, table->partition, i, s);
        CpTableRow *row = cp_table_interval(table, i);
        const CpTableChoice *choice = cp_table_row_choice(row, state->name);
        if (kind == CP_CELL_NO_CHOICE || (choice && !is_withdrawn(state, choice, allowed)))
            continue;
        if (choice || kind == CP_CELL_CONFLICT) {
            while (is_repeated(table, i) && guards_change_in_repeats(table) &&
                   table->rows->len < MAX_UNROLLED_ROWS)
                unroll_one(table);
            if (!is_repeated(table, i)) {
                fit_start(table, i, state);
                continue;
            }
        }
        for (guint a = 0; kind == CP_CELL_OPEN && a < state->n_actions; a++) {
            if (allowed[a]) {
                cp_table_row_set_choice(row, pure_choice(state, a));
                break;
            }
        }
    }
}

void cp_table_fill(CpStrategyTable *table)
{
    const CpModel *model = table->model;
    if (!table->repeats && cp_is_below_ceiling(model, table->end))
        cp_table_open_last_row(table);
    cp_table_index(table);
    for (guint s = 0; s < model->n_states; s++) {
        if (model->states[s].n_actions > 1)
            fill_state(table, s);
    }
}

gboolean cp_table_apply(CpStrategyTable *table, guint interval, const CpTableChoice *choice, GError **error)
{
    const guint s = cp_model_find_state(table->model, choice->state);
    const CpState *state = &table->model->states[s];
    CpTableRow *row = cp_table_interval(table, interval);
    g_autofree gboolean *allowed = g_new0(gboolean, state->n_actions);
    if (cp_model_cell(allowed, table->model, table->partition, interval, s) == CP_CELL_OPEN &&
        !is_withdrawn(state, choice, allowed)) {
        cp_table_row_set_choice(row, cp_table_choice_copy(choice));
        return TRUE;
    }

    const Stretches stretches = stretches_of(table, interval);
    g_autoptr(GArray) actions = actions_of(state, choice);
    guint from = find_stretch(&stretches, 0, state, actions, TRUE);
    if (from == stretches.count || is_repeated(table, interval))
        return cp_refuse(error, "guards do not offer that choice in %s %s", state->name,
                         is_repeated(table, interval) ? "on every repeat" : "in this interval");
    while (from < stretches.count) {
        const guint end = find_stretch(&stretches, from, state, actions, FALSE);
        CpTableRow *part = row;
        if (find_stretch(&stretches, 0, state, actions, FALSE) < from)
            part = cp_table_split(table, row, stretch_start(&stretches, from), NULL);
        if (end < stretches.count)
            row = cp_table_split(table, part, stretch_start(&stretches, end), NULL);
        cp_table_row_set_choice(part, cp_table_choice_copy(choice));
        from = find_stretch(&stretches, end, state, actions, TRUE);
    }
    cp_table_index(table);
    return TRUE;
}
