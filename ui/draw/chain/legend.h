/* The legend under a chain. It explains the marks that this chain has, and no others. */
#pragma once

#include "ui/draw/chain/layout.h"

/* Needs only the layout's diagram, scope and width. */
double cp_chain_legend_height(const CpChainLayout *layout);
void cp_chain_paint_legend(cairo_t *cr, const CpChainLayout *layout, const CpTheme *theme);
