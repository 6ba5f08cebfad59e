#include "ui/draw/chain/explain.h"

#include <glib/gi18n.h>
#include <string.h>

#include "core/text/numbers.h"
#include "ui/draw/chain/amounts.h"
#include "ui/draw/chain/words.h"

enum {
    EXPLAINED_DIGITS = 9,
    MAX_EXPLAINED_FRACTION = 44,
};

static const char *plural(guint64 count)
{
    return count == 1 ? "" : "s";
}

static char *configuration_name(const CpChain *chain, CpConfiguration configuration)
{
    if (cp_chain_is_sink(chain, configuration.column))
        return g_strdup(cp_chain_sink_name(chain, configuration.column));
    g_autofree char *counter = cp_chain_exact_counter(chain, configuration.column);
    if (cp_is_all_states(configuration))
        return g_strdup_printf(_("(any state, %s)"), counter);
    const CpPhase *phase = &chain->phases[configuration.phase];
    g_autofree char *steps = cp_chain_lane_label(chain, configuration.phase);
    return g_strdup_printf("(%s, %s%s%s)", chain->model->states[phase->state].name, counter,
                           phase->steps_to_go ? ", " : "", phase->steps_to_go ? steps : "");
}

static char *number_text(const CpValue *value)
{
    if (cp_value_infinity(value) != 0)
        return cp_chain_amount_label(value, EXPLAINED_DIGITS);
    if (!arb_is_finite(value->ball))
        return g_strdup("unknown");
    g_autofree char *fraction = cp_value_exact_text(value);
    g_autofree char *decimal = cp_value_text(value, EXPLAINED_DIGITS);
    if (fraction == NULL || strlen(fraction) > MAX_EXPLAINED_FRACTION)
        return g_strconcat(decimal[0] == '[' ? _("in ") : "≈ ", decimal, NULL);
    return strchr(fraction, '/') ? g_strdup_printf("%s (%s)", fraction, decimal) : g_steal_pointer(&fraction);
}

static char *spread_text(const CpSpread *spread)
{
    g_autofree char *least = number_text(&spread->least), *most = number_text(&spread->most);
    return g_str_equal(least, most) ? g_strdup_printf(_("%s, alike for these states"), most)
                                    : g_strdup_printf(_("%s to %s, depending on the state"), least, most);
}

static char *explain_column(const CpChainDiagram *diagram, CpChainScope scope, CpConfiguration all)
{
    g_auto(CpSpread) spread;
    cp_spread_init(&spread);
    cp_chain_gather(&spread, diagram, scope, all, NULL);
    g_autofree char *name = configuration_name(diagram->chain, all);
    g_autofree char *value = spread_text(&spread);
    return g_strdup_printf(
        ngettext("%s\nValue %s\nIt stands for the %u configuration below.",
                 "%s\nValue %s\nIt stands for the %u configurations below. Point at one for its own jumps.",
                 spread.count),
        name, value, spread.count);
}

static void append_role(GString *text, const CpChain *chain, CpConfiguration configuration)
{
    const CpColumnKind kind = chain->columns[configuration.column].kind;
    const int steps = chain->phases[configuration.phase].steps_to_go;
    if (cp_configuration_equal(configuration, cp_chain_start(chain))) {
        g_autofree char *periods = cp_binary_label(chain->start_periods);
        if (fmpz_is_zero(chain->start_periods))
            g_string_append(text, _("\nThe play starts here."));
        else
            g_string_append_printf(text, _("\nThe play starts here, but %s period%s higher."), periods,
                                   fmpz_is_one(chain->start_periods) ? "" : "s");
    }
    const CpFate fate = cp_chain_fate(chain, configuration);
    if (fate != CP_FATE_OPEN && kind != CP_COLUMN_END)
        g_string_append(text, fate == CP_FATE_GOAL
                                  ? _("\nAbsorbing: the goal is reached.")
                                  : _("\nAbsorbing: the event after “before” has come first."));
    else if (kind == CP_COLUMN_END)
        g_string_append(text, _("\nAbsorbing: the play has ended."));
    else if (kind == CP_COLUMN_NEXT_PERIOD)
        g_string_append(text, _("\nThe next period starts here, and has the same jumps as this one."));
    else if (steps != 0)
        g_string_append_printf(text, _("\nA wide update under way: %d more step%s %s."), ABS(steps),
                               plural(ABS(steps)), steps > 0 ? "up" : "down");
}

