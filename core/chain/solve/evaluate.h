/* Certified values under a strategy. Every function takes a sound model and a strategy that fits it.
 *
 * Each raises its precision until the digits asked for are certain. On FALSE (CP_ERROR_STOPPED or
 * CP_ERROR_LIMIT) the outputs still enclose the truth, only less tightly. Zeros, certainties and infinities
 * are exact. */
#pragma once

#include "core/base/control.h"
#include "core/base/value.h"
#include "core/model/model.h"

/* The value of the question from its start. */
gboolean cp_evaluate(CpValue *value, const CpModel *model, const CpQuestion *question,
                     const CpStrategy *strategy, guint digits, const CpControl *control, GError **error);

/* The same from every state at each of some counter values, which rise strictly and may include 0 and the
 * bound: values[point * model->n_states + state]. Far cheaper than a call for each. */
gboolean cp_evaluate_at(CpValue *values, const CpModel *model, const CpQuestion *question,
                        const CpStrategy *strategy, const fmpz *counters, guint n_counters, guint digits,
                        const CpControl *control, GError **error);

/* Where plays from the start end, whatever the question: endings[state] at 0, endings[n_states + state] at
 * the bound, and endings[2 * n_states] never. */
gboolean cp_evaluate_endings(CpValue *endings, const CpModel *model, const CpQuestion *question,
                             const CpStrategy *strategy, guint digits, const CpControl *control,
                             GError **error);

/* Which cells a play from the start can use before its outcome is settled:
 * reached[interval * model->n_states + state]. */
gboolean cp_evaluate_reached(gboolean *reached, const CpModel *model, const CpQuestion *question,
                             const CpStrategy *strategy, const CpControl *control, GError **error);
