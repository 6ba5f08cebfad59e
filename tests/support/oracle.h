/* Exact answers by unrolling the counter and solving with FLINT, sharing no code with the engine. */
#pragma once

#include "core/model/model.h"

/* What a play that climbs to `horizon` counts as, in a model with no bound. */
typedef enum {
    ORACLE_HORIZON_LOSES,
    ORACLE_HORIZON_WINS,
} OracleHorizon;

/* The probability of the objective from each configuration up to the bound: [counter * n_states + state].
 * Free it with _fmpq_vec_clear(). With no bound, the counter is cut off at `horizon`. */
fmpq *oracle_values(const CpModel *model, const CpStrategy *strategy, guint horizon, OracleHorizon beyond);

/* From the start of a model with a bound. */
void oracle_value(fmpq_t value, const CpModel *model, const CpStrategy *strategy);
