/* From the numbers of a matrix to enclosures of the truth, and back. */
#include <math.h>

#include "core/arith/dense/matrix.h"

static void add_error(arb_t ball, gboolean is_probability, double error, slong precision)
{
    /* The counts are doubles, and their own roundings are far within this margin. */
    const double units = error * (1 + 0x1p-16);
    if (!(units < 0x1p1000) || ilogb(units) + 2 > precision) {
        (is_probability ? arb_unit_interval : arb_zero_pm_inf)(ball);
        return;
    }
    mag_t relative, size;
    mag_init(relative);
    mag_init(size);
    mag_set_d(relative, 2 * units); /* exp(x) - 1 < 2x for x < 1 */
    mag_mul_2exp_si(relative, relative, -precision);
    arb_get_mag(size, ball);
    mag_addmul(arb_radref(ball), size, relative);
    mag_clear(relative);
    mag_clear(size);
}

void cp_matrix_get_ball(arb_t ball, const CpMatrix *matrix, guint row, guint column)
{
    if (cp_matrix_is_zero(matrix, row, column)) {
        arb_zero(ball);
    } else if (column < cp_matrix_n_outcomes(matrix) && cp_matrix_is_certain(matrix, row)) {
        arb_one(ball);
    } else {
        matrix->arith->ops->get_ball(matrix->arith, ball, cp_matrix_at(matrix, row, column));
        if (matrix->arith->kind == CP_ARITH_FLOAT)
            add_error(ball, column < cp_matrix_n_outcomes(matrix), matrix->error + matrix->defect,
                      matrix->arith->precision);
    }
}

void cp_matrix_narrow_value(CpValue *value, const CpMatrix *matrix, guint row, guint column, slong precision)
{
    if (value->is_exact)
        return;
    const gboolean is_rational = matrix->arith->kind == CP_ARITH_RATIONAL;
    const fmpq *exact = is_rational ? cp_rational_value(cp_matrix_at(matrix, row, column)) : NULL;
    if (exact != NULL) {
        cp_value_set_exact(value, exact, precision);
        return;
    }
    cp_auto_arb(ball);
    cp_matrix_get_ball(ball, matrix, row, column);
    if (mag_cmp(arb_radref(ball), arb_radref(value->ball)) < 0)
        cp_value_set_ball(value, ball);
}

static CpMatrix *new_like(const CpMatrix *matrix, CpArith *arith)
{
    return cp_matrix_new_tallying(arith, matrix->n_rows, cp_matrix_n_outcomes(matrix), matrix->n_sinks,
                                  matrix->tallies);
}

CpMatrix *cp_matrix_as_stored(const CpMatrix *floats, CpArith *arith)
{
    CpMatrix *result = new_like(floats, arith);
    result->error = floats->error;
    result->defect = floats->defect;
    if (arith->kind == CP_ARITH_FLOAT) {
        cp_window_add(arith, cp_matrix_window(result, 0, floats->n_rows, 0, floats->n_columns),
                      cp_matrix_window(floats, 0, floats->n_rows, 0, floats->n_columns));
        return result;
    }
    for (guint i = 0; i < floats->n_rows && cp_arith_spend(arith, 200.0 * floats->n_columns); i++) {
        for (guint j = 0; j < floats->n_columns; j++)
            if (!cp_matrix_is_zero(floats, i, j))
                floats->arith->ops->get_ball(floats->arith, cp_matrix_ball(result, i, j),
                                             cp_matrix_at(floats, i, j));
        cp_row_normalise(arith, cp_matrix_at(result, i, 0), cp_matrix_n_outcomes(result),
                         cp_tallies_count(&result->tallies));
    }
    return result;
}

void cp_matrix_widen(CpMatrix *balls, double error, slong precision)
{
    const guint n_outcomes = cp_matrix_n_outcomes(balls);
    for (guint i = 0; i < balls->n_rows; i++)
        for (guint j = cp_matrix_is_certain(balls, i) ? n_outcomes : 0; j < balls->n_columns; j++)
            if (!cp_matrix_is_zero(balls, i, j))
                add_error(cp_matrix_ball(balls, i, j), j < n_outcomes, error, precision);
}

CpMatrix *cp_matrix_to_balls(const CpMatrix *matrix, CpArith *balls)
{
    CpMatrix *result = new_like(matrix, balls);
    for (guint i = 0; i < matrix->n_rows && cp_arith_spend(balls, 200.0 * matrix->n_columns); i++)
        for (guint j = 0; j < matrix->n_columns; j++)
            cp_matrix_get_ball(cp_matrix_ball(result, i, j), matrix, i, j);
    return result;
}

/* Returns its error in the float's units. */
static double set_float(CpArith *arith, CpNumber *number, const arb_t ball)
{
    const slong accuracy = MIN(arb_rel_accuracy_bits(ball), arith->precision);
    if (accuracy < 2 || arith->precision - accuracy > 900) {
        cp_arith_fail(arith, CP_FAILURE_UNFIT);
        return 0;
    }
    cp_float_set(arith, number, arb_midref(ball));
    return ldexp(4, (int)(arith->precision - accuracy));
}

CpMatrix *cp_matrix_from_balls(const CpMatrix *matrix, CpArith *arith)
{
    CpMatrix *result = new_like(matrix, arith);
    for (guint i = 0; i < matrix->n_rows; i++)
        for (guint j = 0; j < matrix->n_columns; j++) {
            arb_srcptr ball = cp_matrix_ball(matrix, i, j);
            if (arb_is_zero(ball))
                continue;
            if (arith->kind == CP_ARITH_BALL) {
                arb_set(cp_matrix_ball(result, i, j), ball);
            } else if (arith->kind == CP_ARITH_FLOAT) {
                const double error = set_float(arith, cp_matrix_at(result, i, j), ball);
                result->defect = MAX(result->defect, error);
            } else {
                cp_number_set_one(arith, cp_matrix_at(result, i, j));
            }
        }
    result->error = 2.0 * matrix->n_rows * result->defect;
    return result;
}
