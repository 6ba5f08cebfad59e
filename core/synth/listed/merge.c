#include "core/synth/listed/merge.h"

#include <string.h>

#include "core/model/step.h"

/* A strategy of no more rows than this reads better as it is. */
enum {
    FEW_ROWS = 12
};

typedef struct {
    guint state, action;
} Allowed;

struct CpMerger {
    const CpModel *model;
    guint *first_slot; /* of each state, among all actions */
    /* The actions that the open row may still take, rising: none where the state has had no choice in it. */
    guint *alive, *n_alive;
    Allowed *allowed;
    guint n_allowed;
    GArray *starts;
    GArray *actions; /* of the closed rows: [row * n_states + state], or CP_NO_INDEX */
};

CpMerger *cp_merger_new(const CpModel *model)
{
    CpMerger *merger = g_new0(CpMerger, 1);
    merger->model = model;
    merger->first_slot = g_new0(guint, model->n_states + 1);
    for (guint state = 0; state < model->n_states; state++)
        merger->first_slot[state + 1] = merger->first_slot[state] + model->states[state].n_actions;
    merger->alive = g_new(guint, merger->first_slot[model->n_states] + 1);
    merger->allowed = g_new(Allowed, merger->first_slot[model->n_states] + 1);
    merger->n_alive = g_new0(guint, model->n_states);
    merger->starts = cp_counters_new();
    merger->actions = g_array_new(FALSE, FALSE, sizeof(guint));
    cp_auto_fmpz(lowest);
    fmpz_set_ui(lowest, cp_model_lowest(model));
    cp_counters_add(merger->starts, lowest);
    return merger;
}

void cp_merger_free(CpMerger *merger)
{
    g_free(merger->first_slot);
    g_free(merger->alive);
    g_free(merger->n_alive);
    g_free(merger->allowed);
    g_array_unref(merger->starts);
    g_array_unref(merger->actions);
    g_free(merger);
}

void cp_merger_allow(CpMerger *merger, guint state, guint action)
{
    merger->allowed[merger->n_allowed++] = (Allowed){state, action};
}

void cp_merger_allow_offered(CpMerger *merger, guint state, const fmpz_t counter)
{
    const CpState *offering = &merger->model->states[state];
    if (!cp_state_has_choice_at(offering, counter))
        return;
    for (guint action = 0; action < offering->n_actions; action++)
        if (cp_action_rule_at(&offering->actions[action], counter) != NULL)
            cp_merger_allow(merger, state, action);
}

/* Each state keeps to the action of the row before if it may, so that the rows differ only where they must.
 */
void cp_merger_close(CpMerger *merger)
{
    const guint n_states = merger->model->n_states, first = merger->actions->len;
    g_array_set_size(merger->actions, first + n_states);
    guint *row = &g_array_index(merger->actions, guint, first);
    for (guint state = 0; state < n_states; state++) {
        const guint *alive = merger->alive + merger->first_slot[state];
        row[state] = merger->n_alive[state] > 0 ? alive[0] : CP_NO_INDEX;
        for (guint i = 1; first > 0 && i < merger->n_alive[state]; i++)
            if (alive[i] == (row - n_states)[state])
                row[state] = alive[i];
        merger->n_alive[state] = 0;
    }
}

/* Whether every state has an action that is both alive and allowed. With `narrow`, only those stay alive. */
static gboolean meet(CpMerger *merger, gboolean narrow)
{
    for (guint next = 0; next < merger->n_allowed;) {
        const guint state = merger->allowed[next].state, n_alive = merger->n_alive[state];
        guint *alive = merger->alive + merger->first_slot[state];
        guint n_common = 0;
        for (guint i = 0; next < merger->n_allowed && merger->allowed[next].state == state; next++) {
            const guint action = merger->allowed[next].action;
            while (i < n_alive && alive[i] < action)
                i++;
            if (n_alive > 0 && (i == n_alive || alive[i] != action))
                continue;
            if (narrow)
                alive[n_common] = action;
            n_common++;
        }
        if (n_common == 0)
            return FALSE;
        if (narrow)
            merger->n_alive[state] = n_common;
    }
    return TRUE;
}

void cp_merger_advance(CpMerger *merger, const fmpz_t from)
{
    if (!meet(merger, FALSE)) {
        cp_merger_close(merger);
        cp_counters_add(merger->starts, from);
    }
    meet(merger, TRUE);
    merger->n_allowed = 0;
}

/* Of the first rows. With a `repeat_index`, the start of the next row ends the period. */
static CpStrategy *write_rows(const CpMerger *merger, guint n_rows, guint repeat_index)
{
    const guint n_states = merger->model->n_states;
    const fmpz *starts = (const fmpz *)merger->starts->data;
    g_autoptr(CpPartition) partition = cp_model_partition_new(merger->model, n_rows);
    _fmpz_vec_set(partition->starts, starts, n_rows);
    if (repeat_index != CP_NO_INDEX) {
        partition->repeats = TRUE;
        partition->repeat_index = repeat_index;
        fmpz_sub_ui(partition->period_end, starts + n_rows, 1);
    }
    CpStrategy *strategy = cp_strategy_new(partition, n_states);
    for (guint cell = 0; cell < n_rows * n_states; cell++)
        if (g_array_index(merger->actions, guint, cell) != CP_NO_INDEX)
            cp_strategy_set_pure(strategy, cell / n_states, cell % n_states,
                                 g_array_index(merger->actions, guint, cell));
    return strategy;
}

CpStrategy *cp_merger_strategy(const CpMerger *merger)
{
    return write_rows(merger, merger->starts->len, CP_NO_INDEX);
}

static gboolean are_alike(const CpMerger *merger, guint a, guint b)
{
    const gsize n_states = merger->model->n_states;
    const guint *actions = (const guint *)merger->actions->data;
    const fmpz *starts = (const fmpz *)merger->starts->data;
    cp_auto_fmpz(difference);
    fmpz_sub(difference, starts + a + 1, starts + a);
    fmpz_add(difference, difference, starts + b);
    return fmpz_equal(difference, starts + b + 1) &&
           memcmp(actions + a * n_states, actions + b * n_states, sizeof(guint) * n_states) == 0;
}

/* Reading the finite rows backwards, the longest border of each beginning gives its shortest period, as in
 * the string search of Knuth, Morris and Pratt. */
CpStrategy *cp_merger_repeating(const CpMerger *merger)
{
    const guint n = merger->starts->len - 1;
    if (n < FEW_ROWS)
        return NULL;
    g_autofree guint *border = g_new0(guint, n + 1);
    guint best = 1;
    for (guint length = 2; length <= n; length++) {
        guint matched = border[length - 1];
        while (matched > 0 && !are_alike(merger, n - length, n - 1 - matched))
            matched = border[matched];
        border[length] = matched + are_alike(merger, n - length, n - 1 - matched);
        best = border[length] > border[best] ? length : best;
    }
    /* The period must come round at least twice. */
    if (2 * border[best] < MAX(best, FEW_ROWS))
        return NULL;
    return write_rows(merger, n - border[best], n - best);
}
