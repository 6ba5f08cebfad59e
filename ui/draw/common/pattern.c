#include "ui/draw/common/pattern.h"

#include <math.h>

static const double SPACING = 5;

typedef enum {
    RISING = 1,
    FALLING = 2,
    LEVEL = 4,
    UPRIGHT = 8,
} Strokes;

/* The lines are cut to the rectangle here, so that TikZ needs no clip. */
static void path_diagonals(cairo_t *cr, CpRect rect, gboolean rises)
{
    const double step = SPACING * G_SQRT2;
    for (guint i = 1; i * step < rect.width + rect.height; i++) {
        const double sum = i * step, left = fmax(0, sum - rect.height), right = fmin(sum, rect.width);
        cairo_move_to(cr, rect.x + left, rect.y + (rises ? sum - left : rect.height - (sum - left)));
        cairo_rel_line_to(cr, right - left, rises ? left - right : right - left);
    }
}

void cp_paint_pattern(cairo_t *cr, CpRect rect, guint rank)
{
    static const Strokes patterns[] = {RISING, UPRIGHT, FALLING, RISING | FALLING, LEVEL, LEVEL | UPRIGHT};
    if (rank == 0)
        return;
    const Strokes strokes = patterns[(rank - 1) % G_N_ELEMENTS(patterns)];
    if (strokes & RISING)
        path_diagonals(cr, rect, TRUE);
    if (strokes & FALLING)
        path_diagonals(cr, rect, FALSE);
    for (guint i = 0; strokes & LEVEL && (i + 0.5) * SPACING < rect.height; i++) {
        cairo_move_to(cr, rect.x, rect.y + (i + 0.5) * SPACING);
        cairo_rel_line_to(cr, rect.width, 0);
    }
    for (guint i = 0; strokes & UPRIGHT && (i + 0.5) * SPACING < rect.width; i++) {
        cairo_move_to(cr, rect.x + (i + 0.5) * SPACING, rect.y);
        cairo_rel_line_to(cr, 0, rect.height);
    }
    cairo_set_line_width(cr, 0.6);
    cp_stroke(cr);
}