static void append_amounts(GString *text, const CpChain *chain, CpConfiguration from)
{
    const CpValue *time = cp_chain_amount(chain, from, CP_AMOUNT_TIME);
    const CpValue *reward = cp_chain_amount(chain, from, CP_AMOUNT_REWARD);
    const CpValue *average = cp_chain_amount(chain, from, CP_AMOUNT_AVERAGE);
    if (time == NULL && reward == NULL)
        return;
    g_string_append_printf(text, _("\nExpected for a %s from here%s:"), chain->is_plain ? "step" : "jump",
                           chain->is_plain ? "" : _(", wherever it lands"));
    g_autofree char *time_text = time != NULL ? number_text(time) : NULL;
    g_autofree char *reward_text = reward != NULL ? number_text(reward) : NULL;
    g_autofree char *average_text = average != NULL ? number_text(average) : NULL;
    if (time != NULL)
        g_string_append_printf(text, _(" time %s%s"), time_text,
                               reward != NULL || average != NULL ? "," : "");
    if (reward != NULL)
        g_string_append_printf(text, " %s%s %s", chain->question->is_discounted ? _("discounted ") : "",
                               chain->question->reward->name, reward_text);
    if (average != NULL)
        g_string_append_printf(text, _(" at an average %s of %s"), chain->question->reward->name,
                               average_text);
    g_string_append(text, cp_chain_in_period(chain, from.column) ? _(", in this period.") : ".");
}

static const char *sink_meaning(const CpChain *chain, guint column)
{
    if (column == cp_chain_sink(chain, CP_CHAIN_WON).column)
        return _("the plays that reach the goal in the course of a jump");
    if (chain->question->is_discounted)
        return _("the share of the plays that the discount gives up");
    return chain->question->barrier != NULL
               ? _("the plays that meet the event after “before” in the course of "
                   "a jump, or make no further jump")
               : _("the plays that make no further jump");
}

char *cp_chain_explain_configuration(const CpChainDiagram *diagram, CpChainScope scope,
                                     CpConfiguration configuration)
{
    const CpChain *chain = diagram->chain;
    if (cp_chain_is_sink(chain, configuration.column))
        return g_strdup_printf(_("%s\nAbsorbing: it takes %s."),
                               cp_chain_sink_name(chain, configuration.column),
                               sink_meaning(chain, configuration.column));
    if (cp_is_all_states(configuration))
        return explain_column(diagram, scope, configuration);
    g_autofree char *name = configuration_name(chain, configuration);
    g_autofree char *value = number_text(cp_chain_value(chain, configuration));
    GString *text = g_string_new(NULL);
    g_string_printf(text, _("%s\nValue %s%s"), name, value,
                    cp_chain_in_period(chain, configuration.column) ? _(", in this period") : "");
    append_role(text, chain, configuration);
    g_autoptr(GArray) jumps = cp_chain_diagram_jumps(diagram, scope, configuration);
    if (jumps->len > 0)
        g_string_append_printf(text, _("\n%u jump%s from here."), jumps->len, plural(jumps->len));
    append_amounts(text, chain, configuration);
    if (chain->overshoots != NULL && chain->overshoots[cp_chain_node(chain, configuration)])
        g_string_append(text, _("\nWide updates also land just past it, on values that are not kept."));
    if (!cp_chain_diagram_has(diagram, CP_CHAIN_REACHABLE, configuration))
        g_string_append(text, _("\nThe start does not reach it."));
    return g_string_free(text, FALSE);
}

/* "at 3" or "within 1 … 7": the counter values that the jumps from a column pass over. */
static char *place_text(const CpChain *chain, const CpChainColumn *column)
{
    cp_auto_fmpz(low);
    cp_auto_fmpz(high);
    fmpz_set(low, column->counter);
    fmpz_set(high, column->counter);
    if (column->kind == CP_COLUMN_INNER) {
        fmpz_add_ui(low, chain->columns[column->successor[CP_JUMP_DOWN]].counter, 1);
        fmpz_sub_ui(high, chain->columns[column->successor[CP_JUMP_UP]].counter, 1);
    }
    const gboolean is_open = column->kind == CP_COLUMN_OPEN;
    g_autofree char *range = cp_chain_exact_range(chain, low, is_open ? NULL : high);
    return g_strconcat(!is_open && fmpz_equal(low, high) ? _("at ") : _("within "), range, NULL);
}

