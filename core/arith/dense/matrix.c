#include "core/arith/dense/matrix.h"

#include <math.h>

CpMatrix *cp_matrix_new(CpArith *arith, guint n_rows, guint n_columns, guint n_sinks)
{
    const gboolean is_whole = cp_arith_has_room(arith, (double)n_rows * n_columns);
    CpMatrix *matrix = g_new(CpMatrix, 1);
    *matrix = (CpMatrix){.arith = arith,
                         .n_rows = n_rows,
                         .n_columns = n_columns,
                         .n_sinks = n_sinks,
                         .numbers = cp_numbers_new(arith, (gsize)(is_whole ? n_rows : 1) * n_columns),
                         .stride = is_whole ? n_columns : 0,
                         .error = 2.0 * n_rows,
                         .defect = 1};
    cp_arith_spend(arith, 100 + 5.0 * n_rows * n_columns);
    return matrix;
}

void cp_matrix_free(CpMatrix *matrix)
{
    if (matrix == NULL)
        return;
    const gsize n_stored_rows = matrix->stride > 0 ? matrix->n_rows : 1;
    cp_numbers_free(matrix->arith, matrix->numbers, n_stored_rows * matrix->n_columns);
    g_free(matrix);
}

void cp_matrix_replace(CpMatrix **matrix, CpMatrix *other)
{
    cp_matrix_free(*matrix);
    *matrix = other;
}

void cp_matrix_set(CpMatrix *matrix, guint row, guint column, const fmpq_t probability)
{
    matrix->arith->ops->set_fraction(matrix->arith, cp_matrix_at(matrix, row, column), probability);
}

void cp_matrix_add(CpMatrix *matrix, guint row, guint column, const CpMatrix *other, guint other_row,
                   guint other_column)
{
    matrix->arith->ops->add(matrix->arith, cp_matrix_at(matrix, row, column),
                            cp_matrix_at(other, other_row, other_column));
}

static CpWindow window(const CpMatrix *matrix, guint row, guint n_rows, guint column, guint n_columns)
{
    return (CpWindow){cp_matrix_at(matrix, row, column), n_rows, n_columns, matrix->stride};
}

static void add_window(CpArith *arith, CpWindow sum, CpWindow term)
{
    for (guint i = 0; i < sum.n_rows && cp_arith_spend(arith, 4.0 * sum.n_columns); i++)
        for (guint j = 0; j < sum.n_columns; j++) {
            const CpNumber *entry = cp_number_at(arith, term.first, i * term.stride + j);
            if (!arith->ops->is_zero(entry))
                arith->ops->add(arith, cp_number_at(arith, sum.first, i * sum.stride + j), entry);
        }
}

static void add_product(CpArith *arith, CpWindow sum, CpWindow left, CpWindow right)
{
    if (sum.n_rows > 0 && sum.n_columns > 0 && left.n_columns > 0 &&
        cp_arith_spend(arith, 10.0 * sum.n_rows * sum.n_columns))
        arith->ops->add_product(arith, sum, left, right);
}

static CpMatrix *copy_part(const CpMatrix *matrix, guint row, guint n_rows, guint column)
{
    const guint n_columns = matrix->n_columns - column;
    CpMatrix *part = cp_matrix_new(matrix->arith, n_rows, n_columns, matrix->n_sinks);
    add_window(matrix->arith, window(part, 0, n_rows, 0, n_columns),
               window(matrix, row, n_rows, column, n_columns));
    part->error = matrix->error;
    part->defect = matrix->defect;
    return part;
}

CpMatrix *cp_matrix_rows(const CpMatrix *matrix, guint first, guint count)
{
    return copy_part(matrix, first, count, 0);
}

/* How many of the numbers are positive, counting no further than 2, and the place of the first. */
static guint count_positive(const CpArith *arith, const CpNumber *row, guint count, guint *first)
{
    guint found = 0;
    for (guint j = 0; j < count && found < 2; j++)
        if (!arith->ops->is_zero(cp_number_at(arith, row, j)) && found++ == 0)
            *first = j;
    return found;
}

/* An outcome that has no rival is certain, however badly its weight is known. */
static gboolean settle_row(CpArith *arith, CpNumber *row, guint count)
{
    guint only = count - 1;
    if (count_positive(arith, row, count, &only) > 1)
        return FALSE;
    cp_number_set_one(arith, cp_number_at(arith, row, only));
    return TRUE;
}

void cp_row_normalise(CpArith *arith, CpNumber *row, guint count, guint n_tallies)
{
    guint first;
    if (n_tallies > 0 ? count_positive(arith, row, count, &first) > 0 : !settle_row(arith, row, count))
        arith->ops->normalise(arith, row, count, count + n_tallies);
}

static void follow(CpMatrix *result, const CpMatrix *matrix, const CpRoute *route)
{
    const CpMatrix *next = route->next;
    const guint n_rows = matrix->n_rows, n_sinks = matrix->n_sinks, width = next->n_columns - n_sinks;
    const guint from[] = {0, route->split, width, next->n_columns};
    const guint to[] = {route->to[0], route->to[1], result->n_columns - n_sinks};
    for (guint part = 0; part < 3;) {
        /* Parts that land side by side make one product. */
        guint end = part + 1;
        while (end < 3 && to[end] == to[part] + from[end] - from[part])
            end++;
        const guint count = from[end] - from[part];
        add_product(result->arith, window(result, 0, n_rows, to[part], count),
                    window(matrix, 0, n_rows, route->column, route->count),
                    window(next, route->next_row, route->count, from[part], count));
        part = end;
    }
}

