/* The optimal values of a finite MDP, proved, and a policy that is best from every node. */
#pragma once

#include "core/base/control.h"
#include "core/base/value.h"
#include "core/mdp/finite/finite.h"

/* A play is worth its earnings plus the payoff of its end. The measures differ in a play that never ends. */
typedef enum {
    CP_FINITE_REACH,   /* it is worth 0. Nothing is earned, and payoffs lie in [0, 1] */
    CP_FINITE_AVOID,   /* it is worth 1; likewise */
    CP_FINITE_TOTAL,   /* it is worth its earnings, which may be negative only if every move leaks */
    CP_FINITE_UNTIL,   /* it is worth infinity. Earnings are not negative */
    CP_FINITE_AVERAGE, /* it is worth its earnings over its durations; a play that ends, its payoff alone */
} CpFiniteMeasure;

typedef struct {
    CpFiniteMeasure measure;
    gboolean maximise;
    /* The accuracy to aim for at every node. It is relative to the value, or where signs differ to the terms
     * that the value sums. */
    slong bits;
    /* A budget for fractions, in operations on short ones: 0 for none, G_MAXSIZE for whatever it takes. */
    gsize exact_work;
    /* NULL, or gets each node's choice so far if the solver gives up: CP_NO_INDEX where it had not begun. */
    guint *unfinished;
} CpFiniteGoal;

typedef struct CpFiniteSolution CpFiniteSolution;

/* The MDP must outlive the solution. NULL with CP_ERROR_STOPPED or CP_ERROR_LIMIT. */
CpFiniteSolution *cp_finite_solve(const CpFinite *finite, const CpFiniteGoal *goal, const CpControl *control,
                                  GError **error);
void cp_finite_solution_free(CpFiniteSolution *solution);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CpFiniteSolution, cp_finite_solution_free)

/* Encloses both the optimum over all strategies, with any memory and mixing, and the value of the policy. */
void cp_finite_value(CpValue *value, const CpFiniteSolution *solution, guint node);
/* The value of taking a choice once and then playing best. */
void cp_finite_choice_value(CpValue *value, const CpFiniteSolution *solution, guint choice);
/* Whether a node's value is a known fraction, or infinite. Its ties are then exact, if there is a budget. */
gboolean cp_finite_is_settled(const CpFiniteSolution *solution, guint node);
/* Whether the other solution, of an MDP with the same nodes, is as good at each to within 2^-bits. */
gboolean cp_finite_is_matched(const CpFiniteSolution *solution, const CpFiniteSolution *other, slong bits);

/* For an average: what one use of a choice of that node adds to the total, beyond the average. It is not
 * enclosed. FALSE unless the choice stays in an end component in which the policy stays. */
gboolean cp_finite_choice_bias(arb_t bias, const CpFiniteSolution *solution, guint node, guint choice);

/* The policy: CP_NO_INDEX at an end. */
guint cp_finite_choice(const CpFiniteSolution *solution, guint node);
/* Whether a choice is not proved worse than the best. A policy of such choices may still loop for ever where
 * it should not: see traps.h. */
gboolean cp_finite_is_tied(const CpFiniteSolution *solution, guint choice);
/* Whether the values are known to hold for this policy of tied choices too, provided that it is not trapped.
 */
gboolean cp_finite_covers(const CpFiniteSolution *solution, const guint *policy);
