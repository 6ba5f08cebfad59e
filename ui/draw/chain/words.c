#include "ui/draw/chain/words.h"

#include <glib/gi18n.h>
#include <string.h>

#include "core/base/counters.h"
#include "core/explore/labels.h"
#include "core/model/choices.h"
#include "core/model/objective.h"
#include "core/text/numbers.h"
#include "core/text/typeset.h"
#include "ui/draw/chain/amounts.h"

enum {
    MAX_PLAIN_DIGITS = 6,
    MAX_LISTED_CHOICES = 12,
    MAX_NAMED_CHOOSERS = 3,
};

static gboolean is_rounded(const char *text)
{
    return g_str_has_prefix(text, "≈");
}

typedef enum {
    FORM_SHORT,
    FORM_EXACT, /* short where that loses nothing */
    FORM_DIGITS,
} Form;

static char *shifted_label(const CpChain *chain, const fmpz_t counter)
{
    cp_auto_fmpz(shown);
    fmpz_add(shown, counter, chain->model->counter_offset);
    return cp_binary_label(shown);
}

/* "3×10¹⁷+4": a value and a distance from it, where both are short. Else NULL. */
static char *label_from(const CpChain *chain, const fmpz_t anchor, const fmpz_t counter)
{
    cp_auto_fmpz(distance);
    fmpz_sub(distance, counter, anchor);
    const gboolean is_above = fmpz_sgn(distance) > 0;
    fmpz_abs(distance, distance);
    g_autofree char *base = shifted_label(chain, anchor), *rest = cp_binary_label(distance);
    if (is_rounded(base) || is_rounded(rest) || g_utf8_strlen(rest, -1) > MAX_PLAIN_DIGITS ||
        strchr(rest, '+') != NULL || strstr(rest, "−") != NULL)
        return NULL;
    return g_strconcat(base, is_above ? "+" : "−", rest, NULL);
}

/* From the start, or from the value just below its band. */
static char *relative_label(const CpChain *chain, const fmpz_t counter)
{
    char *label = label_from(chain, chain->columns[chain->start_column].counter, counter);
    if (label != NULL || chain->n_bands == 0)
        return label;
    const guint band = cp_last_up_to(chain->bands->from, sizeof(CpChainBand), chain->n_bands, counter);
    cp_auto_fmpz(below);
    fmpz_sub_ui(below, chain->bands[band].from, 1);
    return label_from(chain, below, counter);
}

static char *counter_text(const CpChain *chain, const fmpz_t counter, Form form)
{
    cp_auto_fmpz(shown);
    fmpz_add(shown, counter, chain->model->counter_offset);
    g_autofree char *text = cp_binary_label(shown);
    char *relative = form != FORM_DIGITS && is_rounded(text) ? relative_label(chain, counter) : NULL;
    if (relative != NULL)
        return relative;
    if (form == FORM_DIGITS || (form == FORM_EXACT && is_rounded(text)))
        return cp_fmpz_text(shown);
    return g_steal_pointer(&text);
}

static char *range_text(const CpChain *chain, const fmpz_t from, const fmpz *to, Form form)
{
    g_autofree char *first = counter_text(chain, from, form);
    if (to != NULL && fmpz_equal(from, to))
        return g_steal_pointer(&first);
    g_autofree char *last = to ? counter_text(chain, to, form) : g_strdup("∞");
    return g_strdup_printf("%s … %s", first, last);
}

char *cp_chain_exact_range(const CpChain *chain, const fmpz_t from, const fmpz *to)
{
    return range_text(chain, from, to, FORM_EXACT);
}

char *cp_chain_exact_counter(const CpChain *chain, guint column)
{
    return counter_text(chain, chain->columns[column].counter, FORM_EXACT);
}

/* FALSE where the sink takes only the plays that make no further jump. */
static gboolean loses_on_the_way(const CpChain *chain)
{
    return chain->question->barrier != NULL || chain->question->is_discounted;
}

char *cp_chain_column_label(const CpChain *chain, guint column)
{
    if (column == cp_chain_sink(chain, CP_CHAIN_WON).column)
        return g_strdup(_("goal"));
    if (cp_chain_is_sink(chain, column))
        return g_strdup(chain->question->is_discounted ? _("discount")
                        : loses_on_the_way(chain)      ? _("barred")
                                                       : _("never"));
    return counter_text(chain, chain->columns[column].counter, FORM_SHORT);
}

