#include "ui/draw/chain/scene/legend.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#include "core/model/wording.h"
#include "ui/draw/chain/amounts.h"
#include "ui/draw/chain/scene/axis.h"
#include "ui/draw/chain/scene/paint.h"
#include "ui/draw/chain/words.h"
#include "ui/draw/common/text.h"

static const double TEXT_SIZE = 11, LINE_HEIGHT = 18, MARGIN = 2, GAP = 12, RADIUS = 5.5;

enum {
    MAX_CROWDED_BANDS = 4
};

typedef enum {
    MARK_NONE,
    MARK_NODE,
    MARK_START,
    MARK_ABSORBING,
    MARK_UNREACHED,
    MARK_OVERVIEW,
    MARK_STACK,
    MARK_FOLD,
    MARK_JUMP,
    MARK_ACTION,
    MARK_RESET,
    MARK_PERIOD,
    MARK_SCHEME,
} Mark;

typedef struct {
    Mark mark;
    char *text;
    const char *action; /* for its colour; may be NULL */
    double x, width;
    guint line;
    gboolean goes_on; /* from the entry before, on a new line */
} Entry;

static double mark_width(Mark mark)
{
    return mark == MARK_NONE ? 0 : mark >= MARK_JUMP ? 35 : 21;
}

static double entry_width(Mark mark, const char *text)
{
    return mark_width(mark) + cp_text_width(text, &(CpTextStyle){.size = TEXT_SIZE});
}

static void entry_clear(gpointer entry)
{
    g_free(((Entry *)entry)->text);
}

static void add(GArray *entries, Mark mark, const char *text)
{
    const Entry entry = {.mark = mark, .text = g_strdup(text), .width = entry_width(mark, text)};
    g_array_append_val(entries, entry);
}

static char *fill_text(const CpChainDiagram *diagram)
{
    g_autofree char *heading = cp_value_heading(diagram->chain->model, diagram->chain->question);
    if (diagram->is_level) {
        g_autofree char *value =
            cp_chain_amount_label(cp_chain_value(diagram->chain, cp_chain_start(diagram->chain)), 4);
        return g_strdup_printf(_("%s: %s from everywhere"), heading, value);
    }
    if (diagram->empty == NULL && diagram->full == NULL)
        return g_strdup_printf(_("%s from there"), heading);
    g_autofree char *low = diagram->empty != NULL ? cp_chain_amount_label(diagram->empty, 4) : g_strdup("0");
    g_autofree char *high = diagram->full != NULL ? cp_chain_amount_label(diagram->full, 4) : g_strdup("0");
    return diagram->empty == NULL ? g_strdup_printf(_("%s from there, up to %s"), heading, high)
                                  : g_strdup_printf(_("%s from there, %s to %s"), heading, low, high);
}

static void add_amounts(GArray *entries, const CpChainLayout *layout)
{
    const gboolean *has = layout->extent->has_amount;
    if (!has[CP_AMOUNT_TIME] && !has[CP_AMOUNT_REWARD])
        return;
    g_autofree char *names = g_strconcat(
        has[CP_AMOUNT_TIME] ? _("time") : "", has[CP_AMOUNT_TIME] && has[CP_AMOUNT_REWARD] ? ", " : "",
        has[CP_AMOUNT_REWARD] ? cp_chain_amount_name(layout->chain, CP_AMOUNT_REWARD) : "", NULL);
    g_autofree char *text = g_strdup_printf(
        layout->chain->is_plain ? _("%s: expected for one step") : _("%s: expected for one jump"), names);
    add(entries, MARK_NONE, text);
}

