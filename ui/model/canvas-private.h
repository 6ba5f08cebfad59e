/* What canvas.c, which paints, shares with pointer.c, which listens. */
#pragma once

#include "ui/model/backdrop.h"
#include "ui/model/canvas.h"
#include "ui/model/drag.h"

struct _CpCanvas {
    GtkWidget parent;
    CpBoard *board;
    CpBackdrop *backdrop;
    CpViewport viewport;
    gboolean fits_rough_scene;
    gboolean is_fitted, is_waiting;

    CpPoint pointer;   /* in the widget; NAN outside it */
    CpPoint menu_spot; /* in the scene; NAN for none */
    CpHitKind hover_kind;
    CpPart hover_part;

    CpDrag *drag;       /* from the press on */
    gboolean is_moving; /* the pointer has gone far enough for it to count */
    gboolean snaps;
    guint edge_scrolling; /* a tick callback, during a drag */
    CpPoint panned;       /* so far in a drag of the middle button */
    double pinched;       /* so far in a pinch */
};

void cp_canvas_listen(CpCanvas *canvas);
/* What is under the pointer now. */
CpHit cp_canvas_hit(CpCanvas *canvas);
void cp_canvas_zoom_at(CpCanvas *canvas, double factor, CpPoint screen);
