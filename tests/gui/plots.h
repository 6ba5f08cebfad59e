/* The plots of the Explore view. One lasts until the page shows another. */
#pragma once

#include "tests/gui/harness.h"
#include "ui/draw/plot/plot.h"

/* That of the page in sight, once it is complete. */
const CpPlot *plots_await(void);
/* Clicks its way to the page first. */
const CpPlot *plots_open(const char *title);

const CpPlotPoint *plots_point(const CpPlot *plot, guint series, guint index);
