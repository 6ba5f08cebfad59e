#include "core/chain/blocks/factors.h"

#include <math.h>

/* Columns are of one class if the same rows reach them. That keeps apart the residues of a periodic walk and
 * the components of a reducible one. */
typedef struct {
    guint *class_of;  /* by column; CP_NO_INDEX where no row reaches it */
    guint *first_row; /* by class */
    guint count;
} Classes;

static void find_classes(Classes *classes, const CpWalk *walk, const CpMatrix *jump,
                         CpJumpDirection direction)
{
    g_autoptr(GHashTable) class_of_rows =
        g_hash_table_new_full(g_bytes_hash, g_bytes_equal, (GDestroyNotify)g_bytes_unref, NULL);
    const guint first = cp_walk_column(walk, direction);
    for (guint j = first; j < first + walk->count[direction]; j++) {
        guint8 *reaches = g_new(guint8, jump->n_rows);
        guint first_row = CP_NO_INDEX;
        for (guint i = jump->n_rows; i-- > 0;) {
            reaches[i] = !cp_matrix_is_zero(jump, i, j);
            first_row = reaches[i] ? i : first_row;
        }
        g_autoptr(GBytes) rows = g_bytes_new_take(reaches, jump->n_rows);
        gpointer group = GUINT_TO_POINTER(first_row == CP_NO_INDEX ? CP_NO_INDEX : classes->count);
        if (first_row != CP_NO_INDEX && !g_hash_table_lookup_extended(class_of_rows, rows, NULL, &group)) {
            classes->first_row[classes->count] = first_row;
            group = GUINT_TO_POINTER(classes->count++);
            g_hash_table_insert(class_of_rows, g_steal_pointer(&rows), group);
        }
        classes->class_of[j] = GPOINTER_TO_UINT(group);
    }
}

static void fill(CpFactors *factors, const CpWalk *walk, const CpMatrix *jump, const Classes *classes)
{
    CpArith *arith = jump->arith;
    const guint width = cp_walk_width(walk), n_carried = jump->n_columns - width;
    CpMatrix *leave = cp_matrix_new_tallying(arith, jump->n_rows, classes->count + jump->n_sinks,
                                             jump->n_sinks, jump->tallies);
    CpMatrix *land =
        cp_matrix_new_tallying(arith, classes->count, width + jump->n_sinks, jump->n_sinks, jump->tallies);
    cp_window_add(arith, cp_matrix_window(leave, 0, jump->n_rows, classes->count, n_carried),
                  cp_matrix_window(jump, 0, jump->n_rows, width, n_carried));
    for (guint i = 0; i < jump->n_rows; i++)
        for (guint j = 0; j < width; j++) {
            const guint group = classes->class_of[j];
            if (group == CP_NO_INDEX)
                continue;
            cp_matrix_add(leave, i, group, jump, i, j);
            if (i == classes->first_row[group])
                cp_matrix_add(land, group, j, jump, i, j);
        }
    for (guint group = 0; group < classes->count; group++)
        cp_row_normalise(arith, cp_matrix_at(land, group, 0), cp_matrix_n_outcomes(land), 0);
    /* The factors are taken to be what they hold, so `land` has no error of its own. */
    land->error = 0;
    land->defect = width + 2;
    leave->error = jump->error;
    leave->defect = jump->defect + width;
    factors->leave = leave;
    factors->land = land;
}

/* An upper bound on |log(a / b)| in the floats' units, for entries that are not zero. */
static double distance_of(const CpArith *arith, const CpNumber *a, const CpNumber *b)
{
    cp_auto_arb(first);
    cp_auto_arb(second);
    cp_auto_arb(ratio);
    arith->ops->get_ball(arith, first, a);
    arith->ops->get_ball(arith, second, b);
    arb_sub(ratio, first, second, 30);
    arb_div(ratio, ratio, arb_lt(first, second) ? first : second, 30);
    arb_mul_2exp_si(ratio, ratio, arith->precision);
    mag_t bound;
    mag_init(bound);
    arb_get_mag(bound, ratio);
    const double distance = mag_get_d(bound);
    mag_clear(bound);
    return distance;
}

/* Stops at the first entry past the tolerance, and begins with the row that is least like the first. */
static double measure(const CpWalk *walk, const CpMatrix *jump, const CpFactors *factors, double tolerance)
{
    double farthest = 0;
    for (guint i = jump->n_rows; i-- > 0 && cp_arith_spend(jump->arith, 300.0 * jump->n_columns);) {

        g_autoptr(CpMatrix) product = cp_matrix_new(jump->arith, 1, cp_walk_width(walk), 0);
        cp_window_add_product(
            jump->arith, cp_matrix_window(product, 0, 1, 0, product->n_columns),
            cp_matrix_window(factors->leave, i, 1, 0, factors->small.n_level),
            cp_matrix_window(factors->land, 0, factors->small.n_level, 0, product->n_columns));
        for (guint j = 0; j < product->n_columns; j++) {
            if (!cp_matrix_is_zero(jump, i, j))
                farthest = MAX(farthest, distance_of(jump->arith, cp_matrix_at(product, 0, j),
                                                     cp_matrix_at(jump, i, j)));
            if (farthest > tolerance)
                return farthest;
        }
    }
    return cp_arith_failure(jump->arith) == CP_FAILURE_NONE ? farthest : INFINITY;
}

CpFactors *cp_factors_new(double *distance, const CpWalk *walk, const CpMatrix *jump, guint max_classes,
                          double tolerance)
{
    const guint width = cp_walk_width(walk);
    g_autofree guint *room = g_new0(guint, 2 * width + 1);
    Classes classes = {room, room + width, 0};
    find_classes(&classes, walk, jump, CP_JUMP_DOWN);
    const guint n_down = classes.count;
    find_classes(&classes, walk, jump, CP_JUMP_UP);
    *distance = INFINITY;
    if (classes.count == 0 || classes.count > max_classes)
        return NULL;
    CpFactors *factors = g_new(CpFactors, 1);
    factors->small = (CpWalk){.process = walk->process,
                              .n_phases = classes.count,
                              .n_level = classes.count,
                              .first = {0, n_down},
                              .count = {n_down, classes.count - n_down}};
    fill(factors, walk, jump, &classes);
    *distance = measure(walk, jump, factors, tolerance);
    if (*distance > tolerance) {
        cp_factors_free(factors);
        return NULL;
    }
    /* The product that was measured was rounded once, and made of rows that were not quite distributions. */
    factors->leave->error += 2.0 * jump->n_rows * (*distance + 1 + factors->land->defect);
    return factors;
}

void cp_factors_free(CpFactors *factors)
{
    if (factors == NULL)
        return;
    cp_matrix_free(factors->leave);
    cp_matrix_free(factors->land);
    g_free(factors);
}
