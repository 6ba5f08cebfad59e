/* The long-run distribution of the counter, against closed forms and against its own sums. */
#include "core/explore/distribution.h"
#include "tests/support/fixtures.h"
#include "tests/support/random-model.h"

enum {
    DIGITS = 15
};

/* `to` is NULL for a tail. */
static void assert_share(const CpModel *model, guint state, const char *from, const char *to,
                         const char *expected)
{
    g_test_message("%s..%s is %s", from, to ? to : "", expected);
    g_autoptr(CpStrategy) strategy = fixture_strategy(model, NULL);
    cp_auto_fmpq(low);
    cp_auto_fmpq(high);
    fixture_number(low, from);
    fixture_number(high, to ? to : "0");
    g_autoptr(CpVerification) share = cp_long_run_share(
        model, model->asked, strategy, state, fmpq_numref(low), to ? fmpq_numref(high) : NULL, DIGITS, NULL);
    g_assert_null(share->reason);
    g_assert_true(cp_value_has_digits(&share->value, DIGITS));
    assert_encloses_text(&share->value, expected);
}

static void test_queues(void)
{
    g_autoptr(CpModel) open = fixture_case("mm1", "mu=3");
    assert_share(open, CP_NO_INDEX, "0", "0", "2/3");
    assert_share(open, CP_NO_INDEX, "2", "4", "1/9 - 1/243");
    assert_share(open, CP_NO_INDEX, "1000", NULL, "3^-1000");
    g_autoptr(CpModel) full = fixture_case("mm1k", "mu=1 K=10^18");
    assert_share(full, CP_NO_INDEX, "10^18", "10^18", "1/(10^18+1)");
    assert_share(full, CP_NO_INDEX, "10^17", NULL, "(9*10^17+1)/(10^18+1)");
    assert_share(full, CP_NO_INDEX, "10^18+1", NULL, "0");
    g_autoptr(CpModel) emptied = fixture_case("catastrophes", "rare=1/4");
    assert_share(emptied, CP_NO_INDEX, "7", NULL, "(4/5)^7");
}

static void test_plays_that_never_settle(void)
{
    static const char *const rates[] = {"mu=1", "mu=1/2"};
    for (guint i = 0; i < G_N_ELEMENTS(rates); i++) {
        g_autoptr(CpModel) model = fixture_case("mm1", rates[i]);
        assert_share(model, CP_NO_INDEX, "3", "3", "0");
        assert_share(model, CP_NO_INDEX, "10^18", NULL, "1");
    }
}

static void test_plays_that_end_rest(void)
{
    g_autoptr(CpModel) ruin = fixture_case("ruin", NULL);
    assert_share(ruin, CP_NO_INDEX, "0", "0", "7/10");
    assert_share(ruin, CP_NO_INDEX, "1", "10^18-1", "0");
    assert_share(ruin, CP_NO_INDEX, "5", NULL, "3/10");
    g_autoptr(CpModel) cliff = fixture_case("cliff", "p=2/3 k=2");
    assert_share(cliff, CP_NO_INDEX, "0", "9", "1/4");
    assert_share(cliff, CP_NO_INDEX, "9", NULL, "3/4");

    g_autoptr(CpModel) mixed =
        fixture_model("ocmdp 2\nstate s\nstate t\nstate u\nbound 9\nstart s at 4\nobjective max reach s\n"
                      "action s a -> 1/8: s [=0], 1/8: t [+9], 1/4: u [+1], 1/2: t\naction t a when 4 -> t "
                      "[+3]\naction t b when 7 -> t [-3]\n");
    assert_share(mixed, CP_NO_INDEX, "5", NULL, "5/8");
    assert_share(mixed, CP_NO_INDEX, "0", "4", "3/8");
    assert_share(mixed, 1, "5", NULL, "3/8");
    assert_share(mixed, 2, "0", NULL, "1/4");
}

/* From the top down, each tail is the sum of the points so far; the last is 1. */
static void test_points_add_up_to_tails(void)
{
    g_autoptr(GRand) rand = g_rand_new_with_seed(14);
    guint n_inner = 0;
    for (guint round = 0; round < 200; round++) {
        const RandomShape shape = {
            .max_states = 3, .max_bound = 8, .max_update = 2, .guards = TRUE, .mixes = TRUE, .repeats = TRUE};
        g_autofree char *text = random_question_text(rand, &shape, RANDOM_REACH);
        g_test_message("%s", text);
        g_autoptr(CpModel) model = fixture_model(text);
        g_autoptr(CpStrategy) strategy = fixture_strategy(model, NULL);
        g_autoptr(GPtrArray) samples = cp_samples_new();
        const CpSink sink = cp_sink_collecting(samples, DIGITS, NULL);
        g_assert_true(
            cp_explore_distribution(model, model->asked, strategy, CP_NO_INDEX, FALSE, &sink, NULL));
        g_assert_cmpuint(samples->len, ==, 2 * (fmpz_get_ui(model->bound) + 1));
        cp_auto_arb(sum);
        for (guint i = samples->len; i > 0; i -= 2) {
            const CpSample *point = samples->pdata[i - 2], *tail = samples->pdata[i - 1];
            g_assert_true(g_str_equal(point->series, CP_SERIES_POINT) &&
                          g_str_equal(tail->series, CP_SERIES_TAIL));
            g_assert_true(cp_value_has_digits(&point->value, DIGITS) &&
                          cp_value_has_digits(&tail->value, DIGITS));
            arb_add(sum, sum, point->value.ball, 128);
            g_assert_true(arb_overlaps(sum, tail->value.ball));
            n_inner += i > 2 && i < samples->len && !cp_value_is_zero(&point->value);
        }
        g_assert_true(arb_contains_si(sum, 1));
    }
    g_assert_cmpuint(n_inner, >, 100);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/explore/distribution/queues", test_queues);
    g_test_add_func("/explore/distribution/never-settle", test_plays_that_never_settle);
    g_test_add_func("/explore/distribution/rest", test_plays_that_end_rest);
    g_test_add_func("/explore/distribution/sums", test_points_add_up_to_tails);
    return g_test_run();
}
