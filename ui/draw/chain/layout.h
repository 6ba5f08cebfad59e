/* Where the lanes, columns and bands of a chain lie, in pixels, for one size and one zoom.
 *
 * Zooming widens the columns and never scales text. Where columns are too many for the width, a few landmarks
 * keep their room and the others close up into ribbons that show only values. */
#pragma once

#include "ui/draw/chain/diagram.h"
#include "ui/draw/common/shapes.h"

enum {
    CP_CHAIN_NOTE_HEIGHT = 15,
};

typedef struct {
    double width;
    double height; /* 0 for as much as the chain takes at its ease */
    double zoom;   /* 1 fits the width */
    CpChainScope scope;
    const gboolean *folds; /* for each band */
    gboolean
        is_figure; /* for a page of a given width: tight, and with no text cut short. It has no `height` */
} CpChainRequest;

/* The room of one column, or of a sink. */
typedef struct {
    guint column;
    double left, width;
    gboolean is_detailed; /* it shows nodes and arrows; else it is part of a ribbon */
} CpChainSlot;

typedef struct {
    guint phase;
    double top, height, radius;
    double notes_height; /* at its bottom: rows of numbers about its nodes */
    gboolean is_thin;    /* a wide update under way */
} CpChainLane;

/* Empty where none of its columns is in the scope. */
typedef struct {
    double left, right;
} CpChainSpan;

typedef struct {
    const CpChainDiagram *diagram; /* borrowed */
    const CpChain *chain;
    const CpChainExtent *extent;
    CpChainScope scope;
    gboolean *folds;
    gboolean is_figure;

    double width, height;
    double gutter;    /* the lanes' names take this much of the left, and do not scroll */
    CpPoint overflow; /* how far the rest can scroll */
    double max_zoom;
    /* The rows, from the top: titles of bands, pieces, the jump scheme, lanes, counter values. */
    double top, pieces_top, scheme_top, lanes_top, lanes_bottom, bottom;
    double legend_top; /* 0 where there is no room for one */

    guint n_slots, n_lanes;
    CpChainSlot *slots;
    CpChainLane *lanes;
    guint *slot_of_column, *lane_of_phase; /* CP_NO_INDEX outside the scope */
    guint sink_lanes[CP_CHAIN_N_SINKS];
    CpChainSpan *bands, *pieces;
} CpChainLayout;

CpChainLayout *cp_chain_layout_new(const CpChainDiagram *diagram, const CpChainRequest *request);
void cp_chain_layout_free(CpChainLayout *layout);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CpChainLayout, cp_chain_layout_free)

/* The width at which every column has room to spare. */
double cp_chain_easy_width(const CpChainDiagram *diagram, CpChainScope scope);

static inline double cp_chain_slot_x(const CpChainSlot *slot)
{
    return slot->left + slot->width / 2;
}

static inline double cp_chain_lane_y(const CpChainLane *lane)
{
    return lane->top + (lane->height - lane->notes_height) / 2;
}

/* The nearest one. */
guint cp_chain_slot_at(const CpChainLayout *layout, double x);
guint cp_chain_lane_at(const CpChainLayout *layout, double y);

/* What lies where a slot and a lane cross; CP_NO_CONFIGURATION if nothing in the scope does. */
CpConfiguration cp_chain_crossing(const CpChainLayout *layout, guint slot, guint lane);

/* These take a configuration within the scope. */
const CpChainSlot *cp_chain_slot_of(const CpChainLayout *layout, CpConfiguration configuration);
const CpChainLane *cp_chain_lane_of(const CpChainLayout *layout, CpConfiguration configuration);
CpPoint cp_chain_centre(const CpChainLayout *layout, CpConfiguration configuration);

/* The configuration whose node comes within `margin` of a point, or CP_NO_CONFIGURATION. */
CpConfiguration cp_chain_node_at(const CpChainLayout *layout, CpPoint point, double margin);

gboolean cp_chain_is_folded(const CpChainLayout *layout, guint column);
