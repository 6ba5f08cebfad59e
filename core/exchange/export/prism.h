/* A bounded model in the PRISM language, with the counter as a variable: the size of the file does not depend
 * on the bound. The label "target" marks the goal of the question asked, and comments give the properties. */
#pragma once

#include "core/model/model.h"

/* Appends a sound model, or with a strategy the chain under it. FALSE with CP_ERROR_INVALID if the model has
 * no bound, and with CP_ERROR_STOPPED or CP_ERROR_LIMIT. */
gboolean cp_export_prism(GString *out, const CpModel *model, const CpQuestion *question,
                         const CpStrategy *strategy, const CpControl *control, GError **error);

/* The file of properties that goes with that one. */
gboolean cp_export_properties(GString *out, const CpModel *model, const CpQuestion *question,
                              const CpStrategy *strategy, const CpControl *control, GError **error);
