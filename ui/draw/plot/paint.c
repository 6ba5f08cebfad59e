/* Painting a plot, and reading it under the pointer. */
#include "ui/draw/plot/frame.h"

#include <math.h>

/* Sparser lines get a mark at each point. */
#define MARKED_SPACING 9.0
#define MAX_READOUT_SERIES 10U

typedef struct {
    const CpPlot *plot;
    CpPlotFrame frame;
    cairo_t *cr;
    const CpTheme *theme;
} Painter;

static const CpPlotSeries *series_at(const CpPlot *plot, guint index)
{
    return plot->series->pdata[index];
}

static const CpPlotPoint *point_at(const CpPlotSeries *series, guint index)
{
    return &g_array_index(series->points, CpPlotPoint, index);
}

static CpColour series_colour(const Painter *painter, guint series)
{
    const gboolean is_band = series_at(painter->plot, series)->style == CP_SERIES_BAND;
    const CpColour colour = painter->theme->series[(series - (is_band && series > 0)) % CP_THEME_N_SERIES];
    return is_band ? cp_colour_alpha(colour, 0.2) : colour;
}

static CpPoint locate(const CpPlot *plot, const CpPlotFrame *frame, double x, CpHeight y)
{
    const double along = cp_plot_scale_x(&frame->x, x), up = cp_plot_scale_y(&frame->y, y);
    return plot->has_bars ? (CpPoint){up, along} : (CpPoint){along, up};
}

CpPoint cp_plot_locate(const CpPlot *plot, CpRect area, const CpPlotPoint *point)
{
    const CpPlotFrame frame = cp_plot_frame(plot, area);
    return locate(plot, &frame, point->x, point->y);
}

