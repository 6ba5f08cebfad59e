/* Where the plays of a finite sparse Markov chain end, by eliminating its nodes one at a time. Strongly
 * connected components are solved one after another, so that nothing fills in between them. */
#pragma once

#include "core/arith/dense/matrix.h"
#include "core/graph/graph.h"

typedef struct {
    guint target;            /* a node, n_nodes + a sink, or n_nodes + n_sinks + a tally */
    const fmpq *probability; /* positive; borrowed. Of a tally, what each visit gathers */
} CpEdge;

typedef struct {
    guint n_nodes, n_sinks;  /* the last sink also takes the plays that never end */
    const guint *first_edge; /* of each node, and one past the last */
    const CpEdge *edges;     /* two of a node may share a target */
    CpTallies tallies;
    /* A hint, or 0 and NULL: few layers, within each of which plays mix quickly, and that of each node. */
    guint n_layers;
    const guint *layers;
} CpSparseChain;

static inline guint cp_sparse_n_targets(const CpSparseChain *chain)
{
    return chain->n_nodes + chain->n_sinks + cp_tallies_count(&chain->tallies);
}

/* The edges between nodes. */
void cp_sparse_init_graph(CpGraph *graph, const CpSparseChain *chain);

/* A row of sinks and tallies for each of the `wanted` nodes. NULL if that takes more than `max_steps`
 * multiplications, or if the arithmetic fails. */
CpMatrix *cp_sparse_solve(CpArith *arith, const CpSparseChain *chain, const guint *wanted, guint n_wanted,
                          double max_steps);
