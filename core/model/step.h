/* One step of a play: which rules apply, where the counter lands, when the play has ended, and what the step
 * is worth to a question. */
#pragma once

#include "core/model/choices.h"

/* The lowest counter value at which a play goes on: 0 or 1. */
ulong cp_model_lowest(const CpModel *model);
/* The highest: the bound, or one less. FALSE with no bound. */
gboolean cp_model_highest(fmpz_t highest, const CpModel *model);

/* Whether a counter value lies above the highest, and whether from the lowest to the highest. */
gboolean cp_model_is_past_top(const CpModel *model, const fmpz_t counter);
gboolean cp_model_plays_at(const CpModel *model, const fmpz_t counter);

/* What becomes of the counter at its two ends. */
typedef struct {
    const fmpz *bound; /* NULL for none */
    gboolean floor_stays, bound_stays;
} CpEnds;

/* Stops a counter value at 0 and the bound. */
void cp_ends_stop(fmpz_t counter, CpEnds ends);
gboolean cp_ends_are_reached(CpEnds ends, const fmpz_t counter);

gboolean cp_step_has_ended(const CpModel *model, const fmpz_t counter);

/* Where an outcome puts the counter: updated or set, and stopped at 0 and the bound. */
void cp_step_land(fmpz_t landing, const CpModel *model, const fmpz_t counter, const CpOutcome *outcome);

/* The rules by which a state moves at a counter value under a mix; none where the play stays for ever.
 * `pick` is NULL where there is no choice. */
typedef void (*CpRuleFunc)(guint action, const CpRule *rule, const CpPick *pick, gpointer user_data);
void cp_foreach_rule_taken(const CpState *state, const CpMix *mix, const fmpz_t counter, CpRuleFunc take,
                           gpointer user_data);

/* What one step by an action is worth to a question. With rate q, in continuous time with discount rate X
 * (else X = 0):
 *     earning = per_time / (q + X) + once,  duration = 1 / q,  survival = q / (q + X).
 * In discrete time: earning = per_time + once, duration = 1, survival = the discount or 1. */
typedef struct {
    fmpq_poly_t earning; /* in the counter; valid as far as no guard and no reward's range cuts it */
    fmpq_t duration, survival;
} CpStepWorth;

void cp_step_worth_init(CpStepWorth *worth);
void cp_step_worth_clear(CpStepWorth *worth);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(CpStepWorth, cp_step_worth_clear)

/* The action is one on offer there; or CP_NO_INDEX for a step of staying for want of one, which has rate 1.
 */
void cp_step_worth(CpStepWorth *worth, const CpModel *model, const CpQuestion *question, guint state,
                   guint action, const fmpz_t counter);

/* Every counter value above the lowest and up to the highest at which a guard, an event or a reward's range
 * opens or has just closed, rising, as cp_counters_new() holds them. */
GArray *cp_step_cuts(const CpModel *model, const CpQuestion *question);
