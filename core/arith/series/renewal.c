/* Divided by the powers of its growth, the sequence has weights that sum to 1. Each term is then a mean of
 * the w before it, so no later term leaves the range of any w in a row, and that range shrinks geometrically.
 * Terms are listed w at a time, by products of polynomials, until the one asked for or until the range is
 * within rounding. */
#include "core/arith/series/renewal.h"

#include "core/base/polynomials.h"

struct CpRenewal {
    CpArith *balls;
    slong order, wanted_bits;
    arb_t growth;
    arb_ptr weights; /* from the power 0, whose weight is 0, to the order */
    arb_ptr first;   /* the first terms, divided */
    GPtrArray *rows; /* of so many terms each, from the first; NULL once they are far behind */
    gboolean is_steady;
    arb_t range; /* of the last row */
};

/* The sum of t(j) z^j, less 1, and its derivative. */
static void evaluate(arb_t value, arb_t slope, arb_srcptr t, slong order, const arb_t z, slong precision)
{
    _arb_poly_evaluate2_horner(value, slope, t, order + 1, z, precision);
    arb_sub_ui(value, value, 1, precision);
}

/* The sum rises and is convex, so Newton's method falls to its root from above. On the logarithm of the sum
 * it takes long strides. Returns with z enclosed, by the signs on its two sides. */
static void find_root(arb_t z, arb_srcptr t, slong order, CpArith *balls)
{
    const slong precision = balls->precision + 32;
    cp_auto_arb(value);
    cp_auto_arb(slope);
    cp_auto_arb(step);
    arb_one(z);
    for (gboolean is_close = FALSE; !is_close && cp_arith_spend(balls, 200.0 * order);) {
        evaluate(value, slope, t, order, z, precision);
        arb_log1p(step, value, precision);
        arb_add_ui(value, value, 1, precision);
        arb_mul(step, step, value, precision);
        arb_div(step, step, slope, precision);
        arb_div(step, step, z, precision);
        is_close = arf_cmpabs_2exp_si(arb_midref(step), -precision + 24) < 0 || arb_contains_zero(step);
        arb_neg(step, step);
        arb_exp(step, step, precision);
        arb_mul(z, z, step, precision);
        arb_get_mid_arb(z, z);
    }
    for (slong bits = balls->precision; cp_arith_spend(balls, 400.0 * order); bits -= 8) {
        arb_mul_2exp_si(step, z, -bits);
        arb_sub(value, z, step, ARF_PREC_EXACT);
        evaluate(value, slope, t, order, value, precision);
        const gboolean is_above = arb_is_negative(value);
        arb_add(value, z, step, ARF_PREC_EXACT);
        evaluate(value, slope, t, order, value, precision);
        if ((is_above && arb_is_positive(value)) || bits < 8) {
            bits < 8 ? arb_zero_pm_inf(z) : arb_add_error(z, step);
            return;
        }
    }
}

/* The first terms are the series of 1 / (1 - weights), which doubles in length without a subtraction. */
static void find_first_terms(CpRenewal *self)
{
    const slong precision = self->balls->precision, order = self->order;
    arb_ptr carried = _arb_vec_init(order + 1);
    arb_one(self->first);
    for (slong known = 1; known < order && cp_arith_spend(self->balls, 2000.0 * known); known *= 2) {
        const slong count = MIN(known, order - known);
        _arb_poly_mullow(carried, self->weights, known + count, self->first, known, known + count, precision);
        _arb_poly_mullow(self->first + known, self->first, count, carried + known, count, count, precision);
    }
    _arb_vec_clear(carried, order + 1);
}

