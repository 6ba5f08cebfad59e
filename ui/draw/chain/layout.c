#include "ui/draw/chain/layout.h"

#include <math.h>

#include "ui/draw/chain/notes.h"
#include "ui/draw/chain/rows.h"
#include "ui/draw/common/text.h"

static const double MARGIN = 10;
static const double LANDMARK_PITCH = 70, EASY_PITCH = 120, WIDEST_PITCH = 170, LEAST_DETAILED_PITCH = 44;
static const double LEAST_DENSE_PITCH = 34; /* in a figure, or a plain chain with small nodes and no labels */
static const double LANDMARK_SHARE = 0.6, FIGURE_LANDMARK_SHARE = 0.75; /* of the width, at most */
static const double FIGURE_PITCH = 54;
static const double FOLDED_WIDTH = 96;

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
    layout->lanes = g_new0(CpChainLane, chain->n_phases);
    layout->lane_of_phase = g_new(guint, chain->n_phases);
    for (guint phase = 0; phase < chain->n_phases; phase++) {
        layout->lane_of_phase[phase] = CP_NO_INDEX;
        if (layout->extent->has_phase[phase])
            layout->lanes[layout->n_lanes++] =
                (CpChainLane){.phase = phase, .is_thin = chain->phases[phase].steps_to_go != 0};
    }
    g_qsort_with_data(layout->lanes, (int)layout->n_lanes, sizeof(CpChainLane), compare_lanes, layout);

    double widest = fmax(16, cp_chain_note_names_width(layout));
    for (guint i = 0; i < layout->n_lanes; i++) {
        const CpChainLane *lane = &layout->lanes[i];
        layout->lane_of_phase[lane->phase] = i;
        if (!lane->is_thin)
            widest = fmax(widest, cp_text_width(chain->model->states[lane->phase].name,
                                                &(CpTextStyle){.size = 14, .is_bold = TRUE}));
    }
    layout->gutter = layout->is_figure ? ceil(widest + 1.3 * MARGIN)
                                       : ceil(fmin(widest, layout->width / 6) + 2.4 * MARGIN);
}

