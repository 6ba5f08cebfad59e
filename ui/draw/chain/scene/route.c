#include "ui/draw/chain/scene/route.h"

#include <math.h>

#include "ui/draw/chain/scene/choose.h"
#include "ui/draw/chain/scene/notes.h"

/* Losses and resets from further off would cross all that lies between. */
static const double SINK_REACH = 260;
/* Where the view scrolls, longer arches would run side by side along the edge of the lane. */
static const double ARCH_REACH = 420;
static const double CLEARANCE = 4, LEAST_ARCH = 12;

enum {
    NODE_COLLISION = 10
};

/* A long arc rises early, to clear the nodes next to its ends. */
static CpCurve arc(CpPoint from, CpPoint to, double bend)
{
    const double share = CLAMP(45 / cp_point_distance(from, to), 0.08, 1.0 / 3);
    const CpPoint left = cp_point_left(cp_point_direction(from, to));
    return (CpCurve){from, cp_point_step(cp_point_mix(from, to, share), left, bend * 4 / 3),
                     cp_point_step(cp_point_mix(to, from, share), left, bend * 4 / 3), to};
}

/* The higher it is, the more steeply it rises, so that arches with one end in common part at once. */
static CpCurve arch(CpPoint from, CpPoint to, double bend)
{
    const double slope = fmin(38 + 0.85 * fabs(bend), 100) * G_PI / 180, lift = bend * 4 / 3;
    const double length = cp_point_distance(from, to);
    const double lead = fabs(bend) < LEAST_ARCH ? length / 3 : fmin(fabs(lift) / tan(slope), length / 3);
    const CpPoint along = cp_point_direction(from, to), left = cp_point_left(along);
    return (CpCurve){from, cp_point_step(cp_point_step(from, along, lead), left, lift),
                     cp_point_step(cp_point_step(to, along, -lead), left, lift), to};
}

static CpCurve curve_between(const CpChainLayout *layout, CpPoint from, CpPoint to, double bend)
{
    const gboolean arches = from.y == to.y && (layout->is_nested || !layout->is_figure);
    return (arches ? arch : arc)(from, to, bend);
}

static gboolean runs_over_fold(const CpChainLayout *layout, const CpCurve *curve, CpPoint point)
{
    const CpChainSlot *slot = &layout->slots[cp_chain_slot_at(layout, point.x)];
    if (!slot->is_closed)
        return !slot->is_detailed && curve->from.y == curve->to.y && fabs(point.y - curve->from.y) < 1 &&
               fabs(point.x - curve->to.x) > 20;
    const CpPoint dots = {slot->x, layout->lanes[cp_chain_lane_at(layout, point.y)].y};
    return cp_point_distance(point, dots) < CP_CHAIN_FOLD_RADIUS &&
           cp_point_distance(dots, curve->from) > 0 && cp_point_distance(dots, curve->to) > 0;
}

static gboolean runs_over_note(const CpChainLayout *layout, CpPoint point)
{
    const double half_width = 15;
    const guint slot = cp_chain_slot_at(layout, point.x), lane = cp_chain_lane_at(layout, point.y);
    return cp_chain_covers_notes(&layout->lanes[lane], point.y, point.y) && layout->slots[slot].is_detailed &&
           fabs(point.x - layout->slots[slot].x) < half_width &&
           cp_chain_crossing(layout, slot, lane).column < layout->chain->n_columns;
}

static gboolean runs_over_start_mark(const CpChainLayout *layout, CpPoint point)
{
    const CpConfiguration start = cp_chain_start(layout->chain);
    const CpPoint centre = cp_chain_centre(layout, start);
    const CpPoint mark = {centre.x, centre.y - cp_chain_lane_of(layout, start)->radius - 6};
    return !layout->is_nested && cp_point_distance(point, mark) < 7;
}

