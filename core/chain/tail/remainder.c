/* A play that comes down does so by a last step of the rung, from some phase that it reaches. So, given that
 * it comes down, where it lands is a mixture of those rows of the rung, each scaled to sum 1. Likewise for
 * the sinks, with "lost" added where it may climb for ever. This keeps the digits of tiny entries, which a
 * bound on the remainder's total alone would not. */
#include "core/chain/tail/remainder.h"

/* The hull of some distributions over a range of columns. */
typedef struct {
    arb_ptr entries;
    guint column, count;
    gboolean is_empty;
} Hull;

static void include(Hull *hull, guint j, const arb_t share, slong precision)
{
    if (hull->is_empty)
        arb_set(hull->entries + j, share);
    else if (!arb_equal(hull->entries + j, share))
        arb_union(hull->entries + j, hull->entries + j, share, precision);
}

/* Sets `total` to the row's mass in the hull's columns. */
static void include_row(Hull *hull, arb_t total, const CpMatrix *rung, guint row)
{
    const slong precision = rung->arith->precision;
    arb_srcptr entries = cp_matrix_ball(rung, row, hull->column);
    guint n_positive = 0;
    arb_zero(total);
    for (guint j = 0; j < hull->count; j++) {
        arb_add(total, total, entries + j, precision);
        n_positive += !arb_is_zero(entries + j);
    }
    if (n_positive == 0)
        return;
    cp_auto_arb(share);
    for (guint j = 0; j < hull->count; j++) {
        if (arb_is_zero(entries + j) || n_positive == 1)
            arb_set_ui(share, !arb_is_zero(entries + j));
        else
            arb_div(share, entries + j, total, precision);
        if (!arb_is_finite(share))
            arb_unit_interval(share);
        include(hull, j, share, precision);
    }
    hull->is_empty = FALSE;
}

/* A walk that steps down with probability at most e < 1/2 ever loses a step with at most e / (1 - e). */
static void bound_descent(arb_t descent, const mag_t steepest)
{
    arb_unit_interval(descent);
    if (mag_cmp_2exp_si(steepest, -1) >= 0)
        return;
    arf_set_mag(arb_midref(descent), steepest); /* the ball from 0 to 2e */
    mag_set(arb_radref(descent), steepest);
}

static void enclose_row(arb_ptr row, const CpWalk *walk, const CpDrift *drift, const CpMatrix *rung,
                        guint phase)
{
    const slong precision = rung->arith->precision;
    Hull down = {row, 0, walk->count[CP_JUMP_DOWN], TRUE};
    Hull sinks = {row + cp_walk_width(walk), cp_walk_width(walk), rung->n_sinks, TRUE};
    if (cp_drift_may_escape(drift, phase)) {
        arb_one(sinks.entries + sinks.count - 1);
        sinks.is_empty = FALSE;
    }
    cp_auto_arb(total);
    mag_t steepest, mass;
    mag_init(steepest);
    mag_init(mass);
    for (guint q = 0; q < drift->n_phases && cp_arith_spend(rung->arith, 100.0 * rung->n_columns); q++) {
        if (!cp_drift_reaches(drift, phase, q))
            continue;
        include_row(&sinks, total, rung, q);
        include_row(&down, total, rung, q);
        arb_get_mag(mass, total);
        mag_max(steepest, steepest, mass);
    }
    if (!down.is_empty && !sinks.is_empty) {
        bound_descent(total, steepest);
        _arb_vec_scalar_mul(down.entries, down.entries, down.count, total, precision);
        arb_sub_ui(total, total, 1, precision);
        arb_neg(total, total);
        _arb_vec_scalar_mul(sinks.entries, sinks.entries, sinks.count, total, precision);
    }
    mag_clear(steepest);
    mag_clear(mass);
}

CpMatrix *cp_remainder_enclose(const CpWalk *walk, const CpDrift *drift, const CpMatrix *rung)
{
    CpMatrix *remainder = cp_walk_new_passage(walk, rung->arith, walk->count[CP_JUMP_UP]);
    const guint first = walk->first[CP_JUMP_UP];
    for (guint i = 0; i < remainder->n_rows; i++) {
        guint twin = 0;
        while (drift->leader[first + twin] != drift->leader[first + i])
            twin++;
        if (twin < i)
            _arb_vec_set(cp_matrix_ball(remainder, i, 0), cp_matrix_ball(remainder, twin, 0),
                         remainder->n_columns);
        else
            enclose_row(cp_matrix_ball(remainder, i, 0), walk, drift, rung, first + i);
    }
    return remainder;
}
