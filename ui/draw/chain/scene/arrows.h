/* The arrows of a chain's layout and their labels, worked out only for the columns that come into view. */
#pragma once

#include "ui/draw/chain/scene/layout.h"

enum {
    CP_CHAIN_REACH = 1000, /* no arrow is longer: a jump that would be is drawn as a stub */
};

typedef struct {
    CpJump jump;
    CpValue *sum;  /* NULL, or the probability of all the jumps into a fold that this one stands for */
    CpCurve curve; /* from rim to rim */
    CpRect bounds;
    double width;
    double bend; /* to the left, at the middle */
    gboolean is_stub, wants_label;
    gboolean is_label_crossed; /* by some line, which it must then cover */
    const char *action;        /* played first, for its colour; may be NULL */
    char *label;               /* NULL where it has none, or there was no room */
    CpRect label_box;
    double label_cost;     /* 0 where it stands best, and more the harder it is to tell whose it is */
    double label_position; /* along the curve, from 0 to 1 */
} CpChainArrow;

static inline double cp_chain_label_size(const CpChainLayout *layout)
{
    return layout->is_figure ? 11 : 12;
}

typedef struct CpChainArrows CpChainArrows;

/* Borrows the layout. */
CpChainArrows *cp_chain_arrows_new(const CpChainLayout *layout);
void cp_chain_arrows_free(CpChainArrows *arrows);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CpChainArrows, cp_chain_arrows_free)

/* Of borrowed CpChainArrow: those that touch an area, with their labels. */
GPtrArray *cp_chain_arrows_within(CpChainArrows *arrows, CpRect area);

/* Of owned CpChainArrow: every jump of one configuration, in the order of cp_chain_diagram_jumps(), labelled
 * as if there were no others. */
GPtrArray *cp_chain_arrows_from(const CpChainLayout *layout, CpConfiguration from);

/* Bends anew an arrow that is no loop or stub. Returns how much it runs over: 10 or more for a node. */
guint cp_chain_arrow_bend(const CpChainLayout *layout, CpChainArrow *arrow, double bend);

/* The one of these whose label or line is under a point, or NULL. */
const CpChainArrow *cp_chain_arrow_at(const GPtrArray *arrows, CpPoint point);
