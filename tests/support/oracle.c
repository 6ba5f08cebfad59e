#include "tests/support/oracle.h"

#include <flint/fmpq_mat.h>

#include "core/model/choices.h"
#include "core/model/objective.h"

static void add_rule(fmpq_mat_t steps, const CpModel *model, slong node, const CpRule *rule,
                     const fmpq *weight)
{
    const slong n = model->n_states, top = fmpq_mat_nrows(steps) / n - 1;
    for (guint o = 0; rule != NULL && o < rule->n_outcomes; o++) {
        const CpOutcome *outcome = &rule->outcomes[o];
        fmpq *entry =
            fmpq_mat_entry(steps, node, CLAMP(node / n + outcome->update, 0, top) * n + outcome->target);
        if (weight != NULL)
            fmpq_addmul(entry, weight, outcome->probability);
        else
            fmpq_add(entry, entry, outcome->probability);
    }
}

static void add_steps(fmpq_mat_t steps, const CpModel *model, const CpStrategy *strategy, slong node)
{
    const guint s = node % model->n_states;
    const CpState *state = &model->states[s];
    cp_auto_fmpz(counter);
    fmpz_set_si(counter, node / model->n_states);
    if (cp_state_n_offered(state, counter) < 2) {
        for (guint a = 0; a < state->n_actions; a++)
            add_rule(steps, model, node, cp_action_rule_at(&state->actions[a], counter), NULL);
        return;
    }
    const CpMix *mix = cp_strategy_mix(strategy, cp_partition_locate(strategy->partition, counter), s);
    for (const CpPick *pick = mix->picks; pick < mix->picks + mix->n_picks; pick++)
        add_rule(steps, model, node, cp_action_rule_at(&state->actions[pick->action], counter),
                 pick->probability);
}

static gboolean has_won(const CpModel *model, guint state, guint counter, guint top, OracleHorizon beyond)
{
    if (counter == top && !model->is_bounded && beyond == ORACLE_HORIZON_WINS)
        return TRUE;
    return cp_question_is_target(model->asked, state) &&
           (cp_objective_kind(model->asked) == CP_OBJECTIVE_REACH ||
            counter == (cp_objective_kind(model->asked) == CP_OBJECTIVE_TOP ? top : 0));
}

fmpq *oracle_values(const CpModel *model, const CpStrategy *strategy, guint horizon, OracleHorizon beyond)
{
    const guint n = model->n_states, top = model->is_bounded ? fmpz_get_ui(model->bound) : horizon;
    const slong size = (slong)(top + 1) * n;
    fmpq_mat_t steps, wins, solution;
    fmpq_mat_init(steps, size, size);
    fmpq_mat_init(wins, size, 1);
    fmpq_mat_init(solution, size, 1);
    g_autofree gboolean *can_win = g_new0(gboolean, size);
    for (slong node = 0; node < size; node++) {
        can_win[node] = has_won(model, node % n, node / n, top, beyond);
        fmpq_set_si(fmpq_mat_entry(wins, node, 0), can_win[node], 1);
        if (!can_win[node] && node / n > 0 && node / n < top)
            add_steps(steps, model, strategy, node);
    }
    for (gboolean changed = TRUE; changed;) {
        changed = FALSE;
        for (slong i = 0; i < size; i++)
            for (slong j = 0; j < size && !can_win[i]; j++)
                if (can_win[j] && !fmpq_is_zero(fmpq_mat_entry(steps, i, j)))
                    changed = can_win[i] = TRUE;
    }
    for (slong i = 0; i < size; i++)
        for (slong j = 0; j < size; j++) {
            fmpq *entry = fmpq_mat_entry(steps, i, j);
            fmpq_mul_si(entry, entry, can_win[i] ? -1 : 0);
            fmpq_add_si(entry, entry, i == j);
        }
    g_assert_true(fmpq_mat_solve(solution, steps, wins));
    fmpq *values = _fmpq_vec_init(size);
    for (slong node = 0; node < size; node++)
        fmpq_set(values + node, fmpq_mat_entry(solution, node, 0));
    fmpq_mat_clear(steps);
    fmpq_mat_clear(wins);
    fmpq_mat_clear(solution);
    return values;
}

void oracle_value(fmpq_t value, const CpModel *model, const CpStrategy *strategy)
{
    g_assert_true(model->is_bounded);
    fmpq *values = oracle_values(model, strategy, 0, ORACLE_HORIZON_LOSES);
    fmpq_set(value,
             values + fmpz_get_ui(model->asked->start_counter) * model->n_states + model->asked->start_state);
    _fmpq_vec_clear(values, (fmpz_get_si(model->bound) + 1) * model->n_states);
}
