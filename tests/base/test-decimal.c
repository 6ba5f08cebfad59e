#include "core/base/decimal.h"
#include "tests/support/fixtures.h"

static void test_fractions(void)
{
    static const struct {
        const char *number;
        guint digits;
        const char *down, *up, *nearest;
    } rows[] = {
        {"0", 3, "0", "0", "0"},
        {"1", 3, "1", "1", "1"},
        {"25/32", 15, "0.78125", "0.78125", "0.78125"},
        {"2/3", 3, "0.666", "0.667", "0.667"},
        {"1 - 10^-9", 4, "0.9999", "1", "1.000"},
        {"1/10 + 10^-30", 3, "0.1", "0.101", "0.100"},
        {"10^-5", 2, "0.00001", "0.00001", "0.00001"},
        {"10^-6 / 3", 2, "3.3e-7", "3.4e-7", "3.3e-7"},
        {"12345", 2, "12000", "13000", "12000"},
        {"10^100", 1, "1e100", "1e100", "1e100"},
    };
    for (guint i = 0; i < G_N_ELEMENTS(rows); i++) {
        cp_auto_fmpq(number);
        fixture_number(number, rows[i].number);
        g_autofree char *down = cp_decimal_of_fraction(number, rows[i].digits, CP_ROUND_DOWN);
        g_autofree char *up = cp_decimal_of_fraction(number, rows[i].digits, CP_ROUND_UP);
        g_autofree char *nearest =
            cp_decimal_of_fraction(number, rows[i].digits, CP_ROUND_NEAREST_FROM_BELOW);
        g_assert_cmpstr(down, ==, rows[i].down);
        g_assert_cmpstr(up, ==, rows[i].up);
        g_assert_cmpstr(nearest, ==, rows[i].nearest);
    }
}

static void assert_tight_enclosure(const char *down, const char *up, const fmpq_t number, guint digits)
{
    cp_auto_fmpq(lower);
    cp_auto_fmpq(upper);
    fixture_number(lower, down);
    fixture_number(upper, up);
    g_assert_cmpint(fmpq_cmp(lower, number), <=, 0);
    g_assert_cmpint(fmpq_cmp(number, upper), <=, 0);
    g_autofree char *slack = g_strdup_printf("%s * 2 * 10^(1 - %u) - (%s - %s)", up, digits, up, down);
    fixture_number(upper, slack);
    g_assert_cmpint(fmpq_sgn(upper), >=, 0);
}

static void test_rounding_encloses(void)
{
    g_autoptr(GRand) rand = g_rand_new_with_seed(1);
    for (int i = 0; i < 2000; i++) {
        const guint digits = g_rand_int_range(rand, 1, 40);
        cp_auto_arf(binary);
        cp_auto_fmpq(number);
        arf_set_ui_2exp_si(binary, g_rand_int_range(rand, 1, i % 2 == 0 ? 20 : G_MAXINT),
                           g_rand_int_range(rand, -300, 100));
        arf_get_fmpq(number, binary);
        g_autofree char *float_down = cp_decimal_of_float(binary, digits, CP_ROUND_DOWN);
        g_autofree char *float_up = cp_decimal_of_float(binary, digits, CP_ROUND_UP);
        assert_tight_enclosure(float_down, float_up, number, digits);
        g_autofree char *down = cp_decimal_of_fraction(number, digits, CP_ROUND_DOWN);
        g_autofree char *up = cp_decimal_of_fraction(number, digits, CP_ROUND_UP);
        assert_tight_enclosure(down, up, number, digits);
    }
}

/* log10(2) * 10^18 = 301029995663981195.21373889..., and 10^-0.21373889 = 0.611309... */
static void test_huge_exponent(void)
{
    cp_auto_arf(number);
    arf_set_ui_2exp_si(number, 1, -1000000000000000000);
    g_autofree char *down = cp_decimal_of_float(number, 4, CP_ROUND_DOWN);
    g_autofree char *up = cp_decimal_of_float(number, 4, CP_ROUND_UP);
    g_assert_cmpstr(down, ==, "6.113e-301029995663981196");
    g_assert_cmpstr(up, ==, "6.114e-301029995663981196");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/decimal/fractions", test_fractions);
    g_test_add_func("/decimal/rounding-encloses", test_rounding_encloses);
    g_test_add_func("/decimal/huge-exponent", test_huge_exponent);
    return g_test_run();
}
