#include "ui/draw/chain/scene/layout.h"

#include <math.h>

#include "ui/draw/chain/scene/columns.h"
#include "ui/draw/chain/scene/notes.h"
#include "ui/draw/chain/scene/rows.h"
#include "ui/draw/chain/words.h"

static const double MARGIN = 10;
static const double EASY_PITCH = 120, LONGEST_AXIS_NAME = 48;

enum {
    MAX_FIGURE_MEMBERS = 16
};

/* Each state's lane lies between the wide updates on their way up to it and those on their way down. */
static int compare_lanes(gconstpointer first, gconstpointer second, gpointer data)
{
    const CpChainLayout *layout = data;
    const CpPhase *phases = layout->chain->phases;
    const CpPhase *a = &phases[((const CpChainLane *)first)->phase];
    const CpPhase *b = &phases[((const CpChainLane *)second)->phase];
    if (a->state != b->state)
        return layout->diagram->state_ranks[a->state] < layout->diagram->state_ranks[b->state] ? -1 : 1;
    return b->steps_to_go - a->steps_to_go;
}

static void list_lanes(CpChainLayout *layout)
{
    const CpChain *chain = layout->chain;
    layout->lanes = g_new0(CpChainLane, chain->n_phases + 1);
    layout->lane_of_phase = g_new(guint, chain->n_phases);
    if (layout->has_overview)
        layout->lanes[layout->n_lanes++] = (CpChainLane){.kind = CP_LANE_OVERVIEW, .phase = CP_ALL_STATES};
    const guint first = layout->n_lanes;
    const gboolean has_room =
        !layout->has_overview || !layout->is_figure || layout->extent->n_phases <= MAX_FIGURE_MEMBERS;
    for (guint phase = 0; phase < chain->n_phases; phase++) {
        layout->lane_of_phase[phase] = layout->extent->has_phase[phase] ? 0 : CP_NO_INDEX;
        const CpLaneKind kind = layout->has_overview                    ? CP_LANE_MEMBER
                                : chain->phases[phase].steps_to_go != 0 ? CP_LANE_UPDATE
                                                                        : CP_LANE_STATE;
        if (layout->extent->has_phase[phase] && has_room)
            layout->lanes[layout->n_lanes++] = (CpChainLane){.kind = kind, .phase = phase};
    }
    g_qsort_with_data(layout->lanes + first, (int)(layout->n_lanes - first), sizeof(CpChainLane),
                      compare_lanes, layout);
    for (guint i = first; i < layout->n_lanes; i++)
        layout->lane_of_phase[layout->lanes[i].phase] = i;
}

CpTextStyle cp_chain_lane_style(const CpChainLayout *layout, const CpChainLane *lane)
{
    if (lane->kind == CP_LANE_UPDATE || lane->kind == CP_LANE_MEMBER)
        return (CpTextStyle){.size = lane->kind == CP_LANE_MEMBER && !layout->is_figure ? 12 : 11};
    return (CpTextStyle){.size = layout->is_figure ? 12 : 14, .is_bold = TRUE};
}

static double measure_gutter(const CpChainLayout *layout)
{
    const double counter = cp_text_width(layout->chain->model->counter_name, &(CpTextStyle){.size = 11});
    double widest =
        fmax(counter <= LONGEST_AXIS_NAME ? fmax(counter, 16) : 16, cp_chain_note_names_width(layout));
    for (const CpChainLane *lane = layout->lanes; lane < layout->lanes + layout->n_lanes; lane++) {
        if (lane->kind == CP_LANE_UPDATE)
            continue;
        g_autofree char *name = cp_chain_lane_label(layout->chain, lane->phase);
        const CpTextStyle style = cp_chain_lane_style(layout, lane);
        widest = fmax(widest, cp_text_width(name, &style));
    }
    return layout->is_figure ? ceil(widest + 0.7 * MARGIN)
                             : ceil(fmin(widest, layout->width / 6) + 2.4 * MARGIN);
}

static gboolean shows_run(const CpChainLayout *layout)
{
    const CpChainRun *run = &layout->extent->run;
    return layout->has_folds && run->n_jumps > 0 &&
           layout->slots[layout->slot_of_column[run->first]].is_detailed &&
           layout->slots[layout->slot_of_column[run->middle]].is_detailed;
}

/* The jump to a sink from the highest column that has one; it has no probability if there is none. */
static CpJump find_last_loss(const CpChainLayout *layout, CpConfiguration sink)
{
    for (guint slot = layout->n_slots; layout->extent->has_column[sink.column] && slot-- > 0;) {
        for (guint lane = 0; !cp_chain_is_sink(layout->chain, layout->slots[slot].column) &&
                             lane < cp_chain_n_arrow_lanes(layout);
             lane++) {
            g_autoptr(GArray) jumps =
                cp_chain_diagram_jumps(layout->diagram, layout->scope, cp_chain_crossing(layout, slot, lane));
            for (guint i = 0; i < jumps->len; i++)
                if (g_array_index(jumps, CpJump, i).to.column == sink.column)
                    return g_array_index(jumps, CpJump, i);
        }
    }
    return (CpJump){0};
}