/* The actions that colour some arrow, unless they are too many to list. */
static void add_actions(GArray *entries, const CpChainLayout *layout)
{
    const GPtrArray *actions = layout->extent->actions;
    const gboolean is_listed =
        !layout->has_overview && actions->len > 0 && actions->len <= CP_CHAIN_MAX_NAMED_ACTIONS;
    gboolean needs_reset = layout->extent->has_resets;
    if (!is_listed)
        add(entries, MARK_JUMP, layout->chain->is_plain ? _("step") : _("jump"));
    for (guint i = 0; is_listed && i < actions->len; i++) {
        const gboolean resets = (layout->extent->moving_actions >> i & 1) == 0;
        g_autofree char *text =
            g_strdup_printf(!resets                                      ? "%s"
                            : layout->extent->resetting_actions >> i & 1 ? _("%s, a reset")
                                                                         : _("%s, then a reset"),
                            (const char *)actions->pdata[i]);
        add(entries, resets ? MARK_RESET : MARK_ACTION, text);
        g_array_index(entries, Entry, entries->len - 1).action = actions->pdata[i];
        needs_reset &= !resets;
    }
    if (is_listed && layout->extent->has_mixes)
        add(entries, MARK_JUMP, _("mix"));
    if (needs_reset)
        add(entries, MARK_RESET, _("reset"));
}

static void add_overview(GArray *entries, const CpChainLayout *layout)
{
    g_autofree char *text = g_strdup_printf(_("all: the %u states as one"), layout->extent->n_phases);
    const CpChainOverview *overview = layout->extent->overview;
    add(entries, cp_chain_overview_has_ranges(overview) ? MARK_OVERVIEW : MARK_NONE, text);
    if (cp_chain_overview_has_gaps(overview))
        add(entries, MARK_NONE,
            layout->scope == CP_CHAIN_ALL ? _("chances are over a column's non-absorbing states")
                                          : _("chances are over a column's reached, non-absorbing states"));
    else if (cp_chain_overview_has_ranges(overview))
        add(entries, MARK_NONE, _("a range is over those states"));
}

gboolean cp_chain_band_needs_words(const CpChainLayout *layout, guint band)
{
    const CpChainSpan span = layout->bands[band];
    if (span.right <= span.left)
        return FALSE;
    const CpChainSlot *first = &layout->slots[cp_chain_slot_at(layout, span.left)];
    if (first->is_closed && first->last >= cp_chain_slot_at(layout, span.right - 1e-9) &&
        layout->chain->n_bands > MAX_CROWDED_BANDS)
        return FALSE;
    g_autofree char *choices = cp_chain_band_choices(layout->diagram, band);
    return choices != NULL;
}

/* What a band plays, where the band is too narrow to say so; else NULL. */
static char *crowded_choices(const CpChainLayout *layout, guint band)
{
    if (!cp_chain_band_needs_words(layout, band))
        return NULL;
    const double room = layout->bands[band].right - layout->bands[band].left - 4;
    g_autofree char *choices = cp_chain_band_choices(layout->diagram, band);
    g_autofree char *label = cp_chain_band_label(layout->chain, band);
    if (cp_text_width(choices, &(CpTextStyle){.size = CP_CHAIN_CHOICES_SIZE}) <= room &&
        cp_text_width(label, &(CpTextStyle){.size = CP_CHAIN_CHOICES_SIZE, .is_bold = TRUE}) <= room)
        return NULL;
    return g_strdup_printf(_("At %s: %s"), label, choices);
}

gboolean cp_chain_legend_has_choices(const CpChainLayout *layout)
{
    guint count = 0;
    for (guint band = 0; layout->is_figure && band < layout->chain->n_bands; band++) {
        g_autofree char *text = crowded_choices(layout, band);
        if (text != NULL && ++count > MAX_CROWDED_BANDS)
            return FALSE;
    }
    return count > 0;
}

static void add_choices(GArray *entries, const CpChainLayout *layout)
{
    for (guint band = 0; band < layout->chain->n_bands; band++) {
        g_autofree char *text = crowded_choices(layout, band);
        if (text != NULL)
            add(entries, MARK_NONE, text);
    }
}

static gboolean has_closed_fold(const CpChainLayout *layout)
{
    for (guint i = 0; i < layout->n_slots; i = layout->slots[i].last + 1)
        if (layout->slots[i].is_closed)
            return TRUE;
    return FALSE;
}

