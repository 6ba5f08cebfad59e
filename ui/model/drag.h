/* One drag of the left button on the drawing. What it does depends on what it began on. Points are the
 * scene's. */
#pragma once

#include "ui/draw/model/hit.h"
#include "ui/model/board.h"

typedef struct CpDrag CpDrag;

/* `hit` is of the board's present scene. NULL where there is nothing to drag. */
CpDrag *cp_drag_new(CpBoard *board, const CpHit *hit, CpPoint origin, double scale);
/* Without a drop, it leaves the document as it was. */
void cp_drag_free(CpDrag *drag);

void cp_drag_move(CpDrag *drag, CpPoint point, gboolean snaps);
/* Returns whether it made something, now selected, whose label should be typed. */
gboolean cp_drag_drop(CpDrag *drag);

void cp_drag_paint(const CpDrag *drag, cairo_t *cr, const CpTheme *theme);
const char *cp_drag_hint(const CpDrag *drag);

/* Where a new state goes that is put at a point: in line with a neighbour, or else on the grid. */
CpPoint cp_snap_new_state(const CpScene *scene, CpPoint point, double scale);
