/* Looks for a good strategy without proving anything, for as long as a worker's budget lasts. */
#pragma once

#include "core/synth/find/worker.h"

/* Climbs from the worker's best strategy if `from_best`, and then from random changes of it and fresh starts.
 * `whole` is the family of the class, with the most intervals. */
void cp_find(CpWorker *worker, const CpFamily *whole, gboolean from_best, GRand *rand);

/* Cuts a pure strategy that need not be of the class down to it, and climbs from there. */
void cp_find_near(CpWorker *worker, const CpFamily *whole, const CpStrategy *strategy, GRand *rand);
