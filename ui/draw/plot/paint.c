/* Painting a plot. */
#include "ui/draw/plot/frame.h"

#include <glib/gi18n.h>
#include <math.h>

#include "ui/draw/common/pattern.h"

/* Sparser lines get a mark at each point. */
#define MARKED_SPACING 9.0

typedef struct {
    const CpPlot *plot;
    CpPlotFrame frame;
    cairo_t *cr;
    const CpTheme *theme;
} Painter;

static CpColour series_colour(const Painter *painter, guint series)
{
    const CpPlotSeries *drawn = cp_plot_series_at(painter->plot, series);
    if (drawn->style == CP_SERIES_HALO)
        return cp_colour_alpha(painter->theme->ink, 0.16);
    if (painter->plot->palette)
        return cp_palette_colour(painter->plot->palette, painter->theme, drawn->name);
    const gboolean is_band = drawn->style == CP_SERIES_BAND;
    const CpColour colour = painter->theme->series[(series - (is_band && series > 0)) % CP_THEME_N_SERIES];
    return is_band ? cp_colour_alpha(colour, 0.2) : colour;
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
        cp_fill(cr);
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
    static const double dashes[][6] = {{0},
                                       {7, 4, 7, 4, 7, 4},
                                       {2, 3, 2, 3, 2, 3},
                                       {9, 3, 2, 3, 0, 0},
                                       {13, 3, 13, 3, 13, 3},
                                       {7, 2, 1.5, 2, 1.5, 2},
                                       {3.5, 6, 3.5, 6, 3.5, 6}};
    const guint kind = series % G_N_ELEMENTS(dashes);
    cp_colour_use(painter->cr, series_colour(painter, series));
    cairo_set_dash(painter->cr, dashes[kind], kind == 0 ? 0 : dashes[kind][4] == 0 ? 4 : 6, 0);
    const gboolean is_thin =
        painter->plot->is_figure || cp_plot_series_at(painter->plot, series)->points->len > 300;
    cairo_set_line_width(painter->cr, is_thin ? 1.2 : 2);
    if (cp_plot_series_at(painter->plot, series)->style == CP_SERIES_HALO)
        cairo_set_line_width(painter->cr, 9);
    cairo_set_line_join(painter->cr, CAIRO_LINE_JOIN_ROUND);
    cp_stroke(painter->cr);
    cairo_set_dash(painter->cr, NULL, 0, 0);
}

static gboolean is_scattered(const CpPlotSeries *series)
{
    return series->style == CP_SERIES_DOTS || series->style == CP_SERIES_RINGS;
}

static void paint_dot(const Painter *painter, guint series, CpPoint at)
{
    cp_path_circle(painter->cr, at, painter->plot->is_figure ? 1.9 : 2.75);
    cp_colour_use(painter->cr, series_colour(painter, series));
    cairo_set_line_width(painter->cr, painter->plot->is_figure ? 0.8 : 1.2);
    (cp_plot_series_at(painter->plot, series)->style == CP_SERIES_RINGS ? cp_stroke : cp_fill)(painter->cr);
}

/* In grey, a pattern tells the bars of one series from those of another. */
static void paint_bar(const Painter *painter, guint series, CpRect bar)
{
    const gboolean is_patterned = painter->theme->is_grey && painter->plot->has_bars;
    cp_colour_use(painter->cr, !is_patterned ? series_colour(painter, series)
                               : series == 0 ? painter->theme->good
                                             : painter->theme->paper);
    cairo_rectangle(painter->cr, bar.x, bar.y, bar.width, bar.height);
    cp_fill(painter->cr);
    if (!is_patterned)
        return;
    cp_colour_use(painter->cr, painter->theme->ink);
    cp_paint_pattern(painter->cr, bar, series);
    cairo_set_line_width(painter->cr, 0.8);
    cairo_rectangle(painter->cr, bar.x, bar.y, bar.width, bar.height);
    cp_stroke(painter->cr);
}

static void paint_legend(const Painter *painter, CpRect area)
{
    const CpPlot *plot = painter->plot;
    cairo_t *cr = painter->cr;
    for (guint s = 0; s < plot->series->len; s++) {
        const CpRect entry = cp_plot_legend_entry(plot, area, s);
        const double y = round(cp_rect_centre(entry).y);
        if (plot->has_bars || cp_plot_series_at(plot, s)->style == CP_SERIES_BAND) {
            paint_bar(painter, s, (CpRect){entry.x + 6, y - 5, 14, 10});
        } else if (is_scattered(cp_plot_series_at(plot, s))) {
            paint_dot(painter, s, (CpPoint){entry.x + 13, y});
        } else {
            cairo_move_to(cr, entry.x, y);
            cairo_rel_line_to(cr, 20, 0);
            stroke_series(painter, s);
        }
        label(painter, cp_plot_series_at(plot, s)->name, (CpPoint){entry.x + 26, y}, CP_ANCHOR_LEFT,
              painter->theme->ink, cp_plot_legend_name_room(plot, area) + 1);
    }
}

