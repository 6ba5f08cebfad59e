/* Looks for a good strategy without proving anything, for as long as a worker's budget lasts. */
#pragma once

#include "core/synth/find/worker.h"

/* Climbs from the worker's best strategy if `from_best`, and then from random changes of it and fresh starts.
 * `whole` is from cp_family_of_class(). */
void cp_find(CpWorker *worker, const CpFamily *whole, gboolean from_best, GRand *rand);

/* Cuts a pure strategy that need not be of the class down to it, and climbs from there. */
void cp_find_near(CpWorker *worker, const CpFamily *whole, const CpStrategy *strategy, GRand *rand);

/* As cp_find(), but every other turn is spent on 2, 4, 8... intervals, where good members are easier to come
 * by. So a wide class is searched as its narrower ones would be, too. */
void cp_find_by_turn(CpWorker *worker, const CpFamily *whole, guint turn, gboolean from_best, GRand *rand);
