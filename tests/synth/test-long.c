/* The method for long counters, against closed forms, and its check against functions that are no limits. */
#include "core/synth/best/best.h"
#include "core/synth/long/check.h"
#include "tests/support/fixtures.h"

static CpStanding *best_by(const CpModel *model, CpBestMethod method)
{
    return cp_best(model, model->asked, &(CpBestOptions){.method = method}, NULL);
}

/* Whether the first may be no better than the second. */
static gboolean may_trail(const CpValue *first, const CpValue *second, gboolean maximise)
{
    cp_auto_arf(low);
    cp_auto_arf(high);
    cp_value_lower(low, maximise ? first : second);
    cp_value_upper(high, maximise ? second : first);
    return arf_cmp(low, high) <= 0;
}

static CpStanding *assert_optimum(const char *text, const char *optimum)
{
    g_autoptr(CpModel) model = fixture_model(text);
    CpStanding *standing = best_by(model, CP_BEST_LONG);
    g_assert_true(cp_standing_is_optimal(standing));
    cp_auto_value(truth);
    cp_value_forget(&truth, CP_RANGE_ANY);
    if (g_str_equal(optimum, "inf")) {
        cp_value_set_infinite(&truth, 1);
    } else {
        cp_auto_fmpq(number);
        fixture_number(number, optimum);
        cp_value_set_exact(&truth, number, 200);
    }
    g_assert_true(may_trail(&truth, &standing->limit, standing->maximise));
    g_assert_true(may_trail(&standing->value, &truth, standing->maximise));
    return standing;
}

#define WALK(ends, second, question)                                                                         \
    "ocmdp 2\ncounter k\n" ends "\nstate s\naction s fair -> s [+1], s [-1]\naction s other -> " second      \
    "\nstart s at 3\n" question "\n"

static void test_closed_forms(void)
{
    static const char *const CASES[][2] = {
        {WALK("bound 10^18", "2/5: s [+1], s [-1]", "question q: max reach * when 10^18"), "3/10^18"},
        {WALK("bound 10^18", "1/4: s [+1], 1/4: s [-1], s", "question q: max total time"), "6*(10^18-3)"},
        {WALK("", "2/3: s [+1], s [-1]", "question q: min reach * when 0"), "1/8"},
        {WALK("", "1/3: s [+1], s [-1]", "question q: min total time"), "9"},
        {WALK("", "2/3: s [+1], s [-1]", "question q: min total time"), "inf"},
        {WALK("bound 10^18", "2/3: s [+1], s [-1]", "question q: min total time until * when 10^18"), "inf"},
        {WALK("bound 10^18", "2/3: s [+1], s [-1]", "question q: max average time"), "0"},
        {WALK("floor stay", "1/3: s [+1], s [-1]", "reward r = k\nquestion q: min average r"), "1"},
        {WALK("floor stay\nbound 10^18", "1/3: s [+1], s [-1]", "question q: max avoid * when 10^18"), "0"},
        {WALK("", "s [+2], s [-2]", "question q: max avoid * when 0"), "0"},
        {WALK("", "t [+1], t [-1]\nstate t\naction t on -> u\nstate u\naction u on -> t",
              "question q: max avoid * when 0"),
         "1"},
        {WALK("", "t [+1]\nstate t\naction t back -> s [-1]", "question q: max avoid * when 0"), "1"},
    };
    for (guint i = 0; i < G_N_ELEMENTS(CASES); i++) {
        g_test_message("%s", CASES[i][0]);
        g_autoptr(CpStanding) standing = assert_optimum(CASES[i][0], CASES[i][1]);
        g_assert_cmpuint(standing->strategy->partition->n_intervals, <=, 2);
        g_assert_false(standing->is_unattained);
    }
}

static void test_unattained(void)
{
    g_autoptr(CpStanding) standing = assert_optimum(
        "ocmdp 1\nstate s\nstate fall\nstate safe\naction s walk -> 2/3: s [+1], 1/3: s [-1]\n"
        "action s quit -> fall, safe\naction fall down [-1] -> fall\naction safe stay -> safe\n"
        "start s at 1\nobjective max terminate *\n",
        "3/4");
    g_assert_true(standing->is_unattained);
    g_assert_cmpuint(standing->strategy->partition->n_intervals, ==, 2);
}

