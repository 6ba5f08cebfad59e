#include "ui/draw/chain/words.h"

#include <string.h>

#include "core/explore/labels.h"
#include "core/model/choices.h"
#include "core/text/typeset.h"

enum {
    MAX_PLAIN_DIGITS = 6,
    LABEL_DIGITS = 4,
    EXPLAINED_DIGITS = 9,
    MAX_EXPLAINED_FRACTION = 44,
    MAX_LISTED_CHOICES = 12,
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

static char *counter_text(const CpChain *chain, const fmpz_t counter, slong plus, Form form)
{
    cp_auto_fmpz(shown);
    fmpz_add(shown, counter, chain->model->counter_offset);
    fmpz_add_si(shown, shown, plus);
    g_autofree char *text = cp_binary_label(shown);
    if (form == FORM_DIGITS || (form == FORM_EXACT && is_rounded(text)))
        return cp_fmpz_text(shown);
    return g_steal_pointer(&text);
}

static char *range_text(const CpChain *chain, const fmpz_t from, const fmpz *to, Form form)
{
    g_autofree char *first = counter_text(chain, from, 0, form);
    if (to != NULL && fmpz_equal(from, to))
        return g_steal_pointer(&first);
    g_autofree char *last = to ? counter_text(chain, to, 0, form) : g_strdup("∞");
    return g_strdup_printf("%s … %s", first, last);
}

static const char *plural(guint64 count)
{
    return count == 1 ? "" : "s";
}

char *cp_chain_column_label(const CpChain *chain, guint column)
{
    if (column == chain->n_columns)
        return g_strdup("never");
    return counter_text(chain, chain->columns[column].counter, 0, FORM_SHORT);
}

char *cp_chain_column_note(const CpChain *chain, guint column)
{
    if (column == chain->n_columns)
        return g_strdup("ends");
    if (column == chain->start_column)
        return g_strdup(fmpz_is_zero(chain->start_periods) ? "start" : "start, above");
    const CpChainColumn *place = &chain->columns[column];
    if (place->kind == CP_COLUMN_NEXT_PERIOD)
        return g_strdup("next period");
    if (place->kind == CP_COLUMN_END)
        return column > 0 ? g_strdup("bound") : NULL;
    g_autofree char *label = cp_chain_column_label(chain, column);
    g_autofree char *digits = counter_text(chain, place->counter, 0, FORM_DIGITS);
    return is_rounded(label) ? g_strconcat("…", digits + strlen(digits) - MAX_PLAIN_DIGITS, NULL) : NULL;
}

char *cp_chain_lane_label(const CpChain *chain, guint phase)
{
    const int steps = chain->phases[phase].steps_to_go;
    if (steps == 0)
        return g_strdup(chain->model->states[chain->phases[phase].state].name);
    return g_strdup_printf("%s%d", steps > 0 ? "+" : "−", ABS(steps));
}

char *cp_chain_band_label(const CpChain *chain, guint band)
{
    const CpChainBand *stretch = &chain->bands[band];
    return range_text(chain, stretch->from, stretch->is_open ? NULL : stretch->to, FORM_SHORT);
}

char *cp_chain_band_choices(const CpChainDiagram *diagram, guint band)
{
    const CpModel *model = diagram->chain->model;
    const CpChainBand *stretch = &diagram->chain->bands[band];
    if (stretch->interval == CP_NO_INDEX)
        return g_strdup("whole periods of the strategy");
    g_autoptr(GString) list = g_string_new(NULL);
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
        if (++n_choices <= MAX_LISTED_CHOICES)
            g_string_append_printf(list, "%s%s: %s", n_choices > 1 ? " · " : "", model->states[s].name, mix);
    }
    if (n_choices == 0)
        return NULL;
    if (n_alike == n_choices) /* a lone letter would not read as an action */
        return g_utf8_strlen(common, -1) <= 2 ? g_strconcat("plays ", common, NULL)
                                              : g_steal_pointer(&common);
    return g_strconcat(list->str, n_choices > MAX_LISTED_CHOICES ? " · …" : "", NULL);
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
        return g_strdup("no end");
    cp_auto_fmpz(count);
    count_values(count, part->from, part->to);
    g_autofree char *text = cp_binary_label(count);
    return g_strdup_printf("%s value%s", text, fmpz_is_one(count) ? "" : "s");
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

/* An exponent can be longer than an arrow. */
static char *probability_label(const CpValue *value)
{
    const slong bits_of_10_to_999 = 3319;
    cp_auto_arf(upper);
    cp_value_upper(upper, value);
    return arf_cmp_2exp_si(upper, -bits_of_10_to_999) < 0 ? g_strdup("<1e-999")
                                                          : cp_value_label(value, LABEL_DIGITS);
}

char *cp_chain_jump_label(const CpChain *chain, const CpJump *jump, gboolean names_target)
{
    g_autofree char *probability = probability_label(jump->probability);
    if (names_target) {
        g_autofree char *target = jump->to.column == chain->n_columns
                                      ? g_strdup("⊥")
                                      : cp_chain_column_label(chain, jump->to.column);
        if (!is_rounded(target))
            return g_strdup_printf("%s to %s", probability, target);
    }
    const int step = cp_chain_period_step(chain, jump);
    return g_strconcat(probability, step > 0 ? " | +1" : step < 0 ? " | −1" : "", NULL);
}

static char *configuration_name(const CpChain *chain, CpConfiguration configuration)
{
    if (configuration.column == chain->n_columns)
        return g_strdup("⊥");
    const CpPhase *phase = &chain->phases[configuration.phase];
    g_autofree char *counter =
        counter_text(chain, chain->columns[configuration.column].counter, 0, FORM_EXACT);
    g_autofree char *steps = cp_chain_lane_label(chain, configuration.phase);
    return g_strdup_printf("(%s, %s%s%s)", chain->model->states[phase->state].name, counter,
                           phase->steps_to_go ? ", " : "", phase->steps_to_go ? steps : "");
}

static char *probability_text(const CpValue *value)
{
    g_autofree char *fraction = cp_value_exact_text(value);
    g_autofree char *decimal = cp_value_text(value, EXPLAINED_DIGITS);
    if (fraction == NULL || strlen(fraction) > MAX_EXPLAINED_FRACTION)
        return g_strconcat(decimal[0] == '[' ? "in " : "≈ ", decimal, NULL);
    return strchr(fraction, '/') ? g_strdup_printf("%s (%s)", fraction, decimal) : g_steal_pointer(&fraction);
}

static void append_role(GString *text, const CpChain *chain, CpConfiguration configuration)
{
    const CpColumnKind kind = chain->columns[configuration.column].kind;
    const int steps = chain->phases[configuration.phase].steps_to_go;
    if (cp_configuration_equal(configuration, cp_chain_start(chain))) {
        g_autofree char *periods = cp_binary_label(chain->start_periods);
        if (fmpz_is_zero(chain->start_periods))
            g_string_append(text, "\nThe play starts here.");
        else
            g_string_append_printf(text, "\nThe play starts here, but %s period%s higher.", periods,
                                   fmpz_is_one(chain->start_periods) ? "" : "s");
    }
    if (kind == CP_COLUMN_END)
        g_string_append(text, "\nAbsorbing: the play has ended.");
    else if (kind == CP_COLUMN_NEXT_PERIOD)
        g_string_append(text, "\nThe next period starts here, and has the same jumps as this one.");
    else if (steps != 0)
        g_string_append_printf(text, "\nA wide update under way: %d more step%s %s.", ABS(steps),
                               plural(ABS(steps)), steps > 0 ? "up" : "down");
}

char *cp_chain_explain_configuration(const CpChainDiagram *diagram, CpChainScope scope,
                                     CpConfiguration configuration)
{
    const CpChain *chain = diagram->chain;
    if (configuration.column == chain->n_columns)
        return g_strdup("⊥\nAbsorbing: it takes the plays that make no further jump.");
    g_autofree char *name = configuration_name(chain, configuration);
    g_autofree char *value = probability_text(cp_chain_value(chain, configuration));
    GString *text = g_string_new(NULL);
    g_string_printf(text, "%s\nValue %s%s", name, value,
                    cp_chain_in_period(chain, configuration.column) ? ", in this period" : "");
    append_role(text, chain, configuration);
    g_autoptr(GArray) jumps = cp_chain_diagram_jumps(diagram, scope, configuration);
    if (jumps->len > 0)
        g_string_append_printf(text, "\n%u jump%s from here.", jumps->len, plural(jumps->len));
    if (!cp_chain_diagram_has(diagram, CP_CHAIN_REACHABLE, configuration))
        g_string_append(text, "\nThe start does not reach it.");
    return g_string_free(text, FALSE);
}

static void append_course(GString *text, const CpChain *chain, const CpJump *jump)
{
    const CpChainColumn *column = &chain->columns[jump->from.column];
    const guint below = column->successor[CP_JUMP_DOWN], above = column->successor[CP_JUMP_UP];
    const gboolean is_lost = jump->to.column == chain->n_columns;
    g_autofree char *floor = counter_text(chain, chain->columns[below].counter, 0, FORM_EXACT);
    if (above == CP_NO_INDEX) {
        g_string_append_printf(text,
                               is_lost ? "The counter never comes down to %s."
                                       : "The first return to %s, however high the counter climbs before.",
                               floor);
        return;
    }
    cp_auto_fmpz(low);
    cp_auto_fmpz(high);
    fmpz_add_ui(low, chain->columns[below].counter, 1);
    fmpz_sub_ui(high, chain->columns[above].counter, 1);
    g_autofree char *range = range_text(chain, low, high, FORM_EXACT);
    g_autofree char *ceiling = counter_text(chain, chain->columns[above].counter, 0, FORM_EXACT);
    const char *place = fmpz_equal(low, high) ? "at" : "within";
    if (is_lost)
        g_string_append_printf(text, "The counter stays %s %s for ever.", place, range);
    else
        g_string_append_printf(text, "The counter reaches %s before %s, staying %s %s until then.",
                               jump->to.column == above ? ceiling : floor,
                               jump->to.column == above ? floor : ceiling, place, range);
}

char *cp_chain_explain_jump(const CpChain *chain, const CpJump *jump)
{
    g_autofree char *from = configuration_name(chain, jump->from);
    g_autofree char *to = configuration_name(chain, jump->to);
    g_autofree char *probability = probability_text(jump->probability);
    GString *text = g_string_new(NULL);
    g_string_printf(text, "%s → %s\nProbability %s\n", from, to, probability);
    append_course(text, chain, jump);
    const int step = cp_chain_period_step(chain, jump);
    if (step > 0)
        g_string_append(text, "\nA +1 edge: it enters the next period at the bottom.");
    else if (step < 0)
        g_string_append(text, "\nA −1 edge: from a later period, it enters the one below at the top.");
    return g_string_free(text, FALSE);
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
        range_text(chain, stretch->from, stretch->is_open ? NULL : stretch->to, FORM_EXACT);
    g_autofree char *choices = cp_chain_band_choices(diagram, band);
    return g_strdup_printf("%s%s%s\nRefined into %u piece%s, which keep%s %u counter value%s.", range,
                           choices ? "\n" : "", choices ? choices : "", n_pieces, plural(n_pieces),
                           n_pieces == 1 ? "s" : "", n_columns, plural(n_columns));
}

char *cp_chain_explain_piece(const CpChain *chain, guint piece)
{
    const CpChainPiece *part = &chain->pieces[piece];
    guint n_columns = 0;
    for (guint column = 0; column < chain->n_columns; column++)
        n_columns += chain->columns[column].piece == piece;
    g_autofree char *range = range_text(chain, part->from, part->is_open ? NULL : part->to, FORM_EXACT);
    if (part->is_open)
        return g_strdup_printf("%s\nA piece with no end: the chain keeps only its lowest value.", range);
    g_autofree char *size = cp_chain_piece_label(chain, piece);
    return g_strdup_printf("%s\nA piece of %s, of which the chain keeps %u.", range, size, n_columns);
}

char *cp_chain_summary(const CpChainDiagram *diagram, CpChainScope scope)
{
    const CpChain *chain = diagram->chain;
    const CpChainExtent *extent = &diagram->extents[scope];
    cp_auto_fmpz(count);
    fmpz_add_ui(count, chain->model->bound, 1);
    fmpz_mul_ui(count, count, chain->model->n_states);
    g_autofree char *whole = chain->model->is_bounded ? cp_binary_label(count) : g_strdup("infinitely many");
    return g_strdup_printf("%" G_GUINT64_FORMAT " configuration%s in place of %s · %" G_GUINT64_FORMAT
                           " transition%s · %u interval%s in %u piece%s",
                           extent->n_configurations, plural(extent->n_configurations), whole, extent->n_jumps,
                           plural(extent->n_jumps), chain->n_bands, plural(chain->n_bands), chain->n_pieces,
                           plural(chain->n_pieces));
}

char *cp_chain_legend(const CpChainDiagram *diagram, CpChainScope scope)
{
    return g_strconcat(
        "Fill: the objective's probability from there · width: the jump's · colour: the action",
        diagram->extents[scope].is_dense ? " · only the likeliest short jumps are drawn" : "", NULL);
}
