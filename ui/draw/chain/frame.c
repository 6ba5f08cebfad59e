/* What surrounds the lanes: bands and their pieces, the jump scheme, the axes and the period. */
#include <math.h>
#include <string.h>

#include "ui/draw/chain/legend.h"
#include "ui/draw/chain/notes.h"
#include "ui/draw/chain/paint.h"
#include "ui/draw/chain/words.h"
#include "ui/draw/common/text.h"

enum {
    FEW_SLOTS = 18, /* with more, only the short arcs of the jump scheme stand out */
};

/* Horizontal coordinates here are the layout's; vertical ones do not scroll. */
typedef struct {
    cairo_t *cr;
    const CpChainLayout *layout;
    const CpTheme *theme;
    double left, right;
    guint first_slot, last_slot;
    gboolean has_choices_below; /* in the legend */
} Frame;

CpColour cp_chain_band_colour(const CpTheme *theme, guint band)
{
    if (band == CP_NO_INDEX)
        return theme->paper;
    if (theme->is_grey)
        return cp_colour_mix(theme->paper, theme->ink, band % 2 ? 0.08 : 0.035);
    return cp_colour_mix(theme->paper, theme->series[band % 2 ? 2 : 0], theme->is_dark ? 0.09 : 0.06);
}

/* A span cut to the view and a margin; its right may then lie left of its left. */
static CpChainSpan in_view(const Frame *frame, CpChainSpan span, double margin)
{
    return (CpChainSpan){fmax(span.left, frame->left - margin), fmin(span.right, frame->right + margin)};
}

/* A figure leaves out a text that it has no room for, where the screen cuts it short. FALSE if it is left
 * out. */
static gboolean paint_within(const Frame *frame, const char *text, CpPoint at, CpTextStyle style,
                             double width)
{
    if (!frame->layout->is_figure)
        style.max_width = 8 * floor((width - 10) / 8); /* in steps, for the text cache */
    if (frame->layout->is_figure ? cp_text_width(text, &style) > width - 4 : style.max_width < 16)
        return FALSE;
    cp_text_paint(frame->cr, text, at, &style);
    return TRUE;
}

static void paint_band_title(const Frame *frame, guint band)
{
    const CpChainLayout *layout = frame->layout;
    const CpChainSpan span = in_view(frame, layout->bands[band], 0);
    const double width = span.right - span.left;
    if (!layout->is_figure && width < 26)
        return;
    CpPoint at = {(span.left + span.right) / 2, layout->top + 14};
    g_autofree char *title = cp_chain_band_label(layout->chain, band);
    CpTextStyle style = {.size = 14, .colour = frame->theme->ink, .is_bold = TRUE};
    if (cp_text_width(title, &style) > 8 * floor((width - 10) / 8))
        style.size = 11;
    if (!paint_within(frame, title, at, style, width))
        cp_text_leave_out();
    g_autofree char *choices = cp_chain_band_choices(layout->diagram, band);
    at.y += 17;
    if (choices == NULL || (!layout->is_figure && width < 50))
        return;
    style = (CpTextStyle){.size = CP_CHAIN_CHOICES_SIZE, .colour = frame->theme->muted};
    if (!paint_within(frame, choices, at, style, width) && !frame->has_choices_below)
        cp_text_leave_out();
}

static void paint_bands(const Frame *frame)
{
    const CpChainLayout *layout = frame->layout;
    for (guint band = 0; band < layout->chain->n_bands; band++) {
        const CpChainSpan span = in_view(frame, layout->bands[band], 20);
        if (span.right <= span.left)
            continue;
        const double width = span.right - span.left, height = layout->bottom - layout->top;
        cp_colour_use(frame->cr, cp_chain_band_colour(frame->theme, band));
        if (width > 16)
            cp_path_rounded(frame->cr, (CpRect){round(span.left + 2), layout->top, round(width - 4), height},
                            10);
        else
            cairo_rectangle(frame->cr, floor(span.left), layout->top, ceil(width), height);
        cp_fill(frame->cr);
        paint_band_title(frame, band);
    }
}

