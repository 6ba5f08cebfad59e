/* Branch and bound over pure strategies on a counter that is too long for windows, with a guide for each
 * family.
 */
#pragma once

#include "core/synth/prove/opening.h"

/* As cp_prove(), for a class that does not repeat. Each guide may take `seconds`. */
void cp_prove_guided(GPtrArray *openings, CpClosed *closed, CpWorker *worker, const CpFamily *whole,
                     double seconds);
