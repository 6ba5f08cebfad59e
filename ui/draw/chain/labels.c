#include "ui/draw/chain/labels.h"

#include <math.h>

#include "ui/draw/chain/notes.h"
#include "ui/draw/chain/words.h"
#include "ui/draw/common/text.h"

static gboolean covers_node(const CpChainLayout *layout, CpRect box)
{
    const guint last_slot = cp_chain_slot_at(layout, box.x + box.width);
    const guint last_lane = cp_chain_lane_at(layout, box.y + box.height);
    for (guint lane = cp_chain_lane_at(layout, box.y); lane <= last_lane; lane++) {
        if (cp_chain_covers_notes(&layout->lanes[lane], box.y, box.y + box.height))
            return TRUE;
    }
    for (guint slot = cp_chain_slot_at(layout, box.x); slot <= last_slot; slot++) {
        for (guint lane = cp_chain_lane_at(layout, box.y);
             layout->slots[slot].is_detailed && lane <= last_lane; lane++) {
            const CpConfiguration node = cp_chain_crossing(layout, slot, lane);
            if (node.column != CP_NO_INDEX &&
                cp_rect_distance(box, cp_chain_centre(layout, node)) < layout->lanes[lane].radius + 2)
                return TRUE;
        }
    }
    return FALSE;
}

static gboolean passes_through(const CpChainArrow *arrow, CpRect box)
{
    const guint n_samples = 4 + (guint)((arrow->bounds.width + arrow->bounds.height) / 10);
    for (guint i = 0; i <= n_samples; i++) {
        if (cp_rect_contains(box, cp_curve_point(&arrow->curve, (double)i / n_samples)))
            return TRUE;
    }
    return FALSE;
}

/* Infinite where the label cannot go. */
static double label_cost(const CpChainLayout *layout, const CpChainArrow *arrow, CpRect box,
                         const GPtrArray *neighbours)
{
    if (box.y < layout->lanes_top || box.y + box.height > layout->lanes_bottom + layout->overflow.y ||
        box.x < layout->gutter || box.x + box.width > layout->width + layout->overflow.x ||
        covers_node(layout, box))
        return INFINITY;
    const CpRect room = cp_rect_grow(box, 2);
    double cost = 0;
    for (guint i = 0; i < neighbours->len; i++) {
        const CpChainArrow *other = neighbours->pdata[i];
        if (other->label != NULL && cp_rect_overlaps(room, other->label_box))
            return INFINITY;
        if (other != arrow && cp_rect_overlaps(room, other->bounds) && passes_through(other, room))
            cost += 3;
    }
    return cost;
}

void cp_chain_place_label(const CpChainLayout *layout, CpChainArrow *arrow, const GPtrArray *neighbours)
{
    static const double positions[] = {0.5, 0.38, 0.62, 0.27, 0.73, 0.17, 0.83};
    static const double sides[] = {1, 0, -1, 2, -2}; /* the last two clear the nodes of a short arrow */
    g_autofree char *text = cp_chain_jump_label(layout->chain, &arrow->jump, arrow->is_stub);
    const CpRect size = cp_text_measure(text, (CpPoint){0, 0}, &(CpTextStyle){.size = CP_CHAIN_LABEL_SIZE});
    double least = INFINITY;
    for (guint p = 0; p < G_N_ELEMENTS(positions); p++) {
        const double t = arrow->is_stub ? 1 : positions[p];
        const CpPoint along = cp_curve_direction(&arrow->curve, t);
        /* On the outside of a bend, and else above. */
        const double outward = arrow->bend != 0 ? arrow->bend : along.x;
        const CpPoint normal = arrow->is_stub ? (CpPoint){0, along.x > 0 || arrow->jump.is_reset ? -1 : 1}
                                              : cp_point_left(along);
        const double offset = (fabs(normal.x) * size.width + fabs(normal.y) * size.height) / 2 + 2;
        for (guint s = 0; s < (arrow->is_stub ? 1 : G_N_ELEMENTS(sides)); s++) {
            const double preference = 0.25 * p + (s < 3 ? 0.6 * s : 0.8 * s);
            if (preference >= least || (s >= 3 && p > 0))
                continue;
            const double shift =
                arrow->is_stub ? offset + p * size.height : sides[s] * copysign(offset, outward);
            const CpRect box = cp_rect_around(cp_point_step(cp_curve_point(&arrow->curve, t), normal, shift),
                                              size.width, size.height);
            const double cost =
                arrow->is_stub && p > 1 ? INFINITY : preference + label_cost(layout, arrow, box, neighbours);
            if (cost < least) {
                least = cost;
                arrow->label_box = box;
                arrow->label_position = t;
            }
        }
    }
    if (isfinite(least))
        arrow->label = g_steal_pointer(&text);
}

void cp_chain_label_beyond_tip(const CpChainLayout *layout, CpChainArrow *arrow)
{
    const CpChainLane *lane = cp_chain_lane_of(layout, arrow->jump.to);
    const gboolean is_up = arrow->jump.to.column > arrow->jump.from.column;
    CpPoint at = arrow->curve.to;
    if (!arrow->is_stub) {
        at = cp_chain_centre(layout, arrow->jump.to);
        at.x += (is_up ? 1 : -1) * lane->radius;
    }
    at.x += is_up ? 3 : -3;
    arrow->label = cp_chain_jump_label(layout->chain, &arrow->jump, FALSE);
    CpTextStyle style = {.size = CP_CHAIN_LABEL_SIZE, .anchor = is_up ? CP_ANCHOR_LEFT : CP_ANCHOR_RIGHT};
    arrow->label_box = cp_text_measure(arrow->label, at, &style);
    /* At either end of the chain, the label goes on the near side of the node. */
    if (arrow->label_box.x < layout->gutter)
        arrow->label_box.x = at.x + 2 * lane->radius + 6;
    else if (arrow->label_box.x + arrow->label_box.width > layout->width + layout->overflow.x)
        arrow->label_box.x = at.x - 2 * lane->radius - 6 - arrow->label_box.width;
}
