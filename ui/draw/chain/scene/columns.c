#include "ui/draw/chain/scene/columns.h"

#include <math.h>

#include "ui/draw/chain/words.h"

static const double MARGIN = 10, FIGURE_MARGIN = 2;
static const double USUAL_PITCH = 64, LEAST_PITCH = 44, WIDEST_PITCH = 170, WIDEST_FIGURE_PITCH = 110;
static const double CROSSED_PITCH = 96;     /* arrows between lanes need more */
static const double RANGES_PITCH = 86;      /* as do labels that give a range */
static const double LEAST_DENSE_PITCH = 34; /* of a plain chain with small nodes and no labels */
static const double FOLD_WIDTH = 50, FIGURE_FOLD_WIDTH = 36, FOLDED_BAND_WIDTH = 96, NARROWEST_RIBBON = 90;
static const double SHORT_COUNT_WIDTH = 31; /* of a fold in a figure, where no count has four digits */

enum {
    MAX_WORDED_BANDS = 6
};

/* The slots that have no width yet, from `first` up to the next that has one. */
static guint count_unsized(const CpChainLayout *layout, guint first)
{
    guint end = first;
    while (end < layout->n_slots && layout->slots[end].width == 0)
        end++;
    return end - first;
}

/* Gives each folded band its width, and returns their sum. */
static double size_folded_bands(CpChainLayout *layout, guint *n_others)
{
    const double width = layout->is_figure ? 1.5 * FIGURE_FOLD_WIDTH : FOLDED_BAND_WIDTH;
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
            layout->slots[i].width = width / (end - first);
        total += width;
        *n_others -= end - first;
    }
    return total;
}

static gboolean is_unsized(const CpChainLayout *layout, guint slot)
{
    return slot < layout->n_slots && layout->slots[slot].width == 0;
}

/* What showing a column adds to the width: it may split a fold, or leave one too short to be worth folding.
 */
static double cost_of_showing(const CpChainLayout *layout, guint slot, double pitch, double fold)
{
    double cost = pitch - fold;
    for (int step = -1; step <= 1; step += 2)
        if (is_unsized(layout, slot + step))
            cost += is_unsized(layout, slot + 2 * step) ? fold : pitch;
    return cost;
}

/* Shows the landmarks that fit, and returns the room that is left. The start is shown whatever it costs. */
static double show_landmarks(CpChainLayout *layout, double room, double pitch, double fold)
{
    for (guint i = layout->n_slots - 1; cp_chain_is_sink(layout->chain, layout->slots[i].column); i--)
        room -= layout->slots[i].width = pitch;
    for (guint i = 0; i < layout->n_slots; i++)
        room -= is_unsized(layout, i) && !is_unsized(layout, i - 1) ? fold : 0;
    const GArray *landmarks = layout->extent->landmarks;
    for (guint i = 0; i < landmarks->len; i++) {
        const guint slot = layout->slot_of_column[g_array_index(landmarks, guint, i)];
        const double cost = cost_of_showing(layout, slot, pitch, fold);
        if (!is_unsized(layout, slot) || (i > 0 && cost > room))
            continue;
        room -= cost;
        layout->slots[slot].width = pitch;
        for (int step = -1; step <= 1; step += 2)
            if (is_unsized(layout, slot + step) && !is_unsized(layout, slot + 2 * step))
                layout->slots[slot + step].width = pitch;
    }
    return room;
}

/* Shares spare room among the shown columns, or takes back what they have too much. */
static double stretch_shown(CpChainLayout *layout, double spare, double pitch)
{
    guint n_shown = 0;
    for (guint i = 0; i < layout->n_slots; i++) {
        CpChainSlot *slot = &layout->slots[i];
        slot->is_detailed = slot->width > 0 && !cp_chain_is_folded(layout, slot->column);
        n_shown += slot->is_detailed;
    }
    const double width = CLAMP(pitch + spare / MAX(n_shown, 1), LEAST_DENSE_PITCH, WIDEST_FIGURE_PITCH);
    for (guint i = 0; i < layout->n_slots; i++)
        if (layout->slots[i].is_detailed)
            layout->slots[i].width = width;
    return width;
}