static void paint_pieces(const Frame *frame)
{
    const CpChainLayout *layout = frame->layout;
    const double y = layout->pieces_top + 15;
    const CpTextStyle style = {.size = 11, .colour = frame->theme->muted, .anchor = CP_ANCHOR_BOTTOM};
    double painted_to = -INFINITY;
    for (guint piece = 0; piece < layout->chain->n_pieces; piece++) {
        const CpChainSpan span = in_view(frame, layout->pieces[piece], 0);
        if (span.right <= span.left || span.right < painted_to + 2)
            continue;
        const double width = span.right - span.left, inset = width > 40 ? 5 : 0.5;
        const double left = round(fmax(span.left + inset, painted_to + 1));
        painted_to = fmax(left + 1, round(span.right - inset));
        cp_colour_use(frame->cr, cp_colour_mix(frame->theme->faint, frame->theme->muted, 0.35));
        cairo_rectangle(frame->cr, left, y, painted_to - left, 3);
        cp_fill(frame->cr);
        if (width < 40)
            continue;
        g_autofree char *label = cp_chain_piece_label(layout->chain, piece);
        if (cp_text_width(label, &style) > width - 4 && strchr(label, ' '))
            *strchr(label, ' ') = '\0';
        if (cp_text_width(label, &style) <= width - 4)
            cp_text_paint(frame->cr, label, (CpPoint){(span.left + span.right) / 2, y}, &style);
    }
}

static void paint_scheme_label(const Frame *frame, GArray *taken, const CpCurve *curve, guint from, guint to)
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
static void paint_scheme(const Frame *frame, CpJumpDirection direction)
{
    const CpChainLayout *layout = frame->layout;
    const double half = (layout->lanes_top - layout->scheme_top) / 2, y = layout->scheme_top + half;
    const double ribbon_spacing = 10, faint_reach = 420;
    g_autoptr(GArray) taken = g_array_new(FALSE, FALSE, sizeof(CpRect));
    double last_x = -INFINITY;
    const guint last = cp_chain_slot_at(layout, frame->right + CP_CHAIN_REACH);
    for (guint i = cp_chain_slot_at(layout, frame->left - CP_CHAIN_REACH); i <= last; i++) {
        const CpChainSlot *slot = &layout->slots[i];
        if (cp_chain_is_sink(layout->chain, slot->column) ||
            !layout->extent->has_direction[2 * slot->column + direction])
            continue;
        const guint successor = layout->chain->columns[slot->column].successor[direction];
        const double x = cp_chain_slot_x(slot),
                     to_x = cp_chain_slot_x(&layout->slots[layout->slot_of_column[successor]]);
        const double span = fabs(to_x - x);
        const gboolean is_main = slot->is_detailed ? layout->n_slots <= FEW_SLOTS || span < 3.2 * slot->width
                                                   : span > 24 && is_middle(layout->chain, slot->column);
        if (span < 5 || span > (is_main ? CP_CHAIN_REACH : faint_reach) || fmax(x, to_x) < frame->left ||
            fmin(x, to_x) > frame->right)
            continue;
        if (!is_main && floor(x / ribbon_spacing) == floor(last_x / ribbon_spacing))
            continue;
        last_x = x;
        const CpCurve curve =
            cp_curve_bent((CpPoint){x, y}, (CpPoint){to_x, y}, (half - 13) * span / (span + 60));
        cairo_set_line_width(frame->cr, is_main ? 1 : 0.7);
        cp_colour_use(frame->cr, cp_colour_alpha(frame->theme->muted, is_main ? 0.9 : 0.35));
        if (is_main) {
            cp_paint_arrow(frame->cr, &curve, 7);
            paint_scheme_label(frame, taken, &curve, slot->column, successor);
        } else {
            cp_path_curve(frame->cr, &curve);
            cp_stroke(frame->cr);
        }
    }
}

static void paint_column(const Frame *frame, const CpChainSlot *slot, double *labelled_to)
{
    const CpChainLayout *layout = frame->layout;
    const double x = cp_chain_slot_x(slot), top = (layout->scheme_top + layout->lanes_top) / 2;
    if (slot->column < layout->chain->n_columns) {
        const double bottom = layout->lanes_bottom - layout->lanes[layout->n_lanes - 1].notes_height;
        cp_colour_use(frame->cr, frame->theme->faint);
        cairo_rectangle(frame->cr, floor(x), round(top), 1, bottom - round(top));
        cp_fill(frame->cr);
    }
    const gboolean is_start = slot->column == layout->chain->start_column;
    g_autofree char *label = cp_chain_column_label(layout->chain, slot->column);
    CpTextStyle style = {.size = 13, .colour = frame->theme->ink, .is_bold = TRUE};
    if (cp_text_width(label, &style) > slot->width - 6)
        style = (CpTextStyle){.size = 11.5, .colour = frame->theme->ink};
    const double half_width = cp_text_width(label, &style) / 2;
    if (x - half_width < *labelled_to + 2)
        return;
    *labelled_to = x + half_width;
    cp_text_paint(frame->cr, label, (CpPoint){x, layout->lanes_bottom + 12}, &style);
    g_autofree char *note = cp_chain_column_note(layout->chain, slot->column);
    if (note)
        cp_text_paint(frame->cr, note, (CpPoint){x, layout->lanes_bottom + 27},
                      &(CpTextStyle){.size = 11,
                                     .is_bold = is_start,
                                     .colour = is_start ? frame->theme->accent : frame->theme->muted});
}

