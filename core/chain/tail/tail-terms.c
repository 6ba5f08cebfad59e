/* The descent as unknowns of a formula. Rows that are distributions, have the zeros of G and solve G = D + U
 * G G are G (see tail-guess.c), so the formula has one solution. */
#include "core/chain/blocks/precision.h"
#include "core/chain/tail/tail.h"

CpMatrix *cp_tail_known_descent(CpTail *tail, CpArith *rationals)
{
    CpArith floats = cp_arith_float(300, rationals->control);
    g_autoptr(CpBlocks) approximate = cp_blocks_new(tail->walk, &floats);
    cp_matrix_free(cp_tail_descent(tail, approximate));
    g_autoptr(CpBlocks) exact = cp_blocks_new(tail->walk, rationals);
    g_autoptr(CpMatrix) known = cp_tail_descent(tail, exact);
    return cp_arith_failure(rationals) == CP_FAILURE_NONE ? g_steal_pointer(&known) : NULL;
}

static const fmpq *known_entry(const CpMatrix *known, guint row, guint column)
{
    return known != NULL ? cp_rational_value(cp_matrix_at(known, row, column)) : NULL;
}

CpMatrix *cp_tail_postulate(CpTail *tail, const CpMatrix *step)
{
    const CpWalk *walk = tail->walk;
    CpArith *arith = step->arith;
    CpMatrix *descent = cp_walk_new_passage(walk, arith, walk->n_level);
    if (tail->is_doubtful)
        cp_arith_fail(arith, CP_FAILURE_UNFIT);
    CpArith rationals = cp_arith_cheap_rational(arith->control);
    g_autoptr(CpMatrix) known = cp_tail_known_descent(tail, &rationals);
    g_autoptr(CpMatrix) sums = cp_matrix_new(arith, walk->n_level + 1, 1, 0);
    for (guint i = 0; i < walk->n_level; i++)
        for (guint j = 0; j < descent->n_columns; j++) {
            if (cp_matrix_is_zero(tail->support, i, j))
                continue;
            if (known_entry(known, i, j) != NULL)
                cp_matrix_set(descent, i, j, known_entry(known, i, j));
            else
                arith->ops->set_unknown(arith, cp_matrix_at(descent, i, j));
            cp_matrix_add(sums, i, 0, descent, i, j);
        }
    CpNumber *one = cp_matrix_at(sums, walk->n_level, 0);
    cp_number_set_one(arith, one);
    g_autoptr(CpMatrix) image = cp_tail_image(walk, step, descent);
    for (guint i = 0; i < walk->n_level && cp_arith_failure(arith) == CP_FAILURE_NONE; i++)
        for (guint j = 0; j < descent->n_columns; j++) {
            const CpNumber *unknown = cp_matrix_at(descent, i, j);
            if (cp_matrix_is_zero(tail->support, i, j) || known_entry(known, i, j) != NULL)
                continue;
            arith->ops->equate(arith, unknown, unknown, cp_matrix_at(image, i, j));
            arith->ops->equate(arith, unknown, cp_matrix_at(sums, i, 0), one);
        }
    return descent;
}
