/* Painting the value against the starting counter, on the strip's axis. */
#include "ui/draw/strip/scene.h"

#include <glib/gi18n.h>
#include <math.h>

#include "core/explore/labels.h"
#include "ui/draw/common/text.h"

enum {
    MAX_LINES = 4
};

/* Which states get a line: the start, then some that have a choice. */
typedef struct {
    guint count;
    guint states[MAX_LINES];
} Lines;

typedef struct {
    gboolean is_logarithmic;
    double low, high; /* values, or their logarithms */
    double bottom, top;
} Scale;

static Lines lines_of(const CpModel *model)
{
    Lines lines = {1, {model->asked->start_state}};
    for (guint s = 0; s < model->n_states && lines.count < MAX_LINES; s++) {
        if (s != model->asked->start_state && model->states[s].n_actions > 1)
            lines.states[lines.count++] = s;
    }
    return lines;
}

/* NAN where the scale has no place for it; infinite where it is. */
static double height_of(const CpValue *value, gboolean is_logarithmic)
{
    const double plain = cp_value_double(value);
    if (cp_value_infinity(value) == 0 && !arb_is_finite(value->ball))
        return NAN;
    return !is_logarithmic ? plain : plain < 0 ? -INFINITY : cp_value_log10(value);
}

/* Widens it to numbers of two digits, which make short labels. */
static void round_outwards(Scale *scale)
{
    const double unit = pow(10, floor(log10(MAX(scale->high - scale->low, 1e-300))) - 1);
    const double step = scale->is_logarithmic ? MAX(unit, 1) : unit;
    scale->low = floor(scale->low / step + 1e-6) * step;
    /* Adding 0 takes the sign from -0. */
    scale->high = ceil(scale->high / step - 1e-6) * step + 0.0;
}

static Scale scale_of(const CpStripScene *scene, const CpStripMarks *marks)
{
    const CpValueCurve *curve = marks->curve;
    const gboolean is_probability = cp_question_is_probability((curve ? curve->model : scene->model)->asked);
    Scale scale = {marks->curve_is_logarithmic, 0, 1, scene->curve.y + scene->curve.height - 5,
                   scene->curve.y + 9};
    if (is_probability && !scale.is_logarithmic)
        return scale;
    scale.low = is_probability ? -1 : scale.is_logarithmic ? INFINITY : 0;
    scale.high = is_probability || !scale.is_logarithmic ? 0 : -INFINITY;
    const Lines lines = curve ? lines_of(curve->model) : (Lines){0};
    for (guint i = 0; i < lines.count; i++) {
        for (guint point = 0; point < curve->counters->len; point++) {
            const double height =
                height_of(cp_value_curve_at(curve, point, lines.states[i]), scale.is_logarithmic);
            scale.low = isfinite(height) ? MIN(scale.low, height) : scale.low;
            scale.high = isfinite(height) ? MAX(scale.high, height) : scale.high;
        }
    }
    if (!(scale.low < scale.high)) {
        scale.low = isfinite(scale.low) ? floor(scale.low) : 0;
        scale.high = scale.low + 1;
    }
    round_outwards(&scale);
    return scale;
}

static double point_x(const CpStripScene *scene, const CpValueCurve *curve, guint point)
{
    return cp_strip_scene_to_screen(
        scene, cp_counter_axis_value_x(scene->axis, &g_array_index(curve->counters, fmpz, point)));
}

/* Infinity is drawn just off the scale, and so is 0 on a logarithmic one. */
static CpPoint place(const CpStripScene *scene, const Scale *scale, const CpValueCurve *curve, guint point,
                     guint state)
{
    const CpValue *value = cp_value_curve_at(curve, point, state);
    const double height = height_of(value, scale->is_logarithmic);
    const double share = (height - scale->low) / (scale->high - scale->low);
    return (CpPoint){point_x(scene, curve, point), isfinite(share)
                                                       ? scale->bottom + share * (scale->top - scale->bottom)
                                                   : share > 0 ? scale->top - 6
                                                               : scale->bottom + 4};
}

