/* The reasons, from a listing. */
#pragma once

#include "core/synth/listed/extent.h"
#include "core/synth/standing/reasons.h"

/* For an average on a counter that is too long to list: takes the biases and ties of the lower reasons from a
 * model that is cut off well above them, if that has the same average. They are estimates. */
void cp_listed_estimate_biases(CpReasons *reasons, const CpModel *model, const CpQuestion *question,
                               const CpStrategy *best, const CpControl *control);

/* The extent must hold every state at the counter values. NULL with CP_ERROR_STOPPED or CP_ERROR_LIMIT. */
CpReasons *cp_listed_reasons(const CpModel *model, const CpQuestion *question, const CpExtent *extent,
                             const fmpz *counters, guint n_counters, guint digits, const CpControl *control,
                             GError **error);
