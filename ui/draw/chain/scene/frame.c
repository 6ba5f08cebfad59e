/* What surrounds the lanes: bands and their pieces, and the lanes' names. */
#include <math.h>
#include <string.h>

#include "ui/draw/chain/scene/legend.h"
#include "ui/draw/chain/scene/notes.h"
#include "ui/draw/chain/scene/paint.h"
#include "ui/draw/chain/scene/scheme.h"
#include "ui/draw/chain/words.h"
#include "ui/draw/common/text.h"

CpColour cp_chain_band_colour(const CpTheme *theme, guint band)
{
    if (band == CP_NO_INDEX)
        return theme->paper;
    if (theme->is_grey)
        return cp_colour_mix(theme->paper, theme->ink, band % 2 ? 0.08 : 0.035);
    return cp_colour_mix(theme->paper, theme->series[band % 2 ? 2 : 0], theme->is_dark ? 0.09 : 0.06);
}

/* A span cut to the view and a margin; its right may then lie left of its left. */
static CpChainSpan in_view(const CpChainFrame *frame, CpChainSpan span, double margin)
{
    return (CpChainSpan){fmax(span.left, frame->left - margin), fmin(span.right, frame->right + margin)};
}

/* A figure leaves out a text that it has no room for, where the screen cuts it short. FALSE if it is left
 * out. */
static gboolean paint_within(const CpChainFrame *frame, const char *text, CpPoint at, CpTextStyle style,
                             double width)
{
    if (!frame->layout->is_figure)
        style.max_width = 8 * floor((width - 10) / 8); /* in steps, for the text cache */
    if (frame->layout->is_figure ? cp_text_width(text, &style) > width - 4 : style.max_width < 16)
        return FALSE;
    cp_text_paint(frame->cr, text, at, &style);
    return TRUE;
}

static void paint_band_title(const CpChainFrame *frame, guint band)
{
    const CpChainLayout *layout = frame->layout;
    const CpChainSpan span = in_view(frame, layout->bands[band], 0);
    const double width = span.right - span.left;
    if (!layout->is_figure && width < 26)
        return;
    CpPoint at = {(span.left + span.right) / 2, layout->top + (layout->is_figure ? 11 : 14)};
    g_autofree char *title = cp_chain_band_label(layout->chain, band);
    CpTextStyle style = {.size = layout->is_figure ? 12 : 14, .colour = frame->theme->ink, .is_bold = TRUE};
    if (cp_text_width(title, &style) > 8 * floor((width - 10) / 8))
        style.size = 11;
    const gboolean is_told = frame->has_choices_below || !cp_chain_band_needs_words(layout, band);
    if (!paint_within(frame, title, at, style, width) && !is_told)
        cp_text_leave_out();
    g_autofree char *choices = cp_chain_band_choices(layout->diagram, band);
    at.y += layout->is_figure ? 15 : 17;
    if (choices == NULL || (!layout->is_figure && width < 50))
        return;
    style = (CpTextStyle){.size = CP_CHAIN_CHOICES_SIZE, .colour = frame->theme->muted};
    if (!paint_within(frame, choices, at, style, width) && !is_told)
        cp_text_leave_out();
}

static void paint_bands(const CpChainFrame *frame)
{
    const CpChainLayout *layout = frame->layout;
    for (guint band = 0; band < layout->chain->n_bands; band++) {
        const CpChainSpan span = in_view(frame, layout->bands[band], 20);
        if (span.right <= span.left)
            continue;
        const double width = span.right - span.left, height = layout->bottom - layout->top;
        cp_colour_use(frame->cr, cp_chain_band_colour(frame->theme, band));
        const double inset = layout->is_figure ? 1 : 2;
        if (width > 16)
            cp_path_rounded(frame->cr,
                            (CpRect){round(span.left + inset), layout->top, round(width - 2 * inset), height},
                            5 * inset);
        else
            cairo_rectangle(frame->cr, floor(span.left), layout->top, ceil(width), height);
        cp_fill(frame->cr);
        paint_band_title(frame, band);
    }
}

static void paint_pieces(const CpChainFrame *frame)
{
    const CpChainLayout *layout = frame->layout;
    const double y = layout->pieces_top + 15;
    const CpTextStyle style = {.size = 11, .colour = frame->theme->muted, .anchor = CP_ANCHOR_BOTTOM};
    double painted_to = -INFINITY;
    for (guint piece = 0; piece < layout->chain->n_pieces; piece++) {
        const CpChainSpan span = in_view(frame, layout->pieces[piece], 0);
        if (span.right <= span.left || span.right < painted_to + 2 ||
            painted_to + 6 > layout->bands[layout->chain->pieces[piece].band].right)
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

/* The counter values that a jump may pass over. */
static void paint_passage(const CpChainFrame *frame, const CpJump *jump)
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
        const double y = lane->y;
        /* Of very thin lanes, every fifth is named. */
        if (lane->kind == CP_LANE_UPDATE && lane->height < 11 &&
            layout->chain->phases[lane->phase].steps_to_go % 5 != 0)
            continue;
        g_autofree char *name = cp_chain_lane_label(layout->chain, lane->phase);
        CpTextStyle style = cp_chain_lane_style(layout, lane);
        style.colour = lane->kind == CP_LANE_UPDATE ? scene->theme->muted : scene->theme->ink;
        style.anchor = CP_ANCHOR_RIGHT;
        style.max_width = layout->is_figure ? 0 : layout->gutter - 12;
        if (y >= view.y && y <= view.y + view.height)
            cp_text_paint(cr, name, (CpPoint){cp_chain_names_x(layout), y - scene->scroll.y}, &style);
        cp_chain_paint_note_names(cr, layout, scene->theme, lane, scene->scroll.y);
    }
}

void cp_chain_paint_frame(cairo_t *cr, const CpChainScene *scene)
{
    const CpChainLayout *layout = scene->layout;
    const CpRect view = cp_chain_visible(layout, scene->scroll);
    const CpChainFrame frame = {cr,
                                layout,
                                scene->theme,
                                view.x,
                                view.x + view.width,
                                cp_chain_slot_at(layout, view.x),
                                cp_chain_slot_at(layout, view.x + view.width),
                                cp_chain_legend_has_choices(layout)};
    paint_lane_names(cr, scene);
    const CpTextStyle name = {.size = 11, .colour = scene->theme->muted, .anchor = CP_ANCHOR_RIGHT};
    if (cp_text_width(layout->chain->model->counter_name, &name) <= cp_chain_names_x(layout))
        cp_text_paint(cr, layout->chain->model->counter_name,
                      (CpPoint){cp_chain_names_x(layout), layout->lanes_bottom + 11}, &name);
    cairo_save(cr);
    if (!layout->is_figure) {
        cairo_rectangle(cr, layout->gutter, 0, view.width, layout->height);
        cairo_clip(cr);
    }
    cairo_translate(cr, -scene->scroll.x, 0);
    paint_bands(&frame);
    if (layout->run_top > layout->pieces_top)
        paint_pieces(&frame);
    if (scene->pointed)
        paint_passage(&frame, &scene->pointed->jump);
    cp_chain_paint_axis(&frame);
    cp_chain_paint_scheme(&frame);
    cairo_restore(cr);
}
