#include "core/arith/sparse/coarse.h"

#include <math.h>
#include <string.h>

enum {
    MIXING_STEPS = 12
};

struct CpCoarse {
    const CpIteration *matrix;
    double *weights;  /* of each unknown: how often it is visited, compared with the others of its layer */
    double *factors;  /* L and U of the small system, which needs no pivoting */
    double *solution; /* by layer */
};

/* A few lazy steps forwards, which mix the states within a layer. */
static double *find_weights(const CpIteration *matrix)
{
    double *weights = g_new(double, matrix->size);
    g_autofree double *next = g_new(double, matrix->size);
    for (guint i = 0; i < matrix->size; i++)
        weights[i] = 1;
    for (guint step = 0; step < MIXING_STEPS; step++) {
        for (guint i = 0; i < matrix->size; i++)
            next[i] = weights[i] / 4;
        for (guint i = 0; i < matrix->size; i++)
            for (guint e = matrix->first_entry[i]; e < matrix->first_entry[i + 1]; e++)
                next[matrix->columns[e]] += 0.75 * weights[i] * matrix->entries[e];
        memcpy(weights, next, matrix->size * sizeof *next);
    }
    return weights;
}

static gboolean factorise(double *a, gsize n)
{
    for (gsize k = 0; k < n; k++) {
        if (!(a[k * n + k] > 0 && isfinite(a[k * n + k])))
            return FALSE;
        for (gsize i = k + 1; i < n; i++) {
            const double factor = a[i * n + k] /= a[k * n + k];
            for (gsize j = k + 1; factor != 0 && j < n; j++)
                a[i * n + j] -= factor * a[k * n + j];
        }
    }
    return TRUE;
}

CpCoarse *cp_coarse_new(const CpIteration *matrix)
{
    const gsize n = matrix->n_layers;
    if (n == 0)
        return NULL;
    g_autoptr(CpCoarse) coarse = g_new(CpCoarse, 1);
    *coarse = (CpCoarse){matrix, find_weights(matrix), g_new0(double, n *n), g_new(double, n)};
    for (guint i = 0; i < matrix->size; i++) {
        double *row = coarse->factors + matrix->layers[i] * n;
        row[matrix->layers[i]] += coarse->weights[i];
        for (guint e = matrix->first_entry[i]; e < matrix->first_entry[i + 1]; e++)
            row[matrix->layers[matrix->columns[e]]] -= coarse->weights[i] * matrix->entries[e];
    }
    for (gsize k = 0; k < n; k++)
        if (coarse->factors[k * n + k] == 0) /* an empty layer */
            coarse->factors[k * n + k] = 1;
    return factorise(coarse->factors, n) ? g_steal_pointer(&coarse) : NULL;
}

void cp_coarse_free(CpCoarse *coarse)
{
    g_free(coarse->weights);
    g_free(coarse->factors);
    g_free(coarse->solution);
    g_free(coarse);
}

const double *cp_coarse_solve(CpCoarse *coarse, double *rest, const double *v)
{
    const CpIteration *matrix = coarse->matrix;
    const gsize n = matrix->n_layers;
    const double *a = coarse->factors;
    double *y = memset(coarse->solution, 0, n * sizeof *y);
    for (guint i = 0; i < matrix->size; i++)
        y[matrix->layers[i]] += coarse->weights[i] * v[i];
    for (gsize i = 0; i < n; i++)
        for (gsize j = 0; j < i; j++)
            y[i] -= a[i * n + j] * y[j];
    for (gsize i = n; i-- > 0;) {
        for (gsize j = i + 1; j < n; j++)
            y[i] -= a[i * n + j] * y[j];
        y[i] /= a[i * n + i];
    }
    for (guint i = 0; i < matrix->size; i++) {
        double sum = v[i] - y[matrix->layers[i]];
        for (guint e = matrix->first_entry[i]; e < matrix->first_entry[i + 1]; e++)
            sum += matrix->entries[e] * y[matrix->layers[matrix->columns[e]]];
        rest[i] = sum;
    }
    return y;
}
