#include "ui/draw/strip/counter-axis.h"

#include <math.h>

#include "core/explore/curve.h"
#include "core/explore/labels.h"

#define TAIL_WIDTH 40.0
#define TIGHT_SPAN 20.0
#define ROOMY_SPAN 76.0
#define SAMPLE_SPACING 7.0
/* So many intervals of the repeats get room of their own. */
#define MAX_REPEAT_KNOTS 8U

static const fmpz *knot(const CpCounterAxis *axis, guint index)
{
    return &g_array_index(axis->knots, fmpz, index);
}

static guint n_spans(const CpCounterAxis *axis)
{
    return axis->knots->len - 1;
}

const fmpz *cp_counter_axis_extent(const CpCounterAxis *axis)
{
    return knot(axis, n_spans(axis));
}

/* What a logarithmic span measures its distances in. */
static double span_unit(const CpCounterAxis *axis, guint span)
{
    return MAX(fmpz_get_d(knot(axis, span)), 1);
}

/* How far a position lies into a span. Taking the difference first keeps 10^18 apart from 10^18 + 1. */
static double measure(const CpCounterAxis *axis, guint span, const fmpz_t position)
{
    cp_auto_fmpz(difference);
    fmpz_sub(difference, position, knot(axis, span));
    const double distance = fmpz_get_d(difference);
    return axis->is_logarithmic ? log1p(distance / span_unit(axis, span)) : distance;
}

static double span_measure(const CpCounterAxis *axis, guint span)
{
    return measure(axis, span, knot(axis, span + 1));
}

static GArray *knots_of(const CpPartition *partition, const fmpz_t extent)
{
    GArray *knots = cp_counters_new();
    for (guint i = 0; i < partition->n_intervals && fmpz_cmp(partition->starts + i, extent) < 0; i++)
        cp_counters_add(knots, partition->starts + i);
    if (partition->repeats) {
        cp_auto_fmpz(period);
        cp_auto_fmpz(position);
        cp_partition_period(period, partition);
        const guint count = partition->n_intervals - partition->repeat_index;
        for (guint i = 0; i <= MIN(2 * count, MAX_REPEAT_KNOTS); i++) {
            fmpz_mul_ui(position, period, 1 + i / count);
            fmpz_add(position, position, partition->starts + partition->repeat_index + i % count);
            if (fmpz_cmp(position, extent) < 0)
                cp_counters_add(knots, position);
        }
    }
    cp_counters_add(knots, extent);
    return knots;
}

/* Gives each span the larger of `least` and its share of what the spans held at `least` leave. */
static void share_out(CpCounterAxis *axis, double width)
{
    const guint count = n_spans(axis);
    const double least = CLAMP(0.7 * width / count, TIGHT_SPAN, ROOMY_SPAN);
    g_autofree double *measures = g_new(double, count);
    for (guint i = 0; i < count; i++)
        measures[i] = span_measure(axis, i);
    width = MAX(width, least * count + (least > TIGHT_SPAN ? 0 : 3 * ROOMY_SPAN));

    double unit = INFINITY;
    for (gboolean settled = FALSE; !settled;) {
        double left = width, total = 0;
        for (guint i = 0; i < count; i++) {
            if (measures[i] * unit < least)
                left -= least;
            else
                total += measures[i];
        }
        settled = total == 0 || left / total >= unit;
        unit = settled ? unit : left / total;
    }
    axis->xs = g_new0(double, count + 1);
    for (guint i = 0; i < count; i++)
        axis->xs[i + 1] = axis->xs[i] + MAX(least, measures[i] * unit);
}

CpCounterAxis *cp_counter_axis_new(const CpModel *model, const CpPartition *partition, CpScale scale,
                                   double width)
{
    CpCounterAxis *axis = g_rc_box_new0(CpCounterAxis);
    cp_auto_fmpz(extent);
    cp_counter_extent(extent, model, model->asked, partition);
    if (model->is_bounded && model->bound_stays && fmpz_equal(extent, model->bound))
        fmpz_add_ui(extent, extent, 1);
    fmpz_init_set(axis->offset, model->counter_offset);
    axis->is_open = !model->is_bounded;
    axis->is_logarithmic = scale == CP_SCALE_AUTOMATIC
                               ? cp_counters_need_logarithms(model, model->asked, partition)
                               : scale == CP_SCALE_LOGARITHMIC;
    axis->knots = knots_of(partition, extent);
    const double tail = axis->is_open ? TAIL_WIDTH : 0;
    share_out(axis, MAX(width - tail, ROOMY_SPAN));
    axis->width = axis->xs[n_spans(axis)] + tail;
    return axis;
}

CpCounterAxis *cp_counter_axis_ref(CpCounterAxis *axis)
{
    return g_rc_box_acquire(axis);
}

static void axis_clear(gpointer data)
{
    CpCounterAxis *axis = data;
    g_array_unref(axis->knots);
    g_free(axis->xs);
    fmpz_clear(axis->offset);
}

void cp_counter_axis_unref(CpCounterAxis *axis)
{
    g_rc_box_release_full(axis, axis_clear);
}

double cp_counter_axis_position_x(const CpCounterAxis *axis, const fmpz_t position)
{
    if (fmpz_cmp(position, knot(axis, 0)) <= 0)
        return 0;
    if (fmpz_cmp(position, cp_counter_axis_extent(axis)) >= 0)
        return axis->xs[n_spans(axis)];
    guint span = 0;
    for (guint above = n_spans(axis); above - span > 1;) {
        const guint middle = (span + above) / 2;
        if (fmpz_cmp(knot(axis, middle), position) <= 0)
            span = middle;
        else
            above = middle;
    }
    const double share = measure(axis, span, position) / span_measure(axis, span);
    return axis->xs[span] + share * (axis->xs[span + 1] - axis->xs[span]);
}

