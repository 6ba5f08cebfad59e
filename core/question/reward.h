/* A reward is a sum of terms, each a polynomial in the counter that applies to some steps. It never changes.
 */
#pragma once

#include "core/base/counters.h"
#include "core/document/limits.h"

typedef struct {
    guint state;  /* CP_NO_INDEX for all */
    guint action; /* of that state; CP_NO_INDEX for whatever is done, and for staying for want of an action */
    CpCounterSpan span;
    gboolean is_once;   /* paid on each choice, and not for each unit of time */
    fmpq_poly_t amount; /* in the counter */
} CpRewardTerm;

/* A term of amount 0 that applies everywhere. */
void cp_reward_term_init(CpRewardTerm *term);
void cp_reward_term_clear(CpRewardTerm *term);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(CpRewardTerm, cp_reward_term_clear)

typedef struct {
    char *name;
    guint n_terms;
    CpRewardTerm *terms; /* rising by state, then by action */
} CpReward;

/* Copies the terms, which may come in any order. */
CpReward *cp_reward_new(const char *name, const CpRewardTerm *terms, guint n_terms);
/* These three take NULL too. */
CpReward *cp_reward_ref(const CpReward *reward);
void cp_reward_unref(CpReward *reward);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CpReward, cp_reward_unref)
gboolean cp_reward_equal(const CpReward *a, const CpReward *b); /* term by term, whatever the names */

/* The sums of the terms that apply at a counter value, as polynomials. `action` may be CP_NO_INDEX. */
void cp_reward_at(fmpq_poly_t per_time, fmpq_poly_t once, const CpReward *reward, guint state, guint action,
                  const fmpz_t counter);
