/* A bounded model in the PRISM language, with the counter as a variable: the size of the file does not depend
 * on the bound. The label "target" marks the objective, and a comment gives the property. */
#pragma once

#include "core/model/model.h"

/* Appends the MDP of a sound model, or with a strategy the DTMC under it. FALSE with CP_ERROR_INVALID if the
 * model has no bound, and with CP_ERROR_STOPPED or CP_ERROR_LIMIT. */
gboolean cp_export_prism(GString *out, const CpModel *model, const CpQuestion *question,
                         const CpStrategy *strategy, const CpControl *control, GError **error);

/* Whether the bound is within PRISM's 32-bit integers. */
gboolean cp_export_fits_prism(const CpModel *model);
