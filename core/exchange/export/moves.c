#include "core/exchange/export/moves.h"

#include "core/model/choices.h"

static void clear_outcome(gpointer outcome)
{
    fmpq_clear(((CpOutcome *)outcome)->probability);
}

GArray *cp_moves_new(void)
{
    GArray *moves = g_array_new(FALSE, FALSE, sizeof(CpOutcome));
    g_array_set_clear_func(moves, clear_outcome);
    return moves;
}

static fmpq *append(GArray *moves, guint target, int update)
{
    g_array_set_size(moves, moves->len + 1);
    CpOutcome *outcome = &g_array_index(moves, CpOutcome, moves->len - 1);
    outcome->target = target;
    outcome->update = update;
    outcome->reset = CP_NO_INDEX;
    fmpq_init(outcome->probability);
    return outcome->probability;
}

void cp_moves_add_stay(GArray *moves, guint state)
{
    fmpq_one(append(moves, state, 0));
}

void cp_moves_add_rule(GArray *moves, const CpRule *rule, const fmpq *weight)
{
    for (guint i = 0; i < rule->n_outcomes; i++) {
        const CpOutcome *outcome = &rule->outcomes[i];
        fmpq *probability = append(moves, outcome->target, outcome->update);
        if (weight != NULL)
            fmpq_mul(probability, outcome->probability, weight);
        else
            fmpq_set(probability, outcome->probability);
    }
}

gboolean cp_moves_add_mix(GArray *moves, const CpModel *model, guint state, const fmpz_t counter,
                          const CpMix *mix)
{
    const CpState *source = &model->states[state];
    const guint n_offered = cp_state_n_offered(source, counter);
    if (n_offered == 0)
        cp_moves_add_stay(moves, state);
    for (guint a = 0; a < source->n_actions && n_offered == 1; a++) {
        const CpRule *rule = cp_action_rule_at(&source->actions[a], counter);
        if (rule != NULL)
            cp_moves_add_rule(moves, rule, NULL);
    }
    if (n_offered < 2)
        return TRUE;
    for (guint i = 0; i < mix->n_picks; i++) {
        const CpRule *rule = cp_action_rule_at(&source->actions[mix->picks[i].action], counter);
        if (rule == NULL)
            return FALSE;
        cp_moves_add_rule(moves, rule, mix->picks[i].probability);
    }
    return mix->n_picks > 0;
}

static gint compare_outcomes(gconstpointer first, gconstpointer second)
{
    const CpOutcome *a = first, *b = second;
    return a->target != b->target ? (a->target < b->target ? -1 : 1) : a->update - b->update;
}

void cp_moves_merge(GArray *moves)
{
    g_array_sort(moves, compare_outcomes);
    CpOutcome *outcomes = (CpOutcome *)moves->data;
    guint last = 0;
    for (guint i = 1; i < moves->len; i++) {
        if (compare_outcomes(&outcomes[last], &outcomes[i]) == 0) {
            fmpq_add(outcomes[last].probability, outcomes[last].probability, outcomes[i].probability);
        } else {
            const CpOutcome spent = outcomes[++last];
            outcomes[last] = outcomes[i];
            outcomes[i] = spent;
        }
    }
    g_array_set_size(moves, MIN(moves->len, last + 1));
}