static void paint_level(const CpStripScene *scene, double y, const char *label, cairo_t *cr,
                        const CpTheme *theme)
{
    cp_colour_use(cr, theme->faint);
    cairo_rectangle(cr, scene->curve.x, floor(y), scene->curve.width, 1);
    cairo_fill(cr);
    CpTextStyle style = {.size = 11, .colour = theme->muted, .anchor = CP_ANCHOR_RIGHT};
    if (cp_text_width(label, &style) < scene->curve.x - 12) {
        cp_text_paint(cr, label, (CpPoint){scene->curve.x - 10, y - 1}, &style);
    } else {
        style.anchor = y < scene->curve.y + 14 ? CP_ANCHOR_TOP_LEFT : CP_ANCHOR_BOTTOM_LEFT;
        cp_text_paint(cr, label, (CpPoint){6, y}, &style);
    }
}

static void paint_line(const CpStripScene *scene, const Scale *scale, const CpValueCurve *curve, guint rank,
                       guint state, cairo_t *cr)
{
    static const double dashes[MAX_LINES][2] = {{1, 0}, {6, 4}, {2, 3}, {11, 4}};
    for (guint point = 0; point < curve->counters->len; point++) {
        const CpPoint at = place(scene, scale, curve, point, state);
        cairo_line_to(cr, at.x, at.y);
    }
    cairo_set_dash(cr, dashes[rank], rank == 0 ? 0 : 2, 0);
    cairo_set_line_width(cr, rank == 0 ? 2 : 1.2);
    cairo_set_line_join(cr, CAIRO_LINE_JOIN_ROUND);
    cairo_stroke(cr);
}

static void paint_dot(CpPoint at, CpColour colour, cairo_t *cr, const CpTheme *theme)
{
    cp_path_circle(cr, at, 5);
    cp_colour_use(cr, theme->paper);
    cairo_fill(cr);
    cp_path_circle(cr, at, 3.5);
    cp_colour_use(cr, colour);
    cairo_fill(cr);
}

guint cp_strip_curve_nearest(const CpStripScene *scene, const CpValueCurve *curve, double x)
{
    guint nearest = 0;
    for (guint point = 1; point < curve->counters->len; point++) {
        if (fabs(point_x(scene, curve, point) - x) < fabs(point_x(scene, curve, nearest) - x))
            nearest = point;
    }
    return nearest;
}

static void paint_lines(const CpStripScene *scene, const CpStripMarks *marks, const Scale *scale, cairo_t *cr,
                        const CpTheme *theme)
{
    const CpValueCurve *curve = marks->curve;
    const CpModel *model = curve->model;
    const Lines lines = lines_of(model);
    const double alpha = marks->curve_is_stale ? 0.4 : 1;
    for (guint i = lines.count; i-- > 0;) {
        cp_colour_use(cr, cp_colour_alpha(i == 0 ? theme->ink : theme->muted, alpha));
        paint_line(scene, scale, curve, i, lines.states[i], cr);
    }
    for (guint point = 0; point < curve->counters->len; point++) {
        if (fmpz_equal(&g_array_index(curve->counters, fmpz, point), model->asked->start_counter))
            paint_dot(place(scene, scale, curve, point, model->asked->start_state),
                      cp_colour_alpha(theme->accent, alpha), cr, theme);
    }
    for (guint point = 0; point < curve->counters->len; point++) {
        const int sign = cp_value_infinity(cp_value_curve_at(curve, point, model->asked->start_state));
        if (sign == 0)
            continue;
        const CpPoint at = {point_x(scene, curve, point) + 6, sign > 0 ? scale->top + 11 : scale->bottom - 9};
        cp_text_paint(cr, sign > 0 ? _("↑ infinite") : _("↓ minus infinity"), at,
                      &(CpTextStyle){.size = 11,
                                     .colour = cp_colour_alpha(theme->ink, alpha),
                                     .anchor = CP_ANCHOR_LEFT});
        break;
    }
    /* Names stand apart along the lines, since the lines themselves may coincide. */
    for (guint i = 0; i < lines.count && lines.count > 1; i++) {
        const double x = scene->curve.x + scene->curve.width * (0.94 - 0.09 * i);
        CpPoint at = place(scene, scale, curve, cp_strip_curve_nearest(scene, curve, x), lines.states[i]);
        at.x = x;
        at.y += at.y < (scale->top + scale->bottom) / 2 ? 10 : -10;
        cp_text_paint(cr, model->states[lines.states[i]].name, at,
                      &(CpTextStyle){.size = 11,
                                     .colour = cp_colour_alpha(i == 0 ? theme->ink : theme->muted, alpha),
                                     .max_width = 0.085 * scene->curve.width});
    }
}

