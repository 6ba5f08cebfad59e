/* The configurations that some starts reach, as a finite chain: cheaper than blocks where they are few, and
 * the states or the steps of wide updates are many. */
#pragma once

#include "core/arith/sparse/sparse.h"
#include "core/chain/process/process.h"

typedef struct {
    CpSparseChain chain; /* it borrows the process's probabilities */
    guint n_starts;
    guint *starts; /* nodes: [point * n_states + state] */
    GArray *first_edge, *edges;
    GPtrArray *amounts; /* of fmpq: what the nodes earn, where that depends on the counter */
} CpUnrolled;

/* From each of the states, none of them settled, at each of the rising counter values at which plays go on.
 * NULL if that makes more than `max_edges` edges, if a reset leads too far, or when stopped. */
CpUnrolled *cp_unrolled_new(const CpProcess *process, const fmpz *counters, guint n_counters,
                            const guint *states, guint n_states, double max_edges, const CpControl *control);
void cp_unrolled_free(CpUnrolled *unrolled);
