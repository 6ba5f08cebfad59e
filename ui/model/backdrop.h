/* Paints a scene on screen at a cost that does not grow with it. A small one is painted there and then. A
 * large one is painted by a worker, and until that is done the last image is shown, moved and scaled. */
#pragma once

#include <gtk/gtk.h>

#include "ui/draw/common/viewport.h"
#include "ui/draw/model/scene.h"

typedef struct CpBackdrop CpBackdrop;

/* `widget` is redrawn when an image comes. */
CpBackdrop *cp_backdrop_new(GtkWidget *widget);
void cp_backdrop_free(CpBackdrop *backdrop);
/* For another document, of which the last image should not be seen. */
void cp_backdrop_forget(CpBackdrop *backdrop);

/* In the widget's coordinates. Returns FALSE if what it showed was an earlier scene. */
gboolean cp_backdrop_paint(CpBackdrop *backdrop, cairo_t *cr, const CpScene *scene,
                           const CpViewport *viewport, const CpTheme *theme);
