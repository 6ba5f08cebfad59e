/* Measure x from the end that the wide steps head for. To get to x + 1 a play must pass x, so it gets from x
 * to n before that end with probability W(x) / W(n), for one function W. The increments D of W start at D(1)
 * = 1 and obey D(m) = t(1) D(m - 1) + ... + t(w) D(m - w), where t(j) is the chance of a wide step of j or
 * more, over that of the single step. Let s be the sum of the t, and a tilde give the sums of a sequence from
 * each term on. Adding up the recurrence gives (1 - s) W(m) = 1 - sum of t~(j) D(m + 1 - j), and at s = 1,
 * adding it up twice, t~~(1) W(m) = m + sum of t~~(j + 1) D(m + 1 - j). So all follows from the last w
 * increments. */
#include "core/chain/solve/one-way.h"

#include <stdlib.h>

#include "core/arith/series/renewal.h"

static const CpKernel *only_kernel(const CpProcess *process)
{
    for (guint i = 0; i < process->n_stretches; i++)
        if (process->stretches[i].only_kernel != process->stretches[0].only_kernel)
            return NULL;
    return process->stretches[0].only_kernel != CP_NO_INDEX
               ? process->kernels[process->stretches[0].only_kernel]
               : NULL;
}

/* The moves of a state rise by their updates. */
typedef struct {
    const CpMove *first, *last;
} Moves;

static Moves moves_of(const CpKernel *kernel, guint state)
{
    return (Moves){kernel->moves + kernel->first_move[state],
                   kernel->moves + kernel->first_move[state + 1] - 1};
}

gboolean cp_is_one_way(const CpProcess *process, const CpStarts *starts)
{
    const CpKernel *kernel = only_kernel(process);
    if (kernel == NULL || starts->n_counters != 1 || starts->n_states != 1 || process->floor_stays ||
        process->bound_stays || cp_tallies_count(&process->tallies) > 0)
        return FALSE;
    const Moves moves = moves_of(kernel, starts->states[0]);
    return moves.first->target == starts->states[0] && moves.last->target == starts->states[0] &&
           moves.first->update < 0 && moves.last->update > 0 &&
           (moves.first->update == -1 || moves.last->update == 1);
}

typedef struct {
    gboolean is_wide_down;
    slong width;
    fmpq *t, *tails; /* t(j + 1) and t~(j + 1) */
    int surplus;     /* the sign of s - 1, which is that of the drift towards the wide steps' end */
} Walk;

static void add_up_tails(fmpq *sums, const fmpq *terms, slong count)
{
    for (slong j = count - 1; j >= 0; j--)
        j + 1 < count ? fmpq_add(sums + j, sums + j + 1, terms + j) : fmpq_set(sums + j, terms + j);
}

static Walk walk_of(Moves moves)
{
    Walk walk = {.is_wide_down = moves.last->update == 1};
    const CpMove *single = walk.is_wide_down ? moves.last : moves.first;
    walk.width = abs((walk.is_wide_down ? moves.first : moves.last)->update);
    walk.t = _fmpq_vec_init(2 * walk.width);
    walk.tails = walk.t + walk.width;
    for (const CpMove *move = moves.first; move <= moves.last; move++)
        if (move != single && move->update != 0)
            fmpq_div(walk.tails + abs(move->update) - 1, move->probability, single->probability);
    add_up_tails(walk.t, walk.tails, walk.width);
    add_up_tails(walk.tails, walk.t, walk.width);
    const int order = fmpq_cmp_ui(walk.tails, 1);
    walk.surplus = CLAMP(order, -1, 1);
    return walk;
}

/* The sum of weights(j) D(m + 1 - j). */
static void weigh(arb_t sum, CpRenewal *increments, const fmpq *weights, slong count, const fmpz_t m,
                  slong precision)
{
    arb_ptr last = cp_renewal_last_terms(increments, m);
    cp_auto_arb(weight);
    arb_zero(sum);
    for (slong j = 0; j < count; j++) {
        arb_set_fmpq(weight, weights + j, precision);
        arb_addmul(sum, weight, last + j, precision);
    }
    _arb_vec_clear(last, cp_renewal_order(increments));
}

