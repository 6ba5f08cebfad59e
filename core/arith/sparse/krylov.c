#include "core/arith/sparse/krylov.h"

#include <math.h>
#include <string.h>

#include "core/arith/sparse/coarse.h"

enum {
    MAX_ITERATIONS = 3000,
    MAX_LAYERED_ITERATIONS = 150, /* after which the layers are taken to mislead */
    RESTART_PERIOD = 500
};

static double row_sum(const CpIteration *matrix, guint from, guint end, const double *x)
{
    double sum = 0;
    for (guint e = from; e < end; e++)
        sum += matrix->entries[e] * x[matrix->columns[e]];
    return sum;
}

void cp_iteration_sweep(double *x, const CpIteration *matrix, const double *b)
{
    for (guint step = 0; step < 2 * matrix->size; step++) {
        const guint i = step < matrix->size ? step : 2 * matrix->size - 1 - step;
        x[i] = b[i] + row_sum(matrix, matrix->first_entry[i], matrix->first_entry[i + 1], x);
    }
}

/* y is the two sweeps from zero on the right side v, and image = (I - A) y. */
static void sweep_from_zero(double *y, double *image, const CpIteration *matrix, const double *v)
{
    for (guint i = 0; i < matrix->size; i++)
        y[i] = v[i] + row_sum(matrix, matrix->first_entry[i], matrix->first_later[i], y);
    for (guint i = matrix->size; i-- > 0;) {
        image[i] = y[i];
        y[i] += row_sum(matrix, matrix->first_later[i], matrix->first_entry[i + 1], y);
    }
    for (guint i = 0; i < matrix->size; i++)
        image[i] -= row_sum(matrix, matrix->first_entry[i], matrix->first_later[i], y);
}

static void precondition(double *y, double *image, const CpIteration *matrix, CpCoarse *coarse, double *rest,
                         const double *v)
{
    if (coarse == NULL) {
        sweep_from_zero(y, image, matrix, v);
        return;
    }
    const double *by_layer = cp_coarse_solve(coarse, rest, v);
    sweep_from_zero(y, image, matrix, rest);
    for (guint i = 0; i < matrix->size; i++) {
        y[i] += by_layer[matrix->layers[i]];
        image[i] += v[i] - rest[i];
    }
}

static double dot(const double *a, const double *b, guint size)
{
    double sum = 0;
    for (guint i = 0; i < size; i++)
        sum += a[i] * b[i];
    return sum;
}

static void advance(double *x, double *residual, double step, const double *y, const double *image,
                    guint size)
{
    for (guint i = 0; i < size; i++) {
        x[i] += step * y[i];
        residual[i] -= step * image[i];
    }
}

static gboolean solve(double *x, const CpIteration *matrix, CpCoarse *coarse, const double *b,
                      double tolerance, CpArith *arith)
{
    const gsize n = matrix->size;
    g_autofree double *room = g_new0(double, 7 * n + 1);
    double *residual = room, *shadow = room + n, *direction = room + 2 * n, *v = room + 3 * n,
           *y = room + 4 * n, *t = room + 5 * n, *rest = room + 6 * n;
    memset(x, 0, n * sizeof *x);
    memcpy(residual, b, n * sizeof *b);
    const double goal = tolerance * tolerance * dot(b, b, n);
    double rho = 0, alpha = 0, omega = 0;
    for (guint iteration = 0; iteration < (coarse != NULL ? MAX_LAYERED_ITERATIONS : MAX_ITERATIONS) &&
                              cp_arith_spend(arith, 50.0 * n);
         iteration++) {
        const double size = dot(residual, residual, n);
        if (size <= goal || !isfinite(size))
            return size <= goal;
        double beta = dot(shadow, residual, n) / rho * (alpha / omega);
        if (iteration % RESTART_PERIOD == 0 || !isnormal(beta)) {
            memcpy(shadow, residual, n * sizeof *shadow);
            beta = 0;
        }
        rho = dot(shadow, residual, n);
        for (gsize i = 0; i < n; i++)
            direction[i] = residual[i] + beta * (direction[i] - omega * v[i]);
        precondition(y, v, matrix, coarse, rest, direction);
        alpha = rho / dot(shadow, v, n);
        advance(x, residual, alpha, y, v, n);
        precondition(y, t, matrix, coarse, rest, residual);
        const double length = dot(t, t, n);
        omega = length > 0 ? dot(t, residual, n) / length : 0;
        advance(x, residual, omega, y, t, n);
    }
    return FALSE;
}

gboolean cp_iteration_solve(double *x, const CpIteration *matrix, const double *b, double tolerance,
                            CpArith *arith)
{
    g_autoptr(CpCoarse) coarse = cp_coarse_new(matrix);
    return (coarse != NULL && solve(x, matrix, coarse, b, tolerance, arith)) ||
           solve(x, matrix, NULL, b, tolerance, arith);
}