static double slot_weight(const CpChainLayout *layout, const CpChainSlot *slot)
{
    const guint piece = layout->chain->columns[slot->column].piece;
    return piece == CP_NO_INDEX ? 1 : layout->diagram->piece_weights[piece];
}

/* The width for a unit of weight at which the slots that have none yet fill the room, none wider than
 * `pitch`. */
static double find_scale(const CpChainLayout *layout, double room, double pitch)
{
    double scale = 0;
    for (guint n_full = 0, last_full = G_MAXUINT; room > 0 && n_full != last_full;) {
        double weight = 0;
        last_full = scale == 0 ? G_MAXUINT : n_full;
        n_full = 0;
        for (const CpChainSlot *slot = layout->slots; slot < layout->slots + layout->n_slots; slot++) {
            if (slot->width > 0)
                continue;
            if (scale * slot_weight(layout, slot) >= pitch)
                n_full++;
            else
                weight += slot_weight(layout, slot);
        }
        if (weight == 0)
            break;
        scale = fmax(scale, (room - n_full * pitch) / weight);
    }
    return scale;
}

/* Every fold is as wide as the others, but for the `extra` room that zooming in gives them. */
static void size_folds(CpChainLayout *layout, double fold, double extra, double pitch)
{
    const double scale = find_scale(layout, extra, pitch);
    for (guint first = 0; first < layout->n_slots; first++) {
        const guint count = count_unsized(layout, first);
        for (CpChainSlot *slot = &layout->slots[first]; slot < &layout->slots[first + count]; slot++) {
            slot->width = fmin(pitch, fold / count + scale * slot_weight(layout, slot));
            slot->is_detailed = slot->width >= (layout->is_thinned ? pitch : LEAST_PITCH);
        }
        first += count;
    }
}

/* Of its title and of what is played there. */
static double words_width(const CpChainLayout *layout, guint band)
{
    g_autofree char *title = cp_chain_band_label(layout->chain, band);
    g_autofree char *choices = cp_chain_band_choices(layout->diagram, band);
    const double width = cp_text_width(title, &(CpTextStyle){.size = 11, .is_bold = TRUE});
    return fmax(width, choices != NULL ? cp_text_width(choices, &(CpTextStyle){.size = 11}) : 0) +
           (layout->is_figure ? 6 : 20);
}

/* A band that is too narrow for its words takes what the other bands' columns can spare. */
static void make_room_for_words(CpChainLayout *layout, guint band, double room, double pitch)
{
    double own = 0, slack = 0;
    for (const CpChainSlot *slot = layout->slots; slot < layout->slots + layout->n_slots; slot++) {
        room -= slot->width;
        if (cp_chain_band_of(layout->chain, slot->column) == band)
            own += slot->width;
        else if (slot->is_detailed)
            slack += fmax(slot->width - pitch, 0);
    }
    const double wanted = words_width(layout, band), taken = wanted - own - fmax(room, 0);
    if (own == 0 || layout->folds[band] || own >= wanted || taken > slack)
        return;
    for (CpChainSlot *slot = layout->slots; slot < layout->slots + layout->n_slots; slot++) {
        if (cp_chain_band_of(layout->chain, slot->column) == band)
            slot->width *= wanted / own;
        else if (slot->is_detailed && taken > 0)
            slot->width -= fmax(slot->width - pitch, 0) * taken / slack;
    }
}

static void widen(CpChainSpan *span, const CpChainSlot *slot)
{
    if (span->right <= span->left)
        span->left = slot->left;
    span->right = slot->left + slot->width;
}

