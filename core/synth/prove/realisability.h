/* The paper's realisability formulae, for other solvers. */
#pragma once

#include "core/synth/class/request.h"

/* An SMT-LIB 2 script that is satisfiable exactly when a strategy of the class meets the model's threshold.
 * It is existential under min, and under max with a bound and few supports; otherwise it is exists-forall.
 * NULL with CP_ERROR_INVALID (no threshold, a malformed class), CP_ERROR_LIMIT or CP_ERROR_STOPPED. */
char *cp_realisability_smtlib(const CpModel *model, const CpQuestion *question,
                              const CpStrategyClass *strategy_class, const CpControl *control,
                              GError **error);
