/* How a configuration looks. */
#pragma once

#include "ui/draw/chain/scene/layout.h"

/* How full a node is, from 0 to 1. Only one that stands for several states has a `high`. */
typedef struct {
    double low, high;
} CpLevels;

CpLevels cp_chain_levels(const CpChainLayout *layout, CpConfiguration node);
CpColour cp_chain_fill_colour(const CpChain *chain, const CpTheme *theme);

typedef enum {
    CP_NODE_USUAL,
    CP_NODE_ABSORBING,
    CP_NODE_NEXT_PERIOD,
} CpNodeShape;

typedef struct {
    CpNodeShape shape;
    double radius, level;
    double highest_level; /* of the states that it stands for; the way up to it is filled more palely */
    gboolean is_unreached;
    gboolean is_stacked; /* it also stands for values that wide updates overshoot to */
    const char *symbol;  /* may be NULL */
} CpNodeLook;

CpNodeLook cp_chain_node_look(const CpChainLayout *layout, CpConfiguration node);

void cp_chain_paint_node(cairo_t *cr, const CpChain *chain, const CpTheme *theme, CpPoint centre,
                         const CpNodeLook *look);
void cp_chain_paint_start_mark(cairo_t *cr, const CpTheme *theme, CpPoint centre, double radius,
                               CpPoint inward);