void cp_strip_paint_curve(const CpStripScene *scene, const CpStripMarks *marks, cairo_t *cr,
                          const CpTheme *theme)
{
    if (scene->curve.height < 30)
        return;
    const Scale scale = scale_of(scene, marks);
    g_autofree char *low = scale.is_logarithmic ? cp_power_label(scale.low) : cp_tick_label(scale.low, 4);
    g_autofree char *high = scale.is_logarithmic ? cp_power_label(scale.high) : cp_tick_label(scale.high, 4);
    const gboolean has_numbers = marks->curve || cp_question_is_probability(scene->model->asked);
    paint_level(scene, scale.top, has_numbers ? high : "", cr, theme);
    paint_level(scene, scale.bottom, has_numbers ? low : "", cr, theme);
    const CpPoint middle = {cp_rect_centre(scene->curve).x, (scale.top + scale.bottom) / 2};
    CpTextStyle style = {.size = 11, .colour = theme->muted, .anchor = CP_ANCHOR_RIGHT};
    if (scene->curve.height >= 50)
        cp_text_paint(cr, "value", (CpPoint){scene->curve.x - 10, middle.y}, &style);
    if (!marks->curve) {
        style.anchor = CP_ANCHOR_CENTRE;
        style.max_width = scene->curve.width;
        cp_text_paint(cr, marks->curve_note ? marks->curve_note : "", middle, &style);
        return;
    }
    cairo_save(cr);
    cairo_rectangle(cr, scene->curve.x - 4, scene->curve.y, scene->curve.width + 8, scene->curve.height + 2);
    cairo_clip(cr);
    paint_lines(scene, marks, &scale, cr, theme);
    cairo_restore(cr);
}

char *cp_strip_curve_readout(const CpValueCurve *curve, guint point)
{
    const CpModel *model = curve->model;
    const Lines lines = lines_of(model);
    g_autofree char *counter = cp_counter_text(model, &g_array_index(curve->counters, fmpz, point));
    GString *text = g_string_new(NULL);
    g_string_printf(text, _("Starting with %s %s"), model->counter_name, counter);
    for (guint i = 0; i < lines.count; i++) {
        g_autofree char *value = cp_value_label(cp_value_curve_at(curve, point, lines.states[i]), 6);
        g_string_append_printf(text, _("\nin %s: %s"), model->states[lines.states[i]].name, value);
    }
    return g_string_free(text, FALSE);
}

void cp_strip_paint_readout(const CpStripScene *scene, const CpStripMarks *marks, cairo_t *cr,
                            const CpTheme *theme)
{
    const CpValueCurve *curve = marks->curve;
    if (marks->hover.part != CP_STRIP_CURVE || !curve || marks->curve_is_stale)
        return;
    const Scale scale = scale_of(scene, marks);
    const guint point = cp_strip_curve_nearest(scene, curve, marks->hover.x);
    const CpPoint at = place(scene, &scale, curve, point, curve->model->asked->start_state);
    paint_dot(at, theme->ink, cr, theme);
    g_autofree char *text = cp_strip_curve_readout(curve, point);
    cp_paint_bubble(cr, theme, text, at, cp_rect_union(scene->curve, scene->lane));
}
