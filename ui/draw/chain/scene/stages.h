/* The picture of a chain's stages: a row for each, up to the one that is being looked at. */
#pragma once

#include "ui/draw/chain/diagram.h"

/* Both take a compressed chain, and a stage before the last. */
double cp_chain_stages_height(const CpChainDiagram *diagram, CpChainStage stage, double width);
/* On [0, width] x [0, height]. The earliest rows are left out where they do not all fit. */
void cp_chain_paint_stages(cairo_t *cr, const CpChainDiagram *diagram, CpChainStage stage,
                           const CpTheme *theme, double width, double height);
