#include "ui/draw/chain/scene/doubling.h"

#include <glib/gi18n.h>
#include <math.h>

#include "ui/draw/chain/scene/paint.h"
#include "ui/draw/chain/words.h"
#include "ui/draw/common/text.h"

static const double TEXT_SIZE = 11, RADIUS = 3.5, END_ROOM = 8, AXIS_HEIGHT = 16;
static const double SHORTEST_STEP = 19, GROWTH = 1.28; /* each step is drawn that much longer than the last */
static const double FOLD_STEP = 58;

enum {
    MAX_SHOWN = 9 /* on each side of the middle */
};

/* One half of the piece, from its end to its middle. The other half mirrors it. */
typedef struct {
    guint n_steps;            /* to the middle column */
    guint n_shown;            /* the columns after these are folded */
    double xs[MAX_SHOWN + 1]; /* of those, from the edge of the area */
    double middle;
} Half;

static double steps_width(guint n_shown)
{
    return END_ROOM + SHORTEST_STEP * (pow(GROWTH, n_shown) - 1) / (GROWTH - 1);
}

static Half place_half(guint n_columns, double width)
{
    Half half = {.n_steps = n_columns / 2, .middle = width / 2};
    half.n_shown = MIN(half.n_steps, MAX_SHOWN);
    while (half.n_shown > 1 && steps_width(half.n_shown) + (half.n_shown < half.n_steps ? FOLD_STEP : 0) >
                                   half.middle - 2 * END_ROOM)
        half.n_shown--;
    const gboolean is_folded = half.n_shown < half.n_steps;
    const double stretch = (half.middle - 3 * END_ROOM - (is_folded ? FOLD_STEP : 0)) /
                           fmax(steps_width(half.n_shown) - END_ROOM, 1);
    for (guint i = 0; i <= half.n_shown; i++)
        half.xs[i] = half.n_steps == 0 ? half.middle : 3 * END_ROOM + (steps_width(i) - END_ROOM) * stretch;
    return half;
}

static void paint_label(cairo_t *cr, const char *text, CpPoint at, CpAnchor anchor, CpColour colour)
{
    cp_text_paint(cr, text, at, &(CpTextStyle){.size = TEXT_SIZE, .colour = colour, .anchor = anchor});
}

/* Jumps up arch over the line, and jumps down hang under it. */
static void paint_jump(cairo_t *cr, const CpTheme *theme, CpPoint from, CpPoint to, const char *label)
{
    const double length = fabs(to.x - from.x);
    const CpCurve whole = cp_curve_bent(from, to, 6 + 26 * length / (length + 110));
    const CpCurve curve = cp_curve_trim(&whole, RADIUS, RADIUS + 1);
    cp_colour_use(cr, theme->ink);
    cairo_set_line_width(cr, 1);
    cp_paint_arrow(cr, &curve, 6);
    paint_label(cr, label, cp_curve_point(&whole, 0.5), to.x > from.x ? CP_ANCHOR_BOTTOM : CP_ANCHOR_TOP,
                theme->ink);
}

static void paint_point(cairo_t *cr, const CpTheme *theme, CpPoint at, gboolean is_inside)
{
    cp_path_circle(cr, at, RADIUS);
    cp_colour_use(cr, is_inside ? theme->ink : theme->paper);
    cp_fill_preserve(cr);
    cp_colour_use(cr, theme->ink);
    cairo_set_line_width(cr, 1);
    cp_stroke(cr);
}

