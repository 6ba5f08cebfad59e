#include "ui/draw/model/clutter.h"

#include <math.h>

enum {
    CELL = 5,
    MAX_CELLS_ACROSS = 2048,
    HALO = 12, /* arrows keep this far from a disc if they can */
    MAX_PROBES = 28,
    MAX_MARKS = 400,
};

/* In rising order: a cell keeps the worst that touches it. */
typedef enum {
    FREE,
    NEAR_LINE,
    NEAR_DISC,
    NEAR_BOX,
    LINE,
    SOLID,
} Filling;

/* The map wraps round, and its cells are fixed in the plane: moving one state disturbs only what is near. */
struct CpClutter {
    guint columns, rows; /* powers of two */
    guint8 *cells;
    double box_spacing;
};

static guint cells_across(double length)
{
    guint count = 64;
    while (count < MAX_CELLS_ACROSS && count * CELL < length)
        count *= 2;
    return count;
}

CpClutter *cp_clutter_new(CpRect area)
{
    CpClutter *clutter = g_new0(CpClutter, 1);
    clutter->columns = cells_across(area.width);
    clutter->rows = cells_across(area.height);
    clutter->cells = g_malloc0((gsize)clutter->columns * clutter->rows);
    return clutter;
}

void cp_clutter_free(CpClutter *clutter)
{
    g_free(clutter->cells);
    g_free(clutter);
}

/* Rounds down, for every coordinate that a drawing can have. */
static int cell_of(double coordinate)
{
    enum {
        SHIFT = 1 << 26
    };
    return (int)(coordinate * (1.0 / CELL) + SHIFT) - SHIFT;
}

static guint8 *cell_at(const CpClutter *clutter, int column, int row)
{
    return &clutter->cells[((guint)row & (clutter->rows - 1)) * clutter->columns +
                           ((guint)column & (clutter->columns - 1))];
}

static void fill(CpClutter *clutter, int column, int row, Filling filling)
{
    guint8 *cell = cell_at(clutter, column, row);
    *cell = MAX(*cell, filling);
}

void cp_clutter_add_disc(CpClutter *clutter, CpPoint centre, double radius)
{
    const double solid = radius + CELL * G_SQRT2 / 2, reach = radius + HALO;
    for (int row = cell_of(centre.y - reach); row <= cell_of(centre.y + reach); row++) {
        for (int column = cell_of(centre.x - reach); column <= cell_of(centre.x + reach); column++) {
            const double dx = (column + 0.5) * CELL - centre.x, dy = (row + 0.5) * CELL - centre.y;
            if (dx * dx + dy * dy <= reach * reach)
                fill(clutter, column, row, dx * dx + dy * dy <= solid * solid ? SOLID : NEAR_DISC);
        }
    }
}

void cp_clutter_add_box(CpClutter *clutter, CpRect box)
{
    const int left = cell_of(box.x), right = cell_of(box.x + box.width);
    for (int row = cell_of(box.y); row <= cell_of(box.y + box.height); row++)
        for (int column = left; column <= right; column++)
            fill(clutter, column, row, SOLID);
    const double spacing = clutter->box_spacing;
    for (int row = cell_of(box.y - spacing); spacing > 0 && row <= cell_of(box.y + box.height + spacing);
         row++)
        for (int column = left; column <= right; column++)
            fill(clutter, column, row, NEAR_BOX);
}

void cp_clutter_space_boxes(CpClutter *clutter, double spacing)
{
    clutter->box_spacing = spacing;
}

/* Steps along a curve by forward differences, which is much the cheapest way to visit many points. */
typedef struct {
    CpPoint point, first, second, third;
    guint n_steps;
    double step_length;
} Walk;

static void start_axis(double h, const double p[4], double *first, double *second, double *third)
{
    const double a = p[3] - p[0] + 3 * (p[1] - p[2]), b = 3 * (p[0] - 2 * p[1] + p[2]);
    *first = ((a * h + b) * h + 3 * (p[1] - p[0])) * h;
    *third = 6 * a * h * h * h;
    *second = *third + 2 * b * h * h;
}

static Walk walk_start(const CpCurve *c, double spacing, guint max_steps)
{
    const double length = cp_point_distance(c->from, c->control1) +
                          cp_point_distance(c->control1, c->control2) + cp_point_distance(c->control2, c->to);
    Walk walk = {.point = c->from, .n_steps = (guint)CLAMP(length / spacing, 2, max_steps)};
    walk.step_length = length / walk.n_steps;
    start_axis(1.0 / walk.n_steps, (double[]){c->from.x, c->control1.x, c->control2.x, c->to.x},
               &walk.first.x, &walk.second.x, &walk.third.x);
    start_axis(1.0 / walk.n_steps, (double[]){c->from.y, c->control1.y, c->control2.y, c->to.y},
               &walk.first.y, &walk.second.y, &walk.third.y);
    return walk;
}

static inline void walk_on(Walk *walk)
{
    walk->point = (CpPoint){walk->point.x + walk->first.x, walk->point.y + walk->first.y};
    walk->first = (CpPoint){walk->first.x + walk->second.x, walk->first.y + walk->second.y};
    walk->second = (CpPoint){walk->second.x + walk->third.x, walk->second.y + walk->third.y};
}

void cp_clutter_add_curve(CpClutter *clutter, const CpCurve *curve)
{
    Walk walk = walk_start(curve, CELL, MAX_MARKS);
    for (guint i = 0; i <= walk.n_steps; i++, walk_on(&walk)) {
        const int column = cell_of(walk.point.x), row = cell_of(walk.point.y);
        fill(clutter, column, row, LINE);
        for (int side = -2; side <= 2; side++) {
            fill(clutter, column + side, row, NEAR_LINE);
            fill(clutter, column, row + side, NEAR_LINE);
        }
    }
}

double cp_clutter_box_cost(const CpClutter *clutter, CpRect box, double enough)
{
    static const double costs[] = {
        [NEAR_LINE] = 0.25, [NEAR_DISC] = 0.4, [NEAR_BOX] = 1.5, [LINE] = 8, [SOLID] = CP_CLUTTER_BLOCKED};
    const int left = cell_of(box.x), right = cell_of(box.x + box.width);
    double cost = 0;
    for (int row = cell_of(box.y); row <= cell_of(box.y + box.height) && cost < enough; row++)
        for (int column = left; column <= right; column++)
            cost += costs[*cell_at(clutter, column, row)];
    return cost;
}

double cp_clutter_curve_cost(const CpClutter *clutter, const CpCurve *curve, double enough)
{
    static const double costs[] = {[NEAR_LINE] = 0.6, [NEAR_DISC] = 1.5, [LINE] = 1.2, [SOLID] = 12};
    Walk walk = walk_start(curve, CELL, MAX_PROBES);
    double cost = 0;
    for (guint i = 1; i < walk.n_steps && cost < enough; i++) {
        walk_on(&walk);
        cost += walk.step_length * costs[*cell_at(clutter, cell_of(walk.point.x), cell_of(walk.point.y))];
    }
    return cost;
}
