/* Where a query starts. */
#pragma once

#include "core/exchange/prism/space/space.h"

/* The configurations that a run reaches and in which the query's filter holds, or with no filter the model's
 * starts. There is at least one, unless the context fails. */
const GArray *cp_prism_filter_starts(CpPrismSpace *space, guint query);
