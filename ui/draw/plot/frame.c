#include "ui/draw/plot/frame.h"

#include <math.h>

#include "core/explore/labels.h"

#define MARGIN 14.0
#define LINE_HEIGHT 18.0
#define BOTTOM_ROOM 42.0
#define BAR_PITCH 22.0
#define LARGEST_BAR_PITCH 44.0
#define LEGEND_SAMPLE 26.0
/* Lines to points that a zoom has put out of sight keep their slopes, within what Cairo can hold. */
#define MOST_OVERSHOOT 1000.0
#define LARGEST_PLAIN 1e300

static const CpTextStyle plain = {.size = CP_PLOT_TEXT_SIZE};

typedef struct {
    double low, high;
} Span;

static void include(Span *span, double number)
{
    if (fabs(number) < LARGEST_PLAIN)
        *span = (Span){MIN(span->low, number), MAX(span->high, number)};
}

/* A counter with an offset can be 0 or less, which a logarithmic axis takes in by a short linear foot. */
static double x_number(const CpPlotScale *scale, double x)
{
    if (!scale->is_logarithmic)
        return x;
    return scale->is_whole && x < 1 ? -log10(2 - x) : log10(x);
}

static double y_number(const CpPlotScale *scale, CpHeight y)
{
    return scale->is_logarithmic ? y.log10 : y.plain;
}

/* What has no place on the scale lies at one of its ends. */
static double coordinate(const CpPlotScale *scale, double number, double overshoot)
{
    const double share = isfinite(number) ? (number - scale->low) / (scale->high - scale->low) : number > 0;
    return scale->from + CLAMP(share, -overshoot, 1 + overshoot) * (scale->to - scale->from);
}

double cp_plot_scale_x(const CpPlotScale *scale, double x)
{
    return coordinate(scale, x_number(scale, x), MOST_OVERSHOOT);
}

double cp_plot_scale_y(const CpPlotScale *scale, CpHeight y)
{
    return coordinate(scale, y_number(scale, y), 0);
}

static void choose_step(CpPlotScale *scale, double spacing)
{
    const double least = (scale->high - scale->low) / MAX(fabs(scale->to - scale->from) / spacing, 2);
    const double power = pow(10, floor(log10(least)));
    scale->step = power * (least <= power ? 1 : least <= 2 * power ? 2 : least <= 5 * power ? 5 : 10);
    if (scale->is_whole || scale->is_logarithmic)
        scale->step = MAX(scale->step, 1);
}

guint cp_plot_scale_n_ticks(const CpPlotScale *scale)
{
    return (guint)(floor(scale->high / scale->step + 1e-6) - ceil(scale->low / scale->step - 1e-6) + 1);
}

char *cp_plot_scale_tick(const CpPlotScale *scale, guint tick, double *place)
{
    const double multiple = ceil(scale->low / scale->step - 1e-6) + tick;
    const double number = multiple == 0 ? 0 : multiple * scale->step;
    *place = coordinate(scale, number, 0);
    if (scale->is_logarithmic)
        return scale->is_whole && number < 0 ? g_strdup("") : cp_power_label(number);
    return cp_tick_label(number, 12);
}

/* The heights are those of the points that are `shown`, and of their neighbours. */
static void find_spans(Span *xs, Span *ys, const CpPlot *plot, const CpPlotFrame *frame, Span shown)
{
    *xs = *ys = (Span){INFINITY, -INFINITY};
    for (guint s = 0; s < plot->series->len; s++) {
        const GArray *points = ((const CpPlotSeries *)plot->series->pdata[s])->points;
        for (guint i = 0; i < points->len; i++) {
            const CpPlotPoint *point = &g_array_index(points, CpPlotPoint, i);
            include(xs, x_number(&frame->x, point->x));
            if (point->is_gap || x_number(&frame->x, point[i + 1 < points->len].x) < shown.low ||
                x_number(&frame->x, point[-(int)(i > 0)].x) > shown.high)
                continue;
            include(ys, y_number(&frame->y, point->y));
            include(ys, y_number(&frame->y, point->low));
            include(ys, y_number(&frame->y, point->high));
        }
    }
    for (guint i = 0; i < plot->rules->len; i++)
        include(ys, y_number(&frame->y, g_array_index(plot->rules, CpPlotRule, i).y));
    include(xs, x_number(&frame->x, plot->x.low));
    include(xs, x_number(&frame->x, plot->x.high));
    include(ys, y_number(&frame->y, cp_height_of(plot->y.low)));
    include(ys, y_number(&frame->y, cp_height_of(plot->y.high)));
}

