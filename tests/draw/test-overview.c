/* A chain's states taken as one, and the run of doubling jumps that its picture keeps in view. */
#include <math.h>

#include "tests/support/fixtures.h"
#include "tests/support/random-model.h"
#include "ui/draw/chain/amounts.h"
#include "ui/draw/chain/explain.h"
#include "ui/draw/chain/words.h"

static CpChainDiagram *diagram_of(const char *text)
{
    g_autoptr(CpModel) model = fixture_model(text);
    g_autoptr(CpStrategy) strategy = fixture_strategy(model, NULL);
    g_autoptr(GError) error = NULL;
    CpChainDiagram *diagram =
        cp_chain_diagram_new(model, model->asked, strategy, CP_UPDATES_WHOLE, NULL, &error);
    g_assert_no_error(error);
    return diagram;
}

static gboolean stands_for(const CpChain *chain, const CpJump *whole, const CpJump *jump)
{
    const guint from = jump->from.column;
    if (whole->is_reset != jump->is_reset)
        return FALSE;
    if (whole->to.column == jump->to.column)
        return TRUE;
    if (chain->overshoots == NULL || jump->is_reset || cp_chain_is_sink(chain, jump->to.column))
        return FALSE;
    return whole->to.column > from ? jump->to.column > whole->to.column
                                   : whole->to.column < from && jump->to.column < whole->to.column;
}

/* Against the chain's own jumps, added up state by state. Returns how many of those it stands for. */
static guint check_spread(const CpChainDiagram *diagram, CpChainScope scope, const CpJump *whole)
{
    double least = INFINITY, most = -INFINITY;
    guint count = 0;
    for (CpConfiguration from = {whole->from.column, 0}; from.phase < diagram->chain->n_phases;
         from.phase++) {
        g_autoptr(GArray) jumps = cp_chain_diagram_jumps(diagram, scope, from);
        double sum = 0;
        for (guint i = 0; i < jumps->len; i++) {
            const CpJump *jump = &g_array_index(jumps, CpJump, i);
            if (stands_for(diagram->chain, whole, jump)) {
                sum += cp_value_double(jump->probability);
                count++;
                g_assert_true(whole->overshoots ||
                              (!jump->overshoots && jump->to.column == whole->to.column));
            }
        }
        if (jumps->len > 0) {
            least = fmin(least, sum);
            most = fmax(most, sum);
        }
    }
    g_assert_cmpfloat_with_epsilon(cp_value_double(&cp_jump_spread(whole)->least), least, 1e-8);
    g_assert_cmpfloat_with_epsilon(cp_value_double(&cp_jump_spread(whole)->most), most, 1e-8);
    return count;
}

static void check_overview(const CpChainDiagram *diagram, CpChainScope scope)
{
    guint64 n_jumps = 0;
    for (guint column = 0; column < diagram->chain->n_columns; column++) {
        g_autoptr(GArray) jumps =
            cp_chain_diagram_jumps(diagram, scope, (CpConfiguration){column, CP_ALL_STATES});
        for (guint i = 0; i < jumps->len; i++) {
            const CpJump *whole = &g_array_index(jumps, CpJump, i);
            g_assert_cmpuint(whole->from.column, ==, column);
            g_assert_true(cp_chain_diagram_has(diagram, scope, whole->to));
            n_jumps += check_spread(diagram, scope, whole);
        }
    }
    g_assert_cmpuint(n_jumps, ==, diagram->extents[scope].n_jumps);
}

static void test_sums_of_random_models(void)
{
    g_autoptr(GRand) rand = g_rand_new_with_seed(23);
    guint n_checked = 0, n_merged = 0;
    for (guint round = 0; round < 90; round++) {
        const RandomShape shape = {.max_states = 6,
                                   .max_bound = round % 4 ? 150 : 0,
                                   .max_update = round % 3 ? 1 : 3,
                                   .guards = TRUE,
                                   .mixes = TRUE,
                                   .repeats = TRUE};
        g_autofree char *text = round % 2 ? random_model_text(rand, &shape)
                                          : random_question_text(rand, &shape, round / 2 % N_RANDOM_MEASURES);
        g_autoptr(CpChainDiagram) diagram = diagram_of(text);
        for (CpChainScope scope = CP_CHAIN_REACHABLE; scope <= CP_CHAIN_ALL; scope++) {
            if (diagram->extents[scope].overview == NULL)
                continue;
            check_overview(diagram, scope);
            n_checked++;
            n_merged += diagram->chain->overshoots != NULL;
        }
    }
    g_assert_cmpuint(n_checked, >=, 50);
    g_assert_cmpuint(n_merged, >=, 5);
}

