#include "ui/draw/chain/words.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#include "core/explore/labels.h"
#include "core/model/choices.h"
#include "core/model/objective.h"
#include "core/text/numbers.h"
#include "core/text/typeset.h"

enum {
    MAX_PLAIN_DIGITS = 6,
    LABEL_DIGITS = 4,
    FEW_DIGITS = 2, /* of each end of a range, or before an exponent */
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
    guint band = 0;
    for (guint high = chain->n_bands; high - band > 1;) {
        const guint middle = (band + high) / 2;
        *(fmpz_cmp(chain->bands[middle].from, counter) <= 0 ? &band : &high) = middle;
    }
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

char *cp_chain_saving(const CpChain *chain, const CpChainExtent *extent)
{
    if (chain->is_plain)
        return g_strdup(_("plain chain: compression saves nothing"));
    guint n_columns = 0;
    for (guint column = 0; column < chain->n_columns; column++)
        n_columns += extent->has_column[column];
    g_autofree char *whole = cp_chain_count_of_values(chain);
    return g_strdup_printf(
        ngettext("%u column in all, for %s values", "%u columns in all, for %s values", n_columns), n_columns,
        whole);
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
        return g_strdup(_("whole periods of the strategy"));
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
        return g_utf8_strlen(common, -1) <= 2 ? g_strdup_printf(_("plays %s"), common)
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

/* An exponent can be longer than an arrow. */
static gboolean is_beyond_labels(const CpValue *value)
{
    const slong bits_of_10_to_999 = 3319;
    cp_auto_arf(upper);
    cp_value_upper(upper, value);
    return arf_cmp_2exp_si(upper, -bits_of_10_to_999) < 0;
}

static char *probability_label(const CpValue *value)
{
    g_autofree char *label =
        is_beyond_labels(value) ? g_strdup("<1e-999") : cp_value_label(value, LABEL_DIGITS);
    if (label[0] != '<' && strchr(label, 'e') != NULL) {
        g_free(label);
        label = cp_value_text(value, FEW_DIGITS);
    }
    return g_str_has_prefix(label, "1.0") && strchr(label, 'e') == NULL ? g_strdup("≈1") : cp_typeset(label);
}

char *cp_chain_run_label(const CpChain *chain, const CpChainRun *run, CpRunWording wording)
{
    if (wording == CP_RUN_BRIEFLY)
        return g_strdup_printf(_("%u doubling jumps"), run->n_jumps);
    cp_auto_fmpq(length);
    fmpz_sub(fmpq_numref(length), chain->columns[run->landing].counter, chain->columns[run->first].counter);
    fmpq_abs(length, length);
    g_autofree char *exact = cp_binary_label(fmpq_numref(length));
    if (wording == CP_RUN_EXACTLY || is_rounded(exact) ||
        fmpz_sizeinbase(fmpq_numref(length), 10) <= MAX_PLAIN_DIGITS + 1)
        return g_strdup_printf(_("%u doubling jumps cover %s values"), run->n_jumps, exact);
    /* A bound is written in powers of ten, and the reader will compare. */
    g_autofree char *rounded = cp_rough_label(fmpq_numref(length));
    return g_strdup_printf(_("%u doubling jumps cover %s %s values"), run->n_jumps, exact, rounded);
}

/* "0.5" and "0.5000" do. */
static gboolean round_alike(const CpSpread *spread, guint digits)
{
    g_autofree char *least = cp_value_text(&spread->least, digits),
                    *most = cp_value_text(&spread->most, digits);
    const double number = g_ascii_strtod(least, NULL);
    return g_str_equal(least, most) || (isnormal(number) && number == g_ascii_strtod(most, NULL));
}

/* Of two that round alike, the one whose text claims no more than is known of both: "0.5" would claim too
 * much if it were exact, and "0.5000" if the other has but one certain digit. */
static const CpValue *vaguer_end(const CpSpread *spread, guint digits)
{
    if (spread->least.is_exact != spread->most.is_exact)
        return spread->least.is_exact ? &spread->most : &spread->least;
    g_autofree char *least = cp_value_text(&spread->least, digits),
                    *most = cp_value_text(&spread->most, digits);
    return (strlen(least) > strlen(most)) == spread->least.is_exact ? &spread->least : &spread->most;
}

static char *decimal_label(const CpValue *value, guint digits)
{
    g_autofree char *text = cp_value_text(value, digits);
    return text[0] == '[' || cp_value_infinity(value) != 0 ? cp_chain_amount_label(value, digits)
                                                           : cp_typeset(text);
}

char *cp_chain_decimal_label(const CpSpread *spread, guint digits)
{
    if (round_alike(spread, digits))
        return decimal_label(vaguer_end(spread, digits), digits);
    guint shown = MIN(digits, FEW_DIGITS);
    while (round_alike(spread, shown))
        shown++;
    g_autofree char *least = decimal_label(&spread->least, shown),
                    *most = decimal_label(&spread->most, shown);
    return g_strconcat(least, g_str_has_prefix(least, "−") ? " … " : "–", most, NULL);
}

char *cp_chain_spread_label(const CpSpread *spread, guint digits)
{
    const gboolean is_one_fraction = spread->least.is_exact && spread->most.is_exact &&
                                     fmpq_equal(spread->least.exact, spread->most.exact);
    return is_one_fraction ? cp_chain_amount_label(&spread->most, digits)
                           : cp_chain_decimal_label(spread, digits);
}

static void take_percent(CpSpread *spread, const CpValue *chance)
{
    const slong precision = 64;
    cp_auto_value(percent);
    cp_value_set(&percent, chance);
    percent.range = CP_RANGE_NON_NEGATIVE;
    arb_mul_ui(percent.ball, percent.ball, 100, precision);
    fmpq_mul_ui(percent.exact, percent.exact, 100);
    cp_spread_take(spread, &percent);
}

/* "41–59%", which fits between two columns where decimals would not. */
static char *percent_label(const CpSpread *chances)
{
    g_auto(CpSpread) spread;
    cp_spread_init(&spread);
    take_percent(&spread, &chances->least);
    take_percent(&spread, &chances->most);
    g_autofree char *range = cp_chain_decimal_label(&spread, LABEL_DIGITS);
    return g_strconcat(range, "%", NULL);
}

static char *chances_label(const CpSpread *spread)
{
    const double small = 1e-3;
    if (is_beyond_labels(&spread->most))
        return probability_label(&spread->most);
    const gboolean is_one = round_alike(spread, LABEL_DIGITS);
    if (is_one && !vaguer_end(spread, LABEL_DIGITS)->is_exact)
        return probability_label(vaguer_end(spread, LABEL_DIGITS));
    if (is_one)
        return cp_chain_spread_label(spread, LABEL_DIGITS);
    if (cp_value_double(cp_value_is_zero(&spread->least) ? &spread->most : &spread->least) >= small)
        return percent_label(spread);
    g_autofree char *upper = cp_value_upper_text(&spread->most, 0);
    g_autofree char *text = cp_typeset(upper);
    return g_strconcat("≤", text, NULL);
}

char *cp_chain_jump_label(const CpChain *chain, const CpJump *jump, gboolean names_target)
{
    g_autofree char *probability = cp_jump_spread(jump) != NULL ? chances_label(cp_jump_spread(jump))
                                                                : probability_label(jump->probability);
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

char *cp_chain_amount_label(const CpValue *value, guint digits)
{
    g_autofree char *plain = cp_value_label(value, digits);
    GString *text = g_string_new(plain[0] == '[' ? "?" : plain);
    g_string_replace(text, "inf", "∞", 1);
    if (text->str[0] == '-')
        g_string_replace(text, "-", "−", 1);
    return g_string_free(text, FALSE);
}
