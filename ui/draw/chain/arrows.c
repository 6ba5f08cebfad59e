#include "ui/draw/chain/arrows.h"

#include <math.h>

#include "ui/draw/chain/words.h"
#include "ui/draw/common/text.h"

static const double DENSE_REACH = 260;
static const double SINK_REACH = 260; /* losses from further off would cross all that lies between */
static const guint MAX_LABELS_ALONG = 6, MAX_BENT = 40; /* of one configuration's jumps */
static const double CLEARANCE = 4;
static const double POINTER_REACH = 6;

struct CpChainArrows {
    const CpChainLayout *layout;
    GPtrArray **by_slot; /* NULL until the slot's arrows are routed */
    gboolean *is_labelled;
};

static void arrow_free(gpointer data)
{
    CpChainArrow *arrow = data;
    g_free(arrow->label);
    g_free(arrow);
}

/* A long arc rises early, to clear the nodes next to its ends. */
static CpCurve arc(CpPoint from, CpPoint to, double bend)
{
    const double share = CLAMP(45 / cp_point_distance(from, to), 0.08, 1.0 / 3);
    const CpPoint left = cp_point_left(cp_point_direction(from, to));
    return (CpCurve){from, cp_point_step(cp_point_mix(from, to, share), left, bend * 4 / 3),
                     cp_point_step(cp_point_mix(to, from, share), left, bend * 4 / 3), to};
}

/* How much of a curve runs over other nodes, along a ribbon or out of the lanes. */
static guint count_collisions(const CpChainLayout *layout, const CpJump *jump, const CpCurve *curve)
{
    const guint n_samples = 4 + (guint)(cp_point_distance(curve->from, curve->to) / 8);
    const gboolean is_level = curve->from.y == curve->to.y;
    guint count = 0;
    for (guint i = 1; i < n_samples; i++) {
        const CpPoint point = cp_curve_point(curve, (double)i / n_samples);
        const CpConfiguration node = cp_chain_node_at(layout, point, CLEARANCE);
        if (node.column != CP_NO_INDEX)
            count +=
                cp_configuration_equal(node, jump->from) || cp_configuration_equal(node, jump->to) ? 0 : 10;
        else if (point.y < layout->lanes_top || point.y > layout->lanes_bottom + layout->overflow.y)
            count += 10;
        else if (is_level && fabs(point.y - curve->from.y) < 1 && fabs(point.x - curve->to.x) > 20)
            count += !layout->slots[cp_chain_slot_at(layout, point.x)].is_detailed;
    }
    return count;
}

static gboolean has_return(const CpChainLayout *layout, const CpJump *jump)
{
    const CpChain *chain = layout->chain;
    if (cp_chain_band_of(chain, jump->to.column) == CP_NO_INDEX ||
        !cp_chain_slot_of(layout, jump->to)->is_detailed)
        return FALSE;
    const CpJumpDirection back = jump->to.column > jump->from.column ? CP_JUMP_DOWN : CP_JUMP_UP;
    return chain->columns[jump->to.column].successor[back] == jump->from.column &&
           cp_chain_jump(chain, jump->to.column, jump->to.phase, back, jump->from.phase) != NULL;
}

/* Straight if it can be. Longer arcs rise higher, so that those with one end in common nest. */
static double choose_bend(const CpChainLayout *layout, const CpJump *jump, CpPoint from, CpPoint to)
{
    const CpChainLane *lane = cp_chain_lane_of(layout, jump->from);
    const double length = cp_point_distance(from, to), least = lane->radius + 2 * CLEARANCE;
    const double rise = least + fmax(lane->height / 2 - least - CLEARANCE, 6) * length / (length + 260);
    const double bends[] = {has_return(layout, jump) ? 0.8 * lane->radius : 0,
                            rise,
                            0.5 * rise,
                            1.4 * rise,
                            -rise,
                            -0.5 * rise,
                            2 * rise,
                            -1.4 * rise};
    double best = 0;
    guint fewest = G_MAXUINT;
    for (guint i = 0; i < G_N_ELEMENTS(bends) && fewest > 0; i++) {
        const CpCurve curve = arc(from, to, bends[i]);
        const guint count = count_collisions(layout, jump, &curve);
        if (count < fewest) {
            fewest = count;
            best = bends[i];
        }
    }
    return best;
}

static double span_of(const CpChainLayout *layout, const CpJump *jump)
{
    return fabs(cp_chain_centre(layout, jump->to).x - cp_chain_centre(layout, jump->from).x);
}