static void paint_ribbon_label(const Frame *frame, guint first, guint last)
{
    const CpChainSlot *slots = frame->layout->slots;
    const double left = fmax(slots[first].left, frame->left);
    const double right = fmin(slots[last].left + slots[last].width, frame->right);
    const CpTextStyle style = {.size = 11, .colour = frame->theme->muted};
    const CpPoint at = {(left + right) / 2, frame->layout->lanes_bottom + 12};
    g_autofree char *count = g_strdup_printf("%u column%s", last - first + 1, last > first ? "s" : "");
    if (cp_text_width(count, &style) > right - left - 4) {
        cp_text_paint(frame->cr, "⋯", at, &style);
        g_autofree char *number = g_strdup_printf("(%u)", last - first + 1);
        if (cp_text_width(number, &style) <= right - left)
            cp_text_paint(frame->cr, number, (CpPoint){at.x, at.y + 15}, &style);
        return;
    }
    cp_text_paint(frame->cr, count, at, &style);
    g_autofree char *from = cp_chain_column_label(frame->layout->chain, slots[first].column);
    g_autofree char *to = cp_chain_column_label(frame->layout->chain, slots[last].column);
    g_autofree char *note = cp_chain_is_folded(frame->layout, slots[first].column)
                                ? g_strdup("folded")
                                : g_strdup_printf("%s … %s", from, to);
    if (cp_text_width(note, &style) <= right - left - 4)
        cp_text_paint(frame->cr, note, (CpPoint){at.x, at.y + 15}, &style);
}

static void paint_axis(const Frame *frame)
{
    const CpChainSlot *slots = frame->layout->slots;
    double labelled_to = -INFINITY;
    for (guint i = frame->first_slot; i <= frame->last_slot; i++) {
        if (slots[i].is_detailed) {
            paint_column(frame, &slots[i], &labelled_to);
            continue;
        }
        const guint first = i;
        const gboolean is_folded = cp_chain_is_folded(frame->layout, slots[i].column);
        while (i < frame->last_slot && !slots[i + 1].is_detailed &&
               cp_chain_is_folded(frame->layout, slots[i + 1].column) == is_folded)
            i++;
        paint_ribbon_label(frame, first, i);
    }
}

/* A line under the axis, from where an edge leaves the period round to where it comes back in. */
static void paint_wrap(const Frame *frame, double from_x, double to_x, double depth, const char *label,
                       const char *short_label)
{
    cairo_t *cr = frame->cr;
    const double top = frame->layout->bottom + 2, y = top + depth, turn = copysign(7, to_x - from_x);
    from_x = CLAMP(from_x, frame->left - 20, frame->right + 20);
    to_x = CLAMP(to_x, frame->left - 20, frame->right + 20);
    cp_colour_use(cr, frame->theme->muted);
    cairo_set_line_width(cr, 1.3);
    cairo_set_dash(cr, (const double[]){5, 3}, 2, 0);
    cairo_move_to(cr, from_x, top);
    cairo_line_to(cr, from_x, y - 7);
    cairo_curve_to(cr, from_x, y, from_x, y, from_x + turn, y);
    cairo_line_to(cr, to_x - turn, y);
    cairo_curve_to(cr, to_x, y, to_x, y, to_x, y - 7);
    cairo_line_to(cr, to_x, top + 5);
    cp_stroke(cr);
    cairo_set_dash(cr, NULL, 0, 0);
    cp_paint_arrowhead(cr, (CpPoint){to_x, top}, (CpPoint){0, -1}, 9);
    const CpTextStyle style = {.size = 12, .colour = frame->theme->ink, .halo = frame->theme->paper};
    const double room = fmax(24, 8 * floor(fabs(to_x - from_x) / 8) - 16);
    cp_text_paint(cr, cp_text_width(label, &style) <= room ? label : short_label,
                  (CpPoint){(from_x + to_x) / 2, y}, &style);
}

