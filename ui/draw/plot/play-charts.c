#include "ui/draw/plot/play-charts.h"

#include <glib/gi18n.h>

#include "core/explore/estimate.h"
#include "core/explore/labels.h"
#include "core/explore/trace.h"
#include "ui/draw/plot/charts.h"

#define MAX_PLOTTED_STEPS 600
/* Above this, the plot shows the counter's distance from the start. */
#define LARGEST_PLAIN_COUNTER 100000

CpPlot *cp_endings_plot(const GPtrArray *samples)
{
    CpPlot *plot = cp_plot_new(_("Where plays end"), _("ending"), _("probability"));
    cp_plot_add_samples(plot, samples, NULL, CP_PLOT_DIGITS);
    return plot;
}

static void plot_step(CpPlotSeries *series, const GArray *trace, const CpSimulator *simulator, guint index,
                      double base)
{
    const CpModel *model = cp_simulator_model(simulator);
    const CpTraceStep *step = &g_array_index(trace, CpTraceStep, index);
    cp_auto_fmpz(rise);
    fmpz_sub(rise, step->counter, cp_simulator_question(simulator)->start_counter);
    const CpHeight y = cp_height_of(base + fmpz_get_d(rise));
    const CpPlotPoint point = {
        .x = index,
        .y = y,
        .low = y,
        .high = y,
        .name = g_strdup_printf(_("step %u"), index),
        .text = cp_counter_text(model, step->counter),
        .note = g_strdup_printf(_("in %s%s%s"), model->states[step->state].name,
                                step->action ? _(", after ") : "", step->action ? step->action->name : ""),
    };
    cp_plot_series_add(series, &point);
}

CpPlot *cp_trace_plot(const GArray *trace, const CpSimulator *simulator)
{
    const CpModel *model = cp_simulator_model(simulator);
    cp_auto_fmpz(start);
    cp_auto_fmpz(size);
    fmpz_add(start, model->asked->start_counter, model->counter_offset);
    fmpz_abs(size, start);
    const gboolean is_relative = fmpz_cmp_ui(size, LARGEST_PLAIN_COUNTER) > 0;
    g_autofree char *label = g_strconcat(model->counter_name, is_relative ? _(" − start") : "", NULL);
    const double base = is_relative ? 0 : fmpz_get_d(start);

    CpPlot *plot = cp_plot_new(_("One play"), _("step"), label);
    plot->x.is_whole = plot->y.is_whole = TRUE;
    plot->x.high = 10;
    plot->y.low = is_relative || fmpz_cmp_ui(model->asked->start_counter, 2) > 0
                      ? base - 2
                      : fmpz_get_d(model->counter_offset);
    plot->y.high = base + 2;
    CpPlotSeries *series = cp_plot_series(plot, model->counter_name);
    /* Doubling the stride keeps the points that are drawn from changing at every tick. */
    guint stride = 1;
    while (trace->len / stride > MAX_PLOTTED_STEPS)
        stride *= 2;
    for (guint i = 0; i + 1 < trace->len; i += stride)
        plot_step(series, trace, simulator, i, base);
    plot_step(series, trace, simulator, trace->len - 1, base);
    return plot;
}

const char *cp_certified_series(void)
{
    return _("certified value");
}

/* Plays that are cut off keep the interval wide however many there are, and its band would fill the plot. */
gboolean cp_estimate_is_too_wide(const GPtrArray *samples)
{
    for (guint i = samples->len; i-- > 0;) {
        const CpSample *sample = samples->pdata[i];
        if (g_str_equal(sample->series, CP_SERIES_INTERVAL))
            return !arb_is_finite(sample->value.ball) || (sample->value.range == CP_RANGE_PROBABILITY &&
                                                          mag_get_d(arb_radref(sample->value.ball)) > 0.25);
    }
    return TRUE;
}

CpPlot *cp_estimate_plot(const CpModel *model, guint64 n_plays, const GPtrArray *samples)
{
    CpPlot *plot = cp_value_plot_new(model, _("Simulation beside the certified value"), _("plays"));
    plot->x.is_whole = plot->x.is_logarithmic = TRUE;
    plot->x.high = (double)n_plays;
    cp_plot_series(plot, cp_estimate_series(model->asked));
    const gboolean has_band = !cp_estimate_is_too_wide(samples);
    if (has_band)
        cp_plot_series(plot, CP_SERIES_INTERVAL)->style = CP_SERIES_BAND;
    g_autoptr(GPtrArray) simulated = g_ptr_array_new();
    for (guint i = 0; i < samples->len; i++) {
        CpSample *sample = samples->pdata[i];
        if (g_str_equal(sample->series, CP_SERIES_INTERVAL) &&
            !(has_band && arb_is_finite(sample->value.ball)))
            continue;
        if (!g_str_equal(sample->series, cp_certified_series())) {
            g_ptr_array_add(simulated, sample);
            continue;
        }
        g_autofree char *value = cp_value_label(&sample->value, CP_PLOT_DIGITS);
        g_autofree char *label = g_strconcat(cp_certified_series(), " ", value, NULL);
        cp_plot_add_rule(plot, cp_height_of_value(&sample->value), label);
    }
    cp_plot_add_samples(plot, simulated, NULL, CP_PLOT_DIGITS);
    return plot;
}
