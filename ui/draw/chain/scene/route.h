/* One arrow of a chain's layout, and the course that it takes. */
#pragma once

#include "ui/draw/chain/scene/layout.h"

enum {
    CP_CHAIN_REACH = 1000, /* no arrow is longer: a jump that would be is drawn as a stub */
    CP_CHAIN_POINTER_REACH = 6,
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

/* With no label yet. One between two lanes is straight unless it `may_bend`. */
CpChainArrow *cp_chain_arrow_new(const CpChainLayout *layout, const CpJump *jump, double stub_length,
                                 gboolean may_bend);
void cp_chain_arrow_free(CpChainArrow *arrow);

/* Bends anew an arrow that is no loop or stub. Returns how much it runs over: 10 or more for a node. */
guint cp_chain_arrow_bend(const CpChainLayout *layout, CpChainArrow *arrow, double bend);
