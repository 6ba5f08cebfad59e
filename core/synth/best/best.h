/* The best of all strategies, with any memory and any mixing, by whichever method suits the model's size. */
#pragma once

#include "core/synth/standing/reasons.h"
#include "core/synth/standing/standing.h"

/* Takes a sound model, and optimises in the question's direction. However it ends, the standing's limit is
 * sound; it may have no strategy if it was stopped. */
CpStanding *cp_best(const CpModel *model, const CpQuestion *question, const CpBestOptions *options,
                    const CpControl *control);

/* The reasons for every state at some counter values, which rise strictly and lie from 0 to the bound. They
 * are the optimum's where the model can be listed. Elsewhere they are those of `best`, and are optimal if it
 * is best everywhere. With no `best`, it searches for one first. NULL with CP_ERROR_STOPPED or
 * CP_ERROR_LIMIT. */
CpReasons *cp_best_reasons(const CpModel *model, const CpQuestion *question, const CpStrategy *best,
                           gboolean is_best_everywhere, const fmpz *counters, guint n_counters, guint digits,
                           const CpControl *control, GError **error);

/* Makes one of those reasons the optimum's, by a search from its configuration and from each that one step
 * leads to. It is left as it was if one of them is not proved, or if there are too many. */
void cp_best_prove_reason(CpReason *reason, const CpModel *model, const CpQuestion *question, guint digits,
                          const CpControl *control);