/* From 2 the counter goes up with 1/4 in a, 1/2 in b and 3/5 in c. */
static void test_says_the_range(void)
{
    g_autoptr(CpChainDiagram) diagram =
        diagram_of("ocmdp 1\nstate a\nstate b\nstate c\naction a x -> 1/8: b [+1], 1/8: c [+1], a [-1]\n"
                   "action b x -> 1/2: c [+1], b [-1]\naction c x -> 3/5: a [+1], b [-1]\nbound 3\n"
                   "start a at 2\nobjective max top *\n");
    const CpConfiguration all = {diagram->chain->start_column, CP_ALL_STATES};
    g_autoptr(GArray) jumps = cp_chain_diagram_jumps(diagram, CP_CHAIN_ALL, all);
    g_assert_cmpuint(jumps->len, ==, 2);
    const CpJump *up = &g_array_index(jumps, CpJump, 1);
    g_autofree char *label = cp_chain_jump_label(diagram->chain, up, FALSE);
    g_assert_cmpstr(label, ==, "25–60%");
    g_autofree char *sentence = cp_chain_explain_jump(diagram->chain, up);
    assert_contains(
        sentence,
        "(any state, 2) → (any state, 3)\nProbability 1/4 (0.25) to 3/5 (0.6), depending on the state");
    g_autofree char *column = cp_chain_explain_configuration(diagram, CP_CHAIN_ALL, all);
    assert_contains(column, "It stands for the 3 configurations below.");
}

static void take(CpSpread *spread, const char *expression)
{
    cp_auto_value(value);
    cp_auto_fmpq(number);
    cp_value_forget(&value, CP_RANGE_ANY);
    if (g_str_equal(expression, "inf")) {
        cp_value_set_infinite(&value, 1);
    } else {
        fixture_number(number, expression);
        cp_value_set_exact(&value, number, 64);
    }
    cp_spread_take(spread, &value);
}

static void test_labels_of_spreads(void)
{
    static const char *const cases[][3] = {{"1/3", "1/3", "1/3"},
                                           {"2/3", "1/3", "0.33–0.67"},
                                           {"0.5012", "0.5034", "0.501–0.503"},
                                           {"1/2", "0.499999", "0.5000"},
                                           {"-3", "12", "−3 … 12"},
                                           {"inf", "7", "7–∞"},
                                           {"7", "inf", "7–∞"},
                                           {"inf", "inf", "∞"},
                                           {"3145722", "inf", "3.1×10⁶–∞"},
                                           {"123", "-1456", "−1456 … 123"},
                                           {"-354812345", "-354812345", "−3.548×10⁸"},
                                           {"99.96", "99.97", "99.96–99.97"}};
    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_auto(CpSpread) spread;
        cp_spread_init(&spread);
        take(&spread, cases[i][0]);
        take(&spread, cases[i][1]);
        g_autofree char *label = cp_chain_spread_label(&spread, 4);
        g_assert_cmpstr(label, ==, cases[i][2]);
    }
    g_auto(CpSpread) close;
    cp_spread_init(&close);
    take(&close, "123");
    take(&close, "124");
    g_autofree char *short_label = cp_chain_spread_label(&close, 1);
    g_assert_cmpstr(short_label, ==, "123–124");
}

/* 3145500 ± 1 is not known to round to 3.145×10⁶ or to 3.146×10⁶. */
static void test_doubtful_digit_is_left_out(void)
{
    cp_auto_value(value);
    cp_auto_arb(ball);
    cp_value_forget(&value, CP_RANGE_ANY);
    arb_set_ui(ball, 3145500);
    mag_one(arb_radref(ball));
    cp_value_set_ball(&value, ball);
    g_autofree char *label = cp_chain_amount_label(&value, 4), *bound = cp_chain_bound_label(&value);
    g_assert_cmpstr(label, ==, "3.15×10⁶");
    g_assert_cmpstr(bound, ==, "≤3.2×10⁶");
}

static void assert_run(const char *steps, const char *rest, const char *expected)
{
    g_autofree char *text = g_strdup_printf("ocmdp 1\nstate s\naction s a -> %s\n%s\n", steps, rest);
    g_autoptr(CpChainDiagram) diagram = diagram_of(text);
    const CpChainRun *run = &diagram->extents[CP_CHAIN_REACHABLE].run;
    if (expected == NULL) {
        g_assert_cmpuint(run->n_jumps, ==, 0);
        return;
    }
    g_autofree char *from = cp_chain_exact_counter(diagram->chain, run->first);
    g_autofree char *to = cp_chain_exact_counter(diagram->chain, run->landing);
    g_autofree char *label = cp_chain_run_label(diagram->chain, run, CP_RUN_IN_FULL);
    g_autofree char *found = g_strdup_printf("%s to %s: %s", from, to, label);
    g_assert_cmpstr(found, ==, expected);
}

static void test_run(void)
{
    assert_run("s [+1], s [-1]", "bound 10^18\nstart s at 3*10^17\nobjective max top *",
               "3×10¹⁷+1 to 3×10¹⁷+2⁵⁹: 59 doubling jumps cover 2⁵⁹−1 ≈ 5.76×10¹⁷ values");
    assert_run("s [-1]", "start s at 1023\nobjective max terminate *",
               "1023 to 0: 10 doubling jumps cover 1023 values");
    assert_run("s [+1], s [-1]", "start s at 3\nobjective max terminate *", NULL);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/overview/says-the-range", test_says_the_range);
    g_test_add_func("/overview/labels-of-spreads", test_labels_of_spreads);
    g_test_add_func("/overview/doubtful-digit-is-left-out", test_doubtful_digit_is_left_out);
    g_test_add_func("/overview/run", test_run);
    g_test_add_func("/overview/sums-of-random-models", test_sums_of_random_models);
    return g_test_run();
}
