/* The plots that the window and the command line both make. */
#pragma once

#include "ui/draw/plot/plot.h"

#define CP_PLOT_DIGITS 9

/* An empty plot of the values of the question asked. */
CpPlot *cp_value_plot_new(const CpModel *model, const char *title, const char *x_label);

/* A rule at the threshold of the question asked, if it has one within the range of its values. */
void cp_plot_add_threshold(CpPlot *plot, const CpModel *model);
/* The same for a sweep, unless the threshold is written with constants and so may move with it. */
void cp_plot_add_fixed_threshold(CpPlot *plot, const CpModel *model);

/* cp_plot_add_samples() for samples in any order. */
void cp_plot_add_rising_samples(CpPlot *plot, const GPtrArray *samples);

/* Of the samples of cp_explore_curves() and of cp_explore_distribution(). */
CpPlot *cp_curves_plot(const CpModel *model, guint state, gboolean is_logarithmic, const GPtrArray *samples);
CpPlot *cp_distribution_plot(const CpModel *model, guint state, gboolean is_logarithmic,
                             const GPtrArray *samples);