/* Beside the state that jumps to it from the highest column, so that its arrow is short and level. */
static guint choose_sink_lane(const CpChainLayout *layout, CpConfiguration sink)
{
    for (guint slot = layout->n_slots; layout->extent->has_column[sink.column] && slot-- > 0;) {
        for (guint lane = 0;
             !cp_chain_is_sink(layout->chain, layout->slots[slot].column) && lane < layout->n_lanes; lane++) {
            const CpConfiguration from = cp_chain_crossing(layout, slot, lane);
            g_autoptr(GArray) jumps = cp_chain_diagram_jumps(layout->diagram, layout->scope, from);
            for (guint i = 0; i < jumps->len; i++) {
                if (g_array_index(jumps, CpJump, i).to.column != sink.column)
                    continue;
                const guint of_state = layout->lane_of_phase[layout->chain->phases[from.phase].state];
                return of_state != CP_NO_INDEX ? of_state : lane;
            }
        }
    }
    return 0;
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

/* Gives each folded band its width, and returns their sum. */
static double size_folded(CpChainLayout *layout, guint *n_others)
{
    double total = 0;
    *n_others = layout->n_slots;
    for (guint first = 0, end; first < layout->n_slots; first = end) {
        const guint band = cp_chain_band_of(layout->chain, layout->slots[first].column);
        end = first + 1;
        if (band == CP_NO_INDEX || !layout->folds[band])
            continue;
        while (end < layout->n_slots && cp_chain_band_of(layout->chain, layout->slots[end].column) == band)
            end++;
        for (guint i = first; i < end; i++)
            layout->slots[i].width = FOLDED_WIDTH / (end - first);
        total += FOLDED_WIDTH;
        *n_others -= end - first;
    }
    return total;
}

static double landmark_pitch(const CpChainLayout *layout)
{
    return layout->is_figure ? FIGURE_PITCH : LANDMARK_PITCH;
}

static double size_landmarks(CpChainLayout *layout, double room)
{
    double total = 0;
    for (guint i = layout->n_slots - 1; cp_chain_is_sink(layout->chain, layout->slots[i].column); i--)
        total += layout->slots[i].width = landmark_pitch(layout);
    const GArray *landmarks = layout->extent->landmarks;
    for (guint i = 0; i < landmarks->len && (i < 3 || total + landmark_pitch(layout) <= room); i++) {
        CpChainSlot *slot = &layout->slots[layout->slot_of_column[g_array_index(landmarks, guint, i)]];
        if (slot->width == 0)
            total += slot->width = landmark_pitch(layout);
    }
    return total;
}

static double slot_weight(const CpChainLayout *layout, const CpChainSlot *slot)
{
    const guint piece = layout->chain->columns[slot->column].piece;
    return piece == CP_NO_INDEX ? 1 : layout->diagram->piece_weights[piece];
}

/* Shares the room among the slots that have no width yet, by weight, giving none more than a landmark has. */
static void size_by_weight(CpChainLayout *layout, double room)
{
    double scale = 0;
    for (guint n_full = 0, last_full = G_MAXUINT; n_full != last_full;) {
        double weight = 0;
        last_full = n_full;
        n_full = 0;
        for (const CpChainSlot *slot = layout->slots; slot < layout->slots + layout->n_slots; slot++) {
            if (slot->width > 0)
                continue;
            if (scale * slot_weight(layout, slot) >= landmark_pitch(layout))
                n_full++;
            else
                weight += slot_weight(layout, slot);
        }
        if (scale == 0)
            last_full = G_MAXUINT;
        if (weight == 0)
            break;
        scale = fmax(scale, (room - n_full * landmark_pitch(layout)) / weight);
    }
    for (CpChainSlot *slot = layout->slots; slot < layout->slots + layout->n_slots; slot++) {
        if (slot->width == 0)
            slot->width = fmin(landmark_pitch(layout), scale * slot_weight(layout, slot));
    }
}

static void widen(CpChainSpan *span, const CpChainSlot *slot)
{
    if (span->right <= span->left)
        span->left = slot->left;
    span->right = slot->left + slot->width;
}

static void place_slots(CpChainLayout *layout, double zoom)
{
    const double view = fmax(layout->width - layout->gutter - MARGIN, 4 * landmark_pitch(layout));
    guint n_open = 0;
    const double folded = size_folded(layout, &n_open);
    layout->max_zoom = fmax(1, (folded + n_open * WIDEST_PITCH) / view);
    const double room = fmax(view - folded, view / 2) + view * (CLAMP(zoom, 1, layout->max_zoom) - 1);
    const gboolean is_tight = layout->is_figure || (layout->chain->is_plain && layout->extent->is_dense);
    const double least = is_tight ? LEAST_DENSE_PITCH : LEAST_DETAILED_PITCH;
    if (room >= n_open * (is_tight ? least : landmark_pitch(layout) * 0.8)) {
        for (guint i = 0; i < layout->n_slots; i++) {
            if (layout->slots[i].width == 0)
                layout->slots[i].width = fmin(room / n_open, WIDEST_PITCH);
        }
    } else {
        const double landmarks =
            size_landmarks(layout, fmax(view - folded, view / 2) *
                                       (layout->is_figure ? FIGURE_LANDMARK_SHARE : LANDMARK_SHARE));
        size_by_weight(layout, fmax(room - landmarks, landmark_pitch(layout)));
    }

    double total = 0;
    for (guint i = 0; i < layout->n_slots; i++)
        total += layout->slots[i].width;
    const double spare = layout->width - layout->gutter - MARGIN - total;
    layout->overflow.x = fmax(0, floor(-spare));
    double left = layout->gutter + fmax(0, spare / 2);
    for (CpChainSlot *slot = layout->slots; slot < layout->slots + layout->n_slots; slot++) {
        slot->left = left;
        left += slot->width;
        slot->is_detailed = slot->width >= least && !cp_chain_is_folded(layout, slot->column);
        const guint band = cp_chain_band_of(layout->chain, slot->column);
        if (band != CP_NO_INDEX) {
            widen(&layout->bands[band], slot);
            widen(&layout->pieces[layout->chain->columns[slot->column].piece], slot);
        }
    }
}

CpChainLayout *cp_chain_layout_new(const CpChainDiagram *diagram, const CpChainRequest *request)
{
    const CpChain *chain = diagram->chain;
    CpChainLayout *layout = g_new(CpChainLayout, 1);
    *layout = (CpChainLayout){.diagram = diagram,
                              .chain = chain,
                              .extent = &diagram->extents[request->scope],
                              .scope = request->scope,
                              .folds = g_memdup2(request->folds, chain->n_bands * sizeof(gboolean)),
                              .is_figure = request->is_figure,
                              .width = request->width,
                              .height = request->height,
                              .bands = g_new0(CpChainSpan, chain->n_bands),
                              .pieces = g_new0(CpChainSpan, chain->n_pieces)};
    list_lanes(layout);
    list_slots(layout);
    place_slots(layout, request->zoom);
    cp_chain_place_rows(layout);
    for (CpChainSink sink = 0; sink < CP_CHAIN_N_SINKS; sink++)
        layout->sink_lanes[sink] = choose_sink_lane(layout, cp_chain_sink(chain, sink));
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
    return &layout->lanes[layout->lane_of_phase[configuration.phase]];
}

CpPoint cp_chain_centre(const CpChainLayout *layout, CpConfiguration configuration)
{
    return (CpPoint){cp_chain_slot_x(cp_chain_slot_of(layout, configuration)),
                     cp_chain_lane_y(cp_chain_lane_of(layout, configuration))};
}

CpConfiguration cp_chain_node_at(const CpChainLayout *layout, CpPoint point, double margin)
{
    const guint slot = cp_chain_slot_at(layout, point.x), lane = cp_chain_lane_at(layout, point.y);
    const CpPoint centre = {cp_chain_slot_x(&layout->slots[slot]), cp_chain_lane_y(&layout->lanes[lane])};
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
