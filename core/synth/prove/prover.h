/* Branch and bound, depth first from one family, for as long as a worker's budget lasts. */
#pragma once

#include "core/synth/prove/opening.h"

/* Works on `openings` as a stack, and leaves there what it does not finish. `whole` is as for
 * cp_branch_family(). It may spend `allowance` on trying wider windows for the first family. */
void cp_prove(GPtrArray *openings, CpClosed *closed, CpWorker *worker, const CpFamily *whole,
              guint64 allowance);