/* How much of a curve runs over other nodes, along a ribbon or the notes, or out of the lanes. */
static guint count_collisions(const CpChainLayout *layout, const CpJump *jump, const CpCurve *curve)
{
    const guint n_samples = 4 + (guint)(cp_point_distance(curve->from, curve->to) / 8);
    const gboolean is_level = curve->from.y == curve->to.y;
    const double bottom = cp_is_all_states(jump->from) ? layout->lanes[0].top + layout->lanes[0].height
                                                       : layout->lanes_bottom + layout->overflow.y;
    guint count = 0;
    for (guint i = 1; i < n_samples; i++) {
        const CpPoint point = cp_curve_point(curve, (double)i / n_samples);
        const CpConfiguration node = cp_chain_node_at(layout, point, CLEARANCE);
        if (node.column != CP_NO_INDEX)
            count += cp_configuration_equal(node, jump->from) || cp_configuration_equal(node, jump->to)
                         ? 0
                         : NODE_COLLISION;
        else if (point.y < layout->lanes_top || point.y > bottom || point.x < layout->gutter ||
                 point.x > layout->width + layout->overflow.x)
            count += NODE_COLLISION;
        else if (is_level &&
                 cp_chain_covers_notes(&layout->lanes[cp_chain_lane_at(layout, point.y)], point.y, point.y))
            count++;
        else if (layout->is_figure && (runs_over_note(layout, point) || runs_over_start_mark(layout, point)))
            count += 3;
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

static gboolean share_a_place(const CpChainLayout *layout, CpConfiguration a, CpConfiguration b)
{
    return cp_chain_slot_of(layout, a)->first == cp_chain_slot_of(layout, b)->first &&
           cp_chain_lane_of(layout, a) == cp_chain_lane_of(layout, b);
}

/* Whether an arrow runs the other way. The two at a fold may touch different columns of it. */
static gboolean has_reverse(const CpChainLayout *layout, const CpJump *jump)
{
    const CpChainSlot *target = cp_chain_slot_of(layout, jump->to);
    if (!target->is_closed && !cp_chain_slot_of(layout, jump->from)->is_closed)
        return joins(layout, jump->to, jump->from, TRUE);
    if (!target->is_closed && !target->is_detailed)
        return FALSE;
    g_autoptr(GArray) chosen = cp_chain_choose_jumps(layout, target->first);
    gboolean found = FALSE;
    for (guint i = 0; i < chosen->len; i++) {
        const CpChosenJump *other = &g_array_index(chosen, CpChosenJump, i);
        found |= share_a_place(layout, other->jump.from, jump->to) &&
                 share_a_place(layout, other->jump.to, jump->from);
        cp_value_array_free(other->sum, 1);
    }
    return found;
}

/* Of an arrow along its lane. The longer it is, the more it takes of the room up to the next lane's nodes. */
static double arch_height(const CpChainLayout *layout, const CpJump *jump, CpPoint from, CpPoint to)
{
    const CpChainLane *lane = cp_chain_lane_of(layout, jump->from), *next = lane + (to.x > from.x ? -1 : 1);
    const double least = lane->radius + 2 * CLEARANCE, label = 14;
    const double above = lane->y - lane->top - (lane->has_notes_on_top ? lane->notes_height : 0);
    double room = to.x > from.x ? above : lane->height - lane->notes_height - above;
    if (next >= layout->lanes && next < layout->lanes + cp_chain_n_arrow_lanes(layout) &&
        lane->notes_height == 0)
        room = fmax(room, fabs(next->y - lane->y) - next->radius - CLEARANCE);
    const double pitch = cp_chain_slot_of(layout, cp_chain_start(layout->chain))->width;
    const double beyond = fmax(fabs(to.x - from.x) / fmax(pitch, 44) - 1.3, 0) + (jump->is_reset ? 0.5 : 0);
    return least + fmax(room - least - label, 6) * tanh(beyond / CLAMP(layout->n_slots / 3.5, 2, 4.5));
}

/* Where the arrows have one lane to themselves, those up arch over it and those down hang under it. */
static double choose_arch(const CpChainLayout *layout, const CpJump *jump, CpPoint from, CpPoint to)
{
    const CpChainSlot *a = cp_chain_slot_of(layout, jump->from), *b = cp_chain_slot_of(layout, jump->to);
    if (!jump->is_reset && (a->last + 1 == b->first || b->last + 1 == a->first) &&
        (b->is_detailed || b->is_closed))
        return has_reverse(layout, jump) ? 0.6 * layout->lanes[0].radius : 0;
    return arch_height(layout, jump, from, to);
}

/* Every column of a run has a way back, so a fan of arrows meets at its end. Those along the lane go to the
 * left, unless that is the only side from which the other lanes' come in: then -1. */
static int side_of_fan(const CpChainLayout *layout, const CpJump *jump, gboolean is_up)
{
    const CpChainLane *lane = cp_chain_lane_of(layout, jump->from);
    if (!cp_chain_run_has(&layout->extent->run, jump->from.column, is_up ? CP_JUMP_DOWN : CP_JUMP_UP))
        return 1;
    gboolean comes_left = FALSE, comes_right = FALSE;
    for (const CpChainLane *other = layout->lanes; other < layout->lanes + cp_chain_n_arrow_lanes(layout);
         other++) {
        const CpConfiguration from = {jump->from.column, other->phase};
        if (other != lane && joins(layout, from, jump->to, FALSE))
            *((other < lane) == is_up ? &comes_left : &comes_right) = TRUE;
    }
    return comes_left && !comes_right ? -1 : 1;
}

/* Straight if it can be. Longer arcs rise higher, so that those with one end in common nest. */
static double choose_bend(const CpChainLayout *layout, const CpJump *jump, CpPoint from, CpPoint to)
{
    const CpChainLane *lane = cp_chain_lane_of(layout, jump->from);
    const CpChainAdvice *advice = cp_chain_advice(layout, jump);
    if (advice != NULL) {
        const CpCurve advised = curve_between(layout, from, to, advice->bend * lane->height);
        if (count_collisions(layout, jump, &advised) < NODE_COLLISION)
            return advice->bend * lane->height;
    }
    const double length = cp_point_distance(from, to), least = lane->radius + 2 * CLEARANCE;
    const double headroom = fmax((lane->height - lane->notes_height) / 2 - least - CLEARANCE, 6);
    const double rise = layout->is_figure ? least - 3 + headroom * CLAMP((length - 50) / 170, 0, 1)
                        : from.y == to.y  ? arch_height(layout, jump, from, to)
                                          : least + headroom * length / (length + 260);
    /* A reset keeps clear of the moves, which may join the same two nodes. */
    const gboolean has_twin = jump->is_reset && joins(layout, jump->from, jump->to, FALSE);
    const gboolean is_level_reset = jump->is_reset && from.y == to.y;
    const double bends[] = {has_twin || is_level_reset  ? (has_twin ? 1.3 : 1) * rise
                            : has_reverse(layout, jump) ? fmax(0.8 * lane->radius, 7)
                                                        : 0,
                            rise,
                            0.5 * rise,
                            1.4 * rise,
                            -rise,
                            -0.5 * rise,
                            2 * rise,
                            -1.4 * rise};
    const int side = from.y == to.y && !cp_chain_is_crowded(layout) && lane->kind == CP_LANE_STATE
                         ? side_of_fan(layout, jump, to.x > from.x)
                         : 1;
    double best = 0;
    guint fewest = G_MAXUINT;
    for (guint i = 0; i < G_N_ELEMENTS(bends) && fewest > 0; i++) {
        const double bend = i == 0 ? bends[0] : side * bends[i];
        const CpCurve curve = curve_between(layout, from, to, bend);
        const guint count = count_collisions(layout, jump, &curve);
        if (count < fewest) {
            fewest = count;
            best = bend;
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
    arrow->bounds = cp_rect_grow(cp_curve_bounds(&arrow->curve), CP_CHAIN_POINTER_REACH);
}

guint cp_chain_arrow_bend(const CpChainLayout *layout, CpChainArrow *arrow, double bend)
{
    const CpCurve whole = curve_between(layout, cp_chain_centre(layout, arrow->jump.from),
                                        cp_chain_centre(layout, arrow->jump.to), bend);
    arrow->bend = bend;
    set_curve(layout, arrow, &whole);
    return count_collisions(layout, &arrow->jump, &whole);
}

CpChainArrow *cp_chain_arrow_new(const CpChainLayout *layout, const CpJump *jump, double stub_length,
                                 gboolean may_bend)
{
    const CpChainLane *source = cp_chain_lane_of(layout, jump->from),
                      *target = cp_chain_lane_of(layout, jump->to);
    const CpPoint from = cp_chain_centre(layout, jump->from);
    CpPoint to = cp_chain_centre(layout, jump->to);
    CpChainArrow *arrow = g_new0(CpChainArrow, 1);
    arrow->jump = *jump;
    arrow->width = (0.9 + 1.9 * cp_value_double(jump->probability)) * CLAMP(source->radius / 14, 0.5, 1);
    const gboolean is_to_sink = cp_chain_is_sink(layout->chain, jump->to.column);
    const gboolean is_loop = cp_configuration_equal(jump->from, jump->to);
    const gboolean is_arched = cp_chain_n_arrow_lanes(layout) == 1 && source == layout->lanes;
    const gboolean is_common =
        is_to_sink || (jump->is_reset && (!layout->chain->is_plain || source == target));
    arrow->is_stub = !layout->is_figure &&
                     span_of(layout, jump) > (is_common                             ? SINK_REACH
                                              : is_arched && layout->overflow.x > 0 ? ARCH_REACH
                                                                                    : CP_CHAIN_REACH);
    if (source->kind == CP_LANE_STATE || source->kind == CP_LANE_MEMBER)
        arrow->action = cp_chain_diagram_action(
            layout->diagram, cp_chain_band_of(layout->chain, jump->from.column), source->phase);
    if (arrow->is_stub) {
        to = stub_end(layout, jump, stub_length);
        arrow->bend = is_to_sink ? 0 : -5;
    } else if (is_loop) {
        arrow->bend = 1;
    } else if (is_arched) {
        arrow->bend = choose_arch(layout, jump, from, to);
    } else if (may_bend || from.y == to.y) {
        arrow->bend = choose_bend(layout, jump, from, to);
    }
    const CpCurve whole =
        is_loop ? loop(from, source, jump->is_reset) : curve_between(layout, from, to, arrow->bend);
    set_curve(layout, arrow, &whole);
    return arrow;
}

void cp_chain_arrow_free(CpChainArrow *arrow)
{
    g_free(arrow->label);
    cp_value_array_free(arrow->sum, 1);
    g_free(arrow);
}