static CpChainArrow *route(const CpChainLayout *layout, const CpJump *jump, double stub_length,
                           gboolean may_bend)
{
    const CpChainLane *source = cp_chain_lane_of(layout, jump->from),
                      *target = cp_chain_lane_of(layout, jump->to);
    const CpPoint from = cp_chain_centre(layout, jump->from);
    CpPoint to = cp_chain_centre(layout, jump->to);
    CpChainArrow *arrow = g_new0(CpChainArrow, 1);
    arrow->jump = *jump;
    arrow->width = (0.9 + 2.3 * cp_value_double(jump->probability)) * CLAMP(source->radius / 14, 0.55, 1);
    const gboolean is_loss = jump->to.column == layout->chain->n_columns;
    arrow->is_stub = span_of(layout, jump) > (is_loss ? SINK_REACH : CP_CHAIN_REACH);
    if (!source->is_thin)
        arrow->action = cp_chain_diagram_action(
            layout->diagram, cp_chain_band_of(layout->chain, jump->from.column), source->phase);
    double gap = cp_chain_slot_of(layout, jump->to)->is_detailed ? target->radius + 2 : 0;
    if (arrow->is_stub && is_loss) {
        to = (CpPoint){from.x + source->radius + 20, from.y - fmin(0.2 * source->height, 16)};
        gap = 0;
    } else if (arrow->is_stub) {
        const double way = to.x > from.x ? 1 : -1;
        to = (CpPoint){from.x + way * stub_length, to.y - way * fmin(0.42 * target->height, 48)};
        arrow->bend = -5;
        gap = 0;
    } else if (may_bend || from.y == to.y) {
        arrow->bend = choose_bend(layout, jump, from, to);
    }
    const CpCurve whole = arc(from, to, arrow->bend);
    arrow->curve = cp_curve_trim(&whole, source->radius, gap);
    arrow->bounds = cp_rect_grow(cp_curve_bounds(&arrow->curve), POINTER_REACH);
    return arrow;
}

