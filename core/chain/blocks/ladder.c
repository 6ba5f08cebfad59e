#include "core/chain/blocks/ladder.h"

#include <math.h>
#include <stdlib.h>

enum {
    MIN_WIDTH = 8,
    MIN_LENGTH_BITS = 11,
    /* A walk by single steps that shows no sign of forgetting by this rung is taken never to. */
    PATIENCE = 11,
    EAGER_BITS = 24,
};

CpLadder *cp_ladder_new(const CpWalk *walk, guint kernel, CpForgetting forgetting, slong precision,
                        CpArith *user)
{
    CpLadder *ladder = g_new(CpLadder, 1);
    *ladder = (CpLadder){.walk = walk,
                         .forgetting = forgetting,
                         .floats = cp_arith_float(precision, user->control),
                         .rungs = g_ptr_array_new_with_free_func((GDestroyNotify)cp_matrix_free)};
    ladder->floats.payer = user;
    g_ptr_array_add(ladder->rungs, cp_walk_step(walk, &ladder->floats, kernel));
    return ladder;
}

void cp_ladder_free(CpLadder *ladder)
{
    if (ladder == NULL)
        return;
    cp_matrix_free(ladder->climbs[CP_JUMP_DOWN]);
    cp_matrix_free(ladder->climbs[CP_JUMP_UP]);
    cp_factors_free(ladder->factors);
    g_ptr_array_unref(ladder->rungs);
    g_free(ladder);
}

gboolean cp_ladder_may_pay(const CpWalk *walk, CpForgetting forgetting, const fmpz_t length)
{
    return forgetting == CP_FORGET_EAGERLY ||
           (forgetting == CP_FORGET_WHERE_IT_PAYS && cp_walk_width(walk) >= MIN_WIDTH &&
            fmpz_bits(length) >= MIN_LENGTH_BITS);
}

static guint widest_update(const CpWalk *walk)
{
    guint widest = 0;
    for (guint p = 0; p < walk->n_phases; p++)
        widest = MAX(widest, (guint)abs(walk->phases[p].steps_to_go));
    return widest + 1;
}

static void try_factors(CpLadder *ladder)
{
    const CpWalk *walk = ladder->walk;
    const CpMatrix *rung = ladder->rungs->pdata[cp_ladder_height(ladder)];
    const gboolean is_eager = ladder->forgetting == CP_FORGET_EAGERLY;
    const double whole = ldexp(1, (int)MIN(ladder->floats.precision, 1000));
    /* What adds less than the rung's own error is free. */
    const double tolerance = is_eager ? ldexp(whole, -EAGER_BITS) : rung->error / (8.0 * rung->n_rows);
    double distance;
    ladder->factors = cp_factors_new(&distance, walk, rung,
                                     is_eager ? G_MAXUINT : MAX(cp_walk_width(walk) / 6, 4), tolerance);
    /* Once it has begun, the distance is squared by each rung. */
    const guint patience = PATIENCE + g_bit_storage(widest_update(walk));
    const guint overdue = cp_ladder_height(ladder) - MIN(cp_ladder_height(ladder), patience);
    ladder->is_hopeless = ladder->factors == NULL && overdue > 0 &&
                          (overdue > 12 || distance > ldexp(whole, -(1 << overdue) / 4));
}

gboolean cp_ladder_rise(CpLadder *ladder, const fmpz_t max_jump)
{
    cp_auto_fmpz(jump);
    while (ladder->factors == NULL && !ladder->is_hopeless &&
           cp_ladder_height(ladder) + 1 < fmpz_bits(max_jump) &&
           cp_arith_failure(&ladder->floats) == CP_FAILURE_NONE) {
        cp_control_report(ladder->floats.control, "Compressing the counter",
                          MIN(cp_ladder_height(ladder) / 16.0, 1));
        fmpz_zero(jump);
        fmpz_setbit(jump, cp_ladder_height(ladder));
        g_ptr_array_add(ladder->rungs,
                        cp_walk_double(ladder->walk, ladder->rungs->pdata[cp_ladder_height(ladder)], jump));
        if (cp_arith_failure(&ladder->floats) == CP_FAILURE_NONE)
            try_factors(ladder);
    }
    if (ladder->is_hopeless)
        g_ptr_array_set_size(ladder->rungs, 1);
    return ladder->factors != NULL && cp_ladder_height(ladder) < fmpz_bits(max_jump);
}

/* The rung by which a play jumps that is `offset` into a cell, where that is rounded down to a multiple of
 * twice the jump and the jump is added. */
static const CpMatrix *placed_rung(CpMatrix **owner, const CpLadder *ladder, guint height,
                                   const fmpz_t offset)
{
    cp_auto_fmpz(lowest);
    fmpz_fdiv_q_2exp(lowest, offset, height + 1);
    fmpz_mul_2exp(lowest, lowest, height + 1);
    return cp_matrix_shift(owner, ladder->rungs->pdata[height], lowest);
}

/* After its jump of 2^height the play is at one of two neighbouring multiples of twice that. One of them is a
 * multiple of four times that already, and from the other it jumps on. So nothing is ever solved. */
static CpMatrix *go_on(const CpLadder *ladder, CpMatrix *passage, guint height, const fmpz_t offset)
{
    const CpWalk *walk = ladder->walk;
    while (++height < cp_ladder_height(ladder) && cp_arith_failure(&ladder->floats) == CP_FAILURE_NONE) {
        const CpJumpDirection side = fmpz_tstbit(offset, height) ? CP_JUMP_DOWN : CP_JUMP_UP;
        g_autoptr(CpMatrix) owner = NULL;
        cp_matrix_replace(&passage,
                          cp_walk_continue(walk, side, passage, placed_rung(&owner, ladder, height, offset),
                                           walk->first[side]));
    }
    return passage;
}

CpMatrix *cp_ladder_leave_cell(const CpLadder *ladder, const CpMatrix *arrivals, const fmpz_t offset)
{
    const guint height = (guint)fmpz_val2(offset);
    g_autoptr(CpMatrix) owner = NULL;
    const CpMatrix *rung = placed_rung(&owner, ladder, height, offset);
    return go_on(ladder, cp_walk_follow(ladder->walk, ladder->walk, arrivals, rung), height, offset);
}

const CpMatrix *cp_ladder_climb(CpLadder *ladder, CpJumpDirection direction)
{
    if (ladder->climbs[direction] != NULL)
        return ladder->climbs[direction];
    const CpWalk *walk = ladder->walk;
    cp_control_report(ladder->floats.control, "Compressing the counter",
                      direction == CP_JUMP_DOWN ? 0.7 : 0.85);
    cp_auto_fmpz(offset);
    fmpz_setbit(offset, direction == CP_JUMP_UP ? 1 : cp_ladder_height(ladder));
    fmpz_sub_ui(offset, offset, 1);
    g_autoptr(CpMatrix) owner = NULL;
    CpMatrix *first = cp_matrix_rows(placed_rung(&owner, ladder, 0, offset), walk->first[direction],
                                     walk->count[direction]);
    return ladder->climbs[direction] = go_on(ladder, first, 0, offset);
}