/* Beside the state of that jump, so that its arrow is short and level. */
static guint choose_sink_lane(const CpChainLayout *layout, const CpJump *loss)
{
    if (layout->has_overview || loss->probability == NULL)
        return 0;
    const guint of_state = layout->lane_of_phase[layout->chain->phases[loss->from.phase].state];
    return of_state != CP_NO_INDEX ? of_state : layout->lane_of_phase[loss->from.phase];
}

static void list_slots(CpChainLayout *layout)
{
    const guint n_columns = layout->chain->n_columns + CP_CHAIN_N_SINKS;
    layout->slots = g_new0(CpChainSlot, n_columns);
    layout->slot_of_column = g_new(guint, n_columns);
    for (guint column = 0; column < n_columns; column++) {
        const gboolean is_shown = layout->extent->has_column[column];
        layout->slot_of_column[column] = is_shown ? layout->n_slots : CP_NO_INDEX;
        if (is_shown)
            layout->slots[layout->n_slots++].column = column;
    }
}

CpChainRequest cp_chain_request(const CpDocument *document, const gboolean *folds, double width,
                                double height)
{
    return (CpChainRequest){.width = width,
                            .height = height,
                            .zoom = 1,
                            .scope = cp_chain_scope(document),
                            .states = cp_chain_states(document),
                            .folds = folds};
}

CpChainLayout *cp_chain_layout_new(const CpChainDiagram *diagram, const CpChainRequest *request)
{
    const CpChain *chain = diagram->chain;
    CpChainLayout *layout = g_new(CpChainLayout, 1);
    *layout = (CpChainLayout){.diagram = diagram,
                              .chain = chain,
                              .extent = &diagram->extents[request->scope],
                              .scope = request->scope,
                              .states = request->states,
                              .folds = g_memdup2(request->folds, chain->n_bands * sizeof(gboolean)),
                              .is_figure = request->is_figure,
                              .width = request->width,
                              .height = request->height,
                              .bands = g_new0(CpChainSpan, chain->n_bands),
                              .pieces = g_new0(CpChainSpan, chain->n_pieces)};
    layout->has_overview = cp_chain_shows_overview(layout->extent, request->states);
    layout->is_thinned = cp_chain_is_thinned(layout->extent, layout->has_overview);
    list_lanes(layout);
    layout->is_nested = layout->is_figure && cp_chain_n_arrow_lanes(layout) == 1;
    layout->gutter = measure_gutter(layout);
    list_slots(layout);
    cp_chain_place_columns(layout, request);
    for (guint i = 0; i < layout->n_slots; i++)
        layout->has_folds |= !layout->slots[i].is_detailed;
    layout->shows_run = shows_run(layout);
    cp_chain_place_rows(layout, request);
    layout->is_advised = layout->overflow.x == 0 && diagram->advised_places == cp_chain_count_places(layout);
    for (CpChainSink sink = 0; sink < CP_CHAIN_N_SINKS; sink++) {
        layout->last_losses[sink] = find_last_loss(layout, cp_chain_sink(chain, sink));
        layout->sink_lanes[sink] = choose_sink_lane(layout, &layout->last_losses[sink]);
    }
    return layout;
}

void cp_chain_layout_free(CpChainLayout *layout)
{
    g_free(layout->folds);
    g_free(layout->slots);
    g_free(layout->lanes);
    g_free(layout->slot_of_column);
    g_free(layout->lane_of_phase);
    g_free(layout->bands);
    g_free(layout->pieces);
    g_free(layout);
}

double cp_chain_easy_width(const CpChainDiagram *diagram, CpChainScope scope)
{
    const CpChainExtent *extent = &diagram->extents[scope];
    guint n_slots = 0;
    for (guint column = 0; column < diagram->chain->n_columns + CP_CHAIN_N_SINKS; column++)
        n_slots += extent->has_column[column];
    return (n_slots + 0.5) * EASY_PITCH;
}

guint cp_chain_count_places(const CpChainLayout *layout)
{
    guint count = 0;
    for (guint i = 0; i < layout->n_slots; i = layout->slots[i].last + 1)
        count++;
    return count;
}

const CpChainAdvice *cp_chain_advice(const CpChainLayout *layout, const CpJump *jump)
{
    const GArray *all = layout->diagram->advice;
    for (guint i = 0; layout->is_advised && i < all->len; i++) {
        const CpChainAdvice *advice = &g_array_index(all, CpChainAdvice, i);
        if (cp_configuration_equal(advice->from, jump->from) &&
            cp_configuration_equal(advice->to, jump->to) && advice->is_reset == jump->is_reset)
            return advice;
    }
    return NULL;
}

