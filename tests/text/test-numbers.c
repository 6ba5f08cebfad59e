#include "core/text/numbers.h"
#include "core/text/typeset.h"
#include "tests/support/fixtures.h"

static void assert_label(char *taken, const char *expected)
{
    g_autofree char *label = taken;
    g_assert_cmpstr(label, ==, expected);
}

static void test_labels(void)
{
    static const char *const cases[][2] = {{"7", "7"},          {"3*10^17", "3×10¹⁷"},
                                           {"10^9-1", "10⁹−1"}, {"123456789123456789", "≈1.235×10¹⁷"},
                                           {"-5/2", "−2.5"},    {"1/3", "1/3"}};
    cp_auto_fmpq(number);
    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        fixture_number(number, cases[i][0]);
        assert_label(cp_fraction_label(number), cases[i][1]);
    }
    assert_label(cp_power_label(-1), "0.1");
    assert_label(cp_power_label(-30), "10⁻³⁰");
    assert_label(cp_power_label(-1e16), "10^(−10¹⁶)");
    assert_label(cp_power_label(-2.5e17), "10^(−2.5×10¹⁷)");
    assert_label(cp_tick_label(0.1 * 3, 12), "0.3");
    assert_label(cp_tick_label(2e-7, 12), "2×10⁻⁷");
}

static void test_binary_labels(void)
{
    static const char *const cases[][2] = {
        {"999999", "999999"},       {"-3", "−3"},
        {"10^18", "10¹⁸"},          {"10^18-1", "10¹⁸−1"},
        {"3*10^17+2", "3×10¹⁷+2"},  {"105*10^9", "1.05×10¹¹"},
        {"2^57-1", "2⁵⁷−1"},        {"1234567", "1234567"},
        {"3*2^57", "3×2⁵⁷"},        {"3^37", "≈4.5×10¹⁷"},
        {"10^18-2^20", "10¹⁸−2²⁰"}, {"10^18-3^20", "≈10¹⁸"},
    };
    cp_auto_fmpq(number);
    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        fixture_number(number, cases[i][0]);
        g_autofree char *text = cp_binary_label(fmpq_numref(number));
        g_assert_cmpstr(text, ==, cases[i][1]);
    }
}

static void test_typesetting(void)
{
    assert_label(cp_typeset("-1e-7"), "−10⁻⁷");
    assert_label(cp_typeset("2.1e+12"), "2.1×10¹²");
    assert_label(cp_typeset("11e3"), "11×10³");
    assert_label(cp_typeset_latex("3/4 to 2×10⁻¹⁷−1"), "\\frac{3}{4}\\to 2{\\times}10^{-17}{-}1");
    assert_label(cp_typeset_formula("2*m^12-x1e5 for 1..10^3.."), "2×m¹²-x1e5 for 1…10³…");
    assert_label(cp_typeset_formula("2^3^2 2^1.5 2^1e3 q^d"), "2^3² 2^1.5 2^1e3 q^d");
    assert_label(cp_typeset_latex("1.5e-30"), "1.5\\cdot 10^{-30}");
    assert_label(cp_typeset_latex("10^(−1.6×10¹⁶)"), "10^{{-}1.6{\\times}10^{16}}");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/text/labels", test_labels);
    g_test_add_func("/text/binary-labels", test_binary_labels);
    g_test_add_func("/text/typesetting", test_typesetting);
    return g_test_run();
}
