/* The painted part of the strip: curve, ruler, cells and repeat handle. Its widget name is "strip-board". */
#pragma once

#include <adwaita.h>

#include "ui/draw/strip/scene.h"
#include "ui/session/session.h"

#define CP_TYPE_STRIP_BOARD (cp_strip_board_get_type())
G_DECLARE_FINAL_TYPE(CpStripBoard, cp_strip_board, CP, STRIP_BOARD, GtkWidget)

/* Signal "laid-out": the scene is another, or was laid out anew. */
CpStripBoard *cp_strip_board_new(CpSession *session);

/* In the board's coordinates, and valid until the next edit. */
const CpStripScene *cp_strip_board_scene(CpStripBoard *self);
/* NULL unless it is up to date. */
const CpValueCurve *cp_strip_board_curve(CpStripBoard *self);
/* What a screen reader says of the cell or the cut that has the focus. */
char *cp_strip_board_describe(CpStripBoard *self);

GtkAdjustment *cp_strip_board_adjustment(CpStripBoard *self, GtkOrientation orientation);
void cp_strip_board_set_counter_scale(CpStripBoard *self, CpScale scale);
void cp_strip_board_set_logarithmic_values(CpStripBoard *self, gboolean is_logarithmic);
