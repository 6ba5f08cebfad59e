/* Finding the point under the pointer, and what to say of it. */
#include <math.h>

#include "ui/draw/plot/frame.h"

#define MAX_READOUT_SERIES 10U

CpPoint cp_frame_locate(const CpPlot *plot, const CpPlotFrame *frame, double x, CpHeight y)
{
    const double along = cp_plot_scale_x(&frame->x, x), up = cp_plot_scale_y(&frame->y, y);
    return plot->has_bars ? (CpPoint){up, along} : (CpPoint){along, up};
}

CpPoint cp_plot_locate(const CpPlot *plot, CpRect area, const CpPlotPoint *point)
{
    const CpPlotFrame frame = cp_plot_frame(plot, area);
    return cp_frame_locate(plot, &frame, point->x, point->y);
}

CpPoint cp_plot_next_point(const CpPlot *plot, CpRect area, const CpPoint *pointer, gboolean goes_back)
{
    const CpPlotFrame frame = cp_plot_frame(plot, area);
    /* From the point that is read out, which may itself lie ahead of the pointer. */
    const CpPlotPoint *shown = pointer ? cp_frame_nearest(plot, &frame, *pointer) : NULL;
    const CpPoint from = shown     ? cp_frame_locate(plot, &frame, shown->x, shown->y)
                         : pointer ? *pointer
                                   : (CpPoint){area.x, area.y};
    CpPoint next = from;
    double least = INFINITY;
    for (guint s = 0; s < plot->series->len; s++) {
        const CpPlotSeries *series = cp_plot_series_at(plot, s);
        for (guint i = 0; i < series->points->len; i++) {
            const CpPoint at =
                cp_frame_locate(plot, &frame, cp_series_point(series, i)->x, cp_series_point(series, i)->y);
            const double ahead =
                (plot->has_bars ? at.y - from.y : at.x - from.x) * (goes_back && pointer ? -1 : 1);
            if (ahead > 0 && ahead < least && cp_rect_contains(cp_rect_grow(frame.box, 8), at)) {
                least = ahead;
                next = at;
            }
        }
    }
    return next;
}

/* The point nearest along the x axis; of several there, the nearest in height. */
const CpPlotPoint *cp_frame_nearest(const CpPlot *plot, const CpPlotFrame *frame, CpPoint pointer)
{
    const CpPlotPoint *nearest = NULL;
    double least = INFINITY;
    for (guint s = 0; s < plot->series->len && cp_rect_contains(cp_rect_grow(frame->box, 8), pointer); s++) {
        const CpPlotSeries *series = cp_plot_series_at(plot, s);
        for (guint i = 0; i < series->points->len; i++) {
            const CpPoint at =
                cp_frame_locate(plot, frame, cp_series_point(series, i)->x, cp_series_point(series, i)->y);
            const double dx = fabs(at.x - pointer.x), dy = fabs(at.y - pointer.y);
            const double distance = plot->has_bars ? dy : dx + dy * 1e-6 + (series->style == CP_SERIES_BAND);
            if (distance < least && cp_rect_contains(cp_rect_grow(frame->box, 8), at)) {
                least = distance;
                nearest = cp_series_point(series, i);
            }
        }
    }
    return nearest;
}

static void append_wrapped(GString *text, const char *note)
{
    g_auto(GStrv) words = g_strsplit(note, " ", -1);
    glong length = G_MAXINT;
    for (guint i = 0; words[i]; i++) {
        const glong word = g_utf8_strlen(words[i], -1) + 1;
        const gboolean breaks = length + word > 52;
        length = (breaks ? 0 : length) + word;
        g_string_append_printf(text, "%s%s", breaks ? "\n    " : " ", words[i]);
    }
}

char *cp_plot_readout_of(const CpPlot *plot, const CpPlotPoint *chosen)
{
    GString *text = g_string_new(chosen->name);
    for (guint s = 0, n_shown = 0; s < plot->series->len && n_shown < MAX_READOUT_SERIES; s++) {
        const CpPlotSeries *series = cp_plot_series_at(plot, s);
        for (guint i = 0; i < series->points->len; i++) {
            const CpPlotPoint *point = cp_series_point(series, i);
            if (point->x != chosen->x || !g_str_equal(point->name, chosen->name))
                continue;
            const gboolean is_band = series->style == CP_SERIES_BAND && point->note;
            g_string_append_printf(text, "\n%s: %s", series->name, is_band ? point->note : point->text);
            if (point->note && !is_band)
                append_wrapped(text, point->note);
            n_shown++;
        }
    }
    return g_string_free(text, FALSE);
}

char *cp_plot_readout(const CpPlot *plot, CpRect area, CpPoint pointer)
{
    const CpPlotFrame frame = cp_plot_frame(plot, area);
    const CpPlotPoint *point = cp_frame_nearest(plot, &frame, pointer);
    return point ? cp_plot_readout_of(plot, point) : NULL;
}
