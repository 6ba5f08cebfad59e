/* Whether a strategy passes a threshold, as a formula. */
#pragma once

#include "core/decide/encode.h"

/* It is satisfiable exactly when the value lies below the threshold, or at it where that gives the same
 * verdict. With no threshold it is the equations alone. Its comments say so. The paper's questions get the
 * paper's equations, to which `substitutes` applies; for any other, the engine's own steps are written down.
 * NULL with CP_ERROR_STOPPED or CP_ERROR_LIMIT. */
CpFormula *cp_encode_verification(const CpModel *model, const CpQuestion *question,
                                  const CpStrategy *strategy, gboolean substitutes, const CpControl *control,
                                  GError **error);