guint cp_chain_slot_at(const CpChainLayout *layout, double x)
{
    guint low = 0, high = layout->n_slots;
    while (high - low > 1) {
        const guint middle = (low + high) / 2;
        *(layout->slots[middle].left <= x ? &low : &high) = middle;
    }
    return low;
}

guint cp_chain_lane_at(const CpChainLayout *layout, double y)
{
    guint low = 0, high = layout->n_lanes;
    while (high - low > 1) {
        const guint middle = (low + high) / 2;
        *(layout->lanes[middle].top <= y ? &low : &high) = middle;
    }
    return low;
}

CpConfiguration cp_chain_crossing(const CpChainLayout *layout, guint slot, guint lane)
{
    const guint column = layout->slots[slot].column;
    if (cp_chain_is_sink(layout->chain, column))
        return lane == layout->sink_lanes[column - layout->chain->n_columns] ? (CpConfiguration){column, 0}
                                                                             : CP_NO_CONFIGURATION;
    const CpConfiguration configuration = {column, layout->lanes[lane].phase};
    return cp_chain_diagram_has(layout->diagram, layout->scope, configuration) ? configuration
                                                                               : CP_NO_CONFIGURATION;
}

const CpChainSlot *cp_chain_slot_of(const CpChainLayout *layout, CpConfiguration configuration)
{
    return &layout->slots[layout->slot_of_column[configuration.column]];
}

const CpChainLane *cp_chain_lane_of(const CpChainLayout *layout, CpConfiguration configuration)
{
    if (cp_chain_is_sink(layout->chain, configuration.column))
        return &layout->lanes[layout->sink_lanes[configuration.column - layout->chain->n_columns]];
    return &layout->lanes[cp_is_all_states(configuration) ? 0 : layout->lane_of_phase[configuration.phase]];
}

CpPoint cp_chain_centre(const CpChainLayout *layout, CpConfiguration configuration)
{
    return (CpPoint){cp_chain_slot_of(layout, configuration)->x, cp_chain_lane_of(layout, configuration)->y};
}

CpConfiguration cp_chain_node_at(const CpChainLayout *layout, CpPoint point, double margin)
{
    const guint slot = cp_chain_slot_at(layout, point.x), lane = cp_chain_lane_at(layout, point.y);
    const CpPoint centre = {layout->slots[slot].x, layout->lanes[lane].y};
    if (!layout->slots[slot].is_detailed ||
        cp_point_distance(point, centre) > layout->lanes[lane].radius + margin)
        return CP_NO_CONFIGURATION;
    return cp_chain_crossing(layout, slot, lane);
}

gboolean cp_chain_is_folded(const CpChainLayout *layout, guint column)
{
    const guint band = cp_chain_band_of(layout->chain, column);
    return band != CP_NO_INDEX && layout->folds[band];
}

gboolean cp_chain_has_arc(const CpChainLayout *layout, const CpChainSlot *slot, CpJumpDirection direction)
{
    const CpChain *chain = layout->chain;
    if (cp_chain_is_sink(chain, slot->column) || !layout->extent->has_direction[2 * slot->column + direction])
        return FALSE;
    const CpChainColumn *column = &chain->columns[slot->column];
    const CpChainSlot *target = &layout->slots[layout->slot_of_column[column->successor[direction]]];
    if (layout->shows_run && cp_chain_run_has(&layout->extent->run, slot->column, direction))
        return !slot->is_closed || slot->first != target->first;
    if (slot->is_closed || target->is_closed || (layout->shows_run && layout->overflow.x == 0) ||
        (layout->is_figure && layout->has_folds))
        return FALSE;
    if (column->kind != CP_COLUMN_INNER ||
        fmpz_equal(chain->pieces[column->piece].from, chain->pieces[column->piece].to))
        return FALSE;
    const guint other = column->successor[direction == CP_JUMP_UP ? CP_JUMP_DOWN : CP_JUMP_UP];
    return chain->columns[other].piece != column->piece;
}

gboolean cp_chain_fold_has_lane(const CpChainLayout *layout, const CpChainSlot *slot, guint lane)
{
    for (guint i = slot->first; i <= slot->last; i++) {
        if (cp_chain_crossing(layout, i, lane).column != CP_NO_INDEX)
            return TRUE;
    }
    return FALSE;
}

gboolean cp_chain_shows_arcs(const CpChainLayout *layout, CpJumpDirection direction)
{
    for (guint i = 0; i < layout->n_slots; i++)
        if (cp_chain_has_arc(layout, &layout->slots[i], direction))
            return TRUE;
    return FALSE;
}