static char *loss_text(const CpChain *chain, const CpJump *jump, const char *place)
{
    const CpChainColumn *column = &chain->columns[jump->from.column];
    if (jump->to.column == cp_chain_sink(chain, CP_CHAIN_WON).column)
        return g_strdup_printf(_("The goal is reached while the counter is still %s."), place);
    if (chain->question->is_discounted)
        return g_strdup_printf(_("What the discount takes while the counter is %s."), place);
    if (chain->question->barrier != NULL)
        return g_strdup_printf(
            _("The event after “before” comes while the counter is still %s, or the counter "
              "stays there for ever."),
            place);
    if (column->kind != CP_COLUMN_OPEN)
        return g_strdup_printf(_("The counter stays %s for ever."), place);
    g_autofree char *floor = cp_chain_exact_counter(chain, column->successor[CP_JUMP_DOWN]);
    return g_strdup_printf(_("The counter never comes down to %s%s."), floor,
                           chain->model->n_reset_values > 0 ? _(", and is never reset") : "");
}

static char *course_text(const CpChain *chain, const CpJump *jump)
{
    const CpChainColumn *column = &chain->columns[jump->from.column];
    g_autofree char *place = place_text(chain, column);
    if (cp_chain_is_sink(chain, jump->to.column))
        return loss_text(chain, jump, place);
    g_autofree char *landing = cp_chain_exact_counter(chain, jump->to.column);
    if (chain->is_plain)
        return g_strdup_printf(jump->is_reset ? _("One step, which sets the counter to %s.") : _("One step."),
                               landing);
    if (jump->is_reset)
        return g_strdup_printf(_("A reset sets the counter to %s, from %s."), landing,
                               g_str_has_prefix(place, _("at ")) ? place + strlen(_("at ")) : place);
    if (jump->overshoots && cp_is_all_states(jump->from))
        return g_strdup_printf(_("The counter stays %s until an update takes it to %s, or past that."), place,
                               landing);
    if (jump->overshoots)
        return g_strdup_printf(_("The counter stays %s until an update takes it to %s, or past that to a "
                                 "value that is not kept."),
                               place, landing);
    if (chain->overshoots != NULL)
        return g_strdup_printf(_("The counter stays %s until an update takes it to %s."), place, landing);
    if (column->kind == CP_COLUMN_HELD)
        return g_strdup_printf(_("The counter is held %s until it first moves to %s."), place, landing);
    if (column->kind == CP_COLUMN_OPEN)
        return g_strdup_printf(_("The first return to %s, however high the counter climbs before."), landing);
    g_autofree char *other = cp_chain_exact_counter(
        chain, column->successor[jump->to.column > jump->from.column ? CP_JUMP_DOWN : CP_JUMP_UP]);
    return g_strdup_printf(_("The counter reaches %s before %s, staying %s until then."), landing, other,
                           place);
}

char *cp_chain_explain_jump(const CpChain *chain, const CpJump *jump)
{
    g_autofree char *from = configuration_name(chain, jump->from);
    g_autofree char *to = configuration_name(chain, jump->to);
    const CpSpread *spread = cp_jump_spread(jump);
    g_autofree char *probability = spread != NULL ? spread_text(spread) : number_text(jump->probability);
    GString *text = g_string_new(NULL);
    g_autofree char *course = course_text(chain, jump);
    g_string_printf(text, _("%s → %s\nProbability %s%s\n%s"), from, to, probability,
                    chain->question->is_discounted ? _(", discounted") : "", course);
    if (spread == NULL)
        append_amounts(text, chain, jump->from);
    else
        g_string_append(text, _("\nOnly the states shown in its column count, unless they are absorbing."));
    const int step = cp_chain_period_step(chain, jump);
    if (step > 0)
        g_string_append(text, _("\nA +1 edge: it enters the next period at the bottom."));
    else if (step < 0)
        g_string_append(text, _("\nA −1 edge: from a later period, it enters the one below at the top."));
    return g_string_free(text, FALSE);
}

