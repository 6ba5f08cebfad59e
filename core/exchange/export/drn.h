/* A bounded model in Storm's explicit format, which lists every configuration that the questions' starts
 * reach. */
#pragma once

#include "core/model/model.h"

enum {
    CP_DRN_MAX_CONFIGURATIONS = 1000000
};

/* Appends a sound model, or with a strategy the chain under it. FALSE with CP_ERROR_INVALID if the
 * model has no bound, and with CP_ERROR_STOPPED or CP_ERROR_LIMIT. */
gboolean cp_export_drn(GString *out, const CpModel *model, const CpQuestion *question,
                       const CpStrategy *strategy, const CpControl *control, GError **error);
