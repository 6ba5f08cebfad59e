/* The descent G is the least solution of G = D + U G G. Any other solution exceeds it by what is left of a
 * play that climbs for ever, after ever more descents. For a solution whose rows are distributions with G's
 * own zeros, nothing is left, since like G it loses mass in every class that can climb. So such a solution is
 * G. */
#include "core/chain/tail/tail.h"

/* The simplest fraction in a positive ball, if it is much shorter than the ball is accurate. */
static gboolean guess_fraction(fmpq_t guess, const arb_t ball)
{
    enum {
        SPARE_BITS = 12,
        MAX_BITS = 1 << 16
    };
    if (!arb_is_positive(ball) || arf_cmpabs_2exp_si(arb_midref(ball), -MAX_BITS) < 0)
        return FALSE;
    if (arb_is_exact(ball)) {
        arf_get_fmpq(guess, arb_midref(ball));
        return TRUE;
    }
    const slong accuracy = MIN(arb_rel_accuracy_bits(ball), MAX_BITS);
    cp_auto_arf(bound);
    cp_auto_fmpq(lower);
    cp_auto_fmpq(upper);
    arb_get_lbound_arf(bound, ball, MAX(accuracy, 0) + 32);
    arf_get_fmpq(lower, bound);
    arb_get_ubound_arf(bound, ball, MAX(accuracy, 0) + 32);
    arf_get_fmpq(upper, bound);
    fmpq_simplest_between(guess, lower, upper);
    return (slong)(fmpz_bits(fmpq_numref(guess)) + fmpz_bits(fmpq_denref(guess))) + SPARE_BITS < accuracy;
}

static gboolean guess_row(CpMatrix *descent, const CpTail *tail, guint row)
{
    cp_auto_fmpq(guess);
    cp_auto_fmpq(total);
    for (guint j = 0; j < descent->n_columns; j++) {
        if (cp_matrix_is_zero(tail->support, row, j))
            continue;
        if (tail->enclosure == NULL || !cp_arith_spend(descent->arith, 3000) ||
            !guess_fraction(guess, cp_matrix_ball(tail->enclosure, row, j)))
            return FALSE;
        cp_matrix_set(descent, row, j, guess);
        fmpq_add(total, total, guess);
    }
    return fmpq_is_one(total);
}

static void forget_row(CpMatrix *descent, const CpTail *tail, guint row)
{
    for (guint j = 0; j < descent->n_columns; j++)
        if (!cp_matrix_is_zero(tail->support, row, j))
            cp_rational_set_unknown(cp_matrix_at(descent, row, j));
}

static gboolean rows_agree(const CpMatrix *a, const CpMatrix *b, guint row)
{
    for (guint j = 0; j < a->n_columns; j++) {
        const fmpq *first = cp_rational_value(cp_matrix_at(a, row, j));
        const fmpq *second = cp_rational_value(cp_matrix_at(b, row, j));
        if (first == NULL || second == NULL || !fmpq_equal(first, second))
            return FALSE;
    }
    return TRUE;
}

CpMatrix *cp_tail_image(const CpWalk *walk, const CpMatrix *step, const CpMatrix *descent)
{
    g_autoptr(CpMatrix) twice = cp_walk_continue(walk, CP_JUMP_DOWN, descent, descent, 0);
    return cp_walk_continue(walk, CP_JUMP_UP, step, twice, walk->first[CP_JUMP_UP]);
}

CpMatrix *cp_tail_guess(const CpTail *tail, const CpMatrix *step)
{
    const CpWalk *walk = tail->walk;
    CpMatrix *descent = cp_walk_new_passage(walk, step->arith, walk->n_level);
    g_autofree gboolean *is_guessed = g_new(gboolean, walk->n_level + 1);
    for (guint i = 0; i < walk->n_level; i++) {
        is_guessed[i] = guess_row(descent, tail, i);
        if (!is_guessed[i])
            forget_row(descent, tail, i);
    }
    /* A row that fails takes with it those that rest on it. */
    for (gboolean changed = TRUE; changed && cp_arith_failure(step->arith) == CP_FAILURE_NONE;) {
        g_autoptr(CpMatrix) image = cp_tail_image(walk, step, descent);
        changed = FALSE;
        for (guint i = 0; i < walk->n_level; i++)
            if (is_guessed[i] && !rows_agree(descent, image, i)) {
                is_guessed[i] = FALSE;
                forget_row(descent, tail, i);
                changed = TRUE;
            }
    }
    return descent;
}
