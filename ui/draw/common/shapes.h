/* Plane geometry and the shapes that every picture is made of. The y axis points down, as Cairo's does. */
#pragma once

#include "ui/draw/common/ink.h"
#include "ui/draw/common/theme.h"

typedef struct {
    double x, y;
} CpPoint;

CpPoint cp_point_add(CpPoint a, CpPoint b);
CpPoint cp_point_sub(CpPoint a, CpPoint b);
/* point + amount * direction. */
CpPoint cp_point_step(CpPoint point, CpPoint direction, double amount);
CpPoint cp_point_mix(CpPoint from, CpPoint to, double share);
double cp_point_distance(CpPoint a, CpPoint b);
double cp_point_dot(CpPoint a, CpPoint b);
/* The unit vector from one point to another; (1, 0) where they coincide. */
CpPoint cp_point_direction(CpPoint from, CpPoint to);
/* A quarter turn to the left as seen on screen: (1, 0) becomes (0, -1). */
CpPoint cp_point_left(CpPoint direction);
/* Angles are in radians, clockwise on screen from the x axis. */
CpPoint cp_point_polar(CpPoint centre, double radius, double angle);
double cp_point_angle(CpPoint from, CpPoint to);

typedef struct {
    double x, y, width, height;
} CpRect;

/* Contains nothing, and adds nothing to a union. */
#define CP_RECT_NONE ((CpRect){0, 0, -1, -1})

gboolean cp_rect_is_none(CpRect rect);
CpRect cp_rect_around(CpPoint centre, double width, double height);
CpRect cp_rect_between(CpPoint corner, CpPoint opposite);
CpRect cp_rect_grow(CpRect rect, double margin);
CpRect cp_rect_union(CpRect a, CpRect b);
CpPoint cp_rect_centre(CpRect rect);
gboolean cp_rect_contains(CpRect rect, CpPoint point);
/* Rectangles that only touch do not overlap. */
gboolean cp_rect_overlaps(CpRect a, CpRect b);
/* 0 for a point inside. */
double cp_rect_distance(CpRect rect, CpPoint point);

/* A cubic Bezier curve. */
typedef struct {
    CpPoint from, control1, control2, to;
} CpCurve;

CpCurve cp_curve_line(CpPoint from, CpPoint to);
/* An arc whose middle lies `bend` to the left of the straight way. */
CpCurve cp_curve_bent(CpPoint from, CpPoint to, double bend);
CpPoint cp_curve_point(const CpCurve *curve, double t);
/* The unit tangent. */
CpPoint cp_curve_direction(const CpCurve *curve, double t);
CpCurve cp_curve_part(const CpCurve *curve, double t_from, double t_to);
/* What is left outside a circle about each end. */
CpCurve cp_curve_trim(const CpCurve *curve, double from_radius, double to_radius);
/* Holds the whole curve, with little to spare. */
CpRect cp_curve_bounds(const CpCurve *curve);
double cp_curve_distance(const CpCurve *curve, CpPoint point);

/* These add to the current path. */
void cp_path_circle(cairo_t *cr, CpPoint centre, double radius);
void cp_path_rounded(cairo_t *cr, CpRect rect, double radius);
void cp_path_curve(cairo_t *cr, const CpCurve *curve);

/* These paint with the current source. `size` is the length of the head; 10 suits a line of width 1.5. */
void cp_paint_arrowhead(cairo_t *cr, CpPoint tip, CpPoint direction, double size);
/* Strokes with the current line width and dashes, and ends in a head whose tip is curve->to. */
void cp_paint_arrow(cairo_t *cr, const CpCurve *curve, double size);

/* A tooltip of one or more lines beside `target`, kept inside `within`. Returns the rectangle that it took.
 */
CpRect cp_paint_bubble(cairo_t *cr, const CpTheme *theme, const char *text, CpPoint target, CpRect within);