/* From an odd counter value one single step is needed, and never two. */
static void test_parity(void)
{
    g_autoptr(CpStanding) standing = assert_optimum(
        "ocmdp 2\ncounter k\nstate s\naction s one -> s [-1]\naction s two -> s [-2]\nreward r by one = 1\n"
        "reward r by two when 1 = 5\nstart s at 10^18 + 1\nquestion q: min total r\n",
        "1");
    g_assert_cmpuint(standing->strategy->partition->n_intervals, <=, 4);
}

/* With room for n, the queue's length is uniform, and the profit is fee * n / (n + 1) - n / 2. */
static void test_large_bias(void)
{
    g_autoptr(CpStanding) standing = assert_optimum(
        "ocmdp 2\ntime continuous\ncounter k\nfloor stay\nstate s\naction s open -> 1: s [+1], 1: s [-1]\n"
        "action s shut -> 1: s [-1]\nreward r = -k\nreward r by open = 2*10^18\nstart s at 0\n"
        "question q: max average r\n",
        "(10^9 - 1/2) * (2*10^9 - 1)");
    g_assert_cmpuint(standing->strategy->partition->n_intervals, ==, 2);
}

/* Each unit bought cheaply is used up in one step, so a third of the steps buy. Only a stock with no bound
 * lasts through every dear spell. */
static void test_balance(void)
{
    g_autoptr(CpStanding) standing = assert_optimum("ocmdp 2\nfloor stay\nstate cheap\nstate dear\n"
                                                    "action cheap buy -> 2/3: cheap [+2], dear [+2]\naction "
                                                    "cheap use when 1.. -> 2/3: cheap [-1], dear [-1]\n"
                                                    "action dear buy -> 1/5: cheap [+2], dear [+2]\naction "
                                                    "dear use when 1.. -> 1/5: cheap [-1], dear [-1]\n"
                                                    "reward c in cheap by buy = 1\nreward c in dear by buy = "
                                                    "7\nstart dear at 0\nquestion q: min average c\n",
                                                    "1/3");
    g_assert_true(standing->is_unattained);
}

/* In each, the optimum is 1 or within 2^-(10^17) of it. */
static void test_certainty(void)
{
    static const struct {
        const char *text;
        CpVerdict verdict;
    } CASES[] = {
        {WALK("", "s [+2], s [-2]", "question q: min reach * when 0 threshold < 1"), CP_VERDICT_NO},
        {WALK("bound 10^18 stay", "2/3: s [+1], s [-1]", "question q: min reach * when 0 threshold < 1"),
         CP_VERDICT_NO},
        {WALK("", "s [+2], s [-2]\nstate t", "question q: min avoid t threshold < 1"), CP_VERDICT_NO},
        {"ocmdp 2\nbound 10^18\nstate s\naction s a -> 1/3: s [+1], s [-1]\naction s b -> 1/4: s [+1], s "
         "[-1]\n"
         "start s at 3\nquestion q: max reach * when 0 threshold >= 1\n",
         CP_VERDICT_NO},
        {"ocmdp 2\nbound 10^18\nstate s\naction s a -> 1/3: s [+1], s [-1]\naction s b -> 1/4: s [+1], s "
         "[-1]\n"
         "start s at 3\nquestion q: min reach * when 0 threshold < 1\n",
         CP_VERDICT_YES},
        {WALK("", "2/3: s [+1], s [-1]", "question q: max reach * when 0 threshold >= 1"), CP_VERDICT_YES},
    };
    for (guint i = 0; i < G_N_ELEMENTS(CASES); i++) {
        g_test_message("%s", CASES[i].text);
        g_autoptr(CpModel) model = fixture_model(CASES[i].text);
        g_autoptr(CpStanding) standing =
            cp_best(model, model->asked, &(CpBestOptions){.method = CP_BEST_LONG, .decide = TRUE}, NULL);
        g_assert_cmpint(standing->verdict, ==, CASES[i].verdict);
    }
}

static void test_stopped(void)
{
    g_autoptr(CpModel) model =
        fixture_model(WALK("", "2/3: s [+1], s [-1]", "question q: min reach * when 0"));
    g_autoptr(CpStanding) standing =
        cp_best(model, model->asked, &(CpBestOptions){.method = CP_BEST_LONG}, &(CpControl){.deadline = 1});
    g_assert_false(cp_standing_is_optimal(standing));
    assert_encloses_text(&standing->limit, "1/8");
}

