/* The families that wait to be searched. The one with the best limit comes first, which moves the proved
 * limit fastest; while memory is short the deepest does, which stops the tree from growing. */
#pragma once

#include "core/synth/prove/opening.h"

typedef struct CpFrontier CpFrontier;

CpFrontier *cp_frontier_new(const CpProblem *problem);
void cp_frontier_free(CpFrontier *frontier);

/* Takes the opening. */
void cp_frontier_add(CpFrontier *frontier, CpOpening *opening, gboolean is_short_of_memory);
/* NULL if there is none. */
CpOpening *cp_frontier_take(CpFrontier *frontier);
gsize cp_frontier_size(const CpFrontier *frontier);

/* Moves `limit` out to cover every waiting family. */
void cp_frontier_cover(arf_t limit, const CpFrontier *frontier);
