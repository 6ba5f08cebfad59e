/* The long-run average of plays that spend their time high in a class that does not fall.
 *
 * A rising class keeps a play with the chance that it is "lost", and the play then earns the class's own
 * average. A level class returns every play, but it is still out after time t with a chance of about
 * h / (s sqrt(t)), and then about s sqrt(t) high: s^2 is the variance for each unit of time, and h is the
 * height that the descent loses to infinity. So a play that keeps coming back shares its time between level
 * classes as h / s, and one that does not still adds h to the expected counter for ever. */
#include "core/chain/tail/tail.h"

/* In each row, what the class earns for each unit of time. Only the highest power is right, since the class
 * is taken to stay in place. */
static CpMatrix *own_average(const CpWalk *walk, const CpMatrix *step, const CpPhaseClass *group)
{
    CpMatrix *chain = cp_class_chain(walk, step, group, step->tallies, FALSE);
    for (guint m = 0; m < chain->n_rows; m++)
        for (guint t = 0; t < cp_tallies_count(&step->tallies); t++)
            cp_matrix_add(chain, m, cp_matrix_n_outcomes(chain) + t, step, cp_class_member(group, m),
                          cp_matrix_n_outcomes(step) + t);
    return cp_matrix_absorb(chain);
}

static guint longest_series(const CpMatrix *step, const CpPhaseClass *group, CpTallySeries series)
{
    guint longest = 0;
    for (guint m = 0; m < group->members->len; m++)
        longest = MAX(longest, cp_matrix_series_length(step, cp_class_member(group, m), series));
    return longest;
}

static gboolean is_open(const CpGrowth *growth)
{
    return growth->degree > 0 && growth->trend == CP_TREND_UNSURE;
}

static gboolean weigh_growths(const CpWalk *walk, const CpMatrix *step, gpointer user_data)
{
    const CpTail *tail = user_data;
    gboolean is_decided = TRUE;
    for (guint c = 0; c < tail->drift->n_classes; c++) {
        CpGrowth *growth = &tail->growths[c];
        if (!is_open(growth))
            continue;
        g_autoptr(CpMatrix) average = own_average(walk, step, &tail->drift->classes[c]);
        growth->trend =
            cp_compare_entries(average, 0, cp_matrix_tally(average, CP_TALLY_RATE_GAINED, growth->degree),
                               cp_matrix_tally(average, CP_TALLY_RATE_PAID, growth->degree));
        is_decided = is_decided && !is_open(growth);
    }
    return is_decided;
}

void cp_tail_find_growths(CpTail *tail, const CpMatrix *step)
{
    tail->growths = g_new0(CpGrowth, tail->drift->n_classes + 1);
    gboolean has_open = FALSE;
    for (guint c = 0; c < tail->drift->n_classes; c++) {
        const CpPhaseClass *group = &tail->drift->classes[c];
        if (group->trend == CP_TREND_FALLING)
            continue;
        const guint n_gained = longest_series(step, group, CP_TALLY_GAINED),
                    n_paid = longest_series(step, group, CP_TALLY_PAID);
        tail->growths[c].degree = MAX(MAX(n_gained, n_paid), 1) - 1;
        tail->growths[c].trend = n_gained > n_paid   ? CP_TREND_RISING
                                 : n_gained < n_paid ? CP_TREND_FALLING
                                                     : CP_TREND_UNSURE;
        has_open = has_open || is_open(&tail->growths[c]);
    }
    if (has_open)
        cp_decide_by_step(tail->walk, tail->top, tail->period, step->arith, weigh_growths, tail);
}

/* By phase, offsets w such that the counter plus w is a martingale in a level class. In balls. */
static arb_ptr find_offsets(const CpWalk *walk, const CpMatrix *step, const CpPhaseClass *group)
{
    arb_ptr offsets = _arb_vec_init(walk->n_level);
    g_autoptr(CpMatrix) counts = cp_matrix_absorb(cp_class_count_steps(walk, step, group));
    for (guint m = 1; m < counts->n_rows; m++)
        arb_sub(offsets + cp_class_member(group, m),
                cp_matrix_ball(counts, m, cp_matrix_tally(counts, CP_TALLY_GAINED, 0)),
                cp_matrix_ball(counts, m, cp_matrix_tally(counts, CP_TALLY_PAID, 0)), step->arith->precision);
    return offsets;
}