CpPoint cp_plot_next_point(const CpPlot *plot, CpRect area, const CpPoint *pointer, gboolean goes_back)
{
    const CpPlotFrame frame = cp_plot_frame(plot, area);
    const CpPoint from = pointer ? *pointer : (CpPoint){area.x, area.y};
    CpPoint next = from;
    double least = INFINITY;
    for (guint s = 0; s < plot->series->len; s++) {
        const CpPlotSeries *series = series_at(plot, s);
        for (guint i = 0; i < series->points->len; i++) {
            const CpPoint at = locate(plot, &frame, point_at(series, i)->x, point_at(series, i)->y);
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

static void label(const Painter *painter, const char *text, CpPoint at, CpAnchor anchor, CpColour colour,
                  double max_width)
{
    cp_text_paint(painter->cr, text, at,
                  &(CpTextStyle){
                      .size = CP_PLOT_TEXT_SIZE, .colour = colour, .anchor = anchor, .max_width = max_width});
}

static void paint_ticks(const Painter *painter, const CpPlotScale *scale, gboolean runs_across,
                        const char *name)
{
    cairo_t *cr = painter->cr;
    const CpRect box = painter->frame.box;
    const CpColour muted = painter->theme->muted;
    for (guint i = 0; i < cp_plot_scale_n_ticks(scale); i++) {
        double at = 0;
        g_autofree char *text = cp_plot_scale_tick(scale, i, &at);
        cp_colour_use(cr, cp_colour_alpha(painter->theme->faint, 0.7));
        if (runs_across)
            cairo_rectangle(cr, floor(at), box.y, 1, box.height + 4);
        else
            cairo_rectangle(cr, box.x - 4, floor(at), box.width + 4, 1);
        cairo_fill(cr);
        if (runs_across)
            label(painter, text, (CpPoint){at, box.y + box.height + 5}, CP_ANCHOR_TOP, muted, 0);
        else
            label(painter, text, (CpPoint){box.x - 8, at}, CP_ANCHOR_RIGHT, muted, 0);
    }
    if (runs_across)
        label(painter, name, (CpPoint){cp_rect_centre(box).x, box.y + box.height + 22}, CP_ANCHOR_TOP, muted,
              box.width);
}

/* Dashes tell lines apart where colours do not. */
static void stroke_series(const Painter *painter, guint series)
{
    static const double dashes[][4] = {{0}, {7, 4, 7, 4}, {2, 3, 2, 3}, {9, 3, 2, 3}};
    cp_colour_use(painter->cr, series_colour(painter, series));
    cairo_set_dash(painter->cr, dashes[series % 4], series % 4 == 0 ? 0 : 4, 0);
    cairo_set_line_width(painter->cr, series_at(painter->plot, series)->points->len > 300 ? 1.2 : 2);
    cairo_set_line_join(painter->cr, CAIRO_LINE_JOIN_ROUND);
    cairo_stroke(painter->cr);
    cairo_set_dash(painter->cr, NULL, 0, 0);
}

static void paint_legend(const Painter *painter, CpRect area)
{
    const CpPlot *plot = painter->plot;
    cairo_t *cr = painter->cr;
    for (guint s = 0; s < plot->series->len; s++) {
        const CpRect entry = cp_plot_legend_entry(plot, area, s);
        const double y = round(cp_rect_centre(entry).y);
        if (plot->has_bars || series_at(plot, s)->style == CP_SERIES_BAND) {
            cp_path_rounded(cr, (CpRect){entry.x + 6, y - 5, 14, 10}, 2);
            cp_colour_use(cr, series_colour(painter, s));
            cairo_fill(cr);
        } else if (series_at(plot, s)->style == CP_SERIES_DOTS) {
            cp_path_circle(cr, (CpPoint){entry.x + 13, y}, 2.75);
            cp_colour_use(cr, series_colour(painter, s));
            cairo_fill(cr);
        } else {
            cairo_move_to(cr, entry.x, y);
            cairo_rel_line_to(cr, 20, 0);
            stroke_series(painter, s);
        }
        label(painter, series_at(plot, s)->name, (CpPoint){entry.x + 26, y}, CP_ANCHOR_LEFT,
              painter->theme->ink, 181);
    }
}

static void paint_bars(const Painter *painter, guint s, CpRect area)
{
    const CpPlotSeries *series = series_at(painter->plot, s);
    const CpRect box = painter->frame.box;
    const double thickness = 0.68 * box.height / cp_plot_n_points(painter->plot);
    double left = 0, top = 0, right = 0, bottom = 0;
    cairo_clip_extents(painter->cr, &left, &top, &right, &bottom);
    for (guint i = 0; i < series->points->len; i++) {
        const CpPlotPoint *point = point_at(series, i);
        CpPoint end = locate(painter->plot, &painter->frame, point->x, point->y);
        if (end.y < top - thickness || end.y > bottom + thickness)
            continue;
        const double foot = cp_plot_scale_y(&painter->frame.y, cp_height_of(0));
        end.x = point->is_gap || isnan(point->y.plain) ? foot : end.x;
        cp_colour_use(painter->cr, series_colour(painter, s));
        cairo_rectangle(painter->cr, foot, round(end.y - thickness / 2), end.x - foot, round(thickness));
        cairo_fill(painter->cr);
        end.x = MAX(end.x, foot);
        const CpColour ink = painter->theme->ink;
        label(painter, point->name, (CpPoint){box.x - 8, end.y}, CP_ANCHOR_RIGHT, ink, box.x - area.x - 12);
        label(painter, point->text, (CpPoint){end.x + 6, end.y}, CP_ANCHOR_LEFT, ink,
              area.x + area.width - end.x - 8);
    }
}

static void paint_band(const Painter *painter, guint s)
{
    const CpPlotSeries *series = series_at(painter->plot, s);
    const guint count = series->points->len;
    for (guint i = 0; i < 2 * count; i++) {
        const CpPlotPoint *point = point_at(series, i < count ? i : 2 * count - 1 - i);
        const CpPoint at =
            locate(painter->plot, &painter->frame, point->x, i < count ? point->low : point->high);
        cairo_line_to(painter->cr, at.x, at.y);
    }
    cp_colour_use(painter->cr, series_colour(painter, s));
    cairo_fill(painter->cr);
}

/* A gap is a shaded column, out to halfway to its neighbours, with a cross at its foot. */
static void paint_gap(const Painter *painter, const CpPlotSeries *series, guint index)
{
    cairo_t *cr = painter->cr;
    const CpRect box = painter->frame.box;
    const CpPlotScale *scale = &painter->frame.x;
    const double x = cp_plot_scale_x(scale, point_at(series, index)->x);
    const double left = index > 0 ? (x + cp_plot_scale_x(scale, point_at(series, index - 1)->x)) / 2 : x - 6;
    const double right = index + 1 < series->points->len
                             ? (x + cp_plot_scale_x(scale, point_at(series, index + 1)->x)) / 2
                             : x + 6;
    cp_colour_use(cr, cp_colour_alpha(painter->theme->error, 0.08));
    cairo_rectangle(cr, round(left), box.y, round(right) - round(left), box.height);
    cairo_fill(cr);
    for (int sign = -1; sign <= 1; sign += 2) {
        cairo_move_to(cr, x - 3, box.y + box.height - 8 - 3 * sign);
        cairo_rel_line_to(cr, 6, 6 * sign);
    }
    cp_colour_use(cr, painter->theme->error);
    cairo_set_line_width(cr, 1.5);
    cairo_stroke(cr);
}

static gboolean is_on_line(const Painter *painter, const CpPlotSeries *series, guint index)
{
    return index < series->points->len && !point_at(series, index)->is_gap &&
           isfinite(painter->frame.y.is_logarithmic ? point_at(series, index)->y.log10
                                                    : point_at(series, index)->y.plain);
}

/* A dot; a ring for 0 on a logarithmic scale; an arrowhead for infinity; and a bar for an enclosure that is
 * wide enough to see. */
static void paint_mark(const Painter *painter, guint s, guint index, gboolean is_sparse)
{
    cairo_t *cr = painter->cr;
    const CpPlotSeries *series = series_at(painter->plot, s);
    const CpPlotPoint *point = point_at(series, index);
    const CpPoint at = locate(painter->plot, &painter->frame, point->x, point->y);
    const double low = cp_plot_scale_y(&painter->frame.y, point->low);
    const double high = cp_plot_scale_y(&painter->frame.y, point->high);
    cp_colour_use(cr, series_colour(painter, s));
    if (low - high > 2) {
        cairo_rectangle(cr, at.x - 0.75, high, 1.5, low - high);
        cairo_fill(cr);
    }
    if (isinf(point->y.plain) && (!painter->frame.y.is_logarithmic || point->y.log10 == INFINITY)) {
        const double up = point->y.plain > 0 ? -1 : 1;
        cairo_move_to(cr, at.x - 3.5, at.y);
        cairo_line_to(cr, at.x, at.y + 7 * up);
        cairo_line_to(cr, at.x + 3.5, at.y);
        cairo_fill(cr);
    } else if (!is_on_line(painter, series, index)) {
        cp_path_circle(cr, at, 2.5);
        cairo_set_line_width(cr, 1);
        cairo_stroke(cr);
    } else if (is_sparse ||
               !(is_on_line(painter, series, index - 1) || is_on_line(painter, series, index + 1))) {
        cp_path_circle(cr, at, 2.75);
        cairo_fill(cr);
    }
}

static void paint_line(const Painter *painter, guint s)
{
    const CpPlotSeries *series = series_at(painter->plot, s);
    for (guint i = 0; i < series->points->len; i++) {
        const CpPoint at =
            locate(painter->plot, &painter->frame, point_at(series, i)->x, point_at(series, i)->y);
        if (is_on_line(painter, series, i) && series->style != CP_SERIES_DOTS)
            cairo_line_to(painter->cr, at.x, at.y);
        else
            cairo_new_sub_path(painter->cr);
    }
    stroke_series(painter, s);
    const double shown = painter->plot->window.to - painter->plot->window.from;
    const gboolean is_sparse =
        series->style == CP_SERIES_DOTS ||
        series->points->len * shown * MARKED_SPACING < MIN(painter->frame.box.width, 500);
    for (guint i = 0; i < series->points->len; i++) {
        if (point_at(series, i)->is_gap)
            paint_gap(painter, series, i);
        else
            paint_mark(painter, s, i, is_sparse);
    }
}

static void paint_rule(const Painter *painter, const CpPlotRule *rule)
{
    cairo_t *cr = painter->cr;
    const CpRect box = painter->frame.box;
    const double at = floor(cp_plot_scale_y(&painter->frame.y, rule->y)) + 0.5;
    const gboolean is_upright = painter->plot->has_bars;
    cairo_move_to(cr, is_upright ? at : box.x, is_upright ? box.y : at);
    cairo_rel_line_to(cr, is_upright ? 0 : box.width, is_upright ? box.height : 0);
    cp_colour_use(cr, painter->theme->ink);
    cairo_set_line_width(cr, 1);
    cairo_set_dash(cr, (const double[]){4, 3}, 2, 0);
    cairo_stroke(cr);
    cairo_set_dash(cr, NULL, 0, 0);
    const gboolean is_high = at < box.y + 20;
    cp_text_paint(cr, rule->label,
                  is_upright ? (CpPoint){at, box.y + 1}
                             : (CpPoint){box.x + box.width - 4, at + (is_high ? 3 : -3)},
                  &(CpTextStyle){.size = 10.5,
                                 .colour = painter->theme->ink,
                                 .halo = cp_colour_alpha(painter->theme->paper, is_upright ? 0 : 0.75),
                                 .anchor = is_upright ? CP_ANCHOR_BOTTOM
                                           : is_high  ? CP_ANCHOR_TOP_RIGHT
                                                      : CP_ANCHOR_BOTTOM_RIGHT});
}

/* The point nearest along the x axis; of several there, the nearest in height. */
static const CpPlotPoint *nearest_point(const CpPlot *plot, const CpPlotFrame *frame, CpPoint pointer)
{
    const CpPlotPoint *nearest = NULL;
    double least = INFINITY;
    for (guint s = 0; s < plot->series->len && cp_rect_contains(cp_rect_grow(frame->box, 8), pointer); s++) {
        const CpPlotSeries *series = series_at(plot, s);
        for (guint i = 0; i < series->points->len; i++) {
            const CpPoint at = locate(plot, frame, point_at(series, i)->x, point_at(series, i)->y);
            const double dx = fabs(at.x - pointer.x), dy = fabs(at.y - pointer.y);
            const double distance = plot->has_bars ? dy : dx + dy * 1e-6 + (series->style == CP_SERIES_BAND);
            if (distance < least && cp_rect_contains(cp_rect_grow(frame->box, 8), at)) {
                least = distance;
                nearest = point_at(series, i);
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

static char *readout_of(const CpPlot *plot, const CpPlotPoint *chosen)
{
    GString *text = g_string_new(chosen->name);
    for (guint s = 0, n_shown = 0; s < plot->series->len && n_shown < MAX_READOUT_SERIES; s++) {
        const CpPlotSeries *series = series_at(plot, s);
        for (guint i = 0; i < series->points->len; i++) {
            const CpPlotPoint *point = point_at(series, i);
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
    const CpPlotPoint *point = nearest_point(plot, &frame, pointer);
    return point ? readout_of(plot, point) : NULL;
}

static void paint_readout(const Painter *painter, CpRect area, CpPoint pointer)
{
    const CpPlotPoint *point = nearest_point(painter->plot, &painter->frame, pointer);
    if (!point)
        return;
    CpPoint at = locate(painter->plot, &painter->frame, point->x, point->y);
    if (painter->plot->has_bars || point->is_gap) {
        at = pointer;
    } else {
        cp_colour_use(painter->cr, cp_colour_alpha(painter->theme->ink, 0.3));
        cairo_rectangle(painter->cr, floor(at.x), painter->frame.box.y, 1, painter->frame.box.height);
        cairo_fill(painter->cr);
        cp_colour_use(painter->cr, painter->theme->ink);
        cp_path_circle(painter->cr, at, 4);
        cairo_fill(painter->cr);
    }
    g_autofree char *text = readout_of(painter->plot, point);
    cp_paint_bubble(painter->cr, painter->theme, text, at, area);
}

void cp_plot_paint(const CpPlot *plot, cairo_t *cr, const CpTheme *theme, CpRect area, const CpPoint *pointer)
{
    const Painter painter = {plot, cp_plot_frame(plot, area), cr, theme};
    cp_text_paint(cr, plot->title, (CpPoint){area.x + 14, area.y + 17},
                  &(CpTextStyle){.size = 13,
                                 .colour = theme->ink,
                                 .anchor = CP_ANCHOR_LEFT,
                                 .is_bold = TRUE,
                                 .max_width = area.width - 28});
    paint_legend(&painter, area);
    paint_ticks(&painter, &painter.frame.y, plot->has_bars, plot->y.label);
    if (!plot->has_bars) {
        paint_ticks(&painter, &painter.frame.x, TRUE, plot->x.label);
        cairo_save(cr);
        cairo_translate(cr, area.x + 20, cp_rect_centre(painter.frame.box).y);
        cairo_rotate(cr, -G_PI_2);
        label(&painter, plot->y.label, (CpPoint){0, 0}, CP_ANCHOR_CENTRE, theme->muted,
              painter.frame.box.height + 40);
        cairo_restore(cr);
    }
    cairo_save(cr);
    if (!plot->has_bars) {
        cairo_rectangle(cr, painter.frame.box.x, area.y, painter.frame.box.width, area.height);
        cairo_clip(cr);
    }
    for (guint s = 0; s < plot->series->len; s++) {
        if (plot->has_bars)
            paint_bars(&painter, s, area);
        else if (series_at(plot, s)->style == CP_SERIES_BAND)
            paint_band(&painter, s);
        else
            paint_line(&painter, s);
    }
    cairo_restore(cr);
    for (guint i = 0; i < plot->rules->len; i++)
        paint_rule(&painter, &g_array_index(plot->rules, CpPlotRule, i));
    if (pointer)
        paint_readout(&painter, area, *pointer);
}
