#include "core/question/polynomial.h"

#include "core/base/counters.h"

enum {
    REACH = 60, /* past every root of the random polynomials */
};

static GArray *cuts_of(const fmpq_poly_t p)
{
    GArray *cuts = cp_counters_new();
    cp_polynomial_sign_cuts(cuts, p);
    return cuts;
}

static int sign_at(const fmpq_poly_t p, const fmpz_t origin, slong offset)
{
    cp_auto_fmpz(place);
    cp_auto_fmpq(value);
    fmpz_add_si(place, origin, offset);
    fmpq_poly_evaluate_fmpz(value, p, place);
    return fmpq_sgn(value);
}

/* Roots near the origin: whole, fractional, repeated or, after a nudge, complex. */
static void random_polynomial(fmpq_poly_t p, GRand *rand, const fmpz_t origin)
{
    fmpq_poly_t factor;
    fmpq_poly_init(factor);
    cp_auto_fmpz(constant);
    const int spread = g_rand_boolean(rand) ? 3 : 40;
    fmpq_poly_set_si(p, g_rand_boolean(rand) ? 1 : -1);
    for (int degree = g_rand_int_range(rand, 0, 5); degree > 0; degree--) {
        const int slope = g_rand_int_range(rand, 1, 4);
        fmpz_mul_si(constant, origin, -slope);
        fmpz_add_si(constant, constant, g_rand_int_range(rand, -spread, spread));
        fmpq_poly_set_fmpz(factor, constant);
        fmpq_poly_set_coeff_si(factor, 1, slope);
        fmpq_poly_mul(p, p, factor);
    }
    fmpq_poly_add_si(p, p, g_rand_boolean(rand) ? 0 : g_rand_int_range(rand, -9, 10));
    fmpq_poly_scalar_div_si(p, p, 7);
    fmpq_poly_clear(factor);
}

static void check_against_listing(const fmpq_poly_t p, const fmpz_t origin, GRand *rand)
{
    g_autoptr(GArray) cuts = cuts_of(p);
    cp_auto_fmpz(place);
    guint n_seen = 0;
    for (slong c = -REACH; c <= REACH; c++) {
        if (sign_at(p, origin, c) == sign_at(p, origin, c - 1))
            continue;
        g_assert_cmpuint(n_seen, <, cuts->len);
        fmpz_add_si(place, origin, c);
        g_assert_true(fmpz_equal(place, &g_array_index(cuts, fmpz, n_seen++)));
    }
    g_assert_cmpuint(n_seen, ==, cuts->len);

    const gboolean has_end = g_rand_boolean(rand);
    const slong last = has_end ? g_rand_int_range(rand, -10, 10) : REACH;
    slong first = g_rand_int_range(rand, -10, 10);
    cp_auto_fmpz(from);
    cp_auto_fmpz(to);
    fmpz_add_si(from, origin, first);
    fmpz_add_si(to, origin, last);
    while (first <= last && sign_at(p, origin, first) >= 0)
        first++;
    g_assert_cmpint(cp_polynomial_first_negative(place, p, from, has_end ? to : NULL), ==, first <= last);
    fmpz_sub(place, place, origin);
    g_assert_true(first > last || fmpz_equal_si(place, first));
}

static void check_around(ulong base, ulong exponent, int rounds)
{
    g_autoptr(GRand) rand = g_rand_new_with_seed(14);
    cp_auto_fmpz(origin);
    fmpz_set_ui(origin, base);
    fmpz_pow_ui(origin, origin, exponent);
    fmpq_poly_t p;
    fmpq_poly_init(p);
    for (int i = 0; i < rounds; i++) {
        random_polynomial(p, rand, origin);
        check_against_listing(p, origin, rand);
    }
    fmpq_poly_clear(p);
}

static void test_small_roots(void)
{
    check_around(0, 1, 2000);
}

static void test_huge_roots(void)
{
    check_around(10, 100, 200);
    check_around(10, 5000, 10);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/polynomial/small-roots", test_small_roots);
    g_test_add_func("/polynomial/huge-roots", test_huge_roots);
    return g_test_run();
}
