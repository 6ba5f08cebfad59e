#include "ui/draw/chain/scene/scheme.h"

#include <math.h>

#include "ui/draw/chain/scene/paint.h"
#include "ui/draw/chain/words.h"

static void paint_label(const CpChainFrame *frame, GArray *taken, const CpCurve *curve, guint from, guint to)
{
    g_autofree char *label = cp_chain_distance_label(frame->layout->chain, from, to);
    const CpTextStyle style = {
        .size = 11, .colour = frame->theme->muted, .anchor = to > from ? CP_ANCHOR_BOTTOM : CP_ANCHOR_TOP};
    const CpPoint at = cp_curve_point(curve, 0.5);
    const CpRect box = cp_rect_grow(cp_text_measure(label, at, &style), 1);
    for (guint i = 0; i < taken->len; i++) {
        if (cp_rect_overlaps(box, g_array_index(taken, CpRect, i)))
            return;
    }
    g_array_append_val(taken, box);
    cp_text_paint(frame->cr, label, at, &style);
}

/* The jumps from the middle of a piece span it all, so in a ribbon they are the ones worth a label. */
static gboolean is_middle(const CpChain *chain, guint column)
{
    const CpChainColumn *place = &chain->columns[column];
    return place->kind == CP_COLUMN_INNER &&
           chain->columns[place->successor[CP_JUMP_DOWN]].piece != place->piece &&
           chain->columns[place->successor[CP_JUMP_UP]].piece != place->piece;
}

/* Jumps up arch over a line, and jumps down hang under it. */
static void paint_arcs(const CpChainFrame *frame, CpJumpDirection direction)
{
    const CpChainLayout *layout = frame->layout;
    const double y = layout->scheme_line,
                 half = direction == CP_JUMP_UP ? y - layout->scheme_top : layout->lanes_top - y;
    const double ribbon_spacing = 10, faint_reach = 420;
    g_autoptr(GArray) taken = g_array_new(FALSE, FALSE, sizeof(CpRect));
    double last_x = -INFINITY;
    const guint last = cp_chain_slot_at(layout, frame->right + CP_CHAIN_REACH);
    for (guint i = cp_chain_slot_at(layout, frame->left - CP_CHAIN_REACH); i <= last; i++) {
        const CpChainSlot *slot = &layout->slots[i];
        if (!cp_chain_has_arc(layout, slot, direction))
            continue;
        const guint successor = layout->chain->columns[slot->column].successor[direction];
        const CpChainSlot *target = &layout->slots[layout->slot_of_column[successor]];
        const double reach = direction == CP_JUMP_UP ? CP_CHAIN_FOLD_RADIUS : -CP_CHAIN_FOLD_RADIUS;
        const gboolean enters_fold = target->is_closed && slot->column != layout->extent->run.middle;
        const double x = slot->x + (slot->is_closed ? reach : 0),
                     to_x = target->x - (enters_fold ? reach : 0);
        const double span = fabs(to_x - x);
        const gboolean is_main =
            slot->is_closed || (slot->is_detailed ? layout->overflow.x == 0 || span < 3.2 * slot->width
                                                  : span > 24 && is_middle(layout->chain, slot->column));
        if (span < 5 || span > (is_main ? CP_CHAIN_REACH : faint_reach) || fmax(x, to_x) < frame->left ||
            fmin(x, to_x) > frame->right)
            continue;
        if (!is_main && floor(x / ribbon_spacing) == floor(last_x / ribbon_spacing))
            continue;
        last_x = x;
        const CpCurve curve = cp_curve_bent((CpPoint){x, y}, (CpPoint){to_x, y},
                                            (half - 13) * span / (span + (layout->is_figure ? 25 : 60)));
        cairo_set_line_width(frame->cr, is_main ? 1 : 0.7);
        cp_colour_use(frame->cr, cp_colour_alpha(frame->theme->muted, is_main ? 0.9 : 0.35));
        if (is_main) {
            if (slot->is_closed)
                cp_chain_paint_dots(frame->cr, frame->theme->muted, (CpPoint){slot->x, y - reach / 3});
            cp_paint_arrow(frame->cr, &curve, 7);
            paint_label(frame, taken, &curve, slot->column, successor);
        } else {
            cp_path_curve(frame->cr, &curve);
            cp_stroke(frame->cr);
        }
    }
}

/* A bracket over the run, and above it what the run achieves. */
static void paint_run(const CpChainFrame *frame)
{
    const CpChainLayout *layout = frame->layout;
    const CpChainRun *run = &layout->extent->run;
    const double a = layout->slots[layout->slot_of_column[run->first]].x,
                 b = layout->slots[layout->slot_of_column[run->landing]].x;
    const double left = fmax(fmin(a, b), frame->left - 8), right = fmin(fmax(a, b), frame->right + 8);
    const double y = layout->scheme_top - 4, tick = 4;
    if (right - left < 40)
        return;
    cp_colour_use(frame->cr, frame->theme->muted);
    cairo_set_line_width(frame->cr, 0.8);
    cairo_move_to(frame->cr, left, y + tick);
    cairo_line_to(frame->cr, left, y);
    cairo_line_to(frame->cr, right, y);
    cairo_line_to(frame->cr, right, y + tick);
    cp_stroke(frame->cr);
    const CpTextStyle style = {
        .size = layout->is_figure ? 11 : 12, .colour = frame->theme->ink, .anchor = CP_ANCHOR_BOTTOM};
    const CpChainSpan band = layout->bands[cp_chain_band_of(layout->chain, run->first)];
    for (CpRunWording wording = CP_RUN_IN_FULL; wording <= CP_RUN_BRIEFLY; wording++) {
        g_autofree char *label = cp_chain_run_label(layout->chain, run, wording);
        const double half = cp_text_width(label, &style) / 2 + 2;
        const gboolean fits_band = 2 * half < band.right - band.left;
        if (2 * half > frame->right - frame->left || (wording == CP_RUN_IN_FULL && !fits_band))
            continue;
        const double x =
            fits_band ? CLAMP((left + right) / 2, band.left + half, band.right - half) : (left + right) / 2;
        cp_text_paint(frame->cr, label, (CpPoint){CLAMP(x, frame->left + half, frame->right - half), y - 1},
                      &style);
        return;
    }
}

void cp_chain_paint_scheme(const CpChainFrame *frame)
{
    const CpChainLayout *layout = frame->layout;
    if (layout->lanes_top - layout->scheme_top <= 1)
        return;
    paint_arcs(frame, CP_JUMP_UP);
    paint_arcs(frame, CP_JUMP_DOWN);
    if (layout->shows_run && layout->scheme_top > layout->run_top)
        paint_run(frame);
}