/* Gives a span that is empty, or nearly a point, some length. */
static Span opened(Span span, gboolean is_whole)
{
    if (span.low > span.high)
        return (Span){0, 1};
    const double size = MAX(fabs(span.low), fabs(span.high));
    if (span.high - span.low > 1e-7 * size && span.high - span.low > 1e-300)
        return span;
    const double margin = size < 1e-290 ? 1 : MAX(size * 1e-2, is_whole ? 1 : 0);
    return (Span){span.low - margin, span.high + margin};
}

static void fit_y(CpPlotScale *scale, Span span, const CpPlot *plot, double spacing)
{
    if (scale->is_logarithmic && span.low > span.high)
        span = (Span){-1, 0};
    if (plot->has_bars && scale->is_logarithmic)
        span.low -= MAX(0.1 * (span.high - span.low), 0.3);
    else if (plot->has_bars)
        span = (Span){MIN(span.low, 0), MAX(span.high, 0)};
    else if (plot->takes_logarithms && !scale->is_logarithmic && span.low >= 0 && span.low < 0.3 * span.high)
        span.low = 0;
    span = opened(span, scale->is_whole || scale->is_logarithmic);
    if (plot->is_probability && scale->is_logarithmic)
        span.high = MIN(span.high, 0);
    else if (plot->is_probability)
        span = (Span){MAX(span.low, 0), MIN(span.high, 1)};
    scale->low = span.low;
    scale->high = span.high;
    choose_step(scale, spacing);
    scale->high = ceil(span.high / scale->step - 1e-4) * scale->step;
    scale->low = MIN(floor(span.low / scale->step + 1e-4) * scale->step, scale->high - scale->step);
}

static double widest_tick(const CpPlotScale *scale)
{
    double widest = 0, unused = 0;
    for (guint i = 0; i < cp_plot_scale_n_ticks(scale); i++) {
        g_autofree char *label = cp_plot_scale_tick(scale, i, &unused);
        widest = MAX(widest, cp_text_width(label, &plain));
    }
    return widest;
}

gboolean cp_plot_has_legend(const CpPlot *plot)
{
    return plot->series->len > (plot->is_figure ? 1 : 0);
}

double cp_plot_legend_name_room(const CpPlot *plot, CpRect area)
{
    return plot->is_figure ? area.width - 3 * MARGIN - LEGEND_SAMPLE : 180;
}

static double legend_entry_width(const CpPlot *plot, CpRect area, guint series)
{
    const char *name = ((const CpPlotSeries *)plot->series->pdata[series])->name;
    return LEGEND_SAMPLE + MIN(cp_text_width(name, &plain), cp_plot_legend_name_room(plot, area)) + 14;
}

CpRect cp_plot_legend_entry(const CpPlot *plot, CpRect area, guint series)
{
    double whole = 0;
    for (guint i = 0; i < plot->series->len; i++)
        whole += legend_entry_width(plot, area, i);
    const double right = area.x + area.width;
    const double title = cp_text_width(plot->title, &(CpTextStyle){.size = 13, .is_bold = TRUE});
    CpRect entry = {right - whole, area.y + 8, 0, LINE_HEIGHT};
    if (plot->is_figure)
        entry.x = MAX(entry.x, area.x + MARGIN);
    else if (entry.x < area.x + title + 2 * MARGIN)
        entry = (CpRect){area.x + MARGIN, entry.y + LINE_HEIGHT + 2, 0, LINE_HEIGHT};
    for (guint i = 0; i <= series; i++) {
        entry.x += entry.width;
        entry.width = legend_entry_width(plot, area, i);
        if (entry.x + entry.width > right + 1)
            entry = (CpRect){area.x + MARGIN, entry.y + LINE_HEIGHT, entry.width, LINE_HEIGHT};
    }
    return entry;
}

double cp_plot_least_height(const CpPlot *plot)
{
    return plot->has_bars ? 58 + BOTTOM_ROOM + BAR_PITCH * cp_plot_n_points(plot)
                          : 120 + floor(plot->series->len / 4.0) * LINE_HEIGHT;
}

