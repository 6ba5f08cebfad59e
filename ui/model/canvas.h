/* The drawing on screen, and what the pointer does to it.
 *
 * It activates "model.edit" and "model.menu". Signals: "view-changed" when it is panned or zoomed, and
 * "hint-changed". */
#pragma once

#include <gtk/gtk.h>

#include "ui/draw/common/viewport.h"
#include "ui/model/board.h"

#define CP_TYPE_CANVAS (cp_canvas_get_type())
G_DECLARE_FINAL_TYPE(CpCanvas, cp_canvas, CP, CANVAS, GtkWidget)

CpCanvas *cp_canvas_new(CpBoard *board);
CpBoard *cp_canvas_board(CpCanvas *canvas);
const CpViewport *cp_canvas_viewport(CpCanvas *canvas);

/* Shows everything, and goes on doing so as the window is resized, until the user moves on. */
void cp_canvas_fit(CpCanvas *canvas);
/* About the middle. */
void cp_canvas_zoom(CpCanvas *canvas, double factor);
/* By so many pixels. */
void cp_canvas_pan(CpCanvas *canvas, CpPoint by);
void cp_canvas_reveal(CpCanvas *canvas, CpPart part);

/* While it waits for a layout it shows nothing and takes no pointer. */
void cp_canvas_set_waiting(CpCanvas *canvas, gboolean is_waiting);

/* The point of the scene that the user means: under the pointer, or where the menu was opened, or else the
 * middle of the view. */
CpPoint cp_canvas_spot(CpCanvas *canvas);
/* The place of a right click counts as that spot until it is forgotten. */
gboolean cp_canvas_has_menu_spot(CpCanvas *canvas);
void cp_canvas_forget_menu_spot(CpCanvas *canvas);

/* What the pointer can do where it is, or NULL. */
const char *cp_canvas_hint(CpCanvas *canvas);
/* Returns whether there was a drag to cancel. */
gboolean cp_canvas_cancel_drag(CpCanvas *canvas);