/* Whether (height + slope * level) * exp(rate * level) is a ceiling. */
static gboolean is_ceiling(const char *text, double height, double slope, double rate)
{
    g_autoptr(CpModel) model = fixture_model(text);
    g_autoptr(CpLongGame) game =
        cp_long_game_new(model, model->asked, &(CpLongShape){1, 8, 8, NULL}, NULL, NULL);
    g_autoptr(CpLongCeiling) ceiling = cp_long_ceiling_new(game, &(CpReal){0}, 1, NULL);
    cp_auto_arb(number);
    cp_auto_arb(scale);
    for (const CpLongZone *zone = game->zones; zone < game->zones + game->n_zones; zone++) {
        CpLongFormula *formula = cp_long_formulae_new(game);
        arf_set_d(formula->wave.rate, rate);
        cp_long_exponential(scale, formula->wave.rate, zone->from);
        for (int i = 0; i < 2; i++) {
            arb_set_d(number, i == 0 ? height + slope * (double)zone->from : slope);
            arb_mul(number, number, scale, CP_LONG_PRECISION);
            arb_get_mid_arb(number, number);
            arb_poly_set_coeff_arb(formula->wave.polynomial, i, number);
        }
        cp_long_ceiling_add(ceiling, zone->end, formula);
    }
    cp_auto_arf(limit);
    CpWide doubt;
    return cp_long_ceiling_check(limit, ceiling, &doubt, NULL);
}

static void test_check_refuses(void)
{
    /* The worse drift gives the ruin 2^-k, and ln 2 = 0.6931. */
    const char *ruin =
        "ocmdp 2\nstate s\naction s a -> 2/3: s [+1], s [-1]\naction s b -> 3/4: s [+1], s [-1]\n"
        "start s at 3\nquestion q: max reach * when 0\n";
    g_assert_true(is_ceiling(ruin, 1, 0, -0.693));
    g_assert_false(is_ceiling(ruin, 1, 0, -0.694));
    g_assert_false(is_ceiling(ruin, 0.999, 0, -0.693));

    /* Falling takes 3k steps at most. */
    const char *fall = "ocmdp 2\nbound 10^6\nstate s\naction s a -> 1/3: s [+1], s [-1]\nstart s at "
                       "3\nquestion q: max total time\n";
    g_assert_true(is_ceiling(fall, 1, 3.001, 0));
    g_assert_false(is_ceiling(fall, 1, 2.999, 0));

    /* No step lowers the constant 1/2, yet plays that rise for ever make ruin less likely than that. */
    const char *escape =
        "ocmdp 2\nstate s\naction s a -> 3/4: s [+1], s [-1]\nstart s at 3\nquestion q: min reach * when 0\n";
    g_assert_false(is_ceiling(escape, -0.5, 0, 0));
    g_assert_true(is_ceiling(escape, -0.5, 0, -1.2));
}

static void test_reals(void)
{
    g_autoptr(GRand) rand = g_rand_new_with_seed(15);
    cp_auto_fmpq(a);
    cp_auto_fmpq(b);
    cp_auto_fmpq(exact);
    for (guint i = 0; i < 2000; i++) {
        fmpq_set_si(a, g_rand_int_range(rand, -1000, 1000), g_rand_int_range(rand, 1, 1000));
        fmpq_set_si(b, g_rand_int_range(rand, 1, 1000), g_rand_int_range(rand, 1, 1000));
        fmpq_div_2exp(a, a, g_rand_int_range(rand, 0, 3) * g_rand_int_range(rand, 0, 250));
        fmpq_mul(exact, a, b);
        fmpq_sub(exact, exact, b);
        fmpq_div(exact, exact, b);
        CpReal x = cp_real_from_fmpq(a), y = cp_real_from_fmpq(b), sum = y, error = cp_real_from_fmpq(exact);
        sum.sign = -1;
        cp_real_addmul(&sum, &x, &y);
        cp_real_invert(&y, &y);
        cp_real_mul(&sum, &sum, &y);
        cp_real_sub(&error, &error, &sum);
        g_assert_true(error.sign == 0 || error.exponent < 16 - CP_REAL_BITS);
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/long/closed-forms", test_closed_forms);
    g_test_add_func("/long/unattained", test_unattained);
    g_test_add_func("/long/parity", test_parity);
    g_test_add_func("/long/large-bias", test_large_bias);
    g_test_add_func("/long/balance", test_balance);
    g_test_add_func("/long/certainty", test_certainty);
    g_test_add_func("/long/stopped", test_stopped);
    g_test_add_func("/long/check-refuses", test_check_refuses);
    g_test_add_func("/long/reals", test_reals);
    return g_test_run();
}
