/* Verdicts at, just above and just below the exact value, and which step gives them. */
#include "core/decide/verify.h"
#include "core/edit/lines/question.h"
#include "tests/support/fixtures.h"
#include "tests/support/oracle.h"
#include "tests/support/random-model.h"

static CpVerification *verify_at(const CpModel *model, const char *threshold)
{
    g_autoptr(CpDocument) document = cp_edit_set_threshold(model->document, threshold, NULL);
    g_autoptr(CpModel) asked = cp_model_compile(document, NULL);
    g_assert_true(cp_model_is_sound(asked));
    g_autoptr(CpStrategy) strategy = fixture_strategy(asked, NULL);
    return cp_verify(asked, asked->asked, strategy, &(CpVerifyOptions){.digits = 15}, NULL);
}

static void assert_verdicts_around(const CpModel *model, const fmpq_t exact)
{
    g_autofree char *value = cp_fmpq_text(exact);
    for (int side = -1; side <= 1; side++) {
        if ((side < 0 && fmpq_is_zero(exact)) || (side > 0 && fmpq_is_one(exact)))
            continue;
        g_autofree char *threshold = g_strdup_printf("%s + (%d) * 10^-50", value, side);
        g_autoptr(CpVerification) result = verify_at(model, threshold);
        const gboolean holds = model->asked->direction == CP_MAXIMISE ? side <= 0 : side >= 0;
        g_assert_cmpint(result->verdict, ==, holds ? CP_VERDICT_YES : CP_VERDICT_NO);
        g_assert_null(result->reason);
        assert_encloses(&result->value, exact);
    }
}

static void test_random_bounded(void)
{
    g_autoptr(GRand) rand = g_rand_new_with_seed(8);
    const RandomShape shape = {
        .max_states = 4, .max_bound = 20, .max_update = 2, .guards = TRUE, .mixes = TRUE, .repeats = TRUE};
    for (guint round = 0; round < 200; round++) {
        g_autofree char *text = random_model_text(rand, &shape);
        g_autoptr(CpModel) model = fixture_model(text);
        g_autoptr(CpStrategy) strategy = fixture_strategy(model, NULL);
        cp_auto_fmpq(exact);
        oracle_value(exact, model, strategy);
        assert_verdicts_around(model, exact);
    }
}

/* With one state, and rho(i) the product of the odds against rising up to i, the chance of ruin from k is the
 * sum of rho from k on over the whole sum; and past one period the sum is geometric. */
static void test_random_unbounded(void)
{
    g_autoptr(GRand) rand = g_rand_new_with_seed(9);
    for (guint round = 0; round < 60; round++) {
        const int ups[] = {g_rand_int_range(rand, 1, 10), g_rand_int_range(rand, 3, 10)};
        const int cut = g_rand_int_range(rand, 1, 5), period = cut + g_rand_int_range(rand, 1, 5);
        const int start = g_rand_int_range(rand, 1, period + 1);
        g_autofree char *text = g_strdup_printf(
            "ocmdp 1\nstate s\naction s a -> %d/10: s [+1], s [-1]\naction s b -> %d/10: s [+1], s [-1]\n"
            "start s at %d\nobjective %s terminate *\nstrategy x\n1..%d: s -> a\n%d..%d: s -> b\nrepeat from "
            "1\n",
            ups[0], ups[1], start, round % 2 == 0 ? "max" : "min", cut, cut + 1, period);
        cp_auto_fmpq(rho);
        cp_auto_fmpq(odds);
        cp_auto_fmpq(sum);
        cp_auto_fmpq(ruin);
        fmpq_one(rho);
        for (int i = 1; i <= period; i++) {
            fmpq_add(sum, sum, rho);
            if (i == start)
                fmpq_set(ruin, sum);
            fmpq_set_si(odds, 10 - ups[i > cut], ups[i > cut]);
            fmpq_mul(rho, rho, odds);
        }
        fmpq_sub_si(rho, rho, 1);
        fmpq_div(ruin, ruin, sum);
        fmpq_mul_si(rho, rho, fmpq_sgn(rho) < 0);
        fmpq_mul(ruin, ruin, rho);
        fmpq_add_si(ruin, ruin, 1);
        g_autoptr(CpModel) model = fixture_model(text);
        assert_verdicts_around(model, ruin);
    }
}

