/* plain-ladder PHASES: the baseline. Sixty rungs of the ladder on dense matrices and one thread, in Arb at
 * 256 bits and then in doubles, which certify nothing. Prints the two times in seconds. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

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

static void add_multiple(double *restrict sum, double factor, const double *restrict term, slong count)
{
    for (slong j = 0; j < count; j++)
        sum[j] += factor * term[j];
}

/* Each row of `work` is (I - UD - DU | DD | UU), reduced by Gauss and Jordan. */
static void climb_in_doubles(double *step, slong n)
{
    g_autofree double *work = g_new(double, 3 * n * n);
    for (int rung = 0; rung < RUNGS; rung++) {
        memset(work, 0, 3 * n * n * sizeof *work);
        for (slong i = 0; i < n; i++) {
            double *row = work + 3 * n * i;
            row[i] = 1;
            for (slong k = 0; k < n; k++) {
                const double down = step[2 * n * i + k], up = step[2 * n * i + n + k],
                             *next = step + 2 * n * k;
                add_multiple(row, -down, next + n, n);
                add_multiple(row, -up, next, n);
                add_multiple(row + n, down, next, n);
                add_multiple(row + 2 * n, up, next + n, n);
            }
        }
        for (slong k = 0; k < n; k++)
            for (slong i = 0; i < n; i++)
                if (i != k)
                    add_multiple(work + 3 * n * i + k, -work[3 * n * i + k] / work[3 * n * k + k],
                                 work + 3 * n * k + k, 3 * n - k);
        for (slong i = 0; i < n; i++)
            for (slong j = 0; j < 2 * n; j++)
                step[2 * n * i + j] = work[3 * n * i + n + j] / work[3 * n * i + i];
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
    g_autoptr(GTimer) timer = g_timer_new();
    climb_in_balls(step, n);
    const double in_balls = g_timer_elapsed(timer, NULL);
    climb_in_doubles(step, n);
    printf("%g %g\n", in_balls, g_timer_elapsed(timer, NULL) - in_balls);
    return 0;
}
