#include "core/model/strategy.h"

static gsize count_cells(const CpStrategy *strategy)
{
    return (gsize)strategy->partition->n_intervals * strategy->n_states;
}

static CpMix *mix_at(const CpStrategy *strategy, guint interval, guint state)
{
    g_assert(interval < strategy->partition->n_intervals && state < strategy->n_states);
    return &strategy->mixes[(gsize)interval * strategy->n_states + state];
}

static void mix_clear(CpMix *mix)
{
    for (guint i = 0; i < mix->n_picks; i++)
        fmpq_clear(mix->picks[i].probability);
    g_free(mix->picks);
}

static void mix_assign(CpMix *mix, const CpPick *picks, guint n_picks)
{
    CpPick *copies = g_new(CpPick, n_picks);
    for (guint i = 0; i < n_picks; i++) {
        copies[i].action = picks[i].action;
        fmpq_init(copies[i].probability);
        fmpq_set(copies[i].probability, picks[i].probability);
    }
    mix_clear(mix);
    *mix = (CpMix){n_picks, copies};
}

CpStrategy *cp_strategy_new(const CpPartition *partition, guint n_states)
{
    CpStrategy *strategy = g_new(CpStrategy, 1);
    strategy->partition = cp_partition_copy(partition);
    strategy->n_states = n_states;
    strategy->mixes = g_new0(CpMix, count_cells(strategy));
    return strategy;
}

CpStrategy *cp_strategy_copy(const CpStrategy *strategy)
{
    CpStrategy *copy = cp_strategy_new(strategy->partition, strategy->n_states);
    for (gsize i = 0; i < count_cells(copy); i++)
        mix_assign(&copy->mixes[i], strategy->mixes[i].picks, strategy->mixes[i].n_picks);
    return copy;
}

void cp_strategy_free(CpStrategy *strategy)
{
    if (strategy == NULL)
        return;
    for (gsize i = 0; i < count_cells(strategy); i++)
        mix_clear(&strategy->mixes[i]);
    g_free(strategy->mixes);
    cp_partition_free(strategy->partition);
    g_free(strategy);
}

const CpMix *cp_strategy_mix(const CpStrategy *strategy, guint interval, guint state)
{
    return mix_at(strategy, interval, state);
}

void cp_strategy_set_picks(CpStrategy *strategy, guint interval, guint state, const CpPick *picks,
                           guint n_picks)
{
    mix_assign(mix_at(strategy, interval, state), picks, n_picks);
}

void cp_strategy_set_pure(CpStrategy *strategy, guint interval, guint state, guint action)
{
    CpPick pick = {.action = action};
    fmpq_init(pick.probability);
    fmpq_one(pick.probability);
    cp_strategy_set_picks(strategy, interval, state, &pick, 1);
    fmpq_clear(pick.probability);
}

void cp_strategy_set_mix(CpStrategy *strategy, guint interval, guint state, const fmpq *probabilities,
                         guint n_actions)
{
    g_autofree CpPick *borrowed = g_new(CpPick, n_actions);
    guint n_picks = 0;
    for (guint action = 0; action < n_actions; action++)
        if (!fmpq_is_zero(probabilities + action))
            borrowed[n_picks++] = (CpPick){action, {probabilities[action]}};
    cp_strategy_set_picks(strategy, interval, state, borrowed, n_picks);
}

gboolean cp_strategy_is_pure(const CpStrategy *strategy)
{
    for (gsize i = 0; i < count_cells(strategy); i++)
        if (strategy->mixes[i].n_picks > 1)
            return FALSE;
    return TRUE;
}

gboolean cp_mix_equal(const CpMix *a, const CpMix *b)
{
    if (a->n_picks != b->n_picks)
        return FALSE;
    for (guint i = 0; i < a->n_picks; i++)
        if (a->picks[i].action != b->picks[i].action ||
            !fmpq_equal(a->picks[i].probability, b->picks[i].probability))
            return FALSE;
    return TRUE;
}