static gboolean covers_node(const CpChainLayout *layout, CpRect box)
{
    const guint last_slot = cp_chain_slot_at(layout, box.x + box.width);
    const guint last_lane = cp_chain_lane_at(layout, box.y + box.height);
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

static void place_label(const CpChainLayout *layout, CpChainArrow *arrow, const GPtrArray *neighbours)
{
    static const double positions[] = {0.5, 0.38, 0.62, 0.27, 0.73, 0.17, 0.83};
    static const double sides[] = {1, 0, -1};
    g_autofree char *text = cp_chain_jump_label(layout->chain, &arrow->jump, arrow->is_stub);
    const CpRect size = cp_text_measure(text, (CpPoint){0, 0}, &(CpTextStyle){.size = CP_CHAIN_LABEL_SIZE});
    double least = INFINITY;
    for (guint p = 0; p < G_N_ELEMENTS(positions); p++) {
        const double t = arrow->is_stub ? 1 : positions[p];
        const CpPoint along = cp_curve_direction(&arrow->curve, t);
        /* On the outside of a bend, and else above. */
        const double outward = arrow->bend != 0 ? arrow->bend : along.x;
        const CpPoint normal = arrow->is_stub ? (CpPoint){0, along.x > 0 ? -1 : 1} : cp_point_left(along);
        const double offset = (fabs(normal.x) * size.width + fabs(normal.y) * size.height) / 2 + 2;
        for (guint s = 0; s < (arrow->is_stub ? 1 : G_N_ELEMENTS(sides)); s++) {
            const double preference = 0.25 * p + 0.6 * s;
            if (preference >= least)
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

/* Keeps the likeliest of the jumps that end at a node nearby. */
static void thin_out(GArray *jumps, const CpChainLayout *layout)
{
    CpJump *all = (CpJump *)jumps->data;
    guint n_kept = 0;
    for (guint i = 0; i < jumps->len; i++) {
        if (span_of(layout, &all[i]) > DENSE_REACH || !cp_chain_slot_of(layout, all[i].to)->is_detailed)
            continue;
        if (n_kept == 0 || cp_value_log10(all[i].probability) > cp_value_log10(all[0].probability))
            all[0] = all[i];
        n_kept = 1;
    }
    g_array_set_size(jumps, n_kept);
}

static const GPtrArray *routed(CpChainArrows *arrows, guint slot)
{
    const CpChainLayout *layout = arrows->layout;
    if (arrows->by_slot[slot])
        return arrows->by_slot[slot];
    GPtrArray *list = arrows->by_slot[slot] = g_ptr_array_new_with_free_func(arrow_free);
    for (guint lane = 0; lane < layout->n_lanes; lane++) {
        g_autoptr(GArray) jumps =
            cp_chain_diagram_jumps(layout->diagram, layout->scope, cp_chain_crossing(layout, slot, lane));
        if (layout->extent->is_dense)
            thin_out(jumps, layout);
        for (guint i = 0; i < jumps->len; i++)
            g_ptr_array_add(list, route(layout, &g_array_index(jumps, CpJump, i),
                                        0.5 * layout->slots[slot].width, !layout->extent->is_dense));
    }
    return list;
}

static gboolean touches(const CpChainArrow *arrow, CpRect area)
{
    return cp_rect_overlaps(arrow->bounds, area) ||
           (arrow->label && cp_rect_overlaps(arrow->label_box, area));
}

static GPtrArray *gather(CpChainArrows *arrows, CpRect area)
{
    const CpChainLayout *layout = arrows->layout;
    const double reach = layout->extent->is_dense ? DENSE_REACH : CP_CHAIN_REACH;
    GPtrArray *found = g_ptr_array_new();
    const guint last = cp_chain_slot_at(layout, area.x + area.width + reach);
    for (guint slot = cp_chain_slot_at(layout, area.x - reach); slot <= last; slot++) {
        const GPtrArray *list = layout->slots[slot].is_detailed ? routed(arrows, slot) : NULL;
        for (guint i = 0; list != NULL && i < list->len; i++) {
            if (touches(list->pdata[i], area))
                g_ptr_array_add(found, list->pdata[i]);
        }
    }
    return found;
}

/* A wide update that merely counts down needs no "1" at every step. */
static gboolean wants_label(const CpChainLayout *layout, const CpChainArrow *arrow)
{
    return !cp_chain_lane_of(layout, arrow->jump.from)->is_thin ||
           cp_value_double(arrow->jump.probability) < 1;
}

static void label_slot(CpChainArrows *arrows, guint slot)
{
    const double label_reach = 80, width_per_label = 8;
    const GPtrArray *list = routed(arrows, slot);
    arrows->is_labelled[slot] = TRUE;
    /* Crowded arrows get their labels when the zoom makes room. */
    if (list->len * width_per_label > arrows->layout->slots[slot].width)
        return;
    for (guint i = 0; i < list->len; i++) {
        CpChainArrow *arrow = list->pdata[i];
        if (!wants_label(arrows->layout, arrow))
            continue;
        g_autoptr(GPtrArray) neighbours = gather(arrows, cp_rect_grow(arrow->bounds, label_reach));
        place_label(arrows->layout, arrow, neighbours);
    }
}

GPtrArray *cp_chain_arrows_within(CpChainArrows *arrows, CpRect area)
{
    const CpChainLayout *layout = arrows->layout;
    if (!layout->extent->is_dense) {
        g_autoptr(GPtrArray) near = gather(arrows, area);
        for (guint i = 0; i < near->len; i++) {
            const CpChainArrow *arrow = near->pdata[i];
            const guint slot = layout->slot_of_column[arrow->jump.from.column];
            if (!arrows->is_labelled[slot])
                label_slot(arrows, slot);
        }
    }
    return gather(arrows, area);
}

/* Among many arrows there is no room along them, but each ends in a lane of its own. */
static void label_beyond_tip(const CpChainLayout *layout, CpChainArrow *arrow)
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

GPtrArray *cp_chain_arrows_from(const CpChainLayout *layout, CpConfiguration from)
{
    const double stub_length = 105;
    g_autoptr(GArray) jumps = cp_chain_diagram_jumps(layout->diagram, layout->scope, from);
    GPtrArray *list = g_ptr_array_new_with_free_func(arrow_free);
    for (guint i = 0; i < jumps->len; i++)
        g_ptr_array_add(list,
                        route(layout, &g_array_index(jumps, CpJump, i), stub_length, jumps->len <= MAX_BENT));
    for (guint i = 0; i < list->len; i++) {
        if (list->len > MAX_LABELS_ALONG)
            label_beyond_tip(layout, list->pdata[i]);
        else
            place_label(layout, list->pdata[i], list);
    }
    return list;
}

const CpChainArrow *cp_chain_arrow_at(const GPtrArray *arrows, CpPoint point)
{
    const CpChainArrow *nearest = NULL;
    double least = POINTER_REACH;
    for (guint i = 0; i < arrows->len; i++) {
        const CpChainArrow *arrow = arrows->pdata[i];
        if (arrow->label != NULL && cp_rect_contains(arrow->label_box, point))
            return arrow;
        const double distance =
            cp_rect_contains(arrow->bounds, point) ? cp_curve_distance(&arrow->curve, point) : INFINITY;
        if (distance < least) {
            least = distance;
            nearest = arrow;
        }
    }
    return nearest;
}

CpChainArrows *cp_chain_arrows_new(const CpChainLayout *layout)
{
    CpChainArrows *arrows = g_new(CpChainArrows, 1);
    *arrows =
        (CpChainArrows){layout, g_new0(GPtrArray *, layout->n_slots), g_new0(gboolean, layout->n_slots)};
    return arrows;
}

void cp_chain_arrows_free(CpChainArrows *arrows)
{
    for (guint slot = 0; slot < arrows->layout->n_slots; slot++)
        g_clear_pointer(&arrows->by_slot[slot], g_ptr_array_unref);
    g_free(arrows->by_slot);
    g_free(arrows->is_labelled);
    g_free(arrows);
}
