/* Painting the part of a chain's layout that is in view, on [0, width] x [0, height]. */
#pragma once

#include "ui/draw/chain/scene/arrows.h"
#include "ui/draw/chain/scene/node.h"

typedef struct {
    const CpChainLayout *layout;
    const CpTheme *theme;
    CpPoint scroll;
    const GPtrArray *arrows; /* those in view */

    CpConfiguration focus;         /* may be CP_NO_CONFIGURATION */
    const GPtrArray *focus_arrows; /* its jumps, which stand out from the rest; may be NULL */
    const CpChainArrow *pointed;   /* the counter values that it passes over are marked; may be NULL */
} CpChainScene;

/* The part of the lanes that is in view, in the layout's coordinates. */
CpRect cp_chain_visible(const CpChainLayout *layout, CpPoint scroll);

void cp_chain_paint(cairo_t *cr, const CpChainScene *scene);

/* The two halves of that: bands, jump scheme and axes, and on top of them the lanes' contents. */
void cp_chain_paint_frame(cairo_t *cr, const CpChainScene *scene);
void cp_chain_paint_lanes(cairo_t *cr, const CpChainScene *scene);

/* These are shared with the legend and the stages. */
void cp_chain_paint_dots(cairo_t *cr, CpColour colour, CpPoint centre);
void cp_chain_use_reset_dashes(cairo_t *cr);

/* The colour of a jump that has no one action. */
CpColour cp_chain_neutral_colour(const CpTheme *theme, gboolean is_of_overview);

/* The colour of a band's ground; the paper's for CP_NO_INDEX. */
CpColour cp_chain_band_colour(const CpTheme *theme, guint band);
