/* What lies under the lanes of a chain: counter values, the counts of folds, and the period. */
#pragma once

#include "ui/draw/chain/scene/layout.h"

/* Horizontal coordinates here are the layout's; vertical ones do not scroll. */
typedef struct {
    cairo_t *cr;
    const CpChainLayout *layout;
    const CpTheme *theme;
    double left, right;
    guint first_slot, last_slot;
    gboolean has_choices_below; /* in the legend */
} CpChainFrame;

void cp_chain_paint_axis(const CpChainFrame *frame);

/* A line under the axis, from where an edge leaves the period round to where it comes back in. */
void cp_chain_paint_wrap(cairo_t *cr, const CpTheme *theme, double from_x, double to_x, double top,
                         double depth);
