#include "ui/draw/common/shapes.h"

#include <math.h>

#include "ui/draw/common/text.h"

enum {
    CURVE_SEGMENTS = 24,
    TRIM_STEPS = 14,
};

CpPoint cp_point_add(CpPoint a, CpPoint b)
{
    return (CpPoint){a.x + b.x, a.y + b.y};
}

CpPoint cp_point_sub(CpPoint a, CpPoint b)
{
    return (CpPoint){a.x - b.x, a.y - b.y};
}

CpPoint cp_point_step(CpPoint point, CpPoint direction, double amount)
{
    return (CpPoint){point.x + direction.x * amount, point.y + direction.y * amount};
}

CpPoint cp_point_mix(CpPoint from, CpPoint to, double share)
{
    return (CpPoint){from.x + (to.x - from.x) * share, from.y + (to.y - from.y) * share};
}

double cp_point_dot(CpPoint a, CpPoint b)
{
    return a.x * b.x + a.y * b.y;
}

double cp_point_distance(CpPoint a, CpPoint b)
{
    return sqrt((a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y));
}

CpPoint cp_point_direction(CpPoint from, CpPoint to)
{
    const double length = cp_point_distance(from, to);
    return length < 1e-9 ? (CpPoint){1, 0} : (CpPoint){(to.x - from.x) / length, (to.y - from.y) / length};
}

CpPoint cp_point_left(CpPoint direction)
{
    return (CpPoint){direction.y, -direction.x};
}

CpPoint cp_point_polar(CpPoint centre, double radius, double angle)
{
    return (CpPoint){centre.x + radius * cos(angle), centre.y + radius * sin(angle)};
}

double cp_point_angle(CpPoint from, CpPoint to)
{
    return atan2(to.y - from.y, to.x - from.x);
}

gboolean cp_rect_is_none(CpRect rect)
{
    return rect.width < 0 || rect.height < 0;
}

CpRect cp_rect_around(CpPoint centre, double width, double height)
{
    return (CpRect){centre.x - width / 2, centre.y - height / 2, width, height};
}

CpRect cp_rect_between(CpPoint corner, CpPoint opposite)
{
    return (CpRect){MIN(corner.x, opposite.x), MIN(corner.y, opposite.y), fabs(corner.x - opposite.x),
                    fabs(corner.y - opposite.y)};
}

CpRect cp_rect_grow(CpRect rect, double margin)
{
    if (cp_rect_is_none(rect))
        return rect;
    return (CpRect){rect.x - margin, rect.y - margin, rect.width + 2 * margin, rect.height + 2 * margin};
}

CpRect cp_rect_union(CpRect a, CpRect b)
{
    if (cp_rect_is_none(a) || cp_rect_is_none(b))
        return cp_rect_is_none(a) ? b : a;
    return cp_rect_between((CpPoint){MIN(a.x, b.x), MIN(a.y, b.y)},
                           (CpPoint){MAX(a.x + a.width, b.x + b.width), MAX(a.y + a.height, b.y + b.height)});
}

CpPoint cp_rect_centre(CpRect rect)
{
    return (CpPoint){rect.x + rect.width / 2, rect.y + rect.height / 2};
}

gboolean cp_rect_contains(CpRect rect, CpPoint point)
{
    return point.x >= rect.x && point.x <= rect.x + rect.width && point.y >= rect.y &&
           point.y <= rect.y + rect.height;
}

gboolean cp_rect_overlaps(CpRect a, CpRect b)
{
    return a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height &&
           !cp_rect_is_none(a) && !cp_rect_is_none(b);
}

double cp_rect_distance(CpRect rect, CpPoint point)
{
    const CpPoint nearest = {CLAMP(point.x, rect.x, rect.x + rect.width),
                             CLAMP(point.y, rect.y, rect.y + rect.height)};
    return cp_point_distance(point, nearest);
}

CpCurve cp_curve_line(CpPoint from, CpPoint to)
{
    return cp_curve_bent(from, to, 0);
}

CpCurve cp_curve_bent(CpPoint from, CpPoint to, double bend)
{
    const CpPoint left = cp_point_left(cp_point_direction(from, to));
    const double lift = bend * 4 / 3;
    return (CpCurve){from, cp_point_step(cp_point_mix(from, to, 1.0 / 3), left, lift),
                     cp_point_step(cp_point_mix(from, to, 2.0 / 3), left, lift), to};
}

/* The curve's polar form, of which its points and the control points of its parts are all values. */
static CpPoint blossom(const CpCurve *curve, double r, double s, double t)
{
    const double first = (1 - r) * (1 - s) * (1 - t), last = r * s * t;
    const double third = r * s + s * t + t * r - 3 * last, second = 1 - first - third - last;
    return (CpPoint){
        first * curve->from.x + second * curve->control1.x + third * curve->control2.x + last * curve->to.x,
        first * curve->from.y + second * curve->control1.y + third * curve->control2.y + last * curve->to.y};
}

CpPoint cp_curve_point(const CpCurve *curve, double t)
{
    return blossom(curve, t, t, t);
}

CpPoint cp_curve_direction(const CpCurve *curve, double t)
{
    return cp_point_direction(cp_curve_point(curve, t - 1e-3), cp_curve_point(curve, t + 1e-3));
}

CpCurve cp_curve_part(const CpCurve *curve, double t_from, double t_to)
{
    return (CpCurve){cp_curve_point(curve, t_from), blossom(curve, t_from, t_from, t_to),
                     blossom(curve, t_from, t_to, t_to), cp_curve_point(curve, t_to)};
}

