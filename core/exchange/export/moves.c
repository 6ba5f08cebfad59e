#include "core/exchange/export/moves.h"

#include "core/model/step.h"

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

typedef struct {
    GArray *moves;
    guint n_rules;
} Taken;

static void take_rule(guint action, const CpRule *rule, const CpPick *pick, gpointer user_data)
{
    Taken *taken = user_data;
    cp_moves_add_rule(taken->moves, rule, pick != NULL ? pick->probability : NULL);
    taken->n_rules++;
}

gboolean cp_moves_add_mix(GArray *moves, const CpModel *model, guint state, const fmpz_t counter,
                          const CpMix *mix)
{
    Taken taken = {moves, 0};
    cp_foreach_rule_taken(&model->states[state], mix, counter, take_rule, &taken);
    if (cp_state_has_choice_at(&model->states[state], counter))
        return taken.n_rules > 0 && taken.n_rules == mix->n_picks;
    if (taken.n_rules == 0)
        cp_moves_add_stay(moves, state);
    return TRUE;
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