typedef enum {
    BAR_SHAPES,
    BAR_LABELS, /* these go on top of the rules */
} BarLayer;

static void paint_bars(const Painter *painter, guint s, CpRect area, BarLayer layer)
{
    const CpPlotSeries *series = cp_plot_series_at(painter->plot, s);
    const CpRect box = painter->frame.box;
    const double thickness = 0.68 * box.height / cp_plot_n_points(painter->plot);
    double left = 0, top = 0, right = 0, bottom = 0;
    cairo_clip_extents(painter->cr, &left, &top, &right, &bottom);
    for (guint i = 0; i < series->points->len; i++) {
        const CpPlotPoint *point = cp_series_point(series, i);
        CpPoint end = cp_frame_locate(painter->plot, &painter->frame, point->x, point->y);
        if (end.y < top - thickness || end.y > bottom + thickness)
            continue;
        const double foot = cp_plot_scale_y(&painter->frame.y, cp_height_of(0));
        end.x = point->is_gap || isnan(point->y.plain) ? foot : end.x;
        if (layer == BAR_SHAPES) {
            paint_bar(painter, s,
                      (CpRect){MIN(foot, end.x), round(end.y - thickness / 2), fabs(end.x - foot),
                               round(thickness)});
            continue;
        }
        end.x = MAX(end.x, foot);
        const CpColour ink = painter->theme->ink;
        label(painter, point->name, (CpPoint){box.x - 8, end.y}, CP_ANCHOR_RIGHT, ink, box.x - area.x - 12);
        cp_text_paint(painter->cr, point->text, (CpPoint){end.x + 6, end.y},
                      &(CpTextStyle){.size = CP_PLOT_TEXT_SIZE,
                                     .colour = ink,
                                     .anchor = CP_ANCHOR_LEFT,
                                     .halo = painter->theme->paper,
                                     .max_width = area.x + area.width - end.x - 8});
    }
}

static void paint_band(const Painter *painter, guint s)
{
    const CpPlotSeries *series = cp_plot_series_at(painter->plot, s);
    const guint count = series->points->len;
    for (guint i = 0; i < 2 * count; i++) {
        const CpPlotPoint *point = cp_series_point(series, i < count ? i : 2 * count - 1 - i);
        const CpPoint at =
            cp_frame_locate(painter->plot, &painter->frame, point->x, i < count ? point->low : point->high);
        cairo_line_to(painter->cr, at.x, at.y);
    }
    cp_colour_use(painter->cr, series_colour(painter, s));
    cp_fill(painter->cr);
}

/* A gap is a shaded column, out to halfway to its neighbours, with a cross at its foot. */
static void paint_gap(const Painter *painter, const CpPlotSeries *series, guint index)
{
    cairo_t *cr = painter->cr;
    const CpRect box = painter->frame.box;
    const CpPlotScale *scale = &painter->frame.x;
    const double x = cp_plot_scale_x(scale, cp_series_point(series, index)->x);
    const double left =
        index > 0 ? (x + cp_plot_scale_x(scale, cp_series_point(series, index - 1)->x)) / 2 : x - 6;
    const double right = index + 1 < series->points->len
                             ? (x + cp_plot_scale_x(scale, cp_series_point(series, index + 1)->x)) / 2
                             : x + 6;
    cp_colour_use(cr, cp_colour_alpha(painter->theme->error, 0.08));
    cairo_rectangle(cr, round(left), box.y, round(right) - round(left), box.height);
    cp_fill(cr);
    for (int sign = -1; sign <= 1; sign += 2) {
        cairo_move_to(cr, x - 3, box.y + box.height - 8 - 3 * sign);
        cairo_rel_line_to(cr, 6, 6 * sign);
    }
    cp_colour_use(cr, painter->theme->error);
    cairo_set_line_width(cr, 1.5);
    cp_stroke(cr);
}

static gboolean is_on_line(const Painter *painter, const CpPlotSeries *series, guint index)
{
    return index < series->points->len && !cp_series_point(series, index)->is_gap &&
           isfinite(painter->frame.y.is_logarithmic ? cp_series_point(series, index)->y.log10
                                                    : cp_series_point(series, index)->y.plain);
}

/* A dot; a ring for 0 on a logarithmic scale; an arrowhead for infinity; and a bar for an enclosure that is
 * wide enough to see. */
