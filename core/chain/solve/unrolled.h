/* The configurations that some starts reach, as a finite chain: cheaper than blocks where they are few, and
 * the states or the steps of wide updates are many. */
#pragma once

#include "core/arith/sparse/sparse.h"
#include "core/chain/solve/hubs.h"

typedef struct {
    CpSparseChain chain; /* it borrows the process's probabilities */
    guint n_starts;
    guint *starts; /* nodes: [point * n_states + state] */
    GArray *first_edge, *edges;
    guint *layers;
    double span;        /* how many counter values lie from its lowest to its highest */
    GPtrArray *amounts; /* of fmpq: what the nodes earn, where that depends on the counter */
} CpUnrolled;

#define CP_ANY_RADIUS G_MAXINT64

/* NULL if that makes more than `max_edges` edges, if a reset leads too far, or when stopped. With a radius, a
 * sink before the others takes the plays that go further than that from the first counter value. */
CpUnrolled *cp_unrolled_new(const CpProcess *process, const CpStarts *starts, gint64 radius, double max_edges,
                            const CpControl *control);
/* A guess at the steps that elimination takes, if the states at each counter value end up all joined. */
double cp_unrolled_fill(const CpUnrolled *unrolled);
void cp_unrolled_free(CpUnrolled *unrolled);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CpUnrolled, cp_unrolled_free)