static void find_deviation(arb_t deviation, const CpWalk *walk, const CpMatrix *step,
                           const CpPhaseClass *group, arb_srcptr offsets)
{
    const slong precision = step->arith->precision;
    g_autoptr(CpMatrix) chain = cp_class_chain(walk, step, group, cp_tallies_of_average(1, 0, FALSE), FALSE);
    cp_auto_arb(change);
    for (guint m = 0; m < chain->n_rows; m++) {
        const guint p = cp_class_member(group, m);
        cp_matrix_add(chain, m, cp_matrix_tally(chain, CP_TALLY_TIME, 0), step, p,
                      cp_matrix_tally(step, CP_TALLY_TIME, 0));
        for (guint column = 0; column < cp_walk_width(walk); column++) {
            arb_sub(change, offsets + cp_walk_column_phase(walk, column), offsets + p, precision);
            arb_add_si(change, change, column < walk->count[CP_JUMP_DOWN] ? -1 : 1, precision);
            arb_sqr(change, change, precision);
            arb_addmul(cp_matrix_ball(chain, m, cp_matrix_tally(chain, CP_TALLY_GAINED, 0)), change,
                       cp_matrix_ball(step, p, column), precision);
        }
    }
    chain = cp_matrix_absorb(chain);
    arb_sqrt(deviation, cp_matrix_ball(chain, 0, cp_matrix_tally(chain, CP_TALLY_RATE_GAINED, 0)), precision);
}

typedef enum {
    WEIGHT_ONE,
    WEIGHT_LOST,
    WEIGHT_HEIGHT, /* h */
    WEIGHT_SHARE,  /* h / s */
} Weight;

static void find_heights(CpMatrix *weights, const CpTail *tail, const CpPhaseClass *group, Weight weight,
                         const CpMatrix *step, const CpMatrix *descent)
{
    const CpWalk *walk = tail->walk;
    const slong precision = step->arith->precision;
    arb_ptr offsets = find_offsets(walk, step, group);
    cp_auto_arb(deviation);
    if (weight == WEIGHT_SHARE)
        find_deviation(deviation, walk, step, group, offsets);
    for (guint m = 0; m < weights->n_rows; m++) {
        const guint p = cp_class_member(group, m);
        arb_ptr height = cp_matrix_ball(weights, m, 0);
        arb_add_ui(height, offsets + p, 1, precision);
        arb_dot(height, height, 1, cp_matrix_ball(descent, p, 0), 1, offsets, 1, walk->count[CP_JUMP_DOWN],
                precision);
        if (weight == WEIGHT_SHARE)
            arb_div(height, height, deviation, precision);
        else
            arb_mul_fmpz(height, height, tail->period, precision);
    }
    _arb_vec_clear(offsets, walk->n_level);
}

/* A column, with a row for each member. */
static CpMatrix *find_weights(const CpTail *tail, const CpPhaseClass *group, Weight weight,
                              const CpMatrix *step, const CpMatrix *descent)
{
    CpArith *arith = step->arith;
    CpMatrix *weights = cp_matrix_new(arith, group->members->len, 1, 0);
    if (weight >= WEIGHT_HEIGHT && arith->kind == CP_ARITH_BALL) {
        find_heights(weights, tail, group, weight, step, descent);
        return weights;
    }
    for (guint m = 0; m < weights->n_rows; m++) {
        if (weight == WEIGHT_LOST)
            cp_matrix_add(weights, m, 0, descent, cp_class_member(group, m), descent->n_columns - 1);
        else if (weight == WEIGHT_ONE || arith->kind == CP_ARITH_BOOLEAN)
            cp_number_set_one(arith, cp_matrix_at(weights, m, 0));
        else if (arith->kind == CP_ARITH_RATIONAL)
            cp_rational_set_unknown(cp_matrix_at(weights, m, 0));
        else
            cp_arith_fail(arith, CP_FAILURE_UNFIT);
    }
    return weights;
}

