/* For sparse chains that elimination would fill in. It gives what cp_sparse_solve() gives. */
#pragma once

#include "core/arith/sparse/sparse.h"

/* In floats or balls, to half their precision: doubles find a solution, and balls prove how close it is. NULL
 * where doubles cannot, because a probability is below their range or plays last too long. */
CpMatrix *cp_sparse_iterate(CpArith *arith, const CpSparseChain *chain, const guint *wanted, guint n_wanted);
