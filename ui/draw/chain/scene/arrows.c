#include "ui/draw/chain/scene/arrows.h"

#include <math.h>

#include "ui/draw/chain/scene/choose.h"
#include "ui/draw/chain/scene/labels.h"
#include "ui/draw/chain/scene/notes.h"

static const double SINK_REACH =
    260; /* losses and resets from further off would cross all that lies between */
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
    if (arrow->sum != NULL)
        cp_value_array_free(arrow->sum, 1);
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

static gboolean runs_over_fold(const CpChainLayout *layout, const CpCurve *curve, CpPoint point)
{
    const CpChainSlot *slot = &layout->slots[cp_chain_slot_at(layout, point.x)];
    if (!slot->is_closed)
        return !slot->is_detailed && curve->from.y == curve->to.y && fabs(point.y - curve->from.y) < 1 &&
               fabs(point.x - curve->to.x) > 20;
    const CpPoint dots = {slot->x, cp_chain_lane_y(&layout->lanes[cp_chain_lane_at(layout, point.y)])};
    return cp_point_distance(point, dots) < CP_CHAIN_FOLD_RADIUS &&
           cp_point_distance(dots, curve->from) > 0 && cp_point_distance(dots, curve->to) > 0;
}

/* How much of a curve runs over other nodes, along a ribbon or the notes, or out of the lanes. */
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
        else if (is_level &&
                 cp_chain_covers_notes(&layout->lanes[cp_chain_lane_at(layout, point.y)], point.y, point.y))
            count++;
        else
            count += runs_over_fold(layout, curve, point);
    }
    return count;
}

/* Whether there is a jump from one to the other; one that is no reset, unless `counts_resets`. */
static gboolean joins(const CpChainLayout *layout, CpConfiguration from, CpConfiguration to,
                      gboolean counts_resets)
{
    if (!cp_chain_slot_of(layout, from)->is_detailed && !cp_chain_slot_of(layout, from)->is_closed)
        return FALSE;
    g_autoptr(GArray) jumps = cp_chain_diagram_jumps(layout->diagram, layout->scope, from);
    for (guint i = 0; i < jumps->len; i++) {
        const CpJump *jump = &g_array_index(jumps, CpJump, i);
        if (cp_configuration_equal(jump->to, to) && (counts_resets || !jump->is_reset))
            return TRUE;
    }
    return FALSE;
}

