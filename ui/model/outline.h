/* The drawing as a list of states, actions and outcomes, for the keyboard and for screen readers. It shares
 * the selection and the commands of the canvas. */
#pragma once

#include "ui/model/canvas.h"

#define CP_TYPE_OUTLINE (cp_outline_get_type())
G_DECLARE_FINAL_TYPE(CpOutline, cp_outline, CP, OUTLINE, GtkBox)

/* It does no work while it is hidden. Grabbing its focus goes to the selected row. */
GtkWidget *cp_outline_new(CpCanvas *canvas);
