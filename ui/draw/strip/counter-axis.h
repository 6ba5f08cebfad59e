/* The strip's ruler: counter values to x and back. Each interval gets room in proportion to its length, or to
 * the logarithm of it, but never less than can be seen and clicked.
 *
 * The value n takes the room between the positions n and n + 1, and a cut lies at a position. */
#pragma once

#include "core/model/model.h"

typedef enum {
    CP_SCALE_AUTOMATIC,
    CP_SCALE_LINEAR,
    CP_SCALE_LOGARITHMIC,
} CpScale;

typedef struct {
    gboolean is_logarithmic;
    gboolean is_open; /* a tail after the last knot stands for all larger values */
    GArray *knots;    /* of fmpz: rising positions, from 1 to the extent */
    double *xs;       /* of the knots, from 0 */
    double width;     /* with the tail; more than was asked for where the intervals need it */
    fmpz_t offset;    /* the counter's: numbers are round as they are shown */
} CpCounterAxis;

/* It never changes. */
CpCounterAxis *cp_counter_axis_new(const CpModel *model, const CpPartition *partition, CpScale scale,
                                   double width);
CpCounterAxis *cp_counter_axis_ref(CpCounterAxis *axis);
void cp_counter_axis_unref(CpCounterAxis *axis);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CpCounterAxis, cp_counter_axis_unref)

const fmpz *cp_counter_axis_extent(const CpCounterAxis *axis);
double cp_counter_axis_position_x(const CpCounterAxis *axis, const fmpz_t position);
/* The middle of the value's room. */
double cp_counter_axis_value_x(const CpCounterAxis *axis, const fmpz_t value);

/* The position nearest to x or, where several are within reach, the roundest of them. */
void cp_counter_axis_snap(fmpz_t position, const CpCounterAxis *axis, double x, double reach);

/* Both give rising counter values, as cp_counters_new() holds them: round ones to label, and enough to draw a
 * curve through, between two values of x. */
GArray *cp_counter_axis_ticks(const CpCounterAxis *axis, double left, double right);
GArray *cp_counter_axis_samples(const CpCounterAxis *axis, double left, double right);
