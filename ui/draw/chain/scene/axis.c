#include "ui/draw/chain/scene/axis.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#include "ui/draw/chain/words.h"
#include "ui/draw/common/text.h"

static const double FIRST_LINE = 11, SECOND_LINE = 26, SMALL_SIZE = 11;

/* Where the last term of a label such as "10¹⁸−4" begins; NULL where it has just one. */
static const char *last_term(const char *label)
{
    const char *plus = strrchr(label, '+'), *minus = g_strrstr(label, "−");
    const char *term = plus != NULL && (minus == NULL || plus > minus) ? plus : minus;
    return term != label ? term : NULL;
}

/* A line of the axis, which takes texts from left to right. */
typedef struct {
    double y, taken_to;
} Line;

static void put(const CpChainFrame *frame, Line *line, const char *text, double x, const CpTextStyle *style)
{
    const double half = cp_text_width(text, style) / 2;
    if (frame->layout->is_figure)
        x = fmin(x, frame->right - half);
    if (x - half < line->taken_to + (frame->layout->is_figure ? 4 : 2)) {
        cp_text_leave_out();
        return;
    }
    line->taken_to = x + half;
    cp_text_paint(frame->cr, text, (CpPoint){x, line->y}, style);
}

static void paint_column(const CpChainFrame *frame, const CpChainSlot *slot, Line *lines)
{
    const CpChainLayout *layout = frame->layout;
    if (slot->column < layout->chain->n_columns) {
        const double bottom = layout->lanes_bottom - layout->lanes[layout->n_lanes - 1].notes_height;
        cp_colour_use(frame->cr, frame->theme->faint);
        cairo_rectangle(frame->cr, layout->is_figure ? slot->x - 0.3 : floor(slot->x),
                        round(layout->scheme_line), layout->is_figure ? 0.6 : 1,
                        bottom - round(layout->scheme_line));
        cp_fill(frame->cr);
    }
    const gboolean is_start = slot->column == layout->chain->start_column;
    g_autofree char *label = cp_chain_column_label(layout->chain, slot->column);
    g_autofree char *note = cp_chain_column_note(layout->chain, slot->column);
    CpTextStyle style = {.size = 13, .colour = frame->theme->ink, .is_bold = TRUE};
    if (layout->is_figure || cp_text_width(label, &style) > slot->width - 6)
        style = (CpTextStyle){.size = layout->is_figure ? SMALL_SIZE : 11.5, .colour = frame->theme->ink};
    const char *term = last_term(label);
    if (term != NULL && cp_text_width(label, &style) > slot->width - 4) {
        g_autofree char *head = g_strndup(label, term - label);
        put(frame, &lines[0], head, slot->x, &style);
        put(frame, &lines[1], term, slot->x, &style);
        return;
    }
    put(frame, &lines[0], label, slot->x, &style);
    if (note != NULL)
        put(frame, &lines[1], note, slot->x,
            &(CpTextStyle){.size = SMALL_SIZE,
                           .is_bold = is_start && !layout->is_figure,
                           .colour =
                               is_start && !layout->is_figure ? frame->theme->accent : frame->theme->muted});
}

static void paint_fold(const CpChainFrame *frame, const CpChainSlot *first, const CpChainSlot *last,
                       Line *lines)
{
    const double left = fmax(first->left, frame->left), right = fmin(last->left + last->width, frame->right);
    const double x = (left + right) / 2, room = right - left - 4;
    const CpTextStyle style = {.size = SMALL_SIZE, .colour = frame->theme->muted};
    g_autofree char *number = g_strdup_printf("%u", (guint)(last - first + 1));
    g_autofree char *count = g_strdup_printf(ngettext("%s column", "%s columns", last - first + 1), number);
    if (first->is_closed || cp_text_width(count, &style) > room) {
        g_autofree char *brief = g_strdup_printf("(%s)", number);
        if (first->is_closed || cp_text_width(brief, &style) <= room) {
            put(frame, &lines[0], "⋯", x, &style);
            put(frame, &lines[1], brief, x, &style);
        }
        return;
    }
    put(frame, &lines[0], count, x, &style);
    g_autofree char *from = cp_chain_column_label(frame->layout->chain, first->column);
    g_autofree char *to = cp_chain_column_label(frame->layout->chain, last->column);
    g_autofree char *note = cp_chain_is_folded(frame->layout, first->column)
                                ? g_strdup(_("folded"))
                                : g_strdup_printf("%s … %s", from, to);
    if (cp_text_width(note, &style) <= room)
        put(frame, &lines[1], note, x, &style);
}

void cp_chain_paint_wrap(cairo_t *cr, const CpTheme *theme, double from_x, double to_x, double top,
                         double depth)
{
    const double y = top + depth, turn = copysign(7, to_x - from_x);
    cp_colour_use(cr, theme->muted);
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
    cp_paint_arrowhead(cr, (CpPoint){to_x, top}, (CpPoint){0, -1}, 8);
}

static void paint_wrap(const CpChainFrame *frame, double from_x, double to_x, double depth, const char *label)
{
    cairo_t *cr = frame->cr;
    const double top = frame->layout->bottom + 2, y = top + depth, turn = copysign(7, to_x - from_x);
    from_x = CLAMP(from_x, frame->left - 20, frame->right + 20);
    cp_chain_paint_wrap(cr, frame->theme, from_x, CLAMP(to_x, frame->left - 20, frame->right + 20), top,
                        depth);
    /* Outside the corner where it sets out, which the other line never passes. */
    const CpTextStyle style = {.size = SMALL_SIZE,
                               .colour = frame->theme->ink,
                               .anchor = turn > 0 ? CP_ANCHOR_RIGHT : CP_ANCHOR_LEFT};
    cp_text_paint(cr, label, (CpPoint){from_x - turn / 2, y - 7}, &style);
}

static void paint_period(const CpChainFrame *frame)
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
    if (first > 0)
        paint_wrap(frame, slots[first - 1].x, slots[last].x - shift, 28, "−1");
    if (last + 1 < layout->n_slots && slots[last + 1].column < layout->chain->n_columns)
        paint_wrap(frame, slots[last + 1].x, slots[first].x + shift, 17, "+1");
}

void cp_chain_paint_axis(const CpChainFrame *frame)
{
    const CpChainLayout *layout = frame->layout;
    Line lines[] = {{layout->lanes_bottom + FIRST_LINE, -INFINITY},
                    {layout->lanes_bottom + SECOND_LINE, -INFINITY}};
    for (guint i = frame->first_slot; i <= frame->last_slot; i = layout->slots[i].last + 1) {
        const CpChainSlot *slot = &layout->slots[i];
        if (slot->is_detailed)
            paint_column(frame, slot, lines);
        else if (slot->is_closed)
            paint_fold(frame, &layout->slots[slot->first], &layout->slots[slot->last], lines);
        else
            paint_fold(frame, slot, &layout->slots[MIN(slot->last, frame->last_slot)], lines);
    }
    if (layout->chain->is_periodic)
        paint_period(frame);
}
