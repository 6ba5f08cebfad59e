/* Finding the parts of the counter strip, and using them with real events. */
#pragma once

#include "tests/gui/harness.h"
#include "ui/strip/board.h"

CpStripBoard *strip_board(void);
/* Where a cut at this position, an expression, is or would be on the ruler. */
CpPoint strip_ruler_point(const char *position);
CpPoint strip_cell_point(guint interval, guint row);

void strip_click(CpPoint point);
/* Clicks the cell, and then the action of this name in its popover. */
void strip_choose(guint interval, guint row, const char *action);