static void line_up(CpChainLayout *layout, double margin)
{
    double total = 0;
    for (guint i = 0; i < layout->n_slots; i++)
        total += layout->slots[i].width;
    const double spare = layout->width - layout->gutter - margin - total;
    layout->overflow.x = fmax(0, floor(-spare));
    double left = layout->gutter + fmax(0, spare / 2);
    for (CpChainSlot *slot = layout->slots; slot < layout->slots + layout->n_slots; slot++) {
        slot->left = left;
        slot->x = left + slot->width / 2;
        left += slot->width;
        const guint band = cp_chain_band_of(layout->chain, slot->column);
        if (band != CP_NO_INDEX) {
            widen(&layout->bands[band], slot);
            widen(&layout->pieces[layout->chain->columns[slot->column].piece], slot);
        }
    }
}

static void mark_folds(CpChainLayout *layout)
{
    CpChainSlot *slots = layout->slots;
    for (guint first = 0, end; first < layout->n_slots; first = end) {
        end = first + 1;
        while (!slots[first].is_detailed && end < layout->n_slots && !slots[end].is_detailed)
            end++;
        const double width = slots[end - 1].left + slots[end - 1].width - slots[first].left;
        const gboolean is_closed =
            !slots[first].is_detailed && (layout->is_figure || width < NARROWEST_RIBBON);
        for (guint i = first; i < end; i++) {
            slots[i].first = first;
            slots[i].last = end - 1;
            slots[i].is_closed = is_closed;
            if (is_closed)
                slots[i].x = slots[first].left + width / 2;
        }
    }
}

static double screen_pitch(const CpChainLayout *layout)
{
    if (layout->has_overview)
        return cp_chain_overview_has_ranges(layout->extent->overview) ? RANGES_PITCH : USUAL_PITCH;
    return layout->n_lanes > 1 ? CROSSED_PITCH : USUAL_PITCH;
}

void cp_chain_place_columns(CpChainLayout *layout, const CpChainRequest *request)
{
    const double margin = layout->is_figure ? FIGURE_MARGIN : MARGIN;
    const double pitch = layout->is_figure ? request->pitch : screen_pitch(layout);
    const double fold = !layout->is_figure       ? FOLD_WIDTH
                        : layout->n_slots < 1000 ? SHORT_COUNT_WIDTH
                                                 : FIGURE_FOLD_WIDTH;
    const double whole = fmax(layout->width - layout->gutter - margin, 4 * LEAST_DENSE_PITCH);
    guint n_open = 0;
    const double folded = size_folded_bands(layout, &n_open), view = fmax(whole - folded, whole / 2);
    layout->max_zoom = fmax(1, (folded + n_open * WIDEST_PITCH) / whole);
    const double extra = whole * (CLAMP(request->zoom, 1, layout->max_zoom) - 1);
    const double least = layout->is_figure                               ? pitch
                         : layout->chain->is_plain && layout->is_thinned ? LEAST_DENSE_PITCH
                         : layout->chain->is_plain                       ? LEAST_PITCH
                         : layout->is_thinned || layout->has_overview    ? pitch
                                                                         : 0.8 * USUAL_PITCH;
    if (view + extra >= n_open * least) {
        for (CpChainSlot *slot = layout->slots; slot < layout->slots + layout->n_slots; slot++) {
            slot->is_detailed = slot->width == 0;
            if (slot->is_detailed)
                slot->width =
                    fmin((view + extra) / n_open, layout->is_figure ? WIDEST_FIGURE_PITCH : WIDEST_PITCH);
        }
    } else {
        size_folds(
            layout, fold, extra,
            fmax(LEAST_PITCH, stretch_shown(layout, show_landmarks(layout, view, pitch, fold), pitch)));
    }
    for (guint band = 0; layout->chain->n_bands <= MAX_WORDED_BANDS && band < layout->chain->n_bands; band++)
        make_room_for_words(layout, band, whole, layout->is_figure ? pitch - 3 : fmin(pitch, least + 8));
    line_up(layout, margin);
    mark_folds(layout);
}