char *cp_chain_column_note(const CpChain *chain, guint column)
{
    if (column == cp_chain_sink(chain, CP_CHAIN_WON).column)
        return g_strdup(_("on the way"));
    if (cp_chain_is_sink(chain, column))
        return chain->question->is_discounted
                   ? NULL
                   : g_strdup(loses_on_the_way(chain)                          ? _("or never")
                              : cp_is_objective(chain->model, chain->question) ? _("ends")
                                                                               : _("lands"));
    if (column == chain->start_column)
        return g_strdup(fmpz_is_zero(chain->start_periods) ? _("start") : _("start, above"));
    const CpChainColumn *place = &chain->columns[column];
    if (place->kind == CP_COLUMN_NEXT_PERIOD)
        return g_strdup(_("next period"));
    if (place->kind == CP_COLUMN_HELD)
        return g_strdup(_("stays"));
    if (place->kind == CP_COLUMN_END)
        return column > 0 ? g_strdup(_("bound")) : NULL;
    g_autofree char *label = cp_chain_column_label(chain, column);
    g_autofree char *digits = counter_text(chain, place->counter, FORM_DIGITS);
    return is_rounded(label) ? g_strconcat("…", digits + strlen(digits) - MAX_PLAIN_DIGITS, NULL) : NULL;
}

char *cp_chain_lane_label(const CpChain *chain, guint phase)
{
    if (phase == CP_ALL_STATES)
        return g_strdup(_("all"));
    const int steps = chain->phases[phase].steps_to_go;
    if (steps == 0)
        return g_strdup(chain->model->states[chain->phases[phase].state].name);
    return g_strdup_printf("%s%d", steps > 0 ? "+" : "−", ABS(steps));
}

char *cp_chain_short_range(const CpChain *chain, const fmpz_t from, const fmpz *to)
{
    return range_text(chain, from, to, FORM_SHORT);
}

char *cp_chain_count_of_values(const CpChain *chain)
{
    if (!chain->model->is_bounded)
        return g_strdup(_("infinitely many"));
    cp_auto_fmpz(count);
    fmpz_add_ui(count, chain->model->bound, 1);
    return cp_binary_label(count);
}

const char *cp_chain_plain_cause(const CpChain *chain)
{
    return chain->plain_cause == CP_PLAIN_WIDE_UPDATES ? _("the updates are wide")
           : chain->plain_cause == CP_PLAIN_GUARDS     ? _("guards cut the intervals short")
                                                       : _("the intervals are short");
}

char *cp_chain_saving(const CpChain *chain, const CpChainExtent *extent)
{
    if (chain->is_plain)
        return g_strdup_printf(_("plain chain: compression saves nothing, as %s"),
                               cp_chain_plain_cause(chain));
    guint n_columns = 0;
    for (guint column = 0; column < chain->n_columns; column++)
        n_columns += extent->has_column[column];
    g_autofree char *whole = cp_chain_count_of_values(chain);
    return g_strdup_printf(
        n_columns < chain->n_columns
            ? ngettext("%u column is reached, for %s values", "%u columns are reached, for %s values",
                       n_columns)
            : ngettext("%u column in all, for %s values", "%u columns in all, for %s values", n_columns),
        n_columns, whole);
}

char *cp_chain_band_label(const CpChain *chain, guint band)
{
    const CpChainBand *stretch = &chain->bands[band];
    return range_text(chain, stretch->from, stretch->is_open ? NULL : stretch->to, FORM_SHORT);
}

/* Whether a state with no choice plays something else there, so that a bare action would mislead. */
static gboolean has_other_action(const CpChainDiagram *diagram, guint band, const char *common)
{
    const CpModel *model = diagram->chain->model;
    for (guint s = 0; s < model->n_states; s++)
        if (cp_state_n_offered(&model->states[s], diagram->chain->bands[band].from) == 1 &&
            g_strcmp0(cp_chain_diagram_action(diagram, band, s), common) != 0)
            return TRUE;
    return FALSE;
}

