#include "ui/draw/chain/legend.h"

#include <math.h>

#include "core/model/wording.h"
#include "ui/draw/chain/paint.h"
#include "ui/draw/chain/words.h"
#include "ui/draw/common/text.h"

static const double TEXT_SIZE = 11.5, LINE_HEIGHT = 21, MARGIN = 14, GAP = 20, RADIUS = 6.5;

typedef enum {
    MARK_NONE,
    MARK_NODE,
    MARK_START,
    MARK_ABSORBING,
    MARK_JUMP,
    MARK_RESET,
    MARK_SCHEME,
} Mark;

typedef struct {
    Mark mark;
    char *text;
    double x, width;
    guint line;
} Entry;

static double mark_width(Mark mark)
{
    return mark == MARK_NONE ? 0 : mark >= MARK_JUMP ? 32 : 24;
}

static void entry_clear(gpointer entry)
{
    g_free(((Entry *)entry)->text);
}

static void add(GArray *entries, Mark mark, const char *text)
{
    const Entry entry = {.mark = mark,
                         .text = g_strdup(text),
                         .width = mark_width(mark) + cp_text_width(text, &(CpTextStyle){.size = TEXT_SIZE})};
    g_array_append_val(entries, entry);
}

static char *fill_text(const CpChainDiagram *diagram)
{
    g_autofree char *heading = cp_value_heading(diagram->chain->model, diagram->chain->question);
    if (diagram->empty == NULL && diagram->full == NULL)
        return g_strdup_printf("%s from there", heading);
    g_autofree char *low = diagram->empty != NULL ? cp_chain_amount_label(diagram->empty, 4) : g_strdup("0");
    g_autofree char *high = diagram->full != NULL ? cp_chain_amount_label(diagram->full, 4) : g_strdup("0");
    return diagram->empty == NULL ? g_strdup_printf("%s from there, full at %s", heading, high)
                                  : g_strdup_printf("%s from there, %s to %s", heading, low, high);
}

static void add_amounts(GArray *entries, const CpChainLayout *layout)
{
    const gboolean *has = layout->extent->has_amount;
    if (!has[CP_AMOUNT_TIME] && !has[CP_AMOUNT_REWARD])
        return;
    g_autofree char *text = g_strconcat(
        has[CP_AMOUNT_TIME] ? "time" : "", has[CP_AMOUNT_TIME] && has[CP_AMOUNT_REWARD] ? ", " : "",
        has[CP_AMOUNT_REWARD] ? cp_chain_amount_name(layout->chain, CP_AMOUNT_REWARD) : "",
        ": expected for one ", layout->chain->is_plain ? "step" : "jump", NULL);
    add(entries, MARK_NONE, text);
}

/* Placed in lines, from the left. */
static GArray *list_entries(const CpChainLayout *layout)
{
    const gboolean is_plain = layout->chain->is_plain;
    GArray *entries = g_array_new(FALSE, FALSE, sizeof(Entry));
    g_array_set_clear_func(entries, entry_clear);
    g_autofree char *fill = fill_text(layout->diagram);
    add(entries, MARK_NODE, fill);
    add(entries, MARK_START, "start");
    if (layout->extent->has_absorbing)
        add(entries, MARK_ABSORBING, "absorbing");
    add(entries, MARK_JUMP, is_plain ? "step, in its action’s colour" : "jump, in its action’s colour");
    if (layout->extent->has_resets)
        add(entries, MARK_RESET, "reset");
    if (!is_plain)
        add(entries, MARK_SCHEME, "how far it goes");
    add_amounts(entries, layout);

    double x = MARGIN;
    for (guint i = 0, line = 0; i < entries->len; i++) {
        Entry *entry = &g_array_index(entries, Entry, i);
        if (i > 0 && x + entry->width > layout->width - MARGIN) {
            line++;
            x = MARGIN;
        }
        entry->x = x;
        entry->line = line;
        x += entry->width + GAP;
    }
    return entries;
}

double cp_chain_legend_height(const CpChainLayout *layout)
{
    g_autoptr(GArray) entries = list_entries(layout);
    return (g_array_index(entries, Entry, entries->len - 1).line + 1) * LINE_HEIGHT;
}

static void paint_mark(cairo_t *cr, const CpChain *chain, const CpTheme *theme, Mark mark, CpPoint left)
{
    if (mark >= MARK_JUMP) {
        const double bend = mark == MARK_SCHEME ? 6 : 0;
        const CpCurve curve = cp_curve_bent((CpPoint){left.x, left.y + bend / 2},
                                            (CpPoint){left.x + 26, left.y + bend / 2}, bend);
        cp_colour_use(cr, mark == MARK_SCHEME ? theme->muted : theme->series[0]);
        cairo_set_line_width(cr, mark == MARK_SCHEME ? 1 : 1.8);
        if (mark == MARK_RESET)
            cp_chain_use_reset_dashes(cr);
        cp_paint_arrow(cr, &curve, mark == MARK_SCHEME ? 7 : 9);
        cairo_set_dash(cr, NULL, 0, 0);
    } else if (mark != MARK_NONE) {
        const CpPoint centre = {left.x + 9, left.y};
        const CpNodeLook look = {.shape = mark == MARK_ABSORBING ? CP_NODE_ABSORBING : CP_NODE_USUAL,
                                 .radius = mark == MARK_START ? RADIUS - 2 : RADIUS,
                                 .level = mark == MARK_NODE ? 0.55 : 0};
        cp_chain_paint_node(cr, chain, theme, centre, &look);
        if (mark == MARK_START)
            cp_chain_paint_start_ring(cr, theme, centre, look.radius);
    }
}

void cp_chain_paint_legend(cairo_t *cr, const CpChainLayout *layout, const CpTheme *theme)
{
    g_autoptr(GArray) entries = list_entries(layout);
    const Entry *last = &g_array_index(entries, Entry, entries->len - 1);
    for (const Entry *entry = &g_array_index(entries, Entry, 0); entry <= last; entry++) {
        const Entry *end = entry;
        while (end < last && end[1].line == entry->line)
            end++;
        const double indent = fmax(0, floor((layout->width - MARGIN - end->x - end->width) / 2));
        const CpPoint left = {indent + entry->x, layout->legend_top + (entry->line + 0.5) * LINE_HEIGHT};
        paint_mark(cr, layout->chain, theme, entry->mark, left);
        cp_text_paint(cr, entry->text, (CpPoint){left.x + mark_width(entry->mark), left.y},
                      &(CpTextStyle){.size = TEXT_SIZE, .colour = theme->muted, .anchor = CP_ANCHOR_LEFT});
    }
}
