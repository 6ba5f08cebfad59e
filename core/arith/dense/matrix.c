#include "core/arith/dense/matrix.h"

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

CpMatrix *cp_matrix_new_tallying(CpArith *arith, guint n_rows, guint n_outcomes, guint n_sinks,
                                 CpTallies tallies)
{
    CpMatrix *matrix = cp_matrix_new(arith, n_rows, n_outcomes + cp_tallies_count(&tallies), n_sinks);
    matrix->tallies = tallies;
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

guint cp_matrix_series_length(const CpMatrix *matrix, guint row, CpTallySeries series)
{
    guint length = cp_series_length(&matrix->tallies, series);
    while (length > 0 && cp_matrix_is_zero(matrix, row, cp_matrix_tally(matrix, series, length - 1)))
        length--;
    return length;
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

void cp_window_add(CpArith *arith, CpWindow sum, CpWindow term)
{
    for (guint i = 0; i < sum.n_rows && cp_arith_spend(arith, 4.0 * sum.n_columns); i++)
        for (guint j = 0; j < sum.n_columns; j++) {
            const CpNumber *entry = cp_number_at(arith, term.first, i * term.stride + j);
            if (!arith->ops->is_zero(entry))
                arith->ops->add(arith, cp_number_at(arith, sum.first, i * sum.stride + j), entry);
        }
}

void cp_window_add_product(CpArith *arith, CpWindow sum, CpWindow left, CpWindow right)
{
    if (sum.n_rows > 0 && sum.n_columns > 0 && left.n_columns > 0 &&
        cp_arith_spend(arith, 10.0 * sum.n_rows * sum.n_columns))
        arith->ops->add_product(arith, sum, left, right);
}

static CpMatrix *copy_part(const CpMatrix *matrix, guint row, guint n_rows, guint column)
{
    const guint n_columns = matrix->n_columns - column;
    CpMatrix *part = cp_matrix_new(matrix->arith, n_rows, n_columns, matrix->n_sinks);
    cp_window_add(matrix->arith, cp_matrix_window(part, 0, n_rows, 0, n_columns),
                  cp_matrix_window(matrix, row, n_rows, column, n_columns));
    part->tallies = matrix->tallies;
    part->error = matrix->error;
    part->defect = matrix->defect;
    return part;
}

CpMatrix *cp_matrix_rows(const CpMatrix *matrix, guint first, guint count)
{
    return copy_part(matrix, first, count, 0);
}

CpMatrix *cp_matrix_retally(const CpMatrix *matrix, CpTallies tallies)
{
    const guint n_rows = matrix->n_rows, n_outcomes = cp_matrix_n_outcomes(matrix);
    CpMatrix *result = cp_matrix_new_tallying(matrix->arith, n_rows, n_outcomes, matrix->n_sinks, tallies);
    cp_window_add(matrix->arith, cp_matrix_window(result, 0, n_rows, 0, n_outcomes),
                  cp_matrix_window(matrix, 0, n_rows, 0, n_outcomes));
    result->error = matrix->error;
    result->defect = matrix->defect;
    return result;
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

gboolean cp_matrix_is_certain(const CpMatrix *matrix, guint row)
{
    guint first;
    return count_positive(matrix->arith, cp_matrix_at(matrix, row, 0), cp_matrix_n_outcomes(matrix),
                          &first) == 1;
}

static void settle_rows(CpMatrix *matrix)
{
    /* That would scale a float against the tallies beside it, and floats lose nothing by going without. */
    if (matrix->arith->kind == CP_ARITH_FLOAT && cp_tallies_count(&matrix->tallies) > 0)
        return;
    for (guint i = 0; i < matrix->n_rows && cp_arith_failure(matrix->arith) == CP_FAILURE_NONE; i++)
        settle_row(matrix->arith, cp_matrix_at(matrix, i, 0), cp_matrix_n_outcomes(matrix));
}

void cp_row_normalise(CpArith *arith, CpNumber *row, guint n_outcomes, guint n_tallies)
{
    guint first;
    if (count_positive(arith, row, n_outcomes, &first) > (n_tallies > 0 ? 0U : 1U))
        arith->ops->normalise(arith, row, n_outcomes, n_outcomes + n_tallies);
    settle_row(arith, row, n_outcomes);
}

static void follow(CpMatrix *result, const CpMatrix *matrix, const CpRoute *route)
{
    const CpMatrix *next = route->next;
    const guint n_rows = matrix->n_rows, width = cp_matrix_first_sink(next);
    const guint from[] = {0, route->split, width, next->n_columns};
    const guint to[] = {route->to[0], route->to[1], cp_matrix_first_sink(result)};
    for (guint part = 0; part < 3;) {
        /* Parts that land side by side make one product. */
        guint end = part + 1;
        while (end < 3 && to[end] == to[part] + from[end] - from[part])
            end++;
        const guint count = from[end] - from[part];
        cp_window_add_product(result->arith, cp_matrix_window(result, 0, n_rows, to[part], count),
                              cp_matrix_window(matrix, 0, n_rows, route->column, route->count),
                              cp_matrix_window(next, route->next_row, route->count, from[part], count));
        part = end;
    }
}

CpMatrix *cp_matrix_route(const CpMatrix *matrix, guint n_columns, const CpRoute *routes, guint n_routes)
{
    CpArith *arith = matrix->arith;
    const guint n_rows = matrix->n_rows, first_sink = cp_matrix_first_sink(matrix);
    const guint n_carried = matrix->n_columns - first_sink;
    CpMatrix *result =
        cp_matrix_new_tallying(arith, n_rows, n_columns + matrix->n_sinks, matrix->n_sinks, matrix->tallies);
    cp_window_add(arith, cp_matrix_window(result, 0, n_rows, n_columns, n_carried),
                  cp_matrix_window(matrix, 0, n_rows, first_sink, n_carried));
    double error = matrix->error, next_defect = 0;
    for (const CpRoute *route = routes; route < routes + n_routes; route++) {
        if (route->next == NULL) {
            cp_window_add(arith, cp_matrix_window(result, 0, n_rows, route->to[0], route->count),
                          cp_matrix_window(matrix, 0, n_rows, route->column, route->count));
            continue;
        }
        follow(result, matrix, route);
        error += route->next->error;
        next_defect = MAX(next_defect, route->next->defect);
    }
    settle_rows(result);

    /* An entry is rounded once for each route, and is made of rows that were not quite distributions. */
    const double scaling = n_routes + next_defect;
    result->error = error + 2.0 * n_rows * scaling;
    result->defect = matrix->defect + scaling;
    return result;
}

/* Removes the loop from a row to itself, in the columns after its own. */
typedef void (*PivotFunc)(CpMatrix *matrix, guint row);

static void divide_by_leaving(CpMatrix *matrix, guint row)
{
    CpArith *arith = matrix->arith;
    const guint n_tallies = cp_tallies_count(&matrix->tallies), n_outcomes = cp_matrix_n_outcomes(matrix);
    CpNumber *later = cp_matrix_at(matrix, row, row + 1);
    guint first;
    if (n_tallies > 0 && count_positive(arith, later, n_outcomes - row - 1, &first) == 0)
        cp_tallies_close(arith, &matrix->tallies, cp_matrix_at(matrix, row, n_outcomes));
    cp_row_normalise(arith, later, n_outcomes - row - 1, n_tallies);
}

static void divide_by_complement(CpMatrix *matrix, guint row)
{
    if (!cp_matrix_is_zero(matrix, row, row))
        matrix->arith->ops->repeat(matrix->arith, cp_matrix_at(matrix, row, row + 1),
                                   matrix->n_columns - row - 1, cp_matrix_at(matrix, row, row));
}

/* The elimination of Grassmann, Taksar and Heyman, by halves so that nearly all of it is matrix products.
 * Rows [first, first + count) have no mass left in earlier columns. Afterwards their later columns tell where
 * they lead, and their own are out of date. */
static void eliminate(CpMatrix *matrix, guint first, guint count, PivotFunc pivot)
{
    CpArith *arith = matrix->arith;
    const guint end = first + count, n_later = matrix->n_columns - end;
    if (count == 0 || cp_arith_failure(arith) != CP_FAILURE_NONE)
        return;
    if (count == 1) {
        pivot(matrix, first);
        return;
    }
    const guint n_upper = count / 2, middle = first + n_upper, n_lower = count - n_upper;
    eliminate(matrix, first, n_upper, pivot);
    cp_window_add_product(arith, cp_matrix_window(matrix, middle, n_lower, middle, n_lower + n_later),
                          cp_matrix_window(matrix, middle, n_lower, first, n_upper),
                          cp_matrix_window(matrix, first, n_upper, middle, n_lower + n_later));
    eliminate(matrix, middle, n_lower, pivot);
    cp_window_add_product(arith, cp_matrix_window(matrix, first, n_upper, end, n_later),
                          cp_matrix_window(matrix, first, n_upper, middle, n_lower),
                          cp_matrix_window(matrix, middle, n_lower, end, n_later));
}

static CpMatrix *solve(CpMatrix *matrix, PivotFunc pivot)
{
    eliminate(matrix, 0, matrix->n_rows, pivot);
    CpMatrix *result = copy_part(matrix, 0, matrix->n_rows, matrix->n_rows);
    cp_matrix_free(matrix);
    return result;
}

CpMatrix *cp_matrix_absorb(CpMatrix *matrix)
{
    const double n = matrix->n_rows;
    CpMatrix *result = solve(matrix, divide_by_leaving);
    settle_rows(result);
    /* By induction on the halves a and b: the defect is at most 2n - 1, so the two products add at most 8ab.
     * A loop that closes is divided by its time in place of its sum, and then its marks are added up. */
    result->error += 6 * n * n + (cp_tallies_count(&result->tallies) > 0 ? 4 * n : 0);
    result->defect = 2 * n;
    return result;
}

CpMatrix *cp_matrix_sum_powers(CpMatrix *matrix)
{
    return solve(matrix, divide_by_complement);
}
