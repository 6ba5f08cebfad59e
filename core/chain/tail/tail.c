/* The descent is D0 + U0 D1 + U0 U1 D2 + ..., over the rungs (Dj | Uj) of the ladder. A "climb" holds the
 * first terms in its columns down, and in its columns up the mass that they have not accounted for. */
#include "core/chain/tail/tail.h"

#include "core/chain/tail/remainder.h"

static const CpTallies NO_TALLIES;

typedef struct {
    CpMatrix *rung, *climb;
    guint height;
} Ladder;

static Ladder ladder_start(const CpMatrix *step)
{
    return (Ladder){cp_matrix_retally(step, NO_TALLIES), cp_matrix_retally(step, NO_TALLIES), 0};
}

static gboolean ladder_rise(Ladder *ladder, const CpWalk *walk, guint height)
{
    CpArith *arith = ladder->rung->arith;
    cp_auto_fmpz(any_length); /* which only tallies need */
    for (; ladder->height < height && cp_arith_failure(arith) == CP_FAILURE_NONE; ladder->height++) {
        cp_matrix_replace(&ladder->rung, cp_walk_double(walk, ladder->rung, any_length));
        cp_matrix_replace(&ladder->climb, cp_walk_continue(walk, CP_JUMP_UP, ladder->climb, ladder->rung,
                                                           walk->first[CP_JUMP_UP]));
    }
    return cp_arith_failure(arith) == CP_FAILURE_NONE;
}

static void ladder_clear(Ladder *ladder)
{
    cp_matrix_free(ladder->rung);
    cp_matrix_free(ladder->climb);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Ladder, ladder_clear)

/* A shortest way down, into a sink or into a band that confines the counter, climbs less than n^2 + 3n. */
static void find_support(CpTail *tail, const CpMatrix *step)
{
    const CpWalk *walk = tail->walk;
    const guint n = walk->n_level, n_down = walk->count[CP_JUMP_DOWN], width = cp_walk_width(walk);
    g_auto(Ladder) ladder = ladder_start(step);
    ladder_rise(&ladder, walk, g_bit_storage(4 * n * n + 8));
    tail->support = cp_walk_new_passage(walk, &tail->booleans, n);
    tail->climbs = g_new0(gboolean, n + 1);
    const guint lost = tail->support->n_columns - 1;
    for (guint i = 0; i < n; i++) {
        CpTrend trend = CP_TREND_FALLING;
        for (guint j = 0; j <= lost; j++) {
            if (j < n_down || j >= width) {
                cp_matrix_add(tail->support, i, j, ladder.climb, i, j);
            } else if (!cp_matrix_is_zero(ladder.climb, i, j)) {
                tail->climbs[i] = TRUE;
                trend = MAX(trend, tail->drift->trend[cp_walk_column_phase(walk, j)]);
            }
        }
        tail->is_doubtful |= trend == CP_TREND_UNSURE && cp_matrix_is_zero(tail->support, i, lost);
        if (trend >= CP_TREND_UNSURE)
            cp_number_set_one(&tail->booleans, cp_matrix_at(tail->support, i, lost));
    }
}

static gboolean has_confined_class(const CpDrift *drift)
{
    for (guint c = 0; c < drift->n_classes; c++)
        if (drift->classes[c].is_confined)
            return TRUE;
    return FALSE;
}

CpTail *cp_tail_new(const CpWalk *walk, const fmpz_t lowest, CpArith *arith)
{
    const CpStretch *last = &walk->process->stretches[walk->process->n_stretches - 1];
    cp_auto_fmpz(base);
    cp_auto_fmpz(period);
    fmpz_sub_ui(base, last->from, 1);
    cp_raise_to(base, lowest);
    fmpz_one(period);
    if (last->only_kernel == CP_NO_INDEX)
        fmpz_set(period, last->period);
    g_autoptr(CpTail) tail = cp_tail_new_with_period(walk, base, period, arith);
    if (tail == NULL || cp_tallies_count(&walk->process->tallies) == 0 || !has_confined_class(tail->drift))
        return g_steal_pointer(&tail);
    /* A step that is longer than any band holds the whole of a confined play, and so what it is worth. */
    fmpz_mul_2exp(period, period, g_bit_storage(walk->n_level - 1));
    return cp_tail_new_with_period(walk, base, period, arith);
}