/* Straight if it can be. Longer arcs rise higher, so that those with one end in common nest. */
static double choose_bend(const CpChainLayout *layout, const CpJump *jump, CpPoint from, CpPoint to)
{
    const CpChainLane *lane = cp_chain_lane_of(layout, jump->from);
    const double length = cp_point_distance(from, to), least = lane->radius + 2 * CLEARANCE;
    const double headroom = fmax((lane->height - lane->notes_height) / 2 - least - CLEARANCE, 6);
    const double rise = layout->is_figure ? least - 3 + headroom * CLAMP((length - 50) / 170, 0, 1)
                                          : least + headroom * length / (length + 260);
    /* A reset keeps clear of the moves, which may join the same two nodes. */
    const gboolean has_twin = jump->is_reset && joins(layout, jump->from, jump->to, FALSE);
    const gboolean is_level_reset = jump->is_reset && from.y == to.y;
    const double bends[] = {has_twin || is_level_reset                  ? (has_twin ? 1.3 : 1) * rise
                            : joins(layout, jump->to, jump->from, TRUE) ? fmax(0.8 * lane->radius, 7)
                                                                        : 0,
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

/* Above its node; a reset's leans to the left, so that both kinds have room. */
static CpCurve loop(CpPoint at, const CpChainLane *lane, gboolean is_reset)
{
    const double reach = fmin(3.6 * lane->radius + 8, 0.8 * (lane->height - lane->notes_height));
    const double angle = -G_PI_2 - (is_reset ? 0.5 : 0);
    return (CpCurve){at, cp_point_polar(at, reach, angle - 0.6), cp_point_polar(at, reach, angle + 0.6), at};
}

/* Where a stub ends: beside its node for a sink, and else in the lane of its target. */
static CpPoint stub_end(const CpChainLayout *layout, const CpJump *jump, double length)
{
    const CpChainLane *source = cp_chain_lane_of(layout, jump->from),
                      *target = cp_chain_lane_of(layout, jump->to);
    const CpPoint from = cp_chain_centre(layout, jump->from), to = cp_chain_centre(layout, jump->to);
    const double clear = target->height - target->notes_height, way = to.x > from.x ? 1 : -1;
    if (cp_chain_is_sink(layout->chain, jump->to.column)) {
        const double side = jump->to.column == cp_chain_sink(layout->chain, CP_CHAIN_LOST).column ? -1 : 1;
        return (CpPoint){from.x + source->radius + 20, from.y + side * fmin(0.2 * source->height, 16)};
    }
    if (jump->is_reset)
        return (CpPoint){from.x + way * 0.4 * length, to.y - fmin(0.3 * clear, 52)};
    return (CpPoint){from.x + way * length, to.y - way * fmin(0.42 * clear, 48)};
}

static double rim_of(const CpChainLayout *layout, CpConfiguration configuration)
{
    const CpChainSlot *slot = cp_chain_slot_of(layout, configuration);
    return slot->is_closed     ? CP_CHAIN_FOLD_RADIUS
           : slot->is_detailed ? cp_chain_lane_of(layout, configuration)->radius
                               : 0;
}

static void set_curve(const CpChainLayout *layout, CpChainArrow *arrow, const CpCurve *whole)
{
    const double tip = arrow->is_stub ? 0 : rim_of(layout, arrow->jump.to) + (layout->is_figure ? 1 : 2);
    arrow->curve = cp_curve_trim(whole, rim_of(layout, arrow->jump.from), tip);
    arrow->bounds = cp_rect_grow(cp_curve_bounds(&arrow->curve), POINTER_REACH);
}

guint cp_chain_arrow_bend(const CpChainLayout *layout, CpChainArrow *arrow, double bend)
{
    const CpCurve whole =
        arc(cp_chain_centre(layout, arrow->jump.from), cp_chain_centre(layout, arrow->jump.to), bend);
    arrow->bend = bend;
    set_curve(layout, arrow, &whole);
    return count_collisions(layout, &arrow->jump, &whole);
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
    arrow->width = (0.9 + 2.3 * cp_value_double(jump->probability)) * CLAMP(source->radius / 14, 0.5, 1);
    const gboolean is_to_sink = cp_chain_is_sink(layout->chain, jump->to.column);
    const gboolean is_loop = cp_configuration_equal(jump->from, jump->to);
    const gboolean is_common =
        is_to_sink || (jump->is_reset && (!layout->chain->is_plain || source == target));
    arrow->is_stub = !layout->is_figure && span_of(layout, jump) > (is_common ? SINK_REACH : CP_CHAIN_REACH);
    if (!source->is_thin)
        arrow->action = cp_chain_diagram_action(
            layout->diagram, cp_chain_band_of(layout->chain, jump->from.column), source->phase);
    if (arrow->is_stub) {
        to = stub_end(layout, jump, stub_length);
        arrow->bend = is_to_sink ? 0 : -5;
    } else if (is_loop) {
        arrow->bend = 1;
    } else if (may_bend || from.y == to.y) {
        arrow->bend = choose_bend(layout, jump, from, to);
    }
    const CpCurve whole = is_loop ? loop(from, source, jump->is_reset) : arc(from, to, arrow->bend);
    set_curve(layout, arrow, &whole);
    return arrow;
}

static const GPtrArray *routed(CpChainArrows *arrows, guint slot)
{
    const CpChainLayout *layout = arrows->layout;
    if (arrows->by_slot[slot])
        return arrows->by_slot[slot];
    GPtrArray *list = arrows->by_slot[slot] = g_ptr_array_new_with_free_func(arrow_free);
    g_autoptr(GArray) chosen = cp_chain_choose_jumps(layout, slot);
    for (guint i = 0; i < chosen->len; i++) {
        const CpChosenJump *one = &g_array_index(chosen, CpChosenJump, i);
        CpChainArrow *arrow =
            route(layout, &one->jump, 0.5 * layout->slots[slot].width, !cp_chain_is_crowded(layout));
        arrow->sum = one->sum;
        g_ptr_array_add(list, arrow);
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
    const double reach = cp_chain_is_crowded(layout) ? CP_CHAIN_DENSE_REACH : CP_CHAIN_REACH;
    GPtrArray *found = g_ptr_array_new();
    const guint last = cp_chain_slot_at(layout, area.x + area.width + reach);
    for (guint slot = cp_chain_slot_at(layout, area.x - reach); slot <= last;
         slot = layout->slots[slot].last + 1) {
        const CpChainSlot *place = &layout->slots[slot];
        const GPtrArray *list = place->is_detailed || place->is_closed ? routed(arrows, place->first) : NULL;
        for (guint i = 0; list != NULL && i < list->len; i++) {
            if (touches(list->pdata[i], area))
                g_ptr_array_add(found, list->pdata[i]);
        }
    }
    return found;
}

/* A wide update that merely counts down needs no "1" at every step. A stub says where it leads. */
static gboolean wants_label(const CpChainLayout *layout, const CpChainArrow *arrow)
{
    if (!cp_chain_slot_of(layout, arrow->jump.from)->is_detailed)
        return FALSE;
    if (layout->extent->is_dense && (cp_chain_is_crowded(layout) || !layout->is_figure))
        return arrow->is_stub;
    return !cp_chain_lane_of(layout, arrow->jump.from)->is_thin ||
           cp_value_double(arrow->jump.probability) < 1;
}

static int compare_spans(gconstpointer first, gconstpointer second)
{
    const CpRect a = (*(const CpChainArrow *const *)first)->bounds,
                 b = (*(const CpChainArrow *const *)second)->bounds;
    return (a.width + a.height > b.width + b.height) - (a.width + a.height < b.width + b.height);
}

/* The short arrows go first, since they have the fewest places for a label. */
static void label_slot(CpChainArrows *arrows, guint slot)
{
    const double label_reach = 80, width_per_label = 8;
    const CpChainLayout *layout = arrows->layout;
    g_autoptr(GPtrArray) list = g_ptr_array_new();
    g_ptr_array_extend(list, (GPtrArray *)routed(arrows, slot), NULL, NULL);
    g_ptr_array_sort(list, compare_spans);
    arrows->is_labelled[slot] = TRUE;
    /* Crowded arrows get their labels when the zoom makes room. */
    const gboolean has_room = layout->is_figure || list->len * width_per_label <= layout->slots[slot].width;
    for (guint i = 0; i < list->len; i++) {
        CpChainArrow *arrow = list->pdata[i];
        arrow->wants_label = wants_label(layout, arrow);
        if (!arrow->wants_label || !has_room)
            continue;
        g_autoptr(GPtrArray) neighbours = gather(arrows, cp_rect_grow(arrow->bounds, label_reach));
        cp_chain_place_label(layout, arrow, neighbours);
    }
}

GPtrArray *cp_chain_arrows_within(CpChainArrows *arrows, CpRect area)
{
    const CpChainLayout *layout = arrows->layout;
    if (!cp_chain_is_crowded(layout)) {
        g_autoptr(GPtrArray) near = gather(arrows, area);
        for (guint i = 0; i < near->len; i++) {
            const CpChainArrow *arrow = near->pdata[i];
            const guint slot = cp_chain_slot_of(layout, arrow->jump.from)->first;
            if (!arrows->is_labelled[slot])
                label_slot(arrows, slot);
        }
    }
    return gather(arrows, area);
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
            cp_chain_label_beyond_tip(layout, list->pdata[i]);
        else
            cp_chain_place_label(layout, list->pdata[i], list);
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
