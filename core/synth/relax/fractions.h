/* A relaxed MDP in fractions, which is how every measure but the chance of reaching a goal is solved. */
#pragma once

#include "core/mdp/finite/solve.h"
#include "core/mdp/optimum.h"
#include "core/synth/relax/relaxed-mdp.h"

/* It has the same nodes and choices. */
CpFinite *cp_relaxed_finite(const CpRelaxedMdp *relaxed);

/* Solves that MDP, with `bits` and `exact_work` as in CpFiniteGoal. `value` gets the optimum from the start.
 * The result's `estimate` is the other end of that, and all its `limits` are proved. None of this holds if
 * the prices are unbounded. NULL if stopped, or if it takes too long. */
CpOptimum *cp_relaxed_optimum(CpValue *value, const CpRelaxedMdp *relaxed, const CpFinite *finite, slong bits,
                              gsize exact_work);
