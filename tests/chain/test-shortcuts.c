/* One-way walks and windows near the start, against blocks. */
#include "core/chain/solve/evaluate.h"
#include "core/chain/solve/reading.h"
#include "core/chain/solve/solver.h"
#include "tests/support/fixtures.h"

/* Sets the probability and its complement. */
static void solve(CpValue found[2], const CpModel *model, CpSolverRoute route, CpArith arith)
{
    g_autoptr(CpStrategy) strategy = fixture_strategy(model, NULL);
    const CpQuery query = {.goal = CP_GOAL_OBJECTIVE, .route = route};
    g_autoptr(CpSolver) solver = cp_solver_new(model, model->asked, strategy, &query, NULL, NULL);
    g_autoptr(CpMatrix) fate = cp_solver_run(solver, &arith);
    g_assert_nonnull(fate);
    for (guint sink = 0; sink < 2; sink++)
        cp_matrix_narrow_value(&found[sink], fate, 0, sink, 400);
}

/* Returns the fewest correct bits of the shortcut. */
static slong compare(const char *text, CpArith reference, slong precision)
{
    g_autoptr(CpModel) model = fixture_model(text);
    CpValue *values = cp_value_array_new(6);
    solve(values, model, CP_ROUTE_BLOCKS, reference);
    solve(values + 2, model, CP_ROUTE_SHORTCUTS, cp_arith_ball(precision, NULL));
    solve(values + 4, model, CP_ROUTE_SHORTCUTS, cp_arith_boolean(NULL));
    slong accuracy = ARF_PREC_EXACT;
    for (guint sink = 0; sink < 2; sink++) {
        if (values[sink].is_exact)
            assert_encloses(&values[2 + sink], values[sink].exact);
        g_assert_true(arb_overlaps(values[sink].ball, values[2 + sink].ball));
        g_assert_cmpint(cp_value_is_zero(&values[4 + sink]), ==, cp_value_is_zero(&values[sink]));
        accuracy = MIN(accuracy, arb_rel_accuracy_bits(values[2 + sink].ball));
    }
    cp_value_array_free(values, 6);
    return accuracy;
}

/* The single step's weight makes the drift 0, or points it either way. */
static void test_one_way_walks(void)
{
    g_autoptr(GRand) rand = g_rand_new_with_seed(4);
    static const char *const bounds[] = {"2", "9", "60", "700", "10^18", "inf"};
    for (guint round = 0; round < 180; round++) {
        const char *bound = bounds[round % G_N_ELEMENTS(bounds)], wide = g_rand_boolean(rand) ? '+' : '-';
        const int far = g_rand_int_range(rand, 1, 9), near = g_rand_int_range(rand, 1, far + 1);
        const int single = far + 2 * near + g_rand_int_range(rand, -1, 2);
        const gboolean is_short = round % G_N_ELEMENTS(bounds) < 4;
        g_autofree char *start =
            round % 5 == 0 && !is_short
                ? g_strdup("10^18 - 3")
                : g_strdup_printf(
                      "%d", g_rand_int_range(rand, 1, is_short ? (int)g_ascii_strtoll(bound, NULL, 10) : 50));
        g_autofree char *text =
            g_strdup_printf("ocmdp 2\ntime continuous\nbound %s\nstate s\naction s go -> %d: s [%c1], 1: s "
                            "[%c%d], 2: s [%c%d], 5: s\n"
                            "start s at %s\nquestion q: max reach * when 0\n",
                            bound, single, wide == '+' ? '-' : '+', wide, far, wide, near, start);
        g_assert_cmpint(
            compare(text, is_short ? cp_arith_rational(100000, 1e12, NULL) : cp_arith_ball(500, NULL), 200),
            >, 90);
    }
}

/* Every step may end the play, so it seldom gets far. */
static void test_windows(void)
{
    g_autoptr(GRand) rand = g_rand_new_with_seed(5);
    for (guint round = 0; round < 30; round++) {
        g_autoptr(GString) text = g_string_new(NULL);
        g_string_printf(
            text, "ocmdp 2\nbound 10^18\nstate won\nstate lost\nstart s0 at %s\nquestion q: max reach won\n",
            round % 2 ? "5" : "10^17");
        for (int s = 0; s < 4; s++)
            g_string_append_printf(text, "state s%d\naction s%d go -> 1/%d: %s, s%d [+1], s%d [%d]\n", s, s,
                                   g_rand_int_range(rand, 3, 9), s % 2 ? "won" : "lost", (s + 1) % 4,
                                   g_rand_int_range(rand, 0, 4), g_rand_int_range(rand, -3, 3));
        g_assert_cmpint(compare(text->str, cp_arith_ball(600, NULL), 150), >, 100);
    }
}

/* No other route takes these: each has thousands of phases. */
static void test_beyond_blocks(void)
{
    g_autoptr(CpModel) wide =
        fixture_model("ocmdp 2\nstate s\naction s go -> 1/2001: s [+2000], s [-1]\nbound 10^18\n"
                      "start s at 1\nquestion q: max reach * when 10^18\n");
    cp_auto_value(value);
    fixture_value(&value, wide, 15);
    /* The counter is a martingale, and overshoots by less than 2000. */
    g_assert_true(cp_value_has_digits(&value, 15));
    g_assert_cmpfloat_with_epsilon(cp_value_double(&value) * 1e18, 1, 3e-15);

    g_autoptr(GString) text = g_string_new(
        "ocmdp 2\nbound 10^18\nstart s0 at 10^17\nquestion q: max reach s1600\nstate s1600\nstate out\n");
    for (int s = 0; s < 1600; s++)
        g_string_append_printf(
            text, "state s%d\naction s%d go -> %d/2000: out, 1/10^4: s%d [+1], 1/10^4: s%d [-1], s%d\n", s, s,
            s == 0, s, s, s + 1);
    g_autoptr(CpModel) stages = fixture_model(text->str);
    cp_auto_value(other);
    fixture_value(&other, stages, 15);
    assert_encloses_text(&other, "1 - 1/2000/(1 - 2/10^4)");
}

/* One step in 10^40 leaves every window, and makes too many phases for blocks. */
static void test_window_short_of_digits(void)
{
    g_autoptr(CpModel) model = fixture_model(
        "ocmdp 2\nbound 10^18\nstate s\nstate won\nstate lost\nstart s at 10^17\nquestion q: max reach won\n"
        "action s go -> 3/10: won, 1/5: lost, 1/10^40: s [+9000], s [+1], s [-1]\n");
    g_autoptr(CpStrategy) strategy = fixture_strategy(model, NULL);
    g_autoptr(GError) error = NULL;
    cp_auto_value(value);
    g_assert_false(cp_evaluate(&value, model, model->asked, strategy, 60, NULL, &error));
    assert_contains(error->message, "phases");
    assert_encloses_text(&value, "3/5");
    g_assert_true(cp_value_has_digits(&value, 30));
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/shortcuts/one-way-walks", test_one_way_walks);
    g_test_add_func("/shortcuts/windows", test_windows);
    g_test_add_func("/shortcuts/beyond-blocks", test_beyond_blocks);
    g_test_add_func("/shortcuts/window-short-of-digits", test_window_short_of_digits);
    return g_test_run();
}
