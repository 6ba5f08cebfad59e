/* What one choice does and earns at a counter value, in the terms of a plan's type of model. */
#pragma once

#include "core/exchange/export/plan.h"

typedef struct {
    const CpCheckerPlan *plan;
    guint state;
    GArray *shares; /* of the actions that it is made of; none where the play stays for ever */
} CpChoiceTaken;

void cp_choice_taken_init(CpChoiceTaken *choice, const CpCheckerPlan *plan, guint state);
void cp_choice_taken_clear(CpChoiceTaken *choice);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(CpChoiceTaken, cp_choice_taken_clear)

/* Each of these is for a fresh choice. The second takes what the state does under a mix, which counts only
 * where there is a choice; it gives FALSE if there is one and the mix does not fit it. */
void cp_choice_take_rule(CpChoiceTaken *choice, guint action, const CpRule *rule);
gboolean cp_choice_take_mix(CpChoiceTaken *choice, const fmpz_t counter, const CpMix *mix);

/* Of CpOutcome, with rates in place of probabilities for a CTMC. The array clears them. */
GArray *cp_choice_outcomes(const CpChoiceTaken *choice);
/* Sorts such an array by target, update and reset, and adds up equal outcomes. */
void cp_outcomes_merge(GArray *outcomes);

/* For each step, or in a CTMC for each unit of time; as far as no guard and no reward's range cuts it. */
void cp_choice_earning(fmpq_poly_t earning, const CpChoiceTaken *choice, const CpCheckerReward *reward,
                       const fmpz_t counter);
