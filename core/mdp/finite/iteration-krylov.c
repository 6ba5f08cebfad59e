/* Policy iteration in doubles, by a Krylov method: for equations that elimination would fill in. */
#include "core/mdp/number-fast.h"

#include "core/arith/sparse/krylov.h"
#include "core/mdp/finite/rounded-body.h"

/* The method is accurate only against the largest values, so each pass mends the rows that still err by more
 * than this share of their own terms. */
#define ROW_TOLERANCE 0x1p-42
#define PASS_TOLERANCE 1e-13
enum {
    MAX_PASSES = 12,
    VISITING_STEPS = 200,
};

struct Factors {
    CpIteration matrix;
    guint *first_entry, *first_later, *columns;
    double *entries, *outflows;
};

static void factors_free(Factors *factors)
{
    g_free(factors->first_entry);
    g_free(factors->first_later);
    g_free(factors->columns);
    g_free(factors->entries);
    g_free(factors->outflows);
    g_free(factors);
}

static Factors *factors_new(Iterator *self)
{
    const CpBellman *bellman = self->bellman;
    const guint n = bellman->n_rows;
    Factors *factors = g_new(Factors, 1);
    *factors = (Factors){.first_entry = g_new0(guint, n + 1),
                         .first_later = g_new(guint, n),
                         .columns = g_new(guint, bellman->n_entries + 1),
                         .entries = g_new(double, bellman->n_entries + 1),
                         .outflows = g_new(double, n)};
    for (guint row = 0, count = 0; row < n; row++) {
        factors->outflows[row] = self->outflows[self->policy[row]] + (row == self->anchor);
        for (int later = 0; later < 2; later++) {
            factors->first_later[row] = count;
            cp_for_owned (entry, bellman->first_entry, self->policy[row]) {
                if (bellman->columns[entry] == self->anchor || (bellman->columns[entry] > row) != later)
                    continue;
                factors->columns[count] = bellman->columns[entry];
                factors->entries[count++] = self->weights[entry] / factors->outflows[row];
            }
        }
        factors->first_entry[row + 1] = count;
    }
    factors->matrix = (CpIteration){n, factors->first_entry, factors->first_later, factors->columns,
                                    .entries = factors->entries};
    return factors;
}

/* Leaves the errors that matter, scaled to about 1. Returns the scale, which is 0 if none does, and sets by
 * how much they must shrink. */
static double find_errors(double *errors, double *shrink, const CpIteration *matrix, const double *x,
                          const double *b)
{
    double largest = 0, finest = INFINITY;
    for (guint row = 0; row < matrix->size; row++) {
        double error = b[row] - x[row], size = fabs(b[row]) + fabs(x[row]);
        cp_for_owned (entry, matrix->first_entry, row) {
            error += matrix->entries[entry] * x[matrix->columns[entry]];
            size += matrix->entries[entry] * fabs(x[matrix->columns[entry]]);
        }
        errors[row] = fabs(error) <= ROW_TOLERANCE * size ? 0 : error;
        if (errors[row] != 0) {
            largest = MAX(largest, fabs(error));
            finest = MIN(finest, ROW_TOLERANCE * size);
        }
    }
    for (guint row = 0; largest > 0 && row < matrix->size; row++)
        errors[row] /= largest;
    *shrink = MAX(PASS_TOLERANCE, finest / largest / 16);
    return largest;
}

static gboolean substitute(Iterator *self, Num *x)
{
    const CpIteration *matrix = &self->factors->matrix;
    const guint n = matrix->size;
    g_autofree double *room = g_new0(double, 3 * (gsize)n);
    double *b = room, *errors = room + n, *step = room + 2 * (gsize)n;
    for (guint row = 0; row < n; row++) {
        b[row] = x[row] / self->factors->outflows[row];
        x[row] = 0;
    }
    CpArith work = cp_arith_boolean(self->control);
    for (guint pass = 0; pass < MAX_PASSES; pass++) {
        double shrink = 0;
        const double scale = find_errors(errors, &shrink, matrix, x, b);
        if (scale == 0)
            return TRUE;
        if (!isfinite(scale) || !cp_iteration_solve(step, matrix, errors, shrink, &work))
            break;
        for (guint row = 0; row < n; row++)
            x[row] += scale * step[row];
        cp_iteration_sweep(x, matrix, b);
    }
    return fail(self, cp_control_stopped(self->control) ? CP_ITERATION_STOPPED : CP_ITERATION_IMPRECISE);
}

/* Roughly: where plays from everywhere are after some steps, half of which stay put. */
static void count_visits(Iterator *self, Num *x)
{
    const CpBellman *bellman = self->bellman;
    g_autofree double *next = g_new(double, bellman->n_rows);
    g_autofree guint8 *is_recurrent = cp_unichain_reached(bellman, self->policy, self->anchor);
    for (guint row = 0; row < bellman->n_rows; row++)
        x[row] = is_recurrent[row];
    for (guint step = 0; step < VISITING_STEPS; step++) {
        for (guint row = 0; row < bellman->n_rows; row++)
            next[row] = x[row] * (1 - self->outflows[self->policy[row]] / 2);
        for (guint row = 0; row < bellman->n_rows; row++)
            cp_for_owned (entry, bellman->first_entry, self->policy[row])
                next[bellman->columns[entry]] += x[row] * self->weights[entry] / 2;
        memcpy(x, next, sizeof(double) * bellman->n_rows);
    }
}

const CpIteratorKind cp_iterator_krylov = {create, destroy, measure, optimise, overshoot, average};
