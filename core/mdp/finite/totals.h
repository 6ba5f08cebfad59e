/* Encloses the solution of optimality equations in which a policy that does not leak from everywhere is
 * infinitely bad, or does not exist. */
#pragma once

#include "core/mdp/finite/iteration.h"

typedef struct {
    slong bits, precision; /* to aim for, and to work at */
    gboolean has_one_sign; /* so that no value is 0 and none is a difference */
    const CpControl *control;
} CpAccuracy;

/* `values` then enclose both the optimum and the values of `policy`, and `ties` has the CpTie of each option.
 */
CpIterationEnd cp_totals_solve(arb_ptr values, guint *policy, guint8 *ties, const CpBellman *bellman,
                               arb_srcptr constants, const CpAccuracy *accuracy);