static GArray *list_entries(const CpChainLayout *layout)
{
    const gboolean is_plain = layout->chain->is_plain;
    GArray *entries = g_array_new(FALSE, FALSE, sizeof(Entry));
    g_array_set_clear_func(entries, entry_clear);
    g_autofree char *fill = fill_text(layout->diagram);
    g_autofree char *whole_fill =
        g_strconcat(fill,
                    layout->diagram->has_infinite_values && (layout->diagram->empty || layout->diagram->full)
                        ? _(", or infinite")
                        : "",
                    NULL);
    add(entries, MARK_NODE, whole_fill);
    add(entries, MARK_START, _("start"));
    if (layout->extent->has_absorbing)
        add(entries, MARK_ABSORBING, _("absorbing"));
    if (layout->extent->n_configurations > layout->diagram->extents[CP_CHAIN_REACHABLE].n_configurations)
        add(entries, MARK_UNREACHED, _("not reached"));
    add_actions(entries, layout);
    if (!is_plain && layout->diagram->lesson->n_columns > 1 &&
        (!layout->is_figure || cp_chain_shows_arcs(layout, CP_JUMP_UP) ||
         cp_chain_shows_arcs(layout, CP_JUMP_DOWN)))
        add(entries, MARK_SCHEME, _("jump length"));
    if (layout->chain->is_periodic)
        add(entries, MARK_PERIOD, _("+1 enters the next period; −1 the one below, if there is one"));
    if (layout->has_overview)
        add_overview(entries, layout);
    if (layout->extent->has_overshoots || (layout->has_overview && layout->chain->overshoots != NULL))
        add(entries, MARK_STACK,
            layout->has_overview ? _("also values past it") : _("also values just past it"));
    if (has_closed_fold(layout))
        add(entries, MARK_FOLD,
            layout->is_figure ? _("(n) columns folded, with sample arrows") : _("(n) columns folded"));
    add_amounts(entries, layout);
    if (cp_chain_legend_has_choices(layout))
        add_choices(entries, layout);
    if (layout->is_figure && layout->is_thinned)
        add(entries, MARK_NONE, _("only the likeliest arrows are drawn"));
    g_autofree char *saving = cp_chain_saving(layout->chain, layout->extent);
    if (layout->is_figure)
        add(entries, MARK_NONE, saving);
    if (layout->is_figure && !layout->shows_run && layout->extent->run.n_jumps > 0 &&
        has_closed_fold(layout)) {
        g_autofree char *run = cp_chain_run_label(layout->chain, &layout->extent->run, CP_RUN_EXACTLY);
        g_autofree char *text = g_strdup_printf(_("in one run, %s"), run);
        add(entries, MARK_NONE, text);
    }
    return entries;
}

/* Moves the words that a line has no room for into an entry of their own, after this one. */
static void break_entry(GArray *entries, guint index, double room)
{
    Entry *entry = &g_array_index(entries, Entry, index);
    g_autofree char *whole = g_strdup(entry->text);
    for (char *space; entry->width > room && (space = strrchr(entry->text, ' ')) != NULL;) {
        *space = '\0';
        entry->width = entry_width(entry->mark, entry->text);
    }
    if (strlen(entry->text) < strlen(whole)) {
        const char *words = whole + strlen(entry->text) + 1;
        const Entry rest = {.text = g_strdup(words), .width = entry_width(MARK_NONE, words), .goes_on = TRUE};
        g_array_insert_val(entries, index + 1, rest);
    }
}

