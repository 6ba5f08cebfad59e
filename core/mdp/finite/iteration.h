/* Policy iteration on optimality equations, in several arithmetics. Doubles and long floats prove nothing:
 * they propose, and totals.c and averages.c check. Fractions need no check. */
#pragma once

#include "core/mdp/finite/bellman.h"

typedef struct CpIterator CpIterator;
typedef struct CpTier CpTier;

typedef enum {
    CP_ITERATION_DONE,
    CP_ITERATION_IMPRECISE, /* more bits may help */
    CP_ITERATION_TOO_LARGE,
    CP_ITERATION_STOPPED,
} CpIterationEnd;

typedef enum {
    CP_TIE_NONE,    /* the option is proved worse than the best */
    CP_TIE_CLOSE,   /* it is not */
    CP_TIE_COVERED, /* and the enclosures hold for a policy that takes it */
} CpTie;

/* `constants` has one for each option and `x` one for each row; only midpoints are read and written. A policy
 * has an option for each row, and must leak from everywhere. */
typedef struct {
    CpIterator *(*create)(const CpBellman *bellman, const CpTier *tier, const CpControl *control);
    void (*destroy)(CpIterator *iterator);
    /* The values of the policy, with each constant taken by its magnitude. */
    CpIterationEnd (*measure)(arb_ptr x, CpIterator *iterator, const guint *policy, arb_srcptr constants);
    /* Improves the policy for as long as that gains more than rounding could explain. */
    CpIterationEnd (*optimise)(arb_ptr x, guint *policy, CpIterator *iterator, arb_srcptr constants);
    /* With a margin on every step, 2^margin times the rounding errors of values the size of the policy's and
     * of `x` as given. On the side 1 it optimises with the margin added; on -1 it evaluates without it. */
    CpIterationEnd (*overshoot)(arb_ptr x, guint *policy, CpIterator *iterator, arb_srcptr constants,
                                int side, slong margin);
    /* For an end component, where nothing leaks: the best average and its bias. The policy may be any, and is
     * left with one closed class, which holds the row *anchor. */
    CpIterationEnd (*average)(arb_t gain, arb_ptr x, guint *policy, guint *anchor, CpIterator *iterator,
                              arb_srcptr constants);
} CpIteratorKind;

extern const CpIteratorKind cp_iterator_fast, cp_iterator_krylov, cp_iterator_precise;

/* A way to propose. They are tried from the cheapest on, until one's proposal is proved. */
struct CpTier {
    const CpIteratorKind *kind;
    slong bits;         /* that its results are good to */
    slong extra_bits;   /* that the proof then needs, since plays may last 2^bits steps */
    gboolean is_frugal; /* it gives up where elimination fills in */
};

CpTier cp_tier_first(void);
/* Moves on to what may do better after such an end. FALSE if nothing may. */
gboolean cp_tier_advance(CpTier *tier, CpIterationEnd end, const CpBellman *bellman, slong precision);

/* `gain` is NULL for totals. Sets the CpTie of each option. FALSE, with the policy as it was, if the budget
 * runs out or the control stops. */
gboolean cp_iterate_exactly(fmpq *x, fmpq *gain, guint *policy, guint8 *ties, const CpBellman *bellman,
                            const fmpq *constants, gsize *budget, const CpControl *control);
