/* The last stage before the chain: one piece, the values that it keeps, and the jumps that double between
 * them. */
#pragma once

#include "ui/draw/chain/diagram.h"
#include "ui/draw/common/shapes.h"

#define CP_DOUBLING_HEIGHT 112.0

void cp_chain_paint_doubling(cairo_t *cr, const CpChainDiagram *diagram, const CpTheme *theme, CpRect area);
