/* Where the lanes, columns and bands of a chain lie, in pixels, for one size and one zoom.
 *
 * Zooming widens the columns and never scales text. Where columns are too many for the width, a few landmarks
 * keep their room and the others are folded. Zooming in opens a fold, first to a ribbon that shows only
 * values. */
#pragma once

#include "ui/draw/chain/diagram.h"
#include "ui/draw/common/text.h"

enum {
    CP_CHAIN_NOTE_HEIGHT = 15,
    CP_CHAIN_FOLD_RADIUS = 10, /* of the dots of a closed fold */
};

/* How far arrows reach from the line of their lane. */
typedef struct {
    double above, below;
} CpChainHeadroom;

typedef struct {
    double width;
    double height; /* 0 for as much as the chain takes at its ease */
    double zoom;   /* 1 fits the width */
    CpChainScope scope;
    CpChainStates states;
    const gboolean *folds; /* for each band */

    /* A figure is for a page of a given width: tight, and with no text cut short. It has no `height`. */
    gboolean is_figure;
    double pitch;             /* the least width of a column */
    double stretch;           /* how much taller than usual its lanes are, from 0 */
    CpChainHeadroom headroom; /* where its arrows nest */
} CpChainRequest;

/* The room of one column, or of a sink. */
typedef struct {
    guint column;
    double left, width;
    double x;             /* where arrows meet it: its middle, or that of its closed fold */
    gboolean is_detailed; /* it shows nodes and arrows; else it is part of a fold */
    gboolean is_closed;   /* that fold is drawn as dots, and not as a ribbon */
    guint first, last;    /* the slots of that fold */
} CpChainSlot;

typedef enum {
    CP_LANE_STATE,
    CP_LANE_UPDATE,   /* a wide update under way */
    CP_LANE_OVERVIEW, /* all the states as one; it is the first, and has the arrows */
    CP_LANE_MEMBER,   /* a state under that */
} CpLaneKind;

typedef struct {
    CpLaneKind kind;
    guint phase;
    double top, height, radius;
    double y;                  /* of its nodes */
    double notes_height;       /* at its bottom: rows of numbers about its nodes */
    gboolean has_notes_on_top; /* or there, clear of the arrows to the lanes below */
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
    CpChainStates states;
    gboolean *folds;
    gboolean is_figure, has_overview, has_folds;
    gboolean is_thinned; /* only the likeliest jumps get an arrow */
    gboolean is_advised; /* the diagram's advice holds for it */
    gboolean is_nested;  /* a figure whose arrows all lie in one lane */
    gboolean shows_run;  /* columns are folded, and the extent's run stands out */

    double width, height;
    double gutter;    /* the lanes' names take this much of the left, and do not scroll */
    CpPoint overflow; /* how far the rest can scroll */
    double max_zoom;
    /* The rows, from the top: titles of bands, pieces, words on the run, the jump scheme, lanes, counter
     * values. */
    double top, pieces_top, run_top, scheme_top, lanes_top, lanes_bottom, bottom;
    double scheme_line; /* arcs up lie above it, and arcs down below */
    double legend_top;  /* 0 where there is no room for one */

    guint n_slots, n_lanes;
    CpChainSlot *slots;
    CpChainLane *lanes;
    /* CP_NO_INDEX outside the scope. In a figure with no room for them, all states share the overview's lane.
     */
    guint *slot_of_column, *lane_of_phase;
    guint sink_lanes[CP_CHAIN_N_SINKS];
    CpJump last_losses[CP_CHAIN_N_SINKS]; /* into each, from the highest column; or with no probability */
    CpChainSpan *bands, *pieces;
} CpChainLayout;

/* For the whole chain, as the document's `view chain` lines say. Borrows `folds`. */
CpChainRequest cp_chain_request(const CpDocument *document, const gboolean *folds, double width,
                                double height);

CpChainLayout *cp_chain_layout_new(const CpChainDiagram *diagram, const CpChainRequest *request);
void cp_chain_layout_free(CpChainLayout *layout);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CpChainLayout, cp_chain_layout_free)

/* The width at which every column has room to spare. */
double cp_chain_easy_width(const CpChainDiagram *diagram, CpChainScope scope);

/* Where the names in the gutter end. */
static inline double cp_chain_names_x(const CpChainLayout *layout)
{
    return layout->slots[0].left - (layout->is_figure ? 5 : 9);
}

/* The first lanes have arrows while no configuration is in focus. */
static inline guint cp_chain_n_arrow_lanes(const CpChainLayout *layout)
{
    return layout->has_overview ? 1 : layout->n_lanes;
}

/* Only the size and the weight are set. */
CpTextStyle cp_chain_lane_style(const CpChainLayout *layout, const CpChainLane *lane);

/* Its columns, where a fold counts as one. */
guint cp_chain_count_places(const CpChainLayout *layout);
/* NULL where there is none. */
const CpChainAdvice *cp_chain_advice(const CpChainLayout *layout, const CpJump *jump);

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

/* Whether the jump scheme has an arc from a slot: one of those that double, on their way across a piece. Only
 * the run's arcs touch a closed fold. There are no others in a folded figure, or where the run shows and
 * nothing scrolls. */
gboolean cp_chain_has_arc(const CpChainLayout *layout, const CpChainSlot *slot, CpJumpDirection direction);
gboolean cp_chain_shows_arcs(const CpChainLayout *layout, CpJumpDirection direction);

/* Whether a slot's fold holds anything of the scope in a lane. */
gboolean cp_chain_fold_has_lane(const CpChainLayout *layout, const CpChainSlot *slot, guint lane);

/* Whether its band is folded by hand. */
gboolean cp_chain_is_folded(const CpChainLayout *layout, guint column);