static void paint_period(const Frame *frame)
{
    const CpChainLayout *layout = frame->layout;
    guint first = CP_NO_INDEX, last = 0;
    for (guint i = 0; i < layout->n_slots; i++) {
        if (cp_chain_in_period(layout->chain, layout->slots[i].column)) {
            first = MIN(first, i);
            last = i;
        }
    }
    if (first == CP_NO_INDEX)
        return;
    const CpChainSlot *slots = layout->slots;
    const double shift = first == last ? 6 : 0;
    if (last + 1 < layout->n_slots && slots[last + 1].column < layout->chain->n_columns)
        paint_wrap(frame, cp_chain_slot_x(&slots[last + 1]), cp_chain_slot_x(&slots[first]) + shift, 17,
                   " into the next period (+1) ", " +1 ");
    if (first > 0)
        paint_wrap(frame, cp_chain_slot_x(&slots[first - 1]), cp_chain_slot_x(&slots[last]) - shift, 37,
                   " into the period below (−1), if there is one ", " −1 ");
}

/* The counter values that a jump may pass over. */
static void paint_passage(const Frame *frame, const CpJump *jump)
{
    const CpChainLayout *layout = frame->layout;
    const guint *successor = layout->chain->columns[jump->from.column].successor;
    guint first = layout->slot_of_column[jump->from.column], last = first;
    while (first > 0 && layout->slots[first - 1].column > successor[CP_JUMP_DOWN])
        first--;
    while (layout->chain->columns[jump->from.column].kind != CP_COLUMN_HELD && last + 1 < layout->n_slots &&
           layout->slots[last + 1].column < MIN(successor[CP_JUMP_UP], layout->chain->n_columns))
        last++;
    const CpChainSpan whole = {layout->slots[first].left,
                               layout->slots[last].left + layout->slots[last].width};
    const CpChainSpan span = in_view(frame, whole, 20);
    cp_colour_use(frame->cr, cp_colour_alpha(frame->theme->accent, 0.18));
    cp_path_rounded(frame->cr,
                    (CpRect){span.left + 4, layout->lanes_bottom + 1, span.right - span.left - 8, 35}, 8);
    cp_fill(frame->cr);
}

static void paint_lane_names(cairo_t *cr, const CpChainScene *scene)
{
    const CpChainLayout *layout = scene->layout;
    const CpRect view = cp_chain_visible(layout, scene->scroll);
    const guint last = cp_chain_lane_at(layout, view.y + view.height);
    for (guint i = cp_chain_lane_at(layout, view.y); i <= last; i++) {
        const CpChainLane *lane = &layout->lanes[i];
        const double y = cp_chain_lane_y(lane);
        /* Of very thin lanes, every fifth is named. */
        if (lane->height < 11 && layout->chain->phases[lane->phase].steps_to_go % 5 != 0)
            continue;
        g_autofree char *name = cp_chain_lane_label(layout->chain, lane->phase);
        const CpTextStyle style = {.size = lane->is_thin ? 11 : 14,
                                   .colour = lane->is_thin ? scene->theme->muted : scene->theme->ink,
                                   .is_bold = !lane->is_thin,
                                   .anchor = CP_ANCHOR_RIGHT,
                                   .max_width = layout->gutter - 12};
        if (y >= view.y && y <= view.y + view.height)
            cp_text_paint(cr, name, (CpPoint){layout->slots[0].left - 9, y - scene->scroll.y}, &style);
        cp_chain_paint_note_names(cr, layout, scene->theme, lane, scene->scroll.y);
    }
}

void cp_chain_paint_frame(cairo_t *cr, const CpChainScene *scene)
{
    const CpChainLayout *layout = scene->layout;
    const CpRect view = cp_chain_visible(layout, scene->scroll);
    const Frame frame = {cr,
                         layout,
                         scene->theme,
                         view.x,
                         view.x + view.width,
                         cp_chain_slot_at(layout, view.x),
                         cp_chain_slot_at(layout, view.x + view.width),
                         cp_chain_legend_has_choices(layout)};
    paint_lane_names(cr, scene);
    cairo_save(cr);
    cairo_rectangle(cr, layout->gutter, 0, view.width, layout->height);
    cairo_clip(cr);
    cairo_translate(cr, -scene->scroll.x, 0);
    paint_bands(&frame);
    if (layout->scheme_top > layout->pieces_top)
        paint_pieces(&frame);
    if (scene->pointed)
        paint_passage(&frame, &scene->pointed->jump);
    paint_axis(&frame);
    if (layout->lanes_top - layout->scheme_top > 1) {
        paint_scheme(&frame, CP_JUMP_UP);
        paint_scheme(&frame, CP_JUMP_DOWN);
    }
    if (layout->chain->is_periodic)
        paint_period(&frame);
    cairo_restore(cr);
}
