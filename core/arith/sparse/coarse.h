/* Sweeps spread an error only a few steps, so they are slow along the counter. Lumping the unknowns by layers
 * gives a small system that removes such errors at once. It only steers. */
#pragma once

#include "core/arith/sparse/krylov.h"

typedef struct CpCoarse CpCoarse;

/* NULL where the matrix has no layers, or the small system is singular. */
CpCoarse *cp_coarse_new(const CpIteration *matrix);
void cp_coarse_free(CpCoarse *coarse);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CpCoarse, cp_coarse_free)

/* By layer, a y for which (I - A) y is about v, and that less (I - A) y. */
const double *cp_coarse_solve(CpCoarse *coarse, double *rest, const double *v);
