#include "ui/draw/chain/scene/notes.h"

#include <glib/gi18n.h>
#include <math.h>

#include "ui/draw/chain/amounts.h"
#include "ui/draw/chain/scene/paint.h"
#include "ui/draw/common/text.h"

enum {
    NOTE_SIZE = 11,
    MOST_DIGITS = 4,
    VALUE_ROW = CP_N_AMOUNTS,
};

/* A CpAmount or VALUE_ROW; CP_NO_INDEX past the last row. An average is the same nearly everywhere, so has
 * none. */
static guint row_kind(const CpChainLayout *layout, guint row)
{
    for (CpAmount amount = 0; amount < CP_N_AMOUNTS; amount++) {
        if (layout->extent->has_amount[amount] && row-- == 0)
            return amount;
    }
    return row == 0 && layout->chain->question->measure == CP_MEASURE_TOTAL ? VALUE_ROW : CP_NO_INDEX;
}

guint cp_chain_n_note_rows(const CpChainLayout *layout)
{
    guint count = 0;
    while (row_kind(layout, count) != CP_NO_INDEX)
        count++;
    return count;
}

const char *cp_chain_note_name(const CpChainLayout *layout, guint row)
{
    const guint kind = row_kind(layout, row);
    return kind == VALUE_ROW ? _("value") : cp_chain_amount_name(layout->chain, kind);
}

double cp_chain_note_names_width(const CpChainLayout *layout)
{
    double widest = 0;
    for (guint row = 0; row < cp_chain_n_note_rows(layout); row++)
        widest =
            fmax(widest, cp_text_width(cp_chain_note_name(layout, row), &(CpTextStyle){.size = NOTE_SIZE}));
    return widest;
}

static double notes_top(const CpChainLane *lane)
{
    return lane->has_notes_on_top ? lane->top : lane->top + lane->height - lane->notes_height;
}

double cp_chain_note_y(const CpChainLane *lane, guint row)
{
    return notes_top(lane) + (row + 0.5) * CP_CHAIN_NOTE_HEIGHT;
}

gboolean cp_chain_covers_notes(const CpChainLane *lane, double top, double bottom)
{
    return lane->notes_height > 0 && bottom > notes_top(lane) && top < notes_top(lane) + lane->notes_height;
}

char *cp_chain_note(const CpChainLayout *layout, CpConfiguration node, guint row)
{
    const CpChain *chain = layout->chain;
    if (cp_chain_is_sink(chain, node.column) || !cp_chain_slot_of(layout, node)->is_detailed)
        return NULL;
    const CpAmount amount = row_kind(layout, row);
    g_auto(CpSpread) spread;
    cp_spread_init(&spread);
    cp_chain_gather(&spread, layout->diagram, layout->scope, node,
                    (guint)amount == VALUE_ROW ? NULL : &amount);
    if (spread.count == 0)
        return NULL;
    /* A fraction that is too long gives way to as many digits, and a range to its upper end. */
    for (guint form = 0; form < 2 * MOST_DIGITS + (spread.count > 1); form++) {
        const guint digits = MOST_DIGITS - form / 2;
        g_autofree char *text = digits == 0 ? cp_chain_bound_label(&spread.most)
                                : form % 2  ? cp_chain_decimal_label(&spread, digits)
                                            : cp_chain_spread_label(&spread, digits);
        if (cp_text_width(text, &(CpTextStyle){.size = NOTE_SIZE}) <=
            cp_chain_slot_of(layout, node)->width - 6)
            return g_steal_pointer(&text);
    }
    cp_text_leave_out();
    return g_strdup("…");
}

void cp_chain_paint_notes(cairo_t *cr, const CpChainLayout *layout, const CpTheme *theme,
                          CpConfiguration node)
{
    if (cp_chain_is_sink(layout->chain, node.column))
        return;
    const CpChainLane *lane = cp_chain_lane_of(layout, node);
    for (guint row = 0; lane->notes_height > 0 && row < cp_chain_n_note_rows(layout); row++) {
        g_autofree char *note = cp_chain_note(layout, node, row);
        const CpTextStyle style = {
            .size = NOTE_SIZE,
            .colour = row_kind(layout, row) == VALUE_ROW ? theme->accent : theme->ink,
            .halo = cp_chain_band_colour(theme, cp_chain_band_of(layout->chain, node.column))};
        if (note != NULL)
            cp_text_paint(cr, note, (CpPoint){cp_chain_centre(layout, node).x, cp_chain_note_y(lane, row)},
                          &style);
    }
}

void cp_chain_paint_note_names(cairo_t *cr, const CpChainLayout *layout, const CpTheme *theme,
                               const CpChainLane *lane, double scroll)
{
    for (guint row = 0; lane->notes_height > 0 && row < cp_chain_n_note_rows(layout); row++) {
        const CpPoint at = {cp_chain_names_x(layout), cp_chain_note_y(lane, row) - scroll};
        const CpTextStyle style = {.size = NOTE_SIZE,
                                   .colour =
                                       row_kind(layout, row) == VALUE_ROW ? theme->accent : theme->muted,
                                   .anchor = CP_ANCHOR_RIGHT,
                                   .max_width = layout->is_figure ? 0 : layout->gutter - 12};
        if (at.y >= layout->lanes_top && at.y <= layout->lanes_bottom)
            cp_text_paint(cr, cp_chain_note_name(layout, row), at, &style);
    }
}
