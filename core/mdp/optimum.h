/* The optimal value of a finite MDP: a proved limit on it, and a policy that comes close. */
#pragma once

#include "core/mdp/quotient.h"

#define CP_FAST_PRECISION 53
/* Following the policy beats an equally good choice by this share, since that choice may never leave. */
#define CP_TIE_BREAK 1e-14

typedef struct {
    arf_t limit;      /* proved: no policy does better from the start */
    arf_t estimate;   /* the value of the policy, not proved */
    double *limits;   /* of each node; proved only at CP_FAST_PRECISION */
    double *values;   /* of each node under the policy, not proved */
    guint n_policies; /* that were evaluated */
    guint *chosen;    /* of each node, as cp_quotient_expand() gives it */
    /* These two only steer, and are relative to the value of the start. */
    double *stakes;  /* of each node, its visits times its value; 0 exactly where the policy never comes */
    double *regrets; /* of each choice, what taking it at every visit would lose, to first order */
} CpOptimum;

/* The first may be used only where every edge has odds of at least 10^-80; its hints are NULL, or a guess at
 * each node's value. NULL where the precision or the memory does not suffice, or if stopped. */
CpOptimum *cp_optimum_fast(const CpQuotient *quotient, const double *hints, const CpControl *control);
CpOptimum *cp_optimum_precise(const CpQuotient *quotient, slong precision, const CpControl *control);
/* Swaps all that only steers. */
void cp_optimum_swap_policies(CpOptimum *a, CpOptimum *b);
void cp_optimum_free(CpOptimum *optimum);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CpOptimum, cp_optimum_free)
