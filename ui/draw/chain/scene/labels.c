#include "ui/draw/chain/scene/labels.h"

#include <math.h>

#include "ui/draw/chain/scene/notes.h"
#include "ui/draw/chain/words.h"
#include "ui/draw/common/text.h"

static const double CROSSING_COST = 5;
static const double STRAYING_COST = 4; /* of standing nearer to another arrow than to its own */

static gboolean covers_node(const CpChainLayout *layout, CpRect box)
{
    /* A stacked node is wider than its radius. */
    const double gap = layout->is_figure && !layout->extent->has_overshoots ? 0.5 : layout->is_figure ? 3 : 2;
    const guint last_slot = cp_chain_slot_at(layout, box.x + box.width);
    const guint last_lane = cp_chain_lane_at(layout, box.y + box.height);
    for (guint lane = cp_chain_lane_at(layout, box.y); lane <= last_lane; lane++) {
        if (cp_chain_covers_notes(&layout->lanes[lane], box.y, box.y + box.height))
            return TRUE;
    }
    for (guint slot = cp_chain_slot_at(layout, box.x); slot <= last_slot; slot++) {
        const CpChainSlot *place = &layout->slots[slot];
        for (guint lane = cp_chain_lane_at(layout, box.y); place->is_closed && lane <= last_lane; lane++) {
            const CpPoint dots = {place->x, layout->lanes[lane].y};
            if (cp_rect_overlaps(box, cp_rect_around(dots, 2 * CP_CHAIN_FOLD_RADIUS, 4)))
                return TRUE;
        }
        slot = place->last;
        for (guint lane = cp_chain_lane_at(layout, box.y); place->is_detailed && lane <= last_lane; lane++) {
            const CpConfiguration node = cp_chain_crossing(layout, slot, lane);
            if (node.column != CP_NO_INDEX &&
                cp_rect_distance(box, cp_chain_centre(layout, node)) < layout->lanes[lane].radius + gap)
                return TRUE;
        }
    }
    return FALSE;
}

static gboolean covers_start_mark(const CpChainLayout *layout, CpRect box)
{
    const CpConfiguration start = cp_chain_start(layout->chain);
    const CpPoint centre = cp_chain_centre(layout, start);
    const double above = centre.y - cp_chain_lane_of(layout, start)->radius - 5;
    return layout->is_figure && cp_rect_overlaps(box, cp_rect_around((CpPoint){centre.x, above}, 7, 8));
}

/* Walks along the curve, and strides where the box is far. */
static gboolean passes_through(const CpChainArrow *arrow, CpRect box)
{
    const CpCurve *curve = &arrow->curve;
    const double least_stride = 4;
    const double top_speed = 3 * fmax(cp_point_distance(curve->control1, curve->control2),
                                      fmax(cp_point_distance(curve->from, curve->control1),
                                           cp_point_distance(curve->control2, curve->to)));
    double t = 0;
    while (t < 1) {
        const double distance = cp_rect_distance(box, cp_curve_point(curve, t));
        if (distance == 0)
            return TRUE;
        t += fmax(distance, least_stride) / fmax(top_speed, 1);
    }
    return cp_rect_contains(box, curve->to);
}

gboolean cp_chain_label_may_stand(const CpChainLayout *layout, CpRect box)
{
    return box.y >= layout->lanes_top && box.y + box.height <= layout->lanes_bottom + layout->overflow.y &&
           box.x >= layout->gutter && box.x + box.width <= layout->width + layout->overflow.x &&
           !covers_node(layout, box) && !covers_start_mark(layout, box);
}

/* Infinite where the label cannot go, or would cost `enough`. */
static double label_cost(const CpChainLayout *layout, const CpChainArrow *arrow, CpRect box,
                         const GPtrArray *neighbours, double enough)
{
    if (!cp_chain_label_may_stand(layout, box))
        return INFINITY;
    const CpRect room = cp_rect_grow(box, 2), letters = {box.x, box.y + 1.5, box.width, box.height - 3};
    const CpPoint centre = cp_rect_centre(box);
    const double own = layout->is_figure ? cp_curve_distance(&arrow->curve, centre) : 0;
    double cost = 0;
    for (guint i = 0; i < neighbours->len; i++) {
        const CpChainArrow *other = neighbours->pdata[i];
        if (other->label != NULL && cp_rect_overlaps(room, other->label_box))
            return INFINITY;
        if (other->label != NULL &&
            cp_rect_overlaps((CpRect){box.x - 7, box.y, box.width + 14, box.height}, other->label_box))
            cost += 2;
        if (other != arrow && cp_rect_overlaps(room, other->bounds) && passes_through(other, room))
            cost += passes_through(other, letters) ? CROSSING_COST : 1.5;
        if (layout->is_figure && other != arrow && cp_rect_distance(other->bounds, centre) < own &&
            cp_curve_distance(&other->curve, centre) < own)
            cost += STRAYING_COST;
        if (cost >= enough)
            return INFINITY;
    }
    return cost;
}