char *cp_chain_explain_jumps_into(const CpChain *chain, const CpJump *sum, guint first, guint last)
{
    g_autofree char *from = configuration_name(chain, sum->from);
    g_autofree char *range =
        cp_chain_exact_range(chain, chain->columns[first].counter, chain->columns[last].counter);
    g_autofree char *probability = number_text(sum->probability);
    return g_strdup_printf(
        _("%s → (%s, %s)\nProbability %s\nAll the jumps into these folded columns together."), from,
        chain->model->states[chain->phases[sum->to.phase].state].name, range, probability);
}

char *cp_chain_explain_band(const CpChainDiagram *diagram, guint band)
{
    const CpChain *chain = diagram->chain;
    const CpChainBand *stretch = &chain->bands[band];
    guint n_pieces = 0, n_columns = 0;
    for (guint piece = 0; piece < chain->n_pieces; piece++)
        n_pieces += chain->pieces[piece].band == band;
    for (guint column = 0; column < chain->n_columns; column++)
        n_columns += cp_chain_band_of(chain, column) == band;
    g_autofree char *range =
        cp_chain_exact_range(chain, stretch->from, stretch->is_open ? NULL : stretch->to);
    g_autofree char *choices = cp_chain_band_choices(diagram, band);
    if (chain->is_plain)
        return g_strdup_printf("%s\n%s", range, choices ? choices : _("No state has a choice here."));
    return g_strdup_printf(_("%s%s%s\nRefined into %u piece%s, which keep%s %u counter value%s."), range,
                           choices ? "\n" : "", choices ? choices : "", n_pieces, plural(n_pieces),
                           n_pieces == 1 ? "s" : "", n_columns, plural(n_columns));
}

char *cp_chain_explain_piece(const CpChain *chain, guint piece)
{
    const CpChainPiece *part = &chain->pieces[piece];
    guint n_columns = 0;
    for (guint column = 0; column < chain->n_columns; column++)
        n_columns += chain->columns[column].piece == piece;
    g_autofree char *range = cp_chain_exact_range(chain, part->from, part->is_open ? NULL : part->to);
    if (part->is_open)
        return g_strdup_printf(_("%s\nA piece with no end: the chain keeps only its lowest value."), range);
    g_autofree char *size = cp_chain_piece_label(chain, piece);
    return g_strdup_printf(_("%s\nA piece of %s, of which the chain keeps %u."), range, size, n_columns);
}

char *cp_chain_summary(const CpChainDiagram *diagram, CpChainScope scope)
{
    const CpChain *chain = diagram->chain;
    const CpChainExtent *extent = &diagram->extents[scope];
    if (chain->is_plain)
        return g_strdup_printf("The plain chain: compression saves nothing, as %s · %" G_GUINT64_FORMAT
                               " configuration%s · %" G_GUINT64_FORMAT " transition%s",
                               cp_chain_plain_cause(chain), extent->n_configurations,
                               plural(extent->n_configurations), extent->n_jumps, plural(extent->n_jumps));
    cp_auto_fmpz(count);
    fmpz_add_ui(count, chain->model->bound, 1);
    fmpz_mul_ui(count, count, chain->model->n_states);
    g_autofree char *whole =
        chain->model->is_bounded ? cp_binary_label(count) : g_strdup(_("infinitely many"));
    return g_strdup_printf("%" G_GUINT64_FORMAT " configuration%s in place of %s · %" G_GUINT64_FORMAT
                           " transition%s · %u interval%s in %u piece%s",
                           extent->n_configurations, plural(extent->n_configurations), whole, extent->n_jumps,
                           plural(extent->n_jumps), chain->n_bands, plural(chain->n_bands), chain->n_pieces,
                           plural(chain->n_pieces));
}

char *cp_chain_lesson(const CpChainDiagram *diagram, CpChainScope scope, gboolean has_overview)
{
    const CpChainExtent *extent = &diagram->extents[scope];
    return g_strconcat(has_overview ? _("The top row takes all states as one.")
                       : diagram->chain->is_plain
                           ? _("An arrow is one step of the play.")
                           : _("One arrow stands for every way from one kept counter value to the next."),
                       cp_chain_is_thinned(extent, has_overview) ? _(" Only the likeliest are drawn.") : "",
                       NULL);
}