/* A multiple of W(m), as a fixed part and the rest: differences of W then keep their digits. With no m, its
 * limit, which is finite. */
static void scale_at(arb_t rest, const Walk *walk, CpRenewal *increments, const fmpz *m, slong precision)
{
    arb_zero(rest);
    if (m == NULL)
        return;
    if (walk->surplus != 0) {
        weigh(rest, increments, walk->tails, walk->width, m, precision);
        arb_neg(rest, rest);
        return;
    }
    fmpq *twice = _fmpq_vec_init(walk->width);
    add_up_tails(twice, walk->tails, walk->width);
    weigh(rest, increments, twice + 1, walk->width - 1, m, precision);
    arb_add_fmpz(rest, rest, m, precision);
    _fmpq_vec_clear(twice, walk->width);
}

/* Sets the chances of the end that the wide steps head for, and of the other. */
static void find_ends(arb_t wide, arb_t single, const Walk *walk, const CpProcess *process,
                      const fmpz_t start, slong wanted_bits, CpArith *balls)
{
    const slong precision = balls->precision;
    g_autoptr(CpRenewal) increments = cp_renewal_new(walk->t, walk->width, wanted_bits, balls);
    if (!process->is_bounded && !walk->is_wide_down) {
        /* W grows by the same factor at each step, infinitely far from its start. */
        cp_renewal_growth(single, increments);
        arb_pow_fmpz(single, single, start, precision);
        arb_inv(single, single, precision);
        arb_sub_ui(wide, single, 1, precision);
        arb_neg(wide, wide);
        return;
    }
    cp_auto_fmpz(x);
    cp_auto_arb(whole);
    walk->is_wide_down ? fmpz_set(x, start) : fmpz_sub(x, process->bound, start);
    scale_at(single, walk, increments, x, precision);
    scale_at(whole, walk, increments, process->is_bounded ? process->bound : NULL, precision);
    arb_sub(wide, whole, single, precision);
    arb_add_ui(whole, whole, walk->surplus != 0, precision);
    arb_add_ui(single, single, walk->surplus != 0, precision);
    arb_div(wide, wide, whole, precision);
    arb_div(single, single, whole, precision);
}

CpMatrix *cp_one_way_solve(const CpProcess *process, const CpStarts *starts, CpArith *arith)
{
    const guint state = starts->states[0];
    Walk walk = walk_of(moves_of(only_kernel(process), state));
    const guint floor = process->at_floor[state];
    const guint top = process->is_bounded ? process->at_ceiling[state] : process->n_sinks - 1;
    const gboolean reaches_top = process->is_bounded || walk.surplus == (walk.is_wide_down ? -1 : 1);
    CpArith balls =
        cp_arith_ball(arith->precision + cp_process_counter_bits(process, starts->counters), arith->control);
    g_autoptr(CpMatrix) fate = cp_matrix_new(&balls, 1, process->n_sinks, process->n_sinks);
    arb_ptr at_floor = cp_matrix_ball(fate, 0, floor), at_top = cp_matrix_ball(fate, 0, top);
    if (!reaches_top || top == floor || arith->kind == CP_ARITH_BOOLEAN) {
        arb_set_ui(at_top, reaches_top);
        arb_one(at_floor);
    } else {
        find_ends(walk.is_wide_down ? at_floor : at_top, walk.is_wide_down ? at_top : at_floor, &walk,
                  process, starts->counters, arith->precision - 16, &balls);
    }
    _fmpq_vec_clear(walk.t, 2 * walk.width);
    cp_arith_inherit_failure(arith, &balls);
    return cp_matrix_from_balls(fate, arith);
}
