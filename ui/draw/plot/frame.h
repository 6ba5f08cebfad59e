/* Where the parts of a plot go: its scales, its ticks and its legend. */
#pragma once

#include "ui/draw/common/text.h"
#include "ui/draw/plot/plot.h"

#define CP_PLOT_TEXT_SIZE 11.5

/* From numbers, or their logarithms, to coordinates. */
typedef struct {
    gboolean is_logarithmic, is_whole;
    double low, high;
    double from, to;
    double step; /* between ticks */
} CpPlotScale;

typedef struct {
    CpRect box;
    CpPlotScale x, y; /* for bars, y runs across and x counts them downwards */
} CpPlotFrame;

CpPlotFrame cp_plot_frame(const CpPlot *plot, CpRect area);

double cp_plot_scale_x(const CpPlotScale *scale, double x);
/* On a logarithmic scale, 0 lies on the floor. */
double cp_plot_scale_y(const CpPlotScale *scale, CpHeight y);

guint cp_plot_scale_n_ticks(const CpPlotScale *scale);
/* Gives the tick's label, and sets its coordinate. */
char *cp_plot_scale_tick(const CpPlotScale *scale, guint tick, double *place);

gboolean cp_plot_has_legend(const CpPlot *plot);
/* A longer name is cut short. */
double cp_plot_legend_name_room(const CpPlot *plot, CpRect area);
/* The box of a series' entry in the legend, which starts at the top right and may take several lines. */
CpRect cp_plot_legend_entry(const CpPlot *plot, CpRect area, guint series);

static inline const CpPlotSeries *cp_plot_series_at(const CpPlot *plot, guint index)
{
    return plot->series->pdata[index];
}

static inline const CpPlotPoint *cp_series_point(const CpPlotSeries *series, guint index)
{
    return &g_array_index(series->points, CpPlotPoint, index);
}

CpPoint cp_frame_locate(const CpPlot *plot, const CpPlotFrame *frame, double x, CpHeight y);
/* NULL where the pointer is outside. */
const CpPlotPoint *cp_frame_nearest(const CpPlot *plot, const CpPlotFrame *frame, CpPoint pointer);
char *cp_plot_readout_of(const CpPlot *plot, const CpPlotPoint *chosen);