static void paint_half(cairo_t *cr, const CpChainDiagram *diagram, const CpTheme *theme, CpRect area, int way)
{
    const CpChain *chain = diagram->chain;
    const CpChainLesson *lesson = diagram->lesson;
    const Half half = place_half(lesson->n_columns, area.width);
    const double edge = way > 0 ? area.x : area.x + area.width, y = area.y + (area.height - AXIS_HEIGHT) / 2;
    const guint end = way > 0 ? lesson->first_column : lesson->first_column + lesson->n_columns - 1;
    const guint middle = lesson->first_column + half.n_steps;
    for (guint i = 0; i <= half.n_shown; i++) {
        const CpPoint at = {edge + way * half.xs[i], y};
        paint_point(cr, theme, at, TRUE);
        g_autofree char *label =
            i < half.n_shown ? cp_chain_distance_label(chain, end + way * i, end + way * (i + 1)) : NULL;
        if (label != NULL)
            paint_jump(cr, theme, at, (CpPoint){edge + way * half.xs[i + 1], y}, label);
    }
    const CpPoint centre = {edge + way * half.middle, y},
                  beyond = {edge + way * (area.width - END_ROOM / 2), y};
    if (half.n_shown < half.n_steps) {
        const double x = edge + way * (half.xs[half.n_shown] + half.middle) / 2;
        g_autofree char *count = g_strdup_printf(_("%u jumps"), half.n_steps - half.n_shown);
        cp_chain_paint_dots(cr, theme->ink, (CpPoint){x, y});
        paint_label(cr, count, (CpPoint){x, y - 5 * way}, way > 0 ? CP_ANCHOR_BOTTOM : CP_ANCHOR_TOP,
                    theme->muted);
    }
    g_autofree char *label = cp_chain_distance_label(
        chain, middle, chain->columns[middle].successor[way > 0 ? CP_JUMP_UP : CP_JUMP_DOWN]);
    paint_jump(cr, theme, centre, beyond, label);
    paint_point(cr, theme, centre, TRUE);
    paint_point(cr, theme, beyond, FALSE);
}

static void paint_counter(cairo_t *cr, const CpChain *chain, const CpTheme *theme, guint column, CpPoint at,
                          CpAnchor anchor)
{
    g_autofree char *label = cp_chain_column_label(chain, column);
    paint_label(cr, label, at, anchor, theme->muted);
}

/* With no finite piece, the one jump of the open one. */
static void paint_descent(cairo_t *cr, const CpChain *chain, const CpTheme *theme, CpRect area)
{
    const guint last = chain->n_columns - 1;
    if (chain->n_columns < 2 || chain->columns[last].kind != CP_COLUMN_OPEN)
        return;
    const double y = area.y + (area.height - AXIS_HEIGHT) / 2, bottom = area.y + area.height;
    const CpPoint foot = {area.x + 0.45 * area.width, y}, below = {area.x + 0.2 * area.width, y};
    paint_jump(cr, theme, foot, below, "−1");
    paint_point(cr, theme, foot, TRUE);
    paint_point(cr, theme, below, FALSE);
    cp_chain_paint_dots(cr, theme->ink, (CpPoint){foot.x + FOLD_STEP, y});
    paint_counter(cr, chain, theme, last - 1, (CpPoint){below.x, bottom}, CP_ANCHOR_BOTTOM);
    paint_counter(cr, chain, theme, last, (CpPoint){foot.x, bottom}, CP_ANCHOR_BOTTOM);
}

void cp_chain_paint_doubling(cairo_t *cr, const CpChainDiagram *diagram, const CpTheme *theme, CpRect area)
{
    const CpChain *chain = diagram->chain;
    const CpChainLesson *lesson = diagram->lesson;
    if (lesson->piece == CP_NO_INDEX) {
        paint_descent(cr, chain, theme, area);
        return;
    }
    const double inset = 2 * END_ROOM, bottom = area.y + area.height;
    cp_colour_use(cr, cp_colour_mix(theme->paper, theme->accent, 0.1));
    cp_path_rounded(cr, (CpRect){area.x + inset, area.y, area.width - 2 * inset, area.height - AXIS_HEIGHT},
                    8);
    cp_fill(cr);
    paint_half(cr, diagram, theme, area, 1);
    paint_half(cr, diagram, theme, area, -1);
    paint_counter(cr, chain, theme, lesson->first_column + lesson->n_columns / 2,
                  (CpPoint){area.x + area.width / 2, bottom}, CP_ANCHOR_BOTTOM);
    if (lesson->n_columns == 1)
        return;
    paint_counter(cr, chain, theme, lesson->first_column, (CpPoint){area.x + inset + 4, bottom},
                  CP_ANCHOR_BOTTOM_LEFT);
    paint_counter(cr, chain, theme, lesson->first_column + lesson->n_columns - 1,
                  (CpPoint){area.x + area.width - inset - 4, bottom}, CP_ANCHOR_BOTTOM_RIGHT);
}
