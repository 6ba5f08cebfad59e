/* The legend under a chain. It explains the marks that this chain has, and no others. */
#pragma once

#include "ui/draw/chain/scene/layout.h"

enum {
    CP_CHAIN_CHOICES_SIZE = 11
};

/* FALSE for a band that has no choices, or that is one of many and lies within a fold. */
gboolean cp_chain_band_needs_words(const CpChainLayout *layout, guint band);
/* Whether it says what is played in those bands of a figure that are too narrow to. */
gboolean cp_chain_legend_has_choices(const CpChainLayout *layout);

/* Needs the layout's columns, but not its rows. */
double cp_chain_legend_height(const CpChainLayout *layout);
void cp_chain_paint_legend(cairo_t *cr, const CpChainLayout *layout, const CpTheme *theme);