double cp_chain_label_shift(const CpChainArrow *arrow)
{
    const double t = arrow->label_position;
    const CpPoint offset = cp_point_sub(cp_rect_centre(arrow->label_box), cp_curve_point(&arrow->curve, t));
    return cp_point_dot(offset, cp_point_left(cp_curve_direction(&arrow->curve, t)));
}

static gboolean follow_advice(const CpChainLayout *layout, CpChainArrow *arrow, CpRect size,
                              const GPtrArray *neighbours)
{
    const CpChainAdvice *advice = arrow->is_stub ? NULL : cp_chain_advice(layout, &arrow->jump);
    if (advice == NULL || !advice->has_label)
        return FALSE;
    const double t = advice->label_position;
    const CpPoint centre =
        cp_point_step(cp_curve_point(&arrow->curve, t), cp_point_left(cp_curve_direction(&arrow->curve, t)),
                      advice->label_shift);
    const CpRect box = cp_rect_around(centre, size.width, size.height);
    if (isinf(label_cost(layout, arrow, box, neighbours, CROSSING_COST)))
        return FALSE;
    arrow->label_box = box;
    arrow->label_position = t;
    return TRUE;
}

void cp_chain_place_label(const CpChainLayout *layout, CpChainArrow *arrow, const GPtrArray *neighbours)
{
    static const double positions[] = {0.5, 0.38, 0.62, 0.27, 0.73, 0.17, 0.83};
    static const double sides[] = {1, 0, -1, 2, -2}; /* the last two clear the nodes of a short arrow */
    static const double side_costs[] = {0, 1.6, 0.7, 2.4, 3.2};
    g_autofree char *text = cp_chain_jump_label(layout->chain, &arrow->jump, arrow->is_stub);
    const CpRect size =
        cp_text_measure(text, (CpPoint){0, 0}, &(CpTextStyle){.size = cp_chain_label_size(layout)});
    /* A label on top of it would hide it. */
    const gboolean is_short = cp_point_distance(arrow->curve.from, arrow->curve.to) < size.width + 24;
    if (follow_advice(layout, arrow, size, neighbours)) {
        arrow->label = g_steal_pointer(&text);
        return;
    }
    double least = INFINITY;
    for (guint p = 0; p < G_N_ELEMENTS(positions); p++) {
        const double t = arrow->is_stub ? 1 : positions[p];
        const CpPoint along = cp_curve_direction(&arrow->curve, t);
        /* On the outside of a bend, and else above. */
        const double outward = arrow->bend != 0 ? arrow->bend : along.x;
        const CpPoint normal = arrow->is_stub ? (CpPoint){0, along.x > 0 || arrow->jump.is_reset ? -1 : 1}
                                              : cp_point_left(along);
        const double offset =
            (fabs(normal.x) * size.width + fabs(normal.y) * size.height) / 2 + (layout->is_figure ? 1.2 : 2);
        for (guint s = 0; s < (arrow->is_stub ? 1 : G_N_ELEMENTS(sides)); s++) {
            const double preference =
                0.25 * p + side_costs[s] + (sides[s] == 0 && is_short ? CROSSING_COST : 0);
            if (preference >= least || (s >= 3 && p > 0))
                continue;
            const double shift =
                arrow->is_stub ? offset + p * size.height : sides[s] * copysign(offset, outward);
            const CpRect box = cp_rect_around(cp_point_step(cp_curve_point(&arrow->curve, t), normal, shift),
                                              size.width, size.height);
            const double cost =
                arrow->is_stub && p > 1
                    ? INFINITY
                    : preference + label_cost(layout, arrow, box, neighbours, least - preference);
            if (cost < least) {
                least = cost;
                arrow->label_box = box;
                arrow->label_position = t;
                arrow->label_cost = cost;
                arrow->is_label_crossed = sides[s] == 0 || cost - preference >= CROSSING_COST;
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
    arrow->is_label_crossed = TRUE;
    CpTextStyle style = {.size = cp_chain_label_size(layout),
                         .anchor = is_up ? CP_ANCHOR_LEFT : CP_ANCHOR_RIGHT};
    arrow->label_box = cp_text_measure(arrow->label, at, &style);
    /* At either end of the chain, the label goes on the near side of the node. */
    if (arrow->label_box.x < layout->gutter)
        arrow->label_box.x = at.x + 2 * lane->radius + 6;
    else if (arrow->label_box.x + arrow->label_box.width > layout->width + layout->overflow.x)
        arrow->label_box.x = at.x - 2 * lane->radius - 6 - arrow->label_box.width;
}
