/* The counter strip laid out: a row for each state with a choice, a column for each interval, the ruler with
 * its cuts above them, the value curve above that, and the lane of the repeat handle below. */
#pragma once

#include "core/explore/curve.h"
#include "core/model/choices.h"
#include "ui/draw/common/shapes.h"
#include "ui/draw/strip/counter-axis.h"

typedef struct {
    guint interval;     /* CP_NO_INDEX for all the repeats that are too narrow to draw */
    gboolean is_repeat; /* a later pass of the interval */
    double left, right; /* on the axis */
} CpStripColumn;

typedef struct {
    CpCellKind kind;
    gboolean is_unreached;
} CpStripCell;

typedef struct {
    CpModel *model;
    CpStrategy *strategy; /* cells that are not made out yet are empty */
    CpPalette *palette;
    GStrv spellings; /* of each cut from 1, where constants spell it, else ""; or NULL */
    guint n_rows;
    guint *states;      /* of the rows */
    CpStripCell *cells; /* [interval * n_rows + row] */

    /* Set by cp_strip_scene_lay_out(). */
    CpCounterAxis *axis;
    GArray *columns;                  /* of CpStripColumn: first one for each interval, then the repeats */
    CpRect curve, ruler, table, lane; /* windows on the axis, one below the other */
    double row_height;
    CpPoint scroll; /* what the table hides to its left and above it; the owner sets it */
} CpStripScene;

/* Copies the strategy. The model may have faults. */
CpStripScene *cp_strip_scene_new(const CpModel *model, const CpStrategy *strategy);
void cp_strip_scene_free(CpStripScene *scene);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CpStripScene, cp_strip_scene_free)

/* What a whole width leaves for the axis, and the height that shows so many rows and no curve. */
double cp_strip_scene_axis_room(const CpStripScene *scene, double width);
double cp_strip_scene_height(guint n_rows);
/* The curve gets what height the rows leave, and at least `least_curve`. */
void cp_strip_scene_lay_out(CpStripScene *scene, CpCounterAxis *axis, double width, double height,
                            double least_curve);

/* Cuts are numbered from 1 to this, as in core/edit/strategy/intervals.h. */
guint cp_strip_scene_n_cuts(const CpStripScene *scene);
void cp_strip_scene_cut_position(fmpz_t position, const CpStripScene *scene, guint cut);
/* The cut at a position, or 0. */
guint cp_strip_scene_find_cut(const CpStripScene *scene, const fmpz_t position);
const CpStripCell *cp_strip_scene_cell(const CpStripScene *scene, guint interval, guint row);
/* "7 | 8", or for a large position just that. */
char *cp_strip_position_label(const CpModel *model, const fmpz_t position);
char *cp_strip_scene_cut_label(const CpStripScene *scene, guint cut);

/* From here on, coordinates are those of the whole strip, scrolled. */
double cp_strip_scene_to_screen(const CpStripScene *scene, double axis_x);
double cp_strip_scene_to_axis(const CpStripScene *scene, double x);
double cp_strip_scene_position_x(const CpStripScene *scene, const fmpz_t position);
CpRect cp_strip_scene_cell_rect(const CpStripScene *scene, guint column, guint row);
/* What a cut is held by: a pill with its label if there is room for that or it is `forced`, else a knob. */
CpRect cp_strip_scene_cut_rect(const CpStripScene *scene, guint cut, gboolean forced, gboolean *has_label);
/* Where the handle is, or would be, if the strategy repeats from this interval. */
CpRect cp_strip_scene_repeat_rect(const CpStripScene *scene, guint interval);
/* The interval whose first pass is at x, or the nearest. */
guint cp_strip_scene_interval_at(const CpStripScene *scene, double x);

typedef enum {
    CP_STRIP_NOTHING,
    CP_STRIP_CURVE,
    CP_STRIP_RULER,
    CP_STRIP_CUT,
    CP_STRIP_CELL,
    CP_STRIP_LANE, /* under an interval: where a repeat starts or could */
} CpStripPart;

typedef struct {
    CpStripPart part;
    guint index; /* the cut or the interval */
    guint row;
    double x;
} CpStripSpot;

CpStripSpot cp_strip_scene_hit(const CpStripScene *scene, CpPoint point);

/* Where a click on the ruler would cut. FALSE if there is no room, or a cut already. */
gboolean cp_strip_scene_new_cut(fmpz_t position, const CpStripScene *scene, double x);

/* What the user is doing; all zeros for a picture. */
typedef struct {
    CpStripSpot hover, focus;
    const char *hint;
    const CpValueCurve *curve;
    const char *curve_note; /* shown where there is no curve */
    gboolean curve_is_stale, curve_is_logarithmic;
} CpStripMarks;

void cp_strip_scene_paint(const CpStripScene *scene, const CpStripMarks *marks, cairo_t *cr,
                          const CpTheme *theme);

/* Parts of that. The read-out goes on top of everything. */
void cp_strip_paint_table(const CpStripScene *scene, const CpStripMarks *marks, cairo_t *cr,
                          const CpTheme *theme);
void cp_strip_paint_curve(const CpStripScene *scene, const CpStripMarks *marks, cairo_t *cr,
                          const CpTheme *theme);
void cp_strip_paint_readout(const CpStripScene *scene, const CpStripMarks *marks, cairo_t *cr,
                            const CpTheme *theme);

/* The point of the curve that is nearest to x, and what the read-out says of it. */
guint cp_strip_curve_nearest(const CpStripScene *scene, const CpValueCurve *curve, double x);
char *cp_strip_curve_readout(const CpValueCurve *curve, guint point);
