#include <math.h>

#include "tests/support/fixtures.h"

static void assert_text(char *text, const char *expected)
{
    g_assert_cmpstr(text, ==, expected);
    g_free(text);
}

static void set_ball(CpValue *value, const char *middle, slong radius_exponent)
{
    cp_auto_fmpq(number);
    cp_auto_arb(ball);
    fixture_number(number, middle);
    arb_set_fmpq(ball, number, 400);
    arb_add_error_2exp_si(ball, radius_exponent);
    cp_value_set_ball(value, ball);
}

static void test_knows_nothing(void)
{
    cp_auto_value(value);
    g_assert_false(cp_value_has_digits(&value, 1));
    assert_text(cp_value_text(&value, 15), "[0, 1]");
    assert_text(cp_value_exact_text(&value), NULL);
}

static void test_exact(void)
{
    cp_auto_value(value);
    cp_auto_fmpq(number);
    fixture_number(number, "1/3");
    cp_value_set_exact(&value, number, 30);
    g_assert_true(cp_value_has_digits(&value, 1000));
    assert_text(cp_value_lower_text(&value, 20), "0.3333333333333333333333");
    assert_text(cp_value_upper_text(&value, 20), "0.3333333333333333333334");
    assert_text(cp_value_label(&value, 4), "1/3");

    fixture_number(number, "3^-2000");
    cp_value_set_exact(&value, number, 64);
    assert_text(cp_value_exact_text(&value), NULL);
    g_assert_cmpfloat_with_epsilon(cp_value_log10(&value), -2000 * log10(3), 1e-9);
}

static void test_shows_only_certain_digits(void)
{
    cp_auto_value(value);
    set_ball(&value, "1/3", -20);
    g_assert_false(cp_value_has_digits(&value, 15));
    assert_text(cp_value_text(&value, 15), "0.33333");
    assert_text(cp_value_exact_text(&value), NULL);
}

static void test_near_one_is_not_one(void)
{
    cp_auto_value(value);
    set_ball(&value, "1", -100);
    assert_text(cp_value_text(&value, 4), "1.000");
    assert_text(cp_value_upper_text(&value, 4), "1");
    assert_text(cp_value_lower_text(&value, 4), "0.999999");
}

static void test_digits_promise(void)
{
    g_autoptr(GRand) rand = g_rand_new_with_seed(2);
    guint n_promised = 0;
    for (int i = 0; i < 2000; i++) {
        const guint digits = g_rand_int_range(rand, 1, 30);
        g_autofree char *middle = g_strdup_printf("%d / 10^9", g_rand_int_range(rand, 1, 1000000000));
        cp_auto_value(value);
        set_ball(&value, middle, -cp_digits_precision(digits) - g_rand_int_range(rand, -8, 8));
        if (!cp_value_has_digits(&value, digits))
            continue;
        n_promised++;
        g_autofree char *lower = cp_value_lower_text(&value, digits);
        g_autofree char *upper = cp_value_upper_text(&value, digits);
        g_autofree char *room = g_strdup_printf("%s / 10^%u - (%s - %s)", upper, digits, upper, lower);
        cp_auto_fmpq(number);
        fixture_number(number, room);
        g_assert_cmpint(fmpq_sgn(number), >=, 0);
    }
    g_assert_cmpuint(n_promised, >, 200);
}

static void assert_texts(const CpValue *value, const char *lower, const char *upper, const char *text)
{
    g_autofree char *found_lower = cp_value_lower_text(value, 1),
                    *found_upper = cp_value_upper_text(value, 1);
    g_autofree char *found_text = cp_value_text(value, 3);
    g_assert_cmpstr(found_lower, ==, lower);
    g_assert_cmpstr(found_upper, ==, upper);
    g_assert_cmpstr(found_text, ==, text);
}

static void test_ranges(void)
{
    cp_auto_value(value);
    cp_value_forget(&value, CP_RANGE_NON_NEGATIVE);
    assert_texts(&value, "0", "inf", "[0, inf]");
    g_assert_false(cp_value_has_digits(&value, 1));
    cp_value_forget(&value, CP_RANGE_ANY);
    assert_texts(&value, "-inf", "inf", "[-inf, inf]");
    g_assert_cmpint(cp_value_infinity(&value), ==, 0);

    cp_auto_fmpq(fraction);
    cp_auto_arb(ball);
    fmpq_set_si(fraction, -20, 3);
    cp_value_set_exact(&value, fraction, 64);
    assert_texts(&value, "-6.67", "-6.66", "-6.67");
    arb_set_fmpq(ball, fraction, 64);
    cp_value_set_ball(&value, ball);
    assert_texts(&value, "-6.67", "-6.66", "-6.67");
    g_assert_cmpfloat_with_epsilon(cp_value_double(&value), -20.0 / 3, 1e-12);
    g_assert_cmpfloat_with_epsilon(cp_value_log10(&value), 0.8239087409, 1e-9);

    cp_value_set_infinite(&value, -1);
    assert_texts(&value, "-inf", "-inf", "-inf");
    g_assert_true(cp_value_has_digits(&value, 100));
    cp_value_set_infinite(&value, 1);
    assert_texts(&value, "inf", "inf", "inf");
    g_autofree char *exact = cp_value_exact_text(&value);
    g_assert_cmpstr(exact, ==, "inf");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/value/knows-nothing", test_knows_nothing);
    g_test_add_func("/value/exact", test_exact);
    g_test_add_func("/value/shows-only-certain-digits", test_shows_only_certain_digits);
    g_test_add_func("/value/near-one-is-not-one", test_near_one_is_not_one);
    g_test_add_func("/value/digits-promise", test_digits_promise);
    g_test_add_func("/value/ranges", test_ranges);
    return g_test_run();
}
