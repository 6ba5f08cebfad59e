/* The plots that weigh choices, for the window and the command line. */
#pragma once

#include "core/explore/why.h"
#include "ui/draw/plot/plot.h"

/* Translated. */
const char *cp_why_view_title(CpWhyView view);
/* The view that is drawn when `why` is asked for: an average has only estimates of shortfalls. */
CpWhyView cp_why_view_drawn(const CpModel *model, const CpWhy *why);

/* Of the samples of cp_explore_why(), cp_explore_alternatives() and cp_explore_intervals(). */
CpPlot *cp_why_plot(const CpModel *model, const CpWhy *why, const GPtrArray *samples);
CpPlot *cp_alternatives_plot(const CpModel *model, const char *title, guint n_actions,
                             const GPtrArray *samples);
CpPlot *cp_intervals_plot(const CpModel *model, guint64 max_intervals, const GPtrArray *samples);

/* `range` is the interval's label. */
char *cp_alternatives_title(const CpModel *model, const char *state, const char *range);