CpMatrix *cp_matrix_route(const CpMatrix *matrix, guint n_columns, const CpRoute *routes, guint n_routes)
{
    CpArith *arith = matrix->arith;
    const guint n_rows = matrix->n_rows, n_sinks = matrix->n_sinks;
    CpMatrix *result = cp_matrix_new(arith, n_rows, n_columns + n_sinks, n_sinks);
    add_window(arith, window(result, 0, n_rows, n_columns, n_sinks),
               window(matrix, 0, n_rows, matrix->n_columns - n_sinks, n_sinks));
    double error = matrix->error, next_defect = 0;
    for (const CpRoute *route = routes; route < routes + n_routes; route++) {
        if (route->next == NULL) {
            add_window(arith, window(result, 0, n_rows, route->to[0], route->count),
                       window(matrix, 0, n_rows, route->column, route->count));
            continue;
        }
        follow(result, matrix, route);
        error += route->next->error;
        next_defect = MAX(next_defect, route->next->defect);
    }
    for (guint i = 0; i < n_rows && cp_arith_failure(arith) == CP_FAILURE_NONE; i++)
        settle_row(arith, cp_matrix_at(result, i, 0), result->n_columns);

    /* An entry is rounded once for each route, and is made of rows that were not quite distributions. */
    const double scaling = n_routes + next_defect;
    result->error = error + 2.0 * n_rows * scaling;
    result->defect = matrix->defect + scaling;
    return result;
}

/* The elimination of Grassmann, Taksar and Heyman, by halves so that nearly all of it is matrix products.
 * Rows [first, first + count) have no mass left in earlier columns. Afterwards their later columns tell where
 * they lead, and their own are out of date. */
static void eliminate(CpMatrix *matrix, guint first, guint count, guint n_tallies)
{
    CpArith *arith = matrix->arith;
    const guint end = first + count, n_later = matrix->n_columns - end;
    if (count == 0 || cp_arith_failure(arith) != CP_FAILURE_NONE)
        return;
    if (count == 1) {
        cp_row_normalise(arith, cp_matrix_at(matrix, first, end), n_later - n_tallies, n_tallies);
        return;
    }
    const guint n_upper = count / 2, middle = first + n_upper, n_lower = count - n_upper;
    eliminate(matrix, first, n_upper, n_tallies);
    add_product(arith, window(matrix, middle, n_lower, middle, n_lower + n_later),
                window(matrix, middle, n_lower, first, n_upper),
                window(matrix, first, n_upper, middle, n_lower + n_later));
    eliminate(matrix, middle, n_lower, n_tallies);
    add_product(arith, window(matrix, first, n_upper, end, n_later),
                window(matrix, first, n_upper, middle, n_lower),
                window(matrix, middle, n_lower, end, n_later));
}

CpMatrix *cp_matrix_absorb_tallying(CpMatrix *matrix, guint n_tallies)
{
    const guint n = matrix->n_rows;
    eliminate(matrix, 0, n, n_tallies);
    CpMatrix *result = copy_part(matrix, 0, n, n);
    for (guint i = 0; n_tallies == 0 && i < n; i++)
        settle_row(result->arith, cp_matrix_at(result, i, 0), result->n_columns);
    /* By induction on the halves a and b: the defect is at most 2n - 1, so the two products add at most 8ab.
     */
    result->error += 6.0 * n * n;
    result->defect = 2.0 * n;
    cp_matrix_free(matrix);
    return result;
}

CpMatrix *cp_matrix_absorb(CpMatrix *matrix)
{
    return cp_matrix_absorb_tallying(matrix, 0);
}

static gboolean is_certain(const CpMatrix *matrix, guint row)
{
    guint first;
    return count_positive(matrix->arith, cp_matrix_at(matrix, row, 0), matrix->n_columns, &first) == 1;
}

static void add_float_error(arb_t ball, const CpMatrix *matrix)
{
    /* The counts are doubles, and their own roundings are far within this margin. */
    const double units = (matrix->error + matrix->defect) * (1 + 0x1p-16);
    if (!(units < 0x1p1000) || ilogb(units) + 2 > matrix->arith->precision) {
        arb_unit_interval(ball);
        return;
    }
    mag_t relative, size;
    mag_init(relative);
    mag_init(size);
    mag_set_d(relative, 2 * units); /* exp(x) - 1 < 2x for x < 1 */
    mag_mul_2exp_si(relative, relative, -matrix->arith->precision);
    arb_get_mag(size, ball);
    mag_mul(arb_radref(ball), size, relative);
    mag_clear(relative);
    mag_clear(size);
}

void cp_matrix_get_ball(arb_t ball, const CpMatrix *matrix, guint row, guint column)
{
    if (cp_matrix_is_zero(matrix, row, column)) {
        arb_zero(ball);
    } else if (is_certain(matrix, row)) {
        arb_one(ball);
    } else {
        matrix->arith->ops->get_ball(matrix->arith, ball, cp_matrix_at(matrix, row, column));
        if (matrix->arith->kind == CP_ARITH_FLOAT)
            add_float_error(ball, matrix);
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

CpMatrix *cp_matrix_to_balls(const CpMatrix *matrix, CpArith *balls)
{
    CpMatrix *result = cp_matrix_new(balls, matrix->n_rows, matrix->n_columns, matrix->n_sinks);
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
    CpMatrix *result = cp_matrix_new(arith, matrix->n_rows, matrix->n_columns, matrix->n_sinks);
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
