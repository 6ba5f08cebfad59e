/* What the graph of a sparse chain says. */
#pragma once

#include "core/arith/sparse/sparse.h"

/* What cp_sparse_solve() gives in Booleans, by searching. Of an average it marks only the rates. */
CpMatrix *cp_sparse_reach(CpArith *booleans, const CpSparseChain *chain, const guint *wanted, guint n_wanted);

/* The classes of nodes that are never left: an array with a node of each. Sets class_of[node], or
 * CP_NO_INDEX. */
GArray *cp_sparse_closed_classes(guint *class_of, const CpSparseChain *chain);
