/* An interval strategy: for each interval of a partition and each state, a distribution over its actions. */
#pragma once

#include "core/model/partition.h"

typedef struct {
    guint action;       /* an index into the state's actions */
    fmpq_t probability; /* positive */
} CpPick;

/* The picks rise by action and sum to 1. There are none where the state has no choice in the interval. */
typedef struct {
    guint n_picks;
    CpPick *picks;
} CpMix;

typedef struct {
    CpPartition *partition;
    guint n_states;
    CpMix *mixes; /* [interval * n_states + state] */
} CpStrategy;

/* Copies the partition. Every mix starts empty. */
CpStrategy *cp_strategy_new(const CpPartition *partition, guint n_states);
CpStrategy *cp_strategy_copy(const CpStrategy *strategy);
void cp_strategy_free(CpStrategy *strategy);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CpStrategy, cp_strategy_free)

const CpMix *cp_strategy_mix(const CpStrategy *strategy, guint interval, guint state);
void cp_strategy_set_pure(CpStrategy *strategy, guint interval, guint state, guint action);
/* `probabilities` has an entry for each action of the state; the zeros are dropped. */
void cp_strategy_set_mix(CpStrategy *strategy, guint interval, guint state, const fmpq *probabilities,
                         guint n_actions);
/* Copies the picks, which are as a mix has them. */
void cp_strategy_set_picks(CpStrategy *strategy, guint interval, guint state, const CpPick *picks,
                           guint n_picks);
gboolean cp_strategy_is_pure(const CpStrategy *strategy);
gboolean cp_mix_equal(const CpMix *a, const CpMix *b);