CpTail *cp_tail_new_with_period(const CpWalk *walk, const fmpz_t base, const fmpz_t period, CpArith *arith)
{
    g_autoptr(CpTail) tail = g_new0(CpTail, 1);
    tail->walk = walk;
    fmpz_set(tail->base, base);
    fmpz_set(tail->period, period);
    fmpz_add(tail->top, tail->base, tail->period);
    tail->booleans = cp_arith_boolean(arith->control);
    tail->balls = cp_arith_ball(64, NULL);

    {
        g_autoptr(CpBlocks) blocks = cp_blocks_new(walk, &tail->booleans);
        g_autoptr(CpMatrix) step = cp_blocks_period_step(blocks, tail->top, tail->period);
        tail->drift = cp_drift_new(walk, step, tail->top, tail->period);
        if (tail->drift != NULL)
            find_support(tail, step);
        if (tail->drift != NULL && cp_tallies_are_average(&step->tallies))
            cp_tail_find_growths(tail, step);
    }
    tail->booleans.control = NULL;
    cp_arith_fail(arith, cp_arith_failure(&tail->booleans));
    return cp_arith_failure(&tail->booleans) == CP_FAILURE_NONE ? g_steal_pointer(&tail) : NULL;
}

void cp_tail_free(CpTail *tail)
{
    if (tail == NULL)
        return;
    cp_matrix_free(tail->support);
    cp_matrix_free(tail->enclosure);
    cp_drift_free(tail->drift);
    g_free(tail->climbs);
    g_free(tail->growths);
    fmpz_clear(tail->base);
    fmpz_clear(tail->period);
    fmpz_clear(tail->top);
    g_free(tail);
}

/* The fewest correct bits of any entry. A doubtful "lost" has only absolute ones. */
static slong accuracy_of(const CpMatrix *balls, gboolean is_doubtful)
{
    slong least = balls->arith->precision;
    for (guint i = 0; i < balls->n_rows; i++)
        for (guint j = 0; j < balls->n_columns; j++) {
            arb_srcptr ball = cp_matrix_ball(balls, i, j);
            const gboolean is_absolute = is_doubtful && j == balls->n_columns - 1;
            least = MIN(least, is_absolute ? arb_rel_one_accuracy_bits(ball) : arb_rel_accuracy_bits(ball));
        }
    return least;
}

/* Phases that reach each other have the same remainder, so the first of them may take the mass of all. */
static void merge_twins(CpMatrix *climb, const CpTail *tail)
{
    const CpWalk *walk = tail->walk;
    const guint *leader = tail->drift->leader + walk->first[CP_JUMP_UP];
    for (guint j = 0; j < walk->count[CP_JUMP_UP]; j++) {
        guint twin = 0;
        while (leader[twin] != leader[j])
            twin++;
        for (guint i = 0; twin < j && i < climb->n_rows; i++) {
            arb_ptr rising = cp_matrix_ball(climb, i, cp_walk_column(walk, CP_JUMP_UP));
            arb_add(rising + twin, rising + twin, rising + j, climb->arith->precision);
            arb_zero(rising + j);
        }
    }
}

/* Returns the descent, and how many bits the ladder itself has left. */
static CpMatrix *enclose(slong *attainable, const CpTail *tail, const Ladder *ladder, CpArith *balls)
{
    g_autoptr(CpMatrix) rung = cp_matrix_to_balls(ladder->rung, balls);
    g_autoptr(CpMatrix) climb = cp_matrix_to_balls(ladder->climb, balls);
    g_autoptr(CpMatrix) remainder = cp_remainder_enclose(tail->walk, tail->drift, rung);
    merge_twins(climb, tail);
    g_autoptr(CpMatrix) descent = cp_walk_continue(tail->walk, CP_JUMP_UP, climb, remainder, 0);
    for (guint i = 0; i < descent->n_rows; i++)
        for (guint j = 0; j < descent->n_columns; j++)
            if (cp_matrix_is_zero(tail->support, i, j))
                arb_zero(cp_matrix_ball(descent, i, j));
    *attainable = MIN(accuracy_of(rung, FALSE), accuracy_of(climb, FALSE));
    return cp_matrix_to_balls(descent, balls);
}

