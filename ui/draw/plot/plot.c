/* What a plot holds. */
#include "ui/draw/plot/plot.h"

#include <glib/gi18n.h>
#include <math.h>

#include "core/explore/labels.h"

/* A note may list a thousand cuts. */
#define MAX_NOTE_LENGTH 160

static void point_clear(gpointer data)
{
    CpPlotPoint *point = data;
    g_free(point->name);
    g_free(point->text);
    g_free(point->note);
}

static void series_free(gpointer data)
{
    CpPlotSeries *series = data;
    g_free(series->name);
    g_array_unref(series->points);
    g_free(series);
}

static void rule_clear(gpointer rule)
{
    g_free(((CpPlotRule *)rule)->label);
}

CpPlot *cp_plot_new(const char *title, const char *x_label, const char *y_label)
{
    CpPlot *plot = g_new0(CpPlot, 1);
    plot->title = g_strdup(title);
    plot->x_name = g_strdup(x_label);
    plot->window = (CpPlotWindow){0, 1};
    plot->x = (CpPlotAxis){.label = g_strdup(x_label), .low = NAN, .high = NAN};
    plot->y = (CpPlotAxis){.label = g_strdup(y_label), .low = NAN, .high = NAN};
    plot->series = g_ptr_array_new_with_free_func(series_free);
    plot->rules = g_array_new(FALSE, FALSE, sizeof(CpPlotRule));
    g_array_set_clear_func(plot->rules, rule_clear);
    return plot;
}

void cp_plot_free(CpPlot *plot)
{
    g_free(plot->title);
    g_free(plot->x_name);
    g_free(plot->x.label);
    g_free(plot->y.label);
    g_ptr_array_unref(plot->series);
    g_array_unref(plot->rules);
    g_clear_pointer(&plot->palette, cp_palette_free);
    g_free(plot);
}

CpPlotSeries *cp_plot_series(CpPlot *plot, const char *name)
{
    for (guint i = 0; i < plot->series->len; i++) {
        CpPlotSeries *series = plot->series->pdata[i];
        if (g_str_equal(series->name, name))
            return series;
    }
    CpPlotSeries *series = g_new(CpPlotSeries, 1);
    *series = (CpPlotSeries){g_strdup(name), CP_SERIES_LINE, g_array_new(FALSE, FALSE, sizeof(CpPlotPoint))};
    g_array_set_clear_func(series->points, point_clear);
    g_ptr_array_add(plot->series, series);
    return series;
}

void cp_plot_series_add(CpPlotSeries *series, const CpPlotPoint *point)
{
    g_array_append_vals(series->points, point, 1);
}

void cp_plot_add_rule(CpPlot *plot, CpHeight y, const char *label)
{
    const CpPlotRule rule = {y, g_strdup(label)};
    g_array_append_val(plot->rules, rule);
}

guint cp_plot_n_points(const CpPlot *plot)
{
    guint count = 0;
    for (guint i = 0; i < plot->series->len; i++)
        count += ((const CpPlotSeries *)plot->series->pdata[i])->points->len;
    return count;
}

CpHeight cp_height_of(double plain)
{
    return (CpHeight){plain, plain > 0 ? log10(plain) : -INFINITY};
}

CpHeight cp_height_of_value(const CpValue *value)
{
    const double plain = cp_value_double(value);
    if (cp_value_infinity(value) == 0 && !arb_is_finite(value->ball) && value->range != CP_RANGE_PROBABILITY)
        return (CpHeight){NAN, NAN};
    return (CpHeight){plain, signbit(plain) ? -INFINITY : cp_value_log10(value)};
}

static CpHeight height_of_end(const CpValue *value, void (*get_end)(arf_t, const CpValue *))
{
    cp_auto_value(end);
    end.range = value->range;
    arb_zero(end.ball);
    get_end(arb_midref(end.ball), value);
    if (arf_is_inf(arb_midref(end.ball)))
        return cp_height_of(arf_sgn(arb_midref(end.ball)) > 0 ? INFINITY : -INFINITY);
    return cp_height_of_value(&end);
}

static char *short_note(const CpSample *sample)
{
    const char *note = sample->gap ? sample->gap : sample->note;
    if (!note || g_utf8_strlen(note, -1) <= MAX_NOTE_LENGTH)
        return g_strdup(note);
    g_autofree char *start = g_utf8_substring(note, 0, MAX_NOTE_LENGTH);
    return g_strconcat(start, "…", NULL);
}