/* The rows of one class's deep phases, as they are being filled. */
typedef struct {
    CpMatrix *own;
    const CpTail *tail;
    const CpPhaseClass *group;
} DeepRows;

/* Adds weight * factor to the first column of a series. NULL is 1 for either. */
static void add_weighted(DeepRows rows, CpTallySeries series, const CpMatrix *weights, CpNumber *factor)
{
    CpArith *arith = rows.own->arith;
    g_autoptr(CpMatrix) one = cp_matrix_new(arith, 1, 1, 0);
    cp_number_set_one(arith, one->numbers);
    for (guint m = 0; m < rows.group->members->len; m++) {
        const guint p = cp_class_member(rows.group, m);
        if (rows.tail->climbs[p])
            cp_window_add_product(
                arith, cp_matrix_window(rows.own, p, 1, cp_matrix_tally(rows.own, series, 0), 1),
                weights != NULL ? cp_matrix_window(weights, m, 1, 0, 1) : cp_matrix_window(one, 0, 1, 0, 1),
                (CpWindow){factor != NULL ? factor : one->numbers, 1, 1, 1});
    }
}

static Weight choose_weight(const CpDrift *drift, const CpPhaseClass *group, guint degree)
{
    if (group->trend == CP_TREND_RISING)
        return WEIGHT_LOST;
    guint n_level = 0;
    for (guint c = 0; c < drift->n_classes; c++)
        n_level += drift->classes[c].trend == CP_TREND_LEVEL;
    return degree > 0 ? WEIGHT_HEIGHT : n_level > 1 ? WEIGHT_SHARE : WEIGHT_ONE;
}

void cp_tail_fill_average(CpMatrix *own, const CpTail *tail, guint class_index, const CpMatrix *step,
                          const CpMatrix *descent)
{
    const CpPhaseClass *group = &tail->drift->classes[class_index];
    const CpGrowth growth = tail->growths[class_index];
    const DeepRows rows = {own, tail, group};
    const gboolean is_level = group->trend == CP_TREND_LEVEL, gains = growth.trend == CP_TREND_RISING;
    /* Where the highest powers cancel, the limit need not exist. */
    if (growth.degree > 0 && !gains && growth.trend != CP_TREND_FALLING) {
        add_weighted(rows, CP_TALLY_UNSETTLED, NULL, NULL);
        return;
    }
    if (growth.degree > (is_level ? 1 : 0)) {
        add_weighted(rows, gains ? CP_TALLY_INFINITE : CP_TALLY_MINUS_INFINITE, NULL, NULL);
        return;
    }
    g_autoptr(CpMatrix) average = own_average(tail->walk, step, group);
    g_autoptr(CpMatrix) weights =
        find_weights(tail, group, choose_weight(tail->drift, group, growth.degree), step, descent);
    if (is_level)
        add_weighted(rows, CP_TALLY_LEVEL_TIME, weights, NULL);
    if (growth.degree > 0)
        add_weighted(rows, gains ? CP_TALLY_LEVEL_INFINITE : CP_TALLY_LEVEL_MINUS_INFINITE, NULL, NULL);
    const CpTallySeries first = is_level && growth.degree == 0 ? CP_TALLY_LEVEL_GAINED : CP_TALLY_RATE_GAINED;
    for (guint part = 0; part < 2; part++)
        if (growth.degree < cp_series_length(&step->tallies, CP_TALLY_RATE_GAINED + part))
            add_weighted(rows, first + part, weights,
                         cp_matrix_at(average, 0,
                                      cp_matrix_tally(average, CP_TALLY_RATE_GAINED + part, growth.degree)));
}
