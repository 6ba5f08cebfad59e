/* The choices in a table's rows. */
#include "core/base/error.h"
#include "core/edit/strategy/strategy-table.h"
#include "core/model/choices.h"

static void pick_clear(gpointer data)
{
    CpTablePick *pick = data;
    g_free(pick->action);
    g_free(pick->probability);
}

CpTableChoice *cp_table_choice_new(const char *state)
{
    CpTableChoice *choice = g_new0(CpTableChoice, 1);
    choice->state = g_strdup(state);
    choice->picks = g_array_new(FALSE, FALSE, sizeof(CpTablePick));
    g_array_set_clear_func(choice->picks, pick_clear);
    return choice;
}

CpTableChoice *cp_table_choice_copy(const CpTableChoice *choice)
{
    CpTableChoice *copy = cp_table_choice_new(choice->state);
    for (guint i = 0; i < choice->picks->len; i++) {
        const CpTablePick *pick = &g_array_index(choice->picks, CpTablePick, i);
        cp_table_choice_add(copy, pick->action, pick->probability);
    }
    copy->spelling = g_strdup(choice->spelling);
    return copy;
}

void cp_table_choice_free(CpTableChoice *choice)
{
    g_free(choice->state);
    g_free(choice->spelling);
    g_array_unref(choice->picks);
    g_free(choice);
}

void cp_table_choice_add(CpTableChoice *choice, const char *action, const char *probability)
{
    const CpTablePick pick = {g_strdup(action), g_strdup(probability)};
    g_array_append_val(choice->picks, pick);
}

CpTableChoice *cp_table_row_choice(const CpTableRow *row, const char *state)
{
    for (guint i = 0; i < row->choices->len; i++) {
        CpTableChoice *choice = row->choices->pdata[i];
        if (g_str_equal(choice->state, state))
            return choice;
    }
    return NULL;
}

void cp_table_row_set_choice(CpTableRow *row, CpTableChoice *choice)
{
    guint place = row->choices->len;
    for (guint i = row->choices->len; i-- > 0;) {
        const CpTableChoice *old = row->choices->pdata[i];
        if (g_str_equal(old->state, choice->state)) {
            g_ptr_array_remove_index(row->choices, i);
            place = i;
        }
    }
    g_ptr_array_insert(row->choices, (int)place, choice);
    row->is_changed = TRUE;
}

/* Adds up the probabilities that are written, and counts the picks that have none. */
static gboolean add_written(fmpq *probabilities, guint *n_shares, const CpTableChoice *choice,
                            const CpModel *model, const CpState *state, GError **error)
{
    cp_auto_fmpq(value);
    for (guint i = 0; i < choice->picks->len; i++) {
        const CpTablePick *pick = &g_array_index(choice->picks, CpTablePick, i);
        const guint action = cp_state_find_action(state, pick->action);
        if (action == CP_NO_INDEX)
            return cp_refuse(error, "%s has no action %s", state->name, pick->action);
        if (!pick->probability) {
            ++*n_shares;
            continue;
        }
        if (!cp_expression_check(pick->probability, error) ||
            !cp_expression_evaluate(value, pick->probability, model->constants, NULL, error))
            return FALSE;
        if (fmpq_sgn(value) < 0)
            return cp_refuse(error, "the probability of %s is negative", pick->action);
        fmpq_add(probabilities + action, probabilities + action, value);
    }
    return TRUE;
}

gboolean cp_table_choice_evaluate(fmpq *probabilities, const CpTableChoice *choice, const CpModel *model,
                                  const CpState *state, GError **error)
{
    for (guint a = 0; a < state->n_actions; a++)
        fmpq_zero(probabilities + a);
    guint n_shares = 0;
    if (!add_written(probabilities, &n_shares, choice, model, state, error))
        return FALSE;

    cp_auto_fmpq(sum);
    cp_auto_fmpq(share);
    for (guint a = 0; a < state->n_actions; a++)
        fmpq_add(sum, sum, probabilities + a);
    fmpq_one(share);
    fmpq_sub(share, share, sum);
    if (fmpq_sgn(share) < 0 || (n_shares == 0 && !fmpq_is_zero(share))) {
        g_autofree char *text = cp_fmpq_text(sum);
        return cp_refuse(error, "the probabilities sum to %.40s, and must sum to 1", text);
    }
    fmpq_set_si(sum, 1, MAX(n_shares, 1));
    fmpq_mul(share, share, sum);
    for (guint i = 0; i < choice->picks->len; i++) {
        const CpTablePick *pick = &g_array_index(choice->picks, CpTablePick, i);
        fmpq *probability = probabilities + cp_state_find_action(state, pick->action);
        if (!pick->probability)
            fmpq_add(probability, probability, share);
    }
    return TRUE;
}

static gboolean is_allowed(const fmpq *probabilities, const gboolean *allowed, guint n_actions)
{
    for (guint a = 0; a < n_actions; a++) {
        if (!allowed[a] && !fmpq_is_zero(probabilities + a))
            return FALSE;
    }
    return TRUE;
}

CpStrategy *cp_table_strategy(const CpStrategyTable *table)
{
    const CpModel *model = table->model;
    CpStrategy *strategy = cp_strategy_new(table->partition, model->n_states);
    for (guint s = 0; s < model->n_states; s++) {
        const CpState *state = &model->states[s];
        if (state->n_actions < 2)
            continue;
        fmpq *probabilities = _fmpq_vec_init(state->n_actions);
        g_autofree gboolean *allowed = g_new0(gboolean, state->n_actions);
        for (guint i = 0; i < table->intervals->len; i++) {
            const CpTableChoice *choice = cp_table_row_choice(cp_table_interval(table, i), state->name);
            if (choice && cp_model_cell(allowed, model, table->partition, i, s) == CP_CELL_OPEN &&
                cp_table_choice_evaluate(probabilities, choice, model, state, NULL) &&
                is_allowed(probabilities, allowed, state->n_actions))
                cp_strategy_set_mix(strategy, i, s, probabilities, state->n_actions);
        }
        _fmpq_vec_clear(probabilities, state->n_actions);
    }
    return strategy;
}
