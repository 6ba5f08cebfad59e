/* What a state does at a counter value, for the formats that spell a model or its chain out. */
#pragma once

#include "core/model/model.h"

/* An empty list of CpOutcome that clears its elements. */
GArray *cp_moves_new(void);

/* Adds the certain outcome that changes nothing. */
void cp_moves_add_stay(GArray *moves, guint state);

/* Adds a rule's outcomes, each scaled by `weight` unless that is NULL. */
void cp_moves_add_rule(GArray *moves, const CpRule *rule, const fmpq *weight);

/* Adds what the state does under a mix, which counts only where there is a choice. FALSE if there is one and
 * the mix does not fit it. Where nothing is offered, the state stays as it is. */
gboolean cp_moves_add_mix(GArray *moves, const CpModel *model, guint state, const fmpz_t counter,
                          const CpMix *mix);

/* Sorts by target and update, and adds up equal outcomes. */
void cp_moves_merge(GArray *moves);