static void test_methods(void)
{
    static const struct {
        const char *name, *constants, *threshold;
        CpVerdict verdict;
        CpMethod method;
        const char *exact;
    } cases[] = {
        {"paper-memory", NULL, "1", CP_VERDICT_NO, CP_METHOD_GRAPH, NULL},
        {"cliff", "p=1/2", "1", CP_VERDICT_YES, CP_METHOD_GRAPH, "1"},
        {"cliff", "p=1/2+1e-40 k=10^9", "1", CP_VERDICT_NO, CP_METHOD_GRAPH, NULL},
        {"ruin", "p=1/3", "0", CP_VERDICT_YES, CP_METHOD_GRAPH, NULL},
        {"ruin", NULL, "1/4", CP_VERDICT_YES, CP_METHOD_ENCLOSURE, "3/10"},
        {"ruin", "p=2/3 k=1", "1/2 + 1e-900", CP_VERDICT_NO, CP_METHOD_ENCLOSURE, NULL},
        {"ruin", "p=2/3", "1 - 1e-5000", CP_VERDICT_YES, CP_METHOD_ENCLOSURE, NULL},
        {"ruin", NULL, "3/10", CP_VERDICT_YES, CP_METHOD_RATIONAL, "3/10"},
        {"walk-10-fair", NULL, "3/10", CP_VERDICT_YES, CP_METHOD_RATIONAL, "3/10"},
        {"haddad-monmege", "N=20000", "7/10", CP_VERDICT_YES, CP_METHOD_RATIONAL, "7/10"},
        {"sqrt-sum-tie", NULL, "2/15", CP_VERDICT_YES, CP_METHOD_RATIONAL, "2/15"},
    };
    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(CpModel) model = fixture_case(cases[i].name, cases[i].constants);
        g_autoptr(CpVerification) result = verify_at(model, cases[i].threshold);
        g_autofree char *exact = cp_value_exact_text(&result->value);
        g_assert_cmpint(result->verdict, ==, cases[i].verdict);
        g_assert_cmpstr(cp_method_name(result->method), ==, cp_method_name(cases[i].method));
        g_assert_cmpstr(exact, ==, cases[i].exact);
    }
}

static void test_positive_under_min(void)
{
    g_autoptr(CpModel) model =
        fixture_model("ocmdp 1\nstate s\naction s a -> 1/3: s [+1], s [-1]\nbound 10^18\n"
                      "start s at 1\nobjective min top *\n");
    g_autoptr(CpVerification) result = verify_at(model, "0");
    g_assert_cmpint(result->verdict, ==, CP_VERDICT_NO);
    g_assert_cmpint(result->method, ==, CP_METHOD_GRAPH);
}

/* Its digits are those of 1/2 for 80 places, but it is irrational. */
static void test_no_fraction_without_proof(void)
{
    g_autoptr(CpModel) model =
        fixture_model("ocmdp 1\nstate s\nstate dead\naction s a -> 2/3: s [+1], 1e-80: dead, s [-1]\n"
                      "start s at 1\nobjective max terminate s\n");
    g_autoptr(CpVerification) result = verify_at(model, "1/2");
    g_assert_false(result->value.is_exact);
    g_assert_cmpint(result->verdict, ==, CP_VERDICT_NO);
}

static void keep_preview(CpVerification *so_far, gpointer previews)
{
    g_ptr_array_add(previews, so_far);
}

static void test_preview(void)
{
    static const struct {
        const char *bound;
        guint n_previews;
        gboolean is_exact;
    } cases[] = {{"3", 0, TRUE}, {"10^18", 1, FALSE}};
    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *text =
            g_strdup_printf("ocmdp 1\nstate s\nstate t\naction s a -> 2/3: t [+1], s [-1]\n"
                            "action t a -> 3/5: s [+1], t [-1]\nbound %s\nstart s at 2\n"
                            "objective max terminate s\n",
                            cases[i].bound);
        g_autoptr(CpModel) model = fixture_model(text);
        g_autoptr(CpStrategy) strategy = fixture_strategy(model, NULL);
        g_autoptr(GPtrArray) previews = g_ptr_array_new_with_free_func((GDestroyNotify)cp_verification_free);
        g_autoptr(CpVerification) result = cp_verify_with_preview(
            model, model->asked, strategy, &(CpVerifyOptions){.digits = 15}, NULL, keep_preview, previews);
        g_assert_cmpint(result->value.is_exact, ==, cases[i].is_exact);
        g_assert_cmpuint(previews->len, ==, cases[i].n_previews);
        for (guint p = 0; p < previews->len; p++) {
            const CpVerification *preview = previews->pdata[p];
            g_assert_true(cp_value_has_digits(&preview->value, 15));
            g_assert_true(arb_contains(preview->value.ball, result->value.ball));
        }
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/verify/random-bounded", test_random_bounded);
    g_test_add_func("/verify/random-unbounded", test_random_unbounded);
    g_test_add_func("/verify/methods", test_methods);
    g_test_add_func("/verify/positive-under-min", test_positive_under_min);
    g_test_add_func("/verify/no-fraction-without-proof", test_no_fraction_without_proof);
    g_test_add_func("/verify/preview", test_preview);
    return g_test_run();
}