static CpMatrix *descend_numerically(CpTail *tail, const CpMatrix *step)
{
    enum {
        SLACK_BITS = 6,
        MAX_HEIGHT = 5000
    };
    CpArith *arith = step->arith;
    CpArith balls = cp_arith_ball(arith->precision, arith->control);
    g_auto(Ladder) ladder = ladder_start(step);
    g_autoptr(CpMatrix) best = NULL;
    slong best_accuracy = 0;
    const guint max_height = (guint)MIN(arith->precision, MAX_HEIGHT) + 400;
    for (guint height = g_bit_storage(tail->walk->n_level) + 1; ladder_rise(&ladder, tail->walk, height);
         height += 1 + height / 5) {
        cp_control_report(arith->control, "Following the counter upwards", -1);
        slong attainable;
        g_autoptr(CpMatrix) descent = enclose(&attainable, tail, &ladder, &balls);
        cp_arith_fail(arith, cp_arith_failure(&balls));
        const slong accuracy = accuracy_of(descent, tail->is_doubtful);
        if (best == NULL || accuracy >= best_accuracy) {
            cp_matrix_replace(&best, g_steal_pointer(&descent));
            best_accuracy = accuracy;
        }
        if (best_accuracy >= attainable - SLACK_BITS || attainable <= 0 || height > max_height)
            break;
    }
    if (best == NULL || cp_arith_failure(arith) != CP_FAILURE_NONE)
        return cp_walk_new_passage(tail->walk, arith, step->n_rows);
    cp_matrix_replace(&tail->enclosure, cp_matrix_to_balls(best, &tail->balls));
    return cp_matrix_from_balls(best, arith);
}

/* Whether no row has two outcomes, so that the support says everything. */
static gboolean is_deterministic(const CpMatrix *support)
{
    for (guint i = 0; i < support->n_rows; i++)
        if (!cp_matrix_is_certain(support, i))
            return FALSE;
    return TRUE;
}

CpMatrix *cp_tail_descent(CpTail *tail, CpBlocks *blocks)
{
    CpArith *arith = cp_blocks_arith(blocks);
    if (arith->kind == CP_ARITH_BOOLEAN || is_deterministic(tail->support)) {
        CpMatrix *descent = cp_walk_new_passage(tail->walk, arith, tail->support->n_rows);
        for (guint i = 0; i < descent->n_rows; i++)
            for (guint j = 0; j < descent->n_columns; j++)
                if (!cp_matrix_is_zero(tail->support, i, j))
                    cp_number_set_one(arith, cp_matrix_at(descent, i, j));
        return descent;
    }
    g_autoptr(CpMatrix) step = cp_blocks_period_step(blocks, tail->top, tail->period);
    cp_matrix_replace(&step, cp_matrix_retally(step, NO_TALLIES));
    if (arith->kind == CP_ARITH_SYMBOLIC)
        return cp_tail_postulate(tail, step);
    return arith->kind == CP_ARITH_RATIONAL ? cp_tail_guess(tail, step) : descend_numerically(tail, step);
}

CpMatrix *cp_tail_tallied_descent(CpTail *tail, CpBlocks *blocks)
{
    g_autoptr(CpMatrix) descent = cp_tail_descent(tail, blocks);
    if (cp_tallies_count(&tail->walk->process->tallies) == 0)
        return g_steal_pointer(&descent);
    g_autoptr(CpMatrix) step = cp_blocks_period_step(blocks, tail->top, tail->period);
    return cp_tail_tally(tail, step, descent);
}

CpMatrix *cp_tail_ceiling(CpTail *tail, CpBlocks *blocks)
{
    const CpWalk *walk = tail->walk;
    g_autoptr(CpMatrix) unplaced = cp_tail_tallied_descent(tail, blocks);
    g_autoptr(CpMatrix) own_descent = NULL, own_rise = NULL;
    const CpMatrix *descent = cp_matrix_shift(&own_descent, unplaced, tail->base);
    const CpBlock *gap = cp_blocks_period_gap(blocks, tail->top, tail->period);
    if (gap == NULL)
        return cp_matrix_rows(descent, walk->first[CP_JUMP_UP], walk->count[CP_JUMP_UP]);
    cp_auto_fmpz(lowest);
    fmpz_add_ui(lowest, tail->base, 1);
    const CpMatrix *rise = cp_matrix_shift(&own_rise, gap->entered[CP_JUMP_UP], lowest);
    CpMatrix *ceiling = cp_walk_continue(walk, CP_JUMP_UP, rise, descent, walk->first[CP_JUMP_UP]);
    ceiling->error += gap->error;
    return ceiling;
}
