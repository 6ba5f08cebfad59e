/* Moving tallies along the counter: p(x + distance) has the coefficients of p, mixed by binomials and powers.
 */
#include "core/arith/dense/matrix.h"

/* Row i has the coefficients of (x + distance)^i - x^i. */
static CpMatrix *expansions(CpArith *arith, guint degree, const fmpz_t distance)
{
    CpMatrix *matrix = cp_matrix_new(arith, degree + 1, degree + 1, 0);
    cp_auto_fmpq(weight);
    cp_auto_fmpz(ways);
    for (guint i = 1; i <= degree; i++)
        for (guint j = 0; j < i; j++) {
            fmpz_bin_uiui(ways, i, j);
            fmpz_pow_ui(fmpq_numref(weight), distance, i - j);
            fmpz_mul(fmpq_numref(weight), fmpq_numref(weight), ways);
            cp_matrix_set(matrix, i, j, weight);
        }
    return matrix;
}

static CpWindow columns(const CpArith *arith, CpWindow window, guint first, guint count)
{
    return (CpWindow){cp_number_at(arith, window.first, first), window.n_rows, count, window.stride};
}

void cp_window_add_shift(CpArith *arith, const CpTallies *tallies, CpWindow sum, CpWindow term,
                         const fmpz_t distance)
{
    g_autoptr(CpMatrix) mixing = expansions(arith, cp_tallies_degree(tallies), distance);
    for (CpTallySeries series = 0; series < CP_N_TALLY_SERIES; series++) {
        const guint first = tallies->first[series], length = cp_series_length(tallies, series);
        if (length > 1)
            cp_window_add_product(arith, columns(arith, sum, first, length - 1),
                                  columns(arith, term, first + 1, length - 1),
                                  cp_matrix_window(mixing, 1, length - 1, 0, length - 1));
    }
}

const CpMatrix *cp_matrix_shift(CpMatrix **owner, const CpMatrix *matrix, const fmpz_t distance)
{
    if (cp_tallies_degree(&matrix->tallies) == 0 || fmpz_is_zero(distance))
        return matrix;
    const guint n_rows = matrix->n_rows, first = cp_matrix_n_outcomes(matrix),
                count = matrix->n_columns - first;
    *owner = cp_matrix_rows(matrix, 0, n_rows);
    cp_window_add_shift(matrix->arith, &matrix->tallies, cp_matrix_window(*owner, 0, n_rows, first, count),
                        cp_matrix_window(matrix, 0, n_rows, first, count), distance);
    /* A weight is rounded, and then the product. */
    (*owner)->error += 2.0 * n_rows * 2;
    return *owner;
}
