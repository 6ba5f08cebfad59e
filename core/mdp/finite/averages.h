/* Encloses the best long-run average of an end component, whose equations have no leaks. */
#pragma once

#include "core/mdp/finite/totals.h"

/* `earnings` has one for each option. `gain` then encloses both the optimum and the average of `policy`,
 * which has one closed class. `is_tied` marks the options that lose no more against `bias` than `gain` is
 * wide. */
CpIterationEnd cp_averages_solve(arb_t gain, arb_ptr bias, guint *policy, guint8 *is_tied,
                                 const CpBellman *bellman, const fmpq *earnings, const CpAccuracy *accuracy);
