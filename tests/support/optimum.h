/* The best of all strategies by policy iteration in fractions, sharing no code with the solvers. */
#pragma once

#include "tests/support/oracle.h"

/* A pure strategy, with a row for each counter value, that is best from every configuration of a small model
 * with a bound. */
CpStrategy *oracle_best_strategy(const CpModel *model, const CpQuestion *question);
/* Its values. */
OracleAnswers *oracle_optimum(const CpModel *model, const CpQuestion *question);
