/* Approximate solutions of x = A x + b in doubles, for a large sparse non-negative A. Nothing here is
 * certain. */
#pragma once

#include "core/arith/number/arith.h"

/* A has no diagonal. In each row the columns before the row's own come first, up to `first_later`. */
typedef struct {
    guint size;
    const guint *first_entry, *first_later, *columns;
    const double *entries;
    guint n_layers; /* as a sparse chain has them */
    const guint *layers;
} CpIteration;

/* One Gauss-Seidel sweep forwards and one backwards, in place. */
void cp_iteration_sweep(double *x, const CpIteration *matrix, const double *b);

/* BiCGSTAB, preconditioned by those sweeps and by the layers, until the residual has shrunk by `tolerance`.
 * FALSE if it does not get there, or `arith`, which only counts the work, fails. */
gboolean cp_iteration_solve(double *x, const CpIteration *matrix, const double *b, double tolerance,
                            CpArith *arith);