static void frame_bars(CpPlotFrame *frame, const CpPlot *plot, CpRect area, Span ys)
{
    double names = 0, texts = 0;
    for (guint s = 0; s < plot->series->len; s++) {
        const GArray *points = ((const CpPlotSeries *)plot->series->pdata[s])->points;
        for (guint i = 0; i < MIN(points->len, 200); i++) {
            names = MAX(names, cp_text_width(g_array_index(points, CpPlotPoint, i).name, &plain));
            texts = MAX(texts, cp_text_width(g_array_index(points, CpPlotPoint, i).text, &plain));
        }
    }
    const guint count = MAX(cp_plot_n_points(plot), 1);
    frame->box.x = area.x + MARGIN + ceil(MIN(names, area.width * (plot->is_figure ? 0.42 : 0.25))) + 10;
    frame->box.width = area.x + area.width - frame->box.x - MARGIN - MAX(MIN(texts, area.width / 3) + 8, 30);
    frame->box.height = MIN(frame->box.height, LARGEST_BAR_PITCH * count);
    frame->x = (CpPlotScale){.low = -0.5,
                             .high = count - 0.5,
                             .from = frame->box.y,
                             .to = frame->box.y + frame->box.height,
                             .step = 1};
    frame->y.from = frame->box.x;
    frame->y.to = frame->box.x + frame->box.width;
    fit_y(&frame->y, ys, plot, 60);
    fit_y(&frame->y, ys, plot, MAX(widest_tick(&frame->y) + 24, 60));
}

static void choose_spans(Span *xs, Span *ys, CpPlotFrame *frame, const CpPlot *plot)
{
    Span all;
    find_spans(&all, ys, plot, frame, (Span){-INFINITY, INFINITY});
    all = opened(all, frame->x.is_whole || frame->x.is_logarithmic);
    const double length = all.high - all.low;
    *xs = (Span){all.low + plot->window.from * length, all.high - (1 - plot->window.to) * length};
    if (plot->has_bars)
        return;
    find_spans(&all, ys, plot, frame, *xs);
    /* Less than a decade would have no tick. */
    if (!frame->x.is_logarithmic || xs->high - xs->low >= 1)
        return;
    frame->x.is_logarithmic = FALSE;
    const double low = frame->x.is_whole && xs->low < 0 ? 2 - pow(10, -xs->low) : pow(10, xs->low);
    *xs = opened((Span){low, pow(10, xs->high)}, frame->x.is_whole);
}

CpPlotFrame cp_plot_frame(const CpPlot *plot, CpRect area)
{
    CpPlotFrame frame = {.x = {.is_logarithmic = plot->x.is_logarithmic, .is_whole = plot->x.is_whole},
                         .y = {.is_logarithmic = plot->y.is_logarithmic, .is_whole = plot->y.is_whole}};
    Span xs, ys;
    choose_spans(&xs, &ys, &frame, plot);
    const double legend = cp_plot_has_legend(plot) ? cp_plot_legend_entry(plot, area, plot->series->len - 1).y
                                                   : area.y + 8 - (plot->is_figure ? LINE_HEIGHT : 0);
    /* Bars have the labels of their rules above them. */
    frame.box.y = legend + LINE_HEIGHT +
                  (!plot->is_figure                         ? 12
                   : plot->has_bars && plot->rules->len > 0 ? 16
                                                            : 8);
    frame.box.height = MAX(area.y + area.height - BOTTOM_ROOM - frame.box.y, 20);
    if (plot->has_bars) {
        frame_bars(&frame, plot, area, ys);
        return frame;
    }
    frame.y.from = frame.box.y + frame.box.height;
    frame.y.to = frame.box.y;
    fit_y(&frame.y, ys, plot, 30);
    frame.box.x = area.x + MARGIN + LINE_HEIGHT + ceil(MAX(widest_tick(&frame.y), 20)) + 8;
    frame.box.width = MAX(area.x + area.width - 2 * MARGIN - frame.box.x, 20);

    frame.x.low = xs.low;
    frame.x.high = xs.high;
    frame.x.from = frame.box.x + 6;
    frame.x.to = frame.box.x + frame.box.width - 6;
    choose_step(&frame.x, 44);
    choose_step(&frame.x, MAX(widest_tick(&frame.x) + 24, 44));
    return frame;
}
