/* The entries that open over a label, for typing what it says. Enter or a click elsewhere commits, Escape
 * cancels, and Tab past the last entry goes on to the action's next outcome. */
#pragma once

#include "ui/model/canvas.h"

#define CP_TYPE_LABEL_EDITOR (cp_label_editor_get_type())
G_DECLARE_FINAL_TYPE(CpLabelEditor, cp_label_editor, CP, LABEL_EDITOR, GtkBox)

/* It adds itself, hidden, to the overlay whose child is the canvas. */
CpLabelEditor *cp_label_editor_new(CpCanvas *canvas, GtkOverlay *overlay);

/* With `asks_where`, there is also an entry for where the action or the outcome leads. */
void cp_label_editor_open(CpLabelEditor *editor, CpPart part, gboolean asks_where);
