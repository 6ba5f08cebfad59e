/* Encloses the best long-run average of an end component, whose equations have no leaks. */
#pragma once

#include "core/mdp/finite/totals.h"

/* `earnings` has one for each option. `gain` then encloses both the optimum and the average of `policy`,
 * which has one closed class. `ties` has the CpTie of each option: tied are those that lose no more against
 * `bias` than `gain` is wide. */
CpIterationEnd cp_averages_solve(arb_t gain, arb_ptr bias, guint *policy, guint8 *ties,
                                 const CpBellman *bellman, const fmpq *earnings, const CpAccuracy *accuracy);