/* In lines, from the left. */
static GArray *place_entries(const CpChainLayout *layout)
{
    GArray *entries = list_entries(layout);
    double x = MARGIN;
    for (guint i = 0, line = 0; i < entries->len; i++) {
        break_entry(entries, i, layout->width - 2 * MARGIN);
        Entry *entry = &g_array_index(entries, Entry, i);
        if (i > 0 && entry->mark == MARK_NONE) /* with no mark, it would run on from the last */
            x += GAP / 2;
        if (i > 0 && (entry->goes_on || x + entry->width > layout->width - MARGIN)) {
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
    g_autoptr(GArray) entries = place_entries(layout);
    return (g_array_index(entries, Entry, entries->len - 1).line + 1) * LINE_HEIGHT;
}

static void paint_mark(cairo_t *cr, const CpChainLayout *layout, const CpTheme *theme, const Entry *entry,
                       CpPoint left)
{
    const Mark mark = entry->mark;
    const CpPalette *palette = layout->diagram->palette;
    if (mark == MARK_PERIOD) {
        cp_chain_paint_wrap(cr, theme, left.x + 3, left.x + 28, left.y - 7, 13);
    } else if (mark >= MARK_JUMP) {
        const double bend = mark == MARK_SCHEME ? 6 : 0;
        const CpCurve curve = cp_curve_bent((CpPoint){left.x, left.y + bend / 2},
                                            (CpPoint){left.x + 31, left.y + bend / 2}, bend);
        cp_colour_use(cr, entry->action != NULL ? cp_palette_colour(palette, theme, entry->action)
                          : mark == MARK_JUMP   ? cp_chain_neutral_colour(theme, layout->has_overview)
                                                : theme->muted);
        cairo_set_line_width(cr, mark == MARK_SCHEME ? 1 : 1.3);
        if (mark == MARK_ACTION)
            cp_palette_use_dashes(cr, palette, theme, entry->action);
        if (mark == MARK_RESET)
            cp_chain_use_reset_dashes(cr);
        cp_paint_arrow(cr, &curve, mark == MARK_SCHEME ? 6 : 7);
        cairo_set_dash(cr, NULL, 0, 0);
    } else if (mark == MARK_FOLD) {
        cp_chain_paint_dots(cr, theme->ink, (CpPoint){left.x + 9, left.y});
    } else if (mark != MARK_NONE) {
        const CpPoint centre = {left.x + 9, left.y + (mark == MARK_START && theme->is_grey ? 4 : 0)};
        const CpNodeLook look = {.shape = mark == MARK_ABSORBING ? CP_NODE_ABSORBING : CP_NODE_USUAL,
                                 .radius = mark == MARK_START ? RADIUS - 2 : RADIUS,
                                 .level = mark == MARK_NODE        ? 0.55
                                          : mark == MARK_UNREACHED ? 1
                                          : mark == MARK_OVERVIEW  ? 0.3
                                                                   : 0,
                                 .highest_level = mark == MARK_OVERVIEW ? 0.7 : 0,
                                 .is_unreached = mark == MARK_UNREACHED,
                                 .is_stacked = mark == MARK_STACK};
        cp_chain_paint_node(cr, layout->chain, theme, centre, &look);
        if (mark == MARK_START)
            cp_chain_paint_start_mark(cr, theme, centre, look.radius, (CpPoint){0, 1});
    }
}

void cp_chain_paint_legend(cairo_t *cr, const CpChainLayout *layout, const CpTheme *theme)
{
    g_autoptr(GArray) entries = place_entries(layout);
    const Entry *last = &g_array_index(entries, Entry, entries->len - 1);
    for (const Entry *entry = &g_array_index(entries, Entry, 0); entry <= last; entry++) {
        const Entry *end = entry;
        while (end < last && end[1].line == entry->line)
            end++;
        const double indent = fmax(0, floor((layout->width - MARGIN - end->x - end->width) / 2));
        const CpPoint left = {indent + entry->x, layout->legend_top + (entry->line + 0.5) * LINE_HEIGHT};
        paint_mark(cr, layout, theme, entry, left);
        cp_text_paint(cr, entry->text, (CpPoint){left.x + mark_width(entry->mark), left.y},
                      &(CpTextStyle){.size = TEXT_SIZE, .colour = theme->muted, .anchor = CP_ANCHOR_LEFT});
    }
}