double cp_counter_axis_value_x(const CpCounterAxis *axis, const fmpz_t value)
{
    cp_auto_fmpz(next);
    fmpz_add_ui(next, value, 1);
    return (cp_counter_axis_position_x(axis, value) + cp_counter_axis_position_x(axis, next)) / 2;
}

static void position_at(fmpz_t position, const CpCounterAxis *axis, double x, double (*to_whole)(double))
{
    guint span = 0;
    while (span + 1 < n_spans(axis) && axis->xs[span + 1] <= x)
        span++;
    const double share = (x - axis->xs[span]) / (axis->xs[span + 1] - axis->xs[span]);
    if (share >= 1) {
        fmpz_set(position, knot(axis, span + 1));
        return;
    }
    const double into = MAX(share, 0) * span_measure(axis, span);
    fmpz_set_d(position, to_whole(axis->is_logarithmic ? expm1(into) * span_unit(axis, span) : into));
    fmpz_add(position, position, knot(axis, span));
}

void cp_counter_axis_snap(fmpz_t position, const CpCounterAxis *axis, double x, double reach)
{
    cp_auto_fmpz(low);
    cp_auto_fmpz(high);
    position_at(low, axis, x - reach, ceil);
    position_at(high, axis, x + reach, floor);
    if (fmpz_cmp(low, high) >= 0) {
        position_at(position, axis, x, round);
        return;
    }
    fmpz_add(low, low, axis->offset);
    fmpz_add(high, high, axis->offset);
    cp_roundest_between(position, low, high);
    fmpz_sub(position, position, axis->offset);
}

static void add_tick(GArray *ticks, const CpCounterAxis *axis, guint span, const fmpz_t shown)
{
    cp_auto_fmpz(value);
    fmpz_sub(value, shown, axis->offset);
    if (fmpz_cmp(value, knot(axis, span)) >= 0 && fmpz_cmp(value, knot(axis, span + 1)) < 0)
        cp_counters_add(ticks, value);
}

static void add_even_ticks(GArray *ticks, const CpCounterAxis *axis, guint span)
{
    cp_auto_fmpz(length);
    cp_auto_fmpz(step);
    cp_auto_fmpz(shown);
    cp_auto_fmpz(end);
    fmpz_sub(length, knot(axis, span + 1), knot(axis, span));
    fmpz_add(end, knot(axis, span + 1), axis->offset);
    const double spacing = 10 + 8.0 * (double)MIN(fmpz_sizeinbase(end, 10), 8);
    const double least = fmpz_get_d(length) * spacing / (axis->xs[span + 1] - axis->xs[span]);
    fmpz_one(step);
    for (guint i = 0; fmpz_get_d(step) < least && !fmpz_is_one(length); i++) {
        fmpz_mul_ui(step, step, i % 3 == 1 ? 5 : 4);
        fmpz_fdiv_q_ui(step, step, 2);
    }
    fmpz_add(shown, knot(axis, span), axis->offset);
    fmpz_cdiv_q(shown, shown, step);
    for (fmpz_mul(shown, shown, step); fmpz_cmp(shown, end) < 0; fmpz_add(shown, shown, step))
        add_tick(ticks, axis, span, shown);
}

static void add_decade_ticks(GArray *ticks, const CpCounterAxis *axis, guint span)
{
    const double decade = (axis->xs[span + 1] - axis->xs[span]) * G_LN10 / span_measure(axis, span);
    const guint stride = (guint)ceil(42 / decade);
    cp_auto_fmpz(power);
    cp_auto_fmpz(shown);
    add_tick(ticks, axis, span, power);
    fmpz_one(power);
    for (guint exponent = 0; fmpz_cmp(power, knot(axis, span + 1)) <= 0; exponent++) {
        if (exponent % stride == 0)
            add_tick(ticks, axis, span, power);
        for (ulong factor = 2; factor <= 5 && decade > 160; factor += 3) {
            fmpz_mul_ui(shown, power, factor);
            add_tick(ticks, axis, span, shown);
        }
        fmpz_mul_ui(power, power, 10);
    }
}

GArray *cp_counter_axis_ticks(const CpCounterAxis *axis, double left, double right)
{
    GArray *ticks = cp_counters_new();
    for (guint span = 0; span < n_spans(axis); span++) {
        if (axis->xs[span + 1] < left || axis->xs[span] > right)
            continue;
        if (axis->is_logarithmic && span_measure(axis, span) > G_LN10)
            add_decade_ticks(ticks, axis, span);
        else
            add_even_ticks(ticks, axis, span);
    }
    return ticks;
}

GArray *cp_counter_axis_samples(const CpCounterAxis *axis, double left, double right)
{
    GArray *samples = cp_counters_new();
    cp_auto_fmpz(value);
    for (guint i = 0; i <= n_spans(axis); i++) {
        if ((i < n_spans(axis) && axis->xs[i + 1] < left) || (i > 0 && axis->xs[i - 1] > right))
            continue;
        fmpz_sub_ui(value, knot(axis, i), 1);
        if (i > 0)
            cp_counters_add(samples, value);
        if (i < n_spans(axis))
            cp_counters_add(samples, knot(axis, i));
    }
    for (int i = (int)(left / SAMPLE_SPACING); i <= (int)(right / SAMPLE_SPACING) + 1; i++) {
        cp_counter_axis_snap(value, axis, i * SAMPLE_SPACING, SAMPLE_SPACING / 3);
        if (fmpz_cmp(value, cp_counter_axis_extent(axis)) < 0)
            cp_counters_add(samples, value);
    }
    cp_counters_sort(samples);
    return samples;
}
