/* The plots of plays, for the window and the command line. */
#pragma once

#include "core/explore/simulator.h"
#include "ui/draw/plot/plot.h"

/* Of the samples of cp_explore_endings(). */
CpPlot *cp_endings_plot(const GPtrArray *samples);

/* Of a GArray of CpTraceStep that is not empty. */
CpPlot *cp_trace_plot(const GArray *trace, const CpSimulator *simulator);

/* The series of a sample that cp_estimate_plot() draws as a rule. */
const char *cp_certified_series(void);
/* Of the samples of cp_explore_estimate(), and perhaps that one. */
CpPlot *cp_estimate_plot(const CpModel *model, guint64 n_plays, const GPtrArray *samples);
/* Whether that plot leaves out the confidence interval. */
gboolean cp_estimate_is_too_wide(const GPtrArray *samples);
