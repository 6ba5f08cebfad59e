/* The value of a strategy against the starting counter. */
#pragma once

#include "core/base/control.h"
#include "core/base/value.h"
#include "core/model/model.h"

/* Where the interesting counter values end: the bound, else a round number well past the start, the guards,
 * the resets, the question's ranges and the partition's cuts. */
void cp_counter_extent(fmpz_t extent, const CpModel *model, const CpQuestion *question,
                       const CpPartition *partition);
/* Whether a linear axis would squeeze the start or the first cut against its low end. */
gboolean cp_counters_need_logarithms(const CpModel *model, const CpQuestion *question,
                                     const CpPartition *partition);

/* Adds up to `count` round values from 1 to below the extent, spaced evenly or by equal factors. */
void cp_counters_spread(GArray *counters, const fmpz_t extent, guint count, gboolean is_logarithmic);

typedef struct {
    CpModel *model;
    GArray *counters;
    CpValue *values; /* [point * model->n_states + state] */
} CpValueCurve;

/* Keeps a reference to the counters, which rise strictly. */
CpValueCurve *cp_value_curve_new(const CpModel *model, const CpQuestion *question, const CpStrategy *strategy,
                                 GArray *counters, guint digits, const CpControl *control, GError **error);
void cp_value_curve_free(CpValueCurve *curve);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CpValueCurve, cp_value_curve_free)

const CpValue *cp_value_curve_at(const CpValueCurve *curve, guint point, guint state);
