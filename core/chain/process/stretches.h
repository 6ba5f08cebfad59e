/* Cuts the counter values at which plays go on, wherever a partition changes and at some further cuts. */
#pragma once

#include "core/chain/process/process.h"

/* The cuts are as cp_step_cuts() gives them. An array of CpStretch, which it clears. The runs have no kernels
 * yet. NULL with CP_ERROR_LIMIT. */
GArray *cp_stretches_new(const CpModel *model, const GArray *cuts, const CpPartition *partition,
                         GError **error);
void cp_stretch_clear(CpStretch *stretch);

/* The run in which a counter value of the stretch lies. */
const CpRun *cp_stretch_run_at(const CpStretch *stretch, const fmpz_t counter);
