#include "core/synth/long/iterate.h"

enum {
    MAX_ROUNDS = 400,
};

CpLongIteration *cp_long_iteration_new(CpLongBlocks *blocks, int bits)
{
    CpLongIteration *iteration = g_new0(CpLongIteration, 1);
    iteration->blocks = blocks;
    iteration->bits = bits;
    iteration->hints = g_array_new(FALSE, FALSE, sizeof(CpWide));
    cp_long_pace_init(&iteration->pace);
    return iteration;
}

void cp_long_iteration_free(CpLongIteration *iteration)
{
    g_clear_pointer(&iteration->values, cp_long_values_free);
    g_clear_pointer(&iteration->policy, g_array_unref);
    g_array_unref(iteration->hints);
    cp_long_pace_clear(&iteration->pace);
    cp_long_blocks_free(iteration->blocks);
    g_free(iteration);
}

static CpLongProgress adopt(CpLongIteration *iteration, GArray *policy, const CpControl *control)
{
    g_clear_pointer(&iteration->values, cp_long_values_free);
    g_clear_pointer(&iteration->policy, g_array_unref);
    iteration->policy = policy;
    if (cp_long_blocks_are_many(iteration->blocks))
        cp_long_blocks_drop(iteration->blocks);
    iteration->values = cp_long_values_new(iteration->blocks, policy, &iteration->trouble, control);
    if (iteration->values != NULL)
        return CP_LONG_IMPROVED;
    return iteration->blocks->has_bonus && !cp_control_stopped(control) ? CP_LONG_DIVERGED : CP_LONG_STUCK;
}

CpLongProgress cp_long_iteration_start(CpLongIteration *iteration, GArray *policy, const CpControl *control)
{
    g_array_set_size(iteration->pace.fronts, 0);
    iteration->n_rounds = 0;
    return adopt(iteration, policy, control);
}

/* A leap is kept only where it gains, so that it never passes its mark. NULL where that cannot be told. */
static GArray *try_leap(CpLongIteration *iteration, const GArray *greedy, const GArray *bold,
                        const CpControl *control)
{
    CpLongPlace trouble;
    g_autoptr(GArray) first = cp_long_policy_align(greedy, bold), second = cp_long_policy_align(bold, greedy);
    g_autoptr(CpLongValues) rival = cp_long_values_new(iteration->blocks, second, &trouble, control);
    g_autoptr(CpLongValues) values =
        rival != NULL ? cp_long_values_new(iteration->blocks, first, &trouble, control) : NULL;
    GArray *better = values != NULL ? cp_long_choose_better(values, rival, control) : NULL;
    cp_long_pace_review(&iteration->pace, greedy, better != NULL ? better : greedy, iteration->blocks);
    return better;
}

CpLongProgress cp_long_iteration_step(CpLongIteration *iteration, const CpControl *control)
{
    if (++iteration->n_rounds > MAX_ROUNDS)
        return CP_LONG_STUCK;
    g_autoptr(GArray) greedy = cp_long_choose(iteration->values, iteration->bits, iteration->hints, control);
    if (greedy == NULL)
        return CP_LONG_STUCK;
    g_autoptr(GArray) bold = cp_long_pace(&iteration->pace, greedy, iteration->values);
    if (bold == NULL && cp_long_policy_equal(greedy, iteration->policy))
        return CP_LONG_CONVERGED;
    GArray *better = bold != NULL ? try_leap(iteration, greedy, bold, control) : NULL;
    if (better != NULL && adopt(iteration, better, control) == CP_LONG_IMPROVED)
        return CP_LONG_IMPROVED;
    return adopt(iteration, g_steal_pointer(&greedy), control);
}
