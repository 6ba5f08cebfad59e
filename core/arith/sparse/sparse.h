/* Where the plays of a finite sparse Markov chain end, by eliminating its nodes one at a time. */
#pragma once

#include "core/arith/dense/matrix.h"

typedef struct {
    guint target;            /* a node, or n_nodes + a sink */
    const fmpq *probability; /* positive; borrowed */
} CpEdge;

typedef struct {
    guint n_nodes, n_sinks;  /* the last sink also takes the plays that never end */
    const guint *first_edge; /* of each node, and one past the last */
    const CpEdge *edges;     /* two of a node may share a target */
} CpSparseChain;

/* A row of sinks for each of the `wanted` nodes. NULL if that takes more than `max_steps` multiplications, or
 * if the arithmetic fails. */
CpMatrix *cp_sparse_solve(CpArith *arith, const CpSparseChain *chain, const guint *wanted, guint n_wanted,
                          double max_steps);