char *cp_chain_band_choices(const CpChainDiagram *diagram, guint band)
{
    const CpModel *model = diagram->chain->model;
    const CpChainBand *stretch = &diagram->chain->bands[band];
    if (stretch->interval == CP_NO_INDEX)
        return g_strdup(_("whole periods of the strategy"));
    g_autoptr(GString) list = g_string_new(NULL), names = g_string_new(NULL);
    g_autofree char *common = NULL;
    guint n_choices = 0, n_alike = 0;
    for (guint s = 0; s < model->n_states; s++) {
        if (cp_state_n_offered(&model->states[s], stretch->from) < 2)
            continue;
        g_autofree char *mix =
            cp_mix_label(&model->states[s], cp_strategy_mix(diagram->strategy, stretch->interval, s));
        if (common == NULL)
            common = g_strdup(mix);
        n_alike += g_str_equal(common, mix);
        if (++n_choices > MAX_LISTED_CHOICES)
            continue;
        g_string_append_printf(list, "%s%s: %s", n_choices > 1 ? " · " : "", model->states[s].name, mix);
        g_string_append_printf(names, "%s%s", n_choices > 1 ? ", " : "", model->states[s].name);
    }
    if (n_choices == 0)
        return NULL;
    if (n_alike < n_choices)
        return g_strconcat(list->str, n_choices > MAX_LISTED_CHOICES ? " · …" : "", NULL);
    if (has_other_action(diagram, band, common))
        return n_choices <= MAX_NAMED_CHOOSERS ? g_strdup_printf("%s: %s", names->str, common)
                                               : g_strdup_printf(_("%s, given the choice"), common);
    /* A lone letter would not read as an action. */
    return g_utf8_strlen(common, -1) <= 2 ? g_strdup_printf(_("plays %s"), common) : g_steal_pointer(&common);
}

static void count_values(fmpz_t count, const fmpz_t from, const fmpz_t to)
{
    fmpz_sub(count, to, from);
    fmpz_add_ui(count, count, 1);
}

char *cp_chain_piece_label(const CpChain *chain, guint piece)
{
    const CpChainPiece *part = &chain->pieces[piece];
    if (part->is_open)
        return g_strdup(_("no end"));
    cp_auto_fmpz(count);
    count_values(count, part->from, part->to);
    g_autofree char *text = cp_binary_label(count);
    return g_strdup_printf(fmpz_is_one(count) ? _("%s value") : _("%s values"), text);
}

char *cp_chain_distance_label(const CpChain *chain, guint from, guint to)
{
    cp_auto_fmpz(distance);
    fmpz_sub(distance, chain->columns[MAX(from, to)].counter, chain->columns[MIN(from, to)].counter);
    const int exponent = (int)fmpz_bits(distance) - 1;
    g_autofree char *power = g_strdup_printf("2^%d", exponent);
    g_autofree char *amount = exponent >= 10 && (int)fmpz_val2(distance) == exponent
                                  ? cp_typeset(power)
                                  : cp_binary_label(distance);
    return g_strconcat(to > from ? "+" : "−", amount, NULL);
}

char *cp_chain_run_label(const CpChain *chain, const CpChainRun *run, CpRunWording wording)
{
    if (wording == CP_RUN_BRIEFLY)
        return g_strdup_printf(_("%u doubling jumps"), run->n_jumps);
    cp_auto_fmpz(length);
    fmpz_sub(length, chain->columns[run->landing].counter, chain->columns[run->first].counter);
    fmpz_abs(length, length);
    g_autofree char *exact = cp_binary_label(length);
    if (wording == CP_RUN_EXACTLY || is_rounded(exact) || fmpz_sizeinbase(length, 10) <= MAX_PLAIN_DIGITS + 1)
        return g_strdup_printf(_("%u doubling jumps cover %s values"), run->n_jumps, exact);
    /* A bound is written in powers of ten, and the reader will compare. */
    g_autofree char *rounded = cp_rough_label(length);
    return g_strdup_printf(_("%u doubling jumps cover %s %s values"), run->n_jumps, exact, rounded);
}

char *cp_chain_jump_label(const CpChain *chain, const CpJump *jump, gboolean names_target)
{
    g_autofree char *probability = cp_chain_chance_label(jump);
    if (names_target) {
        g_autofree char *target = cp_chain_is_sink(chain, jump->to.column)
                                      ? g_strdup(cp_chain_sink_name(chain, jump->to.column))
                                      : cp_chain_column_label(chain, jump->to.column);
        if (!is_rounded(target))
            return g_strdup_printf(_("%s to %s"), probability, target);
    }
    const int step = cp_chain_period_step(chain, jump);
    return g_strconcat(probability, step > 0 ? " | +1" : step < 0 ? " | −1" : "", NULL);
}
