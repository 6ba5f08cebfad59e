/* The fast floats against exact rationals and against Arb. */
#include "core/arith/dense/matrix.h"

/* Zeros, ordinary sizes, huge gaps, and mantissas of all ones, which carry furthest. */
static void random_weight(fmpq_t weight, GRand *rand, int spread)
{
    fmpq_set_si(weight, g_rand_int_range(rand, 1, 1000), g_rand_int_range(rand, 1, 1000));
    switch (g_rand_int_range(rand, 0, 6)) {
    case 0:
        fmpq_zero(weight);
        break;
    case 1:
        fmpq_div_2exp(weight, weight, g_rand_int_range(rand, 0, spread + 1));
        break;
    case 2:
        fmpq_one(weight);
        fmpq_div_2exp(weight, weight, 2 * spread);
        fmpq_sub_si(weight, weight, 1);
        fmpq_neg(weight, weight);
        break;
    default:
        break;
    }
}

/* The same matrix in two arithmetics. */
static void random_pair(CpMatrix *pair[2], CpArith ariths[2], GRand *rand, guint n_rows, guint n_columns,
                        int spread)
{
    fmpq *row = _fmpq_vec_init(n_columns);
    cp_auto_fmpq(total);
    for (guint a = 0; a < 2; a++)
        pair[a] = cp_matrix_new(&ariths[a], n_rows, n_columns, 1);
    for (guint i = 0; i < n_rows; i++) {
        for (fmpq_zero(total); fmpq_is_zero(total);)
            for (guint j = 0; j < n_columns; j++) {
                random_weight(row + j, rand, spread);
                fmpq_add(total, total, row + j);
            }
        for (guint j = 0; j < n_columns; j++) {
            fmpq_div(row + j, row + j, total);
            cp_matrix_set(pair[0], i, j, row + j);
            cp_matrix_set(pair[1], i, j, row + j);
        }
    }
    _fmpq_vec_clear(row, n_columns);
}

static void assert_agree(const CpMatrix *floats, const CpMatrix *reference, slong accuracy)
{
    cp_auto_arb(ball);
    cp_auto_arb(truth);
    for (guint i = 0; i < floats->n_rows; i++)
        for (guint j = 0; j < floats->n_columns; j++) {
            cp_matrix_get_ball(ball, floats, i, j);
            cp_matrix_get_ball(truth, reference, i, j);
            g_assert_true(arb_contains(ball, truth));
            g_assert_cmpint(arb_rel_accuracy_bits(ball), >=, accuracy);
        }
}

/* The bound on a single operation, on which all else rests; long rows cross the carry-free chunks. */
static void test_product_within_precision(void)
{
    g_autoptr(GRand) rand = g_rand_new_with_seed(1);
    g_test_message("Multipliers up to %s, the last that this processor has",
                   cp_multiplier_name(cp_multiplier_best()));
    static const slong precisions[] = {90, 150, 210, 270, 330, 450, CP_FLOAT_MAX_PRECISION};
    for (guint round = 0; round < 200; round++) {
        const slong precision = precisions[round % G_N_ELEMENTS(precisions)];
        CpArith ariths[] = {cp_arith_float(precision, NULL), cp_arith_ball(4000, NULL)};
        ariths[0].multiplier = round % (cp_multiplier_best() + 1);
        const guint inner = g_rand_int_range(rand, 1, round % 5 == 0 ? 700 : 30);
        const int spread = g_rand_int_range(rand, 0, 400);
        CpMatrix *left[2], *right[2], *product[2];
        random_pair(left, ariths, rand, 3, inner + 1, spread);
        random_pair(right, ariths, rand, inner, 12, spread);
        for (guint a = 0; a < 2; a++)
            product[a] = cp_matrix_route(left[a], 11, &(CpRoute){.count = inner, .next = right[a]}, 1);
        /* One rounding, and none of the allowance for rows that are no distributions. */
        product[0]->error = 0;
        product[0]->defect = 0.5;
        assert_agree(product[0], product[1], ariths[0].precision - 2);
        for (guint a = 0; a < 2; a++) {
            cp_matrix_free(left[a]);
            cp_matrix_free(right[a]);
            cp_matrix_free(product[a]);
        }
        g_assert_cmpint(ariths[0].bytes_in_use, ==, 0);
    }
}

static void test_absorb(void)
{
    g_autoptr(GRand) rand = g_rand_new_with_seed(2);
    for (guint round = 0; round < 120; round++) {
        const gboolean is_small = round % 2 == 0;
        CpArith ariths[] = {cp_arith_float(90 + 60 * (round % 5), NULL),
                            is_small ? cp_arith_rational(100000, 1e12, NULL) : cp_arith_ball(1000, NULL)};
        const guint n = g_rand_int_range(rand, 1, is_small ? 5 : 20);
        ariths[0].multiplier = round % (cp_multiplier_best() + 1);
        CpMatrix *loops[2];
        random_pair(loops, ariths, rand, n, n + g_rand_int_range(rand, 1, 5), g_rand_int_range(rand, 0, 300));
        g_autoptr(CpMatrix) floats = cp_matrix_absorb(loops[0]);
        g_autoptr(CpMatrix) reference = cp_matrix_absorb(loops[1]);
        assert_agree(floats, reference, ariths[0].precision - 16);
    }
}

static void test_exponent_overflow(void)
{
    CpArith arith = cp_arith_float(90, NULL);
    cp_auto_fmpq(half);
    fmpq_set_si(half, 1, 2);
    g_autoptr(CpMatrix) matrix = cp_matrix_new(&arith, 1, 2, 1);
    cp_matrix_set(matrix, 0, 0, half);
    cp_matrix_set(matrix, 0, 1, half);
    for (guint squarings = 0; squarings < 130; squarings++) {
        g_assert_true(squarings > 110 || cp_arith_failure(&arith) == CP_FAILURE_NONE);
        cp_matrix_replace(&matrix, cp_matrix_route(matrix, 1, &(CpRoute){.count = 1, .next = matrix}, 1));
    }
    g_assert_cmpint(cp_arith_failure(&arith), ==, CP_FAILURE_UNFIT);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/float/product-within-precision", test_product_within_precision);
    g_test_add_func("/float/absorb", test_absorb);
    g_test_add_func("/float/exponent-overflow", test_exponent_overflow);
    return g_test_run();
}
