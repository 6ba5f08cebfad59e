#include "core/chain/solve/vicinity.h"

#include <math.h>

#include "core/chain/solve/unrolled.h"

enum {
    FIRST_RADIUS = 16,
    FIRST_BITS = 90,
    /* Of an arithmetic's precision, so many bits are only there to be lost; and a window loses about as many.
     */
    SPARE_BITS = 24,
    STEPS_FOR_EACH_EDGE = 30,
};

struct CpVicinity {
    const CpProcess *process;
    const CpStarts *starts;
    double max_edges;
    gint64 radius;
    CpArith balls;
    CpMatrix *fate;  /* of the last window */
    double cut_bits; /* by which the chance of leaving that lies below the lesser of the sinks' */
    slong precision; /* in which it was solved */
};

static double bits_between(const arb_t small, const arb_t large)
{
    if (arb_is_zero(small))
        return INFINITY;
    cp_auto_arb(ratio);
    arb_div(ratio, large, small, 30);
    arb_log_base_ui(ratio, ratio, 2, 30);
    return arb_is_finite(ratio) ? MAX(arf_get_d(arb_midref(ratio), ARF_RND_DOWN), 0) : 0;
}

/* The window's sinks are "left", and then the process's. A play that has left may yet go either way. */
static void keep_fate(CpVicinity *self, const CpMatrix *fate)
{
    cp_auto_arb(left);
    cp_auto_arb(most);
    cp_matrix_get_ball(left, fate, 0, 0);
    cp_matrix_replace(&self->fate, cp_matrix_new(&self->balls, 1, 2, 2));
    self->cut_bits = INFINITY;
    self->precision = fate->arith->precision;
    for (guint sink = 0; sink < 2; sink++) {
        arb_ptr ball = cp_matrix_ball(self->fate, 0, sink);
        cp_matrix_get_ball(ball, fate, 0, 1 + sink);
        self->cut_bits = arb_is_positive(ball) ? MIN(self->cut_bits, bits_between(left, ball)) : 0;
        arb_add(most, ball, left, self->precision);
        arb_union(ball, ball, most, self->precision);
    }
}

static gboolean solve_window(CpVicinity *self, CpArith *arith)
{
    const CpStarts *starts = self->starts;
    cp_control_report(arith->control, "Solving the chain near the start", -1);
    g_autoptr(CpUnrolled) window =
        cp_unrolled_new(self->process, starts, self->radius, self->max_edges, arith->control);
    if (cp_control_stopped(arith->control))
        cp_arith_fail(arith, CP_FAILURE_STOPPED);
    if (window == NULL)
        return FALSE;
    const slong precision = arith->precision + SPARE_BITS;
    CpArith own = precision <= CP_FLOAT_MAX_PRECISION ? cp_arith_float(precision, arith->control)
                                                      : cp_arith_ball(2 * precision, arith->control);
    g_autoptr(CpMatrix) fate = cp_sparse_solve(&own, &window->chain, window->starts, 1,
                                               (double)STEPS_FOR_EACH_EDGE * window->edges->len);
    cp_arith_inherit_failure(arith, &own);
    if (fate != NULL)
        keep_fate(self, fate);
    return fate != NULL;
}

/* The bits of the cut grow with the radius, or with its square; or so slowly that it is of no use. */
static gboolean widen(CpVicinity *self, CpArith *arith)
{
    const double wanted = (double)arith->precision - SPARE_BITS;
    if (self->cut_bits >= wanted && self->precision < arith->precision + SPARE_BITS &&
        !solve_window(self, arith))
        return FALSE;
    for (guint n_stalls = 0; self->cut_bits < wanted;) {
        const double before = self->cut_bits, growth = CLAMP(1.1 * sqrt(wanted / (before + 1)), 1.3, 4);
        self->radius = self->radius == 0 ? FIRST_RADIUS : (gint64)((double)self->radius * growth);
        if (!solve_window(self, arith))
            return FALSE;
        n_stalls += self->cut_bits < before + 2;
        if (n_stalls > 3)
            return FALSE;
    }
    return TRUE;
}

CpVicinity *cp_vicinity_new(const CpProcess *process, const CpStarts *starts, double max_edges,
                            const CpControl *control)
{
    CpVicinity *self = g_new(CpVicinity, 1);
    *self = (CpVicinity){
        .process = process, .starts = starts, .max_edges = max_edges, .balls = cp_arith_ball(64, NULL)};
    CpArith floats = cp_arith_float(FIRST_BITS, control);
    if (!widen(self, &floats))
        g_clear_pointer(&self, cp_vicinity_free);
    return self;
}

void cp_vicinity_free(CpVicinity *vicinity)
{
    if (vicinity == NULL)
        return;
    cp_matrix_free(vicinity->fate);
    g_free(vicinity);
}

CpMatrix *cp_vicinity_solve(CpVicinity *vicinity, CpArith *arith, gboolean *is_spent)
{
    *is_spent = arith->kind != CP_ARITH_BOOLEAN && !widen(vicinity, arith) &&
                cp_arith_failure(arith) == CP_FAILURE_NONE;
    return cp_matrix_from_balls(vicinity->fate, arith);
}