CpRenewal *cp_renewal_new(const fmpq *t, slong order, slong wanted_bits, CpArith *balls)
{
    CpRenewal *self = g_new(CpRenewal, 1);
    *self = (CpRenewal){.balls = balls,
                        .order = order,
                        .wanted_bits = wanted_bits,
                        .weights = _arb_vec_init(order + 1),
                        .first = _arb_vec_init(order),
                        .rows = g_ptr_array_new()};
    arb_init(self->growth);
    arb_init(self->range);
    cp_auto_arb(root);
    cp_auto_arb(power);
    for (slong j = 1; j <= order; j++)
        arb_set_fmpq(self->weights + j, t + j - 1, balls->precision + 32);
    find_root(root, self->weights, order, balls);
    arb_inv(self->growth, root, balls->precision);
    arb_one(power);
    for (slong j = 1; j <= order; j++) {
        arb_mul(power, power, root, balls->precision);
        arb_mul(self->weights + j, self->weights + j, power, balls->precision);
    }
    return self;
}

void cp_renewal_free(CpRenewal *renewal)
{
    for (guint r = 1; r < renewal->rows->len; r++)
        if (renewal->rows->pdata[r] != NULL)
            _arb_vec_clear(renewal->rows->pdata[r], renewal->order);
    g_ptr_array_unref(renewal->rows);
    _arb_vec_clear(renewal->weights, renewal->order + 1);
    _arb_vec_clear(renewal->first, renewal->order);
    arb_clear(renewal->growth);
    arb_clear(renewal->range);
    g_free(renewal);
}

slong cp_renewal_order(const CpRenewal *renewal)
{
    return renewal->order;
}

void cp_renewal_growth(arb_t growth, const CpRenewal *renewal)
{
    arb_set(growth, renewal->growth);
}

static void add_row(CpRenewal *self)
{
    const slong precision = self->balls->precision, order = self->order;
    arb_ptr row = self->rows->len == 0 ? self->first : _arb_vec_init(order);
    if (self->rows->len == 0) {
        find_first_terms(self);
    } else {
        arb_ptr carried = _arb_vec_init(2 * order);
        _arb_poly_mul(carried, self->weights, order + 1, self->rows->pdata[self->rows->len - 1], order,
                      precision);
        _arb_poly_mullow(row, self->first, order, carried + order, order, order, precision);
        _arb_vec_clear(carried, 2 * order);
    }
    g_ptr_array_add(self->rows, row);
    if (self->rows->len > 3)
        _arb_vec_clear(g_steal_pointer(&self->rows->pdata[self->rows->len - 3]), order);
    arb_set(self->range, row);
    slong accuracy = precision;
    for (slong j = 0; j < order; j++) {
        arb_union(self->range, self->range, row + j, precision);
        accuracy = MIN(accuracy, arb_rel_accuracy_bits(row + j));
    }
    self->is_steady = arb_rel_accuracy_bits(self->range) >= MIN(accuracy - 4, self->wanted_bits);
}

arb_ptr cp_renewal_last_terms(CpRenewal *renewal, const fmpz_t m)
{
    const slong precision = renewal->balls->precision, order = renewal->order;
    while (!renewal->is_steady && fmpz_cmp_si(m, (slong)renewal->rows->len * order) > 0 &&
           cp_arith_spend(renewal->balls, 4000.0 * order))
        add_row(renewal);
    arb_ptr terms = _arb_vec_init(order);
    cp_auto_fmpz(index);
    cp_auto_arb(power);
    fmpz_sub_ui(index, m, 1);
    arb_pow_fmpz(power, renewal->growth, index, precision);
    for (slong j = 0; j < order && fmpz_sgn(index) >= 0; j++, fmpz_sub_ui(index, index, 1)) {
        const gboolean is_listed = fmpz_cmp_si(index, (slong)renewal->rows->len * order) < 0;
        arb_srcptr term = is_listed ? (arb_srcptr)renewal->rows->pdata[fmpz_get_si(index) / order] +
                                          fmpz_get_si(index) % order
                                    : renewal->range;
        arb_mul(terms + j, term, power, precision);
        arb_div(power, power, renewal->growth, precision);
    }
    return terms;
}