/* Where the curve leaves a circle about the end at `inside`, on its way to `outside`. */
static double leave_circle(const CpCurve *curve, double inside, double outside, double radius)
{
    if (radius <= 0)
        return inside;
    const CpPoint centre = cp_curve_point(curve, inside);
    for (int step = 0; step < TRIM_STEPS; step++) {
        const double t = (inside + outside) / 2;
        if (cp_point_distance(cp_curve_point(curve, t), centre) < radius)
            inside = t;
        else
            outside = t;
    }
    return outside;
}

CpCurve cp_curve_trim(const CpCurve *curve, double from_radius, double to_radius)
{
    /* A loop comes back into both circles, so each end is followed only as far as the middle. */
    const gboolean is_loop = cp_point_distance(curve->from, curve->to) <= MAX(from_radius, to_radius);
    const double t_from = leave_circle(curve, 0, is_loop ? 0.5 : 1, from_radius);
    const double t_to = leave_circle(curve, 1, is_loop ? 0.5 : 0, to_radius);
    return cp_curve_part(curve, MIN(t_from, t_to), t_to);
}

CpRect cp_curve_bounds(const CpCurve *curve)
{
    const CpCurve first = cp_curve_part(curve, 0, 0.5);
    const CpCurve second = cp_curve_part(curve, 0.5, 1);
    return cp_rect_union(cp_rect_between(curve->from, curve->to),
                         cp_rect_union(cp_rect_between(first.control1, first.control2),
                                       cp_rect_between(second.control1, second.control2)));
}

static double segment_distance(CpPoint from, CpPoint to, CpPoint point)
{
    const CpPoint along = cp_point_sub(to, from);
    const double share =
        cp_point_dot(cp_point_sub(point, from), along) / (cp_point_dot(along, along) + 1e-12);
    return cp_point_distance(point, cp_point_step(from, along, CLAMP(share, 0, 1)));
}

double cp_curve_distance(const CpCurve *curve, CpPoint point)
{
    double nearest = INFINITY;
    CpPoint from = curve->from;
    for (int i = 1; i <= CURVE_SEGMENTS; i++) {
        const CpPoint to = cp_curve_point(curve, (double)i / CURVE_SEGMENTS);
        nearest = fmin(nearest, segment_distance(from, to, point));
        from = to;
    }
    return nearest;
}

void cp_path_circle(cairo_t *cr, CpPoint centre, double radius)
{
    cairo_new_sub_path(cr);
    cairo_arc(cr, centre.x, centre.y, radius, 0, 2 * G_PI);
    cairo_close_path(cr);
}

void cp_path_rounded(cairo_t *cr, CpRect rect, double radius)
{
    const double r = MIN(radius, MIN(rect.width, rect.height) / 2);
    cairo_new_sub_path(cr);
    cairo_arc(cr, rect.x + rect.width - r, rect.y + r, r, -G_PI_2, 0);
    cairo_arc(cr, rect.x + rect.width - r, rect.y + rect.height - r, r, 0, G_PI_2);
    cairo_arc(cr, rect.x + r, rect.y + rect.height - r, r, G_PI_2, G_PI);
    cairo_arc(cr, rect.x + r, rect.y + r, r, G_PI, 3 * G_PI_2);
    cairo_close_path(cr);
}

void cp_path_curve(cairo_t *cr, const CpCurve *curve)
{
    cairo_move_to(cr, curve->from.x, curve->from.y);
    cairo_curve_to(cr, curve->control1.x, curve->control1.y, curve->control2.x, curve->control2.y,
                   curve->to.x, curve->to.y);
}

void cp_paint_arrowhead(cairo_t *cr, CpPoint tip, CpPoint direction, double size)
{
    const CpPoint base = cp_point_step(tip, direction, -size);
    const CpPoint corners[] = {cp_point_step(base, cp_point_left(direction), 0.42 * size),
                               cp_point_step(tip, direction, -0.72 * size),
                               cp_point_step(base, cp_point_left(direction), -0.42 * size)};
    cairo_move_to(cr, tip.x, tip.y);
    for (guint i = 0; i < G_N_ELEMENTS(corners); i++)
        cairo_line_to(cr, corners[i].x, corners[i].y);
    cp_fill(cr);
}

void cp_paint_arrow(cairo_t *cr, const CpCurve *curve, double size)
{
    /* The line stops inside the head, which would otherwise have a blunt tip. */
    const CpCurve shaft = cp_curve_trim(curve, 0, 0.68 * size);
    cp_path_curve(cr, &shaft);
    cp_stroke(cr);
    cp_paint_arrowhead(cr, curve->to, cp_point_direction(shaft.to, curve->to), size);
}

CpRect cp_paint_bubble(cairo_t *cr, const CpTheme *theme, const char *text, CpPoint target, CpRect within)
{
    const double padding = 9, gap = 14, margin = 4;
    const CpTextStyle style = {.size = 13,
                               .colour = theme->is_dark ? theme->ink : theme->paper,
                               .anchor = CP_ANCHOR_TOP_LEFT,
                               .max_width = CLAMP(within.width - 2 * (padding + margin), 40, 420),
                               .wraps = TRUE};
    CpRect box = cp_rect_grow(cp_text_measure(text, target, &style), padding);
    const double above = target.y - gap - box.height;
    box.x =
        MAX(within.x + margin, MIN(target.x - box.width / 2, within.x + within.width - box.width - margin));
    box.y = above >= within.y + margin ? above : target.y + gap + padding;
    box.y = MAX(within.y, MIN(box.y, within.y + within.height - box.height - margin));

    cp_colour_use(cr, cp_colour_alpha(theme->is_dark ? theme->faint : theme->ink, 0.95));
    cp_path_rounded(cr, box, 8);
    cp_fill(cr);
    cp_text_paint(cr, text, (CpPoint){box.x + padding, box.y + padding}, &style);
    return box;
}
