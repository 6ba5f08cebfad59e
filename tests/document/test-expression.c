#include <string.h>

#include "tests/support/fixtures.h"

static void test_values(void)
{
    static const char *const rows[][2] = {
        {"0.1", "1/10"},
        {".5", "1/2"},
        {"5.", "5"},
        {"007", "7"},
        {"25e-2", "1/4"},
        {"1.5E+3", "1500"},
        {"1e−2", "1/100"},
        {"0e99999999999999999999999", "0"},
        {"0.06 + 0.94", "1"},
        {"-2^2", "-4"},
        {"2^3^2", "512"},
        {"2^-2", "1/4"},
        {"2^-1^2", "1/2"},
        {"(-2)^3", "-8"},
        {"0^0", "1"},
        {"(-1)^(10^100 + 1)", "-1"},
        {"1^-(10^100)", "1"},
        {"8/4/2", "1"},
        {"1 - 2 - 3", "-4"},
        {"2 + 3 * 4", "14"},
        {"2 × −3", "-6"},
        {"--+1", "1"},
        {"min(3, 1/2, 2) + MAX(-1,-2)", "-1/2"},
        {"floor(-7/2)", "-4"},
        {"ceil(-7/2)^2", "9"},
        {"factorial(0) + factorial(20)", "2432902008176640001"},
        {"binomial(52, 5)", "2598960"},
        {"binomial(10^30, 10^30 - 1)/10^30", "1"},
        {"binomial(3, 4) + binomial(3, -1) + binomial(-3, -1)", "0"},
        {"binomial(-3, 3)", "-10"},
        {"binomial(-1, 0)", "1"},
        {"10^10", "10000000000"},
        {"12345678901234567890.5", "24691357802469135781/2"},
        {"2^999999 / 2^999998", "2"},
        {"p' * \"a b\"", "1/9"},
    };
    g_autoptr(CpConstants) constants = cp_constants_new();
    cp_auto_fmpq(value);
    fmpq_set_si(value, 1, 3);
    cp_constants_set(constants, "p'", value);
    cp_constants_set(constants, "a b", value);
    for (guint i = 0; i < G_N_ELEMENTS(rows); i++) {
        g_autoptr(GError) error = NULL;
        cp_expression_evaluate(value, rows[i][0], constants, NULL, &error);
        g_assert_no_error(error);
        g_autofree char *text = cp_fmpq_text(value);
        g_assert_cmpstr(text, ==, rows[i][1]);
    }
}

static void test_refusals(void)
{
    static const struct {
        const char *text;
        guint offset;
        const char *cause;
    } rows[] = {
        {"", 0, "nothing follows"},
        {"1 / (2 - 2)", 2, "division by zero"},
        {"0^-1", 1, "division by zero"},
        {"4^(1/2)", 1, "integer"},
        {"1 + q", 4, "'q' has no value"},
        {"(1", 2, "')'"},
        {"1 2", 2, "operator"},
        {"0,5", 1, "comma"},
        {"50%", 2, "percent"},
        {"1 # one", 2, "'#'"},
        {"1..2", 1, "'..'"},
        {"1\xff", 1, "UTF-8"},
        {"2^1000000", 1, "limit"},
        {"9^9^9^9", 3, "limit"},
        {"1e99999999999999999999999", 0, "limit"},
        {"1e-400000", 0, "limit"},
        {"2^999999 * 2", 9, "limit"},
    };
    for (guint i = 0; i < G_N_ELEMENTS(rows); i++) {
        g_autoptr(GError) error = NULL;
        cp_auto_fmpq(value);
        guint offset = G_MAXUINT;
        g_assert_false(cp_expression_evaluate(value, rows[i].text, NULL, &offset, &error));
        g_test_message("%s", error->message);
        g_assert_nonnull(strstr(error->message, rows[i].cause));
        g_assert_cmpuint(offset, ==, rows[i].offset);
    }
}

static void test_check_does_not_evaluate(void)
{
    g_assert_true(cp_expression_check("unknown / 0", NULL));
    g_assert_false(cp_expression_check("1, 2", NULL));
    g_assert_false(cp_expression_check("1 # x", NULL));
}

static void test_depth(void)
{
    for (guint depth = 200; depth <= 201; depth++) {
        g_autofree char *opening = g_strnfill(depth, '('), *closing = g_strnfill(depth, ')');
        g_autofree char *text = g_strconcat(opening, "1", closing, NULL);
        g_assert_cmpint(cp_expression_check(text, NULL), ==, depth == 200);
    }
}

static void test_integer_spelling(void)
{
    static const char *const spellings[] = {
        "0",       "-7",    "1000000000001234567", "123456789", "10^18", "3*10^17", "2^60-1", "10^100-2",
        "-10^9+1", "100000"};
    for (guint i = 0; i < G_N_ELEMENTS(spellings); i++) {
        cp_auto_fmpq(number);
        fixture_number(number, spellings[i]);
        g_autofree char *text = cp_expression_of_integer(fmpq_numref(number));
        g_assert_cmpstr(text, ==, spellings[i]);
    }
    g_autoptr(GRand) rand = g_rand_new_with_seed(3);
    for (int i = 0; i < 3000; i++) {
        const int factor = g_rand_int_range(rand, -30, 30), exponent = g_rand_int_range(rand, 0, 70);
        g_autofree char *source = g_strdup_printf("%d * %d^%d + %d", factor, i % 2 == 0 ? 2 : 10, exponent,
                                                  g_rand_int_range(rand, -70000, 70000) / (1 + i % 1000));
        cp_auto_fmpq(number);
        cp_auto_fmpq(again);
        fixture_number(number, source);
        g_autofree char *text = cp_expression_of_integer(fmpq_numref(number));
        fixture_number(again, text);
        g_assert_true(fmpq_equal(number, again));
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/expression/values", test_values);
    g_test_add_func("/expression/refusals", test_refusals);
    g_test_add_func("/expression/check-does-not-evaluate", test_check_does_not_evaluate);
    g_test_add_func("/expression/depth", test_depth);
    g_test_add_func("/expression/integer-spelling", test_integer_spelling);
    return g_test_run();
}
