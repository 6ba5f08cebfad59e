#include "tests/gui/plots.h"

#include "ui/explore/page.h"
#include "ui/explore/plot-view.h"

const CpPlot *plots_await(void)
{
    GUI_WAIT(!cp_explore_page_is_busy(CP_EXPLORE_PAGE(gui_find_type(CP_TYPE_EXPLORE_PAGE))));
    gui_settle();
    return cp_plot_view_plot(CP_PLOT_VIEW(gui_find("plot")));
}

const CpPlot *plots_open(const char *title)
{
    gui_click_widget(gui_find_label("Explore"));
    gui_click_widget(gui_find_label(title));
    return plots_await();
}

const CpPlotPoint *plots_point(const CpPlot *plot, guint series, guint index)
{
    const GArray *points = ((const CpPlotSeries *)plot->series->pdata[series])->points;
    g_assert_cmpuint(index, <, points->len);
    return &g_array_index(points, CpPlotPoint, index);
}