static void paint_mark(const Painter *painter, guint s, guint index, gboolean is_sparse)
{
    cairo_t *cr = painter->cr;
    const CpPlotSeries *series = cp_plot_series_at(painter->plot, s);
    const CpPlotPoint *point = cp_series_point(series, index);
    const CpPoint at = cp_frame_locate(painter->plot, &painter->frame, point->x, point->y);
    const double low = cp_plot_scale_y(&painter->frame.y, point->low);
    const double high = cp_plot_scale_y(&painter->frame.y, point->high);
    cp_colour_use(cr, series_colour(painter, s));
    if (low - high > 2) {
        cairo_rectangle(cr, at.x - 0.75, high, 1.5, low - high);
        cp_fill(cr);
    }
    if (isinf(point->y.plain) && (!painter->frame.y.is_logarithmic || point->y.log10 == INFINITY)) {
        const double up = point->y.plain > 0 ? -1 : 1;
        cairo_move_to(cr, at.x - 3.5, at.y);
        cairo_line_to(cr, at.x, at.y + 7 * up);
        cairo_line_to(cr, at.x + 3.5, at.y);
        cp_fill(cr);
    } else if (!is_on_line(painter, series, index)) {
        cp_path_circle(cr, at, 2.5);
        cairo_set_line_width(cr, 1);
        cp_stroke(cr);
    } else if (is_sparse ||
               !(is_on_line(painter, series, index - 1) || is_on_line(painter, series, index + 1))) {
        paint_dot(painter, s, at);
    }
}

static void paint_line(const Painter *painter, guint s)
{
    const CpPlotSeries *series = cp_plot_series_at(painter->plot, s);
    for (guint i = 0; i < series->points->len; i++) {
        const CpPoint at = cp_frame_locate(painter->plot, &painter->frame, cp_series_point(series, i)->x,
                                           cp_series_point(series, i)->y);
        if (is_on_line(painter, series, i) && !is_scattered(series))
            cairo_line_to(painter->cr, at.x, at.y);
        else
            cairo_new_sub_path(painter->cr);
    }
    stroke_series(painter, s);
    const double shown = painter->plot->window.to - painter->plot->window.from;
    const gboolean is_sparse = is_scattered(series) || series->points->len * shown * MARKED_SPACING <
                                                           MIN(painter->frame.box.width, 500);
    for (guint i = 0; i < series->points->len; i++) {
        if (cp_series_point(series, i)->is_gap)
            paint_gap(painter, series, i);
        else
            paint_mark(painter, s, i, is_sparse);
    }
}

static void paint_infinity_note(const Painter *painter)
{
    const CpPlot *plot = painter->plot;
    const CpRect box = painter->frame.box;
    for (guint s = 0; s < plot->series->len && !plot->has_bars; s++) {
        for (guint i = 0; i < cp_plot_series_at(plot, s)->points->len; i++) {
            const CpPlotPoint *point = cp_series_point(cp_plot_series_at(plot, s), i);
            if (!point->is_gap && g_str_has_suffix(point->text, "inf")) {
                label(painter, _("Arrowheads mark infinite values"), (CpPoint){box.x + 8, box.y + 12},
                      CP_ANCHOR_LEFT, painter->theme->ink, 0);
                return;
            }
        }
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
    cp_stroke(cr);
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

static void paint_readout(const Painter *painter, CpRect area, CpPoint pointer)
{
    const CpPlotPoint *point = cp_frame_nearest(painter->plot, &painter->frame, pointer);
    if (!point)
        return;
    CpPoint at = cp_frame_locate(painter->plot, &painter->frame, point->x, point->y);
    if (painter->plot->has_bars || point->is_gap) {
        at = pointer;
    } else {
        cp_colour_use(painter->cr, cp_colour_alpha(painter->theme->ink, 0.3));
        cairo_rectangle(painter->cr, floor(at.x), painter->frame.box.y, 1, painter->frame.box.height);
        cp_fill(painter->cr);
        cp_colour_use(painter->cr, painter->theme->ink);
        cp_path_circle(painter->cr, at, 4);
        cp_fill(painter->cr);
    }
    g_autofree char *text = cp_plot_readout_of(painter->plot, point);
    cp_paint_bubble(painter->cr, painter->theme, text, at, area);
}

void cp_plot_paint(const CpPlot *plot, cairo_t *cr, const CpTheme *theme, CpRect area, const CpPoint *pointer)
{
    const Painter painter = {plot, cp_plot_frame(plot, area), cr, theme};
    if (!plot->is_figure)
        cp_text_paint(cr, plot->title, (CpPoint){area.x + 14, area.y + 17},
                      &(CpTextStyle){.size = 13,
                                     .colour = theme->ink,
                                     .anchor = CP_ANCHOR_LEFT,
                                     .is_bold = TRUE,
                                     .max_width = area.width - 28});
    if (cp_plot_has_legend(plot))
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
            paint_bars(&painter, s, area, BAR_SHAPES);
        else if (cp_plot_series_at(plot, s)->style == CP_SERIES_BAND)
            paint_band(&painter, s);
        else
            paint_line(&painter, s);
    }
    cairo_restore(cr);
    for (guint i = 0; i < plot->rules->len; i++)
        paint_rule(&painter, &g_array_index(plot->rules, CpPlotRule, i));
    for (guint s = 0; plot->has_bars && s < plot->series->len; s++)
        paint_bars(&painter, s, area, BAR_LABELS);
    paint_infinity_note(&painter);
    if (pointer)
        paint_readout(&painter, area, *pointer);
}
