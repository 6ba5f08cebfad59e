/* plain-ladder PHASES: the baseline. Sixty rungs of the ladder on dense matrices and one thread, in Arb at
 * 256 bits and then in doubles on OpenBLAS, which certify nothing. Prints the two times in seconds. */
#include <dlfcn.h>
#include <stdio.h>
#include <stdlib.h>

#include "core/base/numbers.h"

enum {
    RUNGS = 60,
    PRECISION = 256
};

/* (D | U) of a fair walk. */
static double *random_step(slong n)
{
    g_autoptr(GRand) rand = g_rand_new_with_seed(1);
    double *step = g_new0(double, 2 * n * n);
    for (slong half = 0; half < 2 * n; half++)
        for (int grain = 0; grain < 512; grain++)
            step[half * n + g_rand_int_range(rand, 0, (gint32)n)] += 1.0 / 1024;
    return step;
}

static void climb_in_balls(const double *first_step, slong n)
{
    arb_mat_t step, squares, loop, product, down, up, down_square, up_square;
    arb_mat_init(step, n, 2 * n);
    arb_mat_init(squares, n, 2 * n);
    arb_mat_init(loop, n, n);
    arb_mat_init(product, n, n);
    for (slong i = 0; i < 2 * n * n; i++)
        arb_set_d(arb_mat_entry(step, i / (2 * n), i % (2 * n)), first_step[i]);
    for (int rung = 0; rung < RUNGS; rung++) {
        arb_mat_window_init(down, step, 0, 0, n, n);
        arb_mat_window_init(up, step, 0, n, n, 2 * n);
        arb_mat_window_init(down_square, squares, 0, 0, n, n);
        arb_mat_window_init(up_square, squares, 0, n, n, 2 * n);
        arb_mat_one(loop);
        arb_mat_mul(product, up, down, PRECISION);
        arb_mat_sub(loop, loop, product, PRECISION);
        arb_mat_mul(product, down, up, PRECISION);
        arb_mat_sub(loop, loop, product, PRECISION);
        arb_mat_mul(down_square, down, down, PRECISION);
        arb_mat_mul(up_square, up, up, PRECISION);
        arb_mat_window_clear(down);
        arb_mat_window_clear(up);
        arb_mat_window_clear(down_square);
        arb_mat_window_clear(up_square);
        if (!arb_mat_solve(step, loop, squares, PRECISION))
            g_error("the ladder ran out of precision at rung %d", rung);
    }
    arb_mat_clear(step);
    arb_mat_clear(squares);
    arb_mat_clear(loop);
    arb_mat_clear(product);
}

/* The Fortran interface of OpenBLAS, which is loaded here so that only the benchmarks need it. */
typedef struct {
    void (*multiply)(const char *, const char *, const int *, const int *, const int *, const double *,
                     const double *, const int *, const double *, const int *, const double *, double *,
                     const int *);
    void (*solve)(const int *, const int *, double *, const int *, int *, double *, const int *, int *);
} Blas;

static Blas load_blas(void)
{
    g_setenv("OPENBLAS_NUM_THREADS", "1", TRUE);
    void *library = dlopen("libopenblas.so.0", RTLD_NOW);
    if (library == NULL)
        g_error("%s", dlerror());
    return (Blas){dlsym(library, "dgemm_"), dlsym(library, "dgesv_")};
}

/* sum = factor * a * b + kept * sum, by columns. */
static void multiply(const Blas *blas, double *sum, double kept, double factor, const double *a,
                     const double *b, int n)
{
    blas->multiply("N", "N", &n, &n, &n, &factor, a, &n, b, &n, &kept, sum, &n);
}

static void climb_in_doubles(const Blas *blas, const double *first_step, int n)
{
    const gsize size = (gsize)n * n;
    g_autofree double *room = g_new(double, 5 * size);
    g_autofree int *pivots = g_new(int, n);
    double *down = room, *up = room + size, *squares = room + 2 * size, *loop = room + 4 * size;
    for (gsize i = 0; i < 2 * size; i++)
        room[i % (2 * (gsize)n) * n + i / (2 * (gsize)n)] = first_step[i];
    for (int rung = 0, columns = 2 * n, status; rung < RUNGS; rung++) {
        for (gsize i = 0; i < size; i++)
            loop[i] = i % (n + 1) == 0;
        multiply(blas, loop, 1, -1, up, down, n);
        multiply(blas, loop, 1, -1, down, up, n);
        multiply(blas, squares, 0, 1, down, down, n);
        multiply(blas, squares + size, 0, 1, up, up, n);
        blas->solve(&n, &columns, loop, &n, pivots, squares, &n, &status);
        /* Each rung would multiply the error of a row's sum by 4, and soon leave no number at all. */
        for (int i = 0; i < n; i++) {
            double sum = 0;
            for (gsize j = i; j < 2 * size; j += n)
                sum += squares[j];
            for (gsize j = i; j < 2 * size; j += n)
                room[j] = squares[j] / sum;
        }
    }
}

int main(int argc, char **argv)
{
    const slong n = argc == 2 ? strtol(argv[1], NULL, 10) : 0;
    if (n < 1) {
        fputs("usage: plain-ladder PHASES\n", stderr);
        return 2;
    }
    g_autofree double *step = random_step(n);
    const Blas blas = load_blas();
    g_autoptr(GTimer) timer = g_timer_new();
    climb_in_balls(step, n);
    const double in_balls = g_timer_elapsed(timer, NULL);
    climb_in_doubles(&blas, step, (int)n);
    printf("%g %g\n", in_balls, g_timer_elapsed(timer, NULL) - in_balls);
    return 0;
}
