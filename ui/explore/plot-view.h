/* Shows a plot, with read-outs under the pointer and by the arrow keys. Its widget name is "plot". */
#pragma once

#include <adwaita.h>

#include "ui/draw/plot/plot.h"

#define CP_TYPE_PLOT_VIEW (cp_plot_view_get_type())
G_DECLARE_FINAL_TYPE(CpPlotView, cp_plot_view, CP, PLOT_VIEW, GtkDrawingArea)

CpPlotView *cp_plot_view_new(void);
/* Takes the plot over. */
void cp_plot_view_show(CpPlotView *self, CpPlot *plot);
/* Undoes zooming and panning. */
void cp_plot_view_show_all(CpPlotView *self);
const CpPlot *cp_plot_view_plot(CpPlotView *self);
CpRect cp_plot_view_area(CpPlotView *self);
/* What the read-out now says, or NULL. */
char *cp_plot_view_readout(CpPlotView *self);
