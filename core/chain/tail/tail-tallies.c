/* What a descent gathers. With the step's tallies t and its part U that rises, a descent that ends at x has
 *     T(x) = t(x) + U T(x + period) + U G T(x),
 * which is a linear system for each power of x, from the highest down. Its series converges except from the
 * "deep" phases: those of a class that does not fall, from which a play can climb to any height. */
#include "core/chain/tail/tail.h"

static gboolean is_deep(const CpTail *tail, const CpPhaseClass *group, guint member)
{
    return group->trend != CP_TREND_FALLING && tail->climbs[cp_class_member(group, member)];
}

static gboolean earns(const CpMatrix *step, const CpPhaseClass *group)
{
    for (guint m = 0; m < group->members->len; m++)
        if (cp_matrix_series_length(step, cp_class_member(group, m), CP_TALLY_GAINED) > 0)
            return TRUE;
    return FALSE;
}

static void fill_deep_rows(CpMatrix *own, const CpTail *tail, guint class_index, const CpMatrix *step,
                           const CpMatrix *descent)
{
    const CpPhaseClass *group = &tail->drift->classes[class_index];
    const gboolean is_average = cp_tallies_are_average(&step->tallies);
    if (is_average && group->trend != CP_TREND_UNSURE) {
        cp_tail_fill_average(own, tail, class_index, step, descent);
        return;
    }
    if (!is_average && !earns(step, group))
        return;
    const CpTallySeries mark = group->trend == CP_TREND_UNSURE ? CP_TALLY_UNSETTLED : CP_TALLY_INFINITE;
    for (guint m = 0; m < group->members->len; m++)
        if (is_deep(tail, group, m))
            cp_number_set_one(own->arith,
                              cp_matrix_at(own, cp_class_member(group, m), cp_matrix_tally(own, mark, 0)));
}

static CpWindow whole(const CpMatrix *matrix)
{
    return cp_matrix_window(matrix, 0, matrix->n_rows, 0, matrix->n_columns);
}

static CpWindow tallies_of(const CpMatrix *matrix)
{
    return cp_matrix_window(matrix, 0, matrix->n_rows, cp_matrix_n_outcomes(matrix),
                            cp_tallies_count(&matrix->tallies));
}

/* Sets `rise` to U, by phases, and `own` to t; in a deep row the first is zero, and the second is all of T.
 */
static void split_step(CpMatrix *rise, CpMatrix *own, const CpTail *tail, const CpMatrix *step,
                       const CpMatrix *descent)
{
    const CpWalk *walk = tail->walk;
    g_autofree gboolean *is_given = g_new0(gboolean, walk->n_level + 1);
    for (guint c = 0; c < tail->drift->n_classes; c++) {
        const CpPhaseClass *group = &tail->drift->classes[c];
        for (guint m = 0; m < group->members->len; m++)
            is_given[cp_class_member(group, m)] = is_deep(tail, group, m);
        if (group->trend != CP_TREND_FALLING)
            fill_deep_rows(own, tail, c, step, descent);
    }
    for (guint p = 0; p < walk->n_level; p++) {
        for (guint i = 0; !is_given[p] && i < walk->count[CP_JUMP_UP]; i++)
            cp_matrix_add(rise, p, walk->first[CP_JUMP_UP] + i, step, p,
                          cp_walk_column(walk, CP_JUMP_UP) + i);
        for (guint t = 0; !is_given[p] && t < own->n_columns; t++)
            cp_matrix_add(own, p, t, step, p, cp_matrix_n_outcomes(step) + t);
    }
}

/* (I - U - U G)^-1: how often a descent is begun in each phase, at any height, within one descent. */
static CpMatrix *count_visits(const CpWalk *walk, const CpMatrix *rise, const CpMatrix *descent)
{
    CpArith *arith = rise->arith;
    const guint n = walk->n_level, n_down = walk->count[CP_JUMP_DOWN];
    CpMatrix *system = cp_matrix_new(arith, n, 2 * n, 0);
    cp_window_add(arith, cp_matrix_window(system, 0, n, 0, n), whole(rise));
    cp_window_add_product(arith, cp_matrix_window(system, 0, n, 0, n_down), whole(rise),
                          cp_matrix_window(descent, 0, n, 0, n_down));
    for (guint p = 0; p < n; p++)
        cp_number_set_one(arith, cp_matrix_at(system, p, n + p));
    return cp_matrix_sum_powers(system);
}

static CpMatrix *new_tallies(const CpMatrix *step)
{
    return cp_matrix_new_tallying(step->arith, step->n_rows, 0, 0, step->tallies);
}

static CpMatrix *tally(const CpTail *tail, const CpMatrix *step, const CpMatrix *descent)
{
    CpArith *arith = step->arith;
    g_autoptr(CpMatrix) rise = cp_matrix_new(arith, step->n_rows, step->n_rows, 0);
    g_autoptr(CpMatrix) own = new_tallies(step);
    split_step(rise, own, tail, step, descent);
    g_autoptr(CpMatrix) visits = count_visits(tail->walk, rise, descent);

    /* Each power rests only on higher ones, so each round gets one more right. */
    g_autoptr(CpMatrix) gathered = new_tallies(step);
    for (guint round = 0; round <= cp_tallies_degree(&step->tallies); round++) {
        g_autoptr(CpMatrix) lift = new_tallies(step);
        g_autoptr(CpMatrix) each = cp_matrix_rows(own, 0, own->n_rows);
        cp_window_add_shift(arith, &step->tallies, whole(lift), whole(gathered), tail->period);
        cp_window_add_product(arith, whole(each), whole(rise), whole(lift));
        cp_matrix_replace(&gathered, new_tallies(step));
        cp_window_add_product(arith, whole(gathered), whole(visits), whole(each));
    }
    CpMatrix *result = cp_matrix_retally(descent, step->tallies);
    cp_window_add(arith, tallies_of(result), whole(gathered));
    return result;
}

CpMatrix *cp_tail_tally(const CpTail *tail, const CpMatrix *step, const CpMatrix *descent)
{
    CpArith *arith = step->arith;
    if (arith->kind != CP_ARITH_FLOAT)
        return tally(tail, step, descent);
    CpArith balls = cp_arith_ball(arith->precision, arith->control);
    g_autoptr(CpMatrix) step_balls = cp_matrix_to_balls(step, &balls);
    g_autoptr(CpMatrix) descent_balls = cp_matrix_to_balls(descent, &balls);
    g_autoptr(CpMatrix) result = tally(tail, step_balls, descent_balls);
    cp_arith_fail(arith, cp_arith_failure(&balls));
    return cp_matrix_from_balls(result, arith);
}