/* Values of x too close for doubles to tell apart, or too large for them, are drawn as (x - origin) / unit.
 */
static void choose_frame(fmpq_t origin, fmpq_t unit, CpPlot *plot, const fmpq *range)
{
    cp_auto_fmpq(length);
    fmpq_sub(length, range + 1, range);
    fmpq_one(unit);
    cp_auto_fmpq(scaled);
    cp_auto_fmpq(size);
    fmpq_mul_2exp(scaled, length, 20);
    fmpq_abs(size, range);
    GString *label = g_string_new(plot->x.label);
    if (fmpq_sgn(length) > 0 && fmpq_cmp(scaled, size) < 0) {
        fmpq_set(origin, range);
        g_autofree char *text = cp_fraction_label(origin);
        g_string_append_printf(label, " − %s", text);
        plot->x.is_logarithmic = FALSE;
    }
    const slong magnitude = (slong)fmpz_bits(fmpq_numref(length)) - (slong)fmpz_bits(fmpq_denref(length));
    if (ABS(magnitude) > 900) {
        fmpq_set(unit, length);
        g_autofree char *text = cp_fraction_label(unit);
        g_string_append_printf(label, _(", in units of %s"), text);
        plot->x.is_logarithmic = plot->x.is_whole = FALSE;
    }
    g_free(plot->x.label);
    plot->x.label = g_string_free(label, FALSE);
}

static double place_x(const fmpq_t x, const fmpq_t origin, const fmpq_t unit)
{
    cp_auto_fmpq(place);
    fmpq_sub(place, x, origin);
    fmpq_div(place, place, unit);
    return fmpz_bits(fmpq_numref(place)) > fmpz_bits(fmpq_denref(place)) + 1000 ? 0 : fmpq_get_d(place);
}

void cp_plot_add_samples(CpPlot *plot, const GPtrArray *samples, const fmpq *range, guint digits)
{
    cp_auto_fmpq(origin);
    cp_auto_fmpq(unit);
    fmpq_one(unit);
    plot->is_probability = plot->takes_logarithms = TRUE;
    if (range) {
        choose_frame(origin, unit, plot, range);
        plot->x.low = place_x(range, origin, unit);
        plot->x.high = place_x(range + 1, origin, unit);
    }
    for (guint i = 0; i < samples->len; i++) {
        const CpSample *sample = samples->pdata[i];
        g_autofree char *x = sample->name ? NULL : cp_fraction_text(sample->x);
        plot->has_bars = sample->name != NULL;
        const CpPlotPoint point = {
            .x = sample->name ? i : place_x(sample->x, origin, unit),
            .y = cp_height_of_value(&sample->value),
            .low = height_of_end(&sample->value, cp_value_lower),
            .high = height_of_end(&sample->value, cp_value_upper),
            .is_gap = sample->gap != NULL,
            .name = sample->name ? g_strdup(sample->name) : g_strconcat(plot->x_name, " = ", x, NULL),
            .text = sample->gap ? g_strdup(_("no value")) : cp_value_label(&sample->value, digits),
            .note = short_note(sample),
        };
        plot->is_probability &= point.is_gap || sample->value.range == CP_RANGE_PROBABILITY;
        plot->takes_logarithms &= point.is_gap || !(point.y.plain < 0);
        cp_plot_series_add(cp_plot_series(plot, sample->series), &point);
    }
}

gboolean cp_plot_wants_logarithms(const CpPlot *plot)
{
    double largest = -INFINITY, least = INFINITY;
    for (guint s = 0; s < plot->series->len; s++) {
        const GArray *points = ((const CpPlotSeries *)plot->series->pdata[s])->points;
        for (guint i = 0; i < points->len; i++) {
            const CpPlotPoint *point = &g_array_index(points, CpPlotPoint, i);
            if (point->is_gap || !isfinite(point->y.log10))
                continue;
            largest = MAX(largest, point->y.log10);
            least = MIN(least, point->y.log10);
        }
    }
    if (!plot->takes_logarithms || !isfinite(largest))
        return FALSE;
    return plot->is_probability ? largest < -4 : largest - least > 4 || fabs(largest) > 290;
}
