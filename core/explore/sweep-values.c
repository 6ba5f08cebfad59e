/* The values that a sweep gives its constant. */
#include "core/explore/sweep.h"

#include "core/base/decimal.h"
#include "core/base/error.h"

enum {
    LOGARITHMIC_DIGITS = 3,
    PRECISION = 128,
};

GArray *cp_sweep_values_new(void)
{
    GArray *values = g_array_new(FALSE, TRUE, sizeof(fmpq));
    g_array_set_clear_func(values, (GDestroyNotify)fmpq_clear);
    return values;
}

void cp_sweep_values_add(GArray *values, const fmpq_t value)
{
    g_array_set_size(values, values->len + 1);
    fmpq *last = &g_array_index(values, fmpq, values->len - 1);
    fmpq_init(last);
    fmpq_set(last, value);
}

static gboolean is_whole(const fmpq_t number)
{
    return fmpz_is_one(fmpq_denref(number));
}

static GArray *refuse(GError **error, const char *message)
{
    g_set_error_literal(error, CP_ERROR, CP_ERROR_INVALID, message);
    return NULL;
}

static GArray *stepped_values(const CpSweepRange *range, GError **error)
{
    cp_auto_fmpq(value);
    if (fmpq_sgn(range->step) <= 0 || range->is_logarithmic)
        return refuse(error, "a step must be positive, and cannot be logarithmic");
    fmpq_sub(value, range->to, range->from);
    fmpq_div(value, value, range->step);
    if (fmpq_cmp_ui(value, CP_MAX_SWEEP_POINTS) >= 0)
        return refuse(error,
                      "a sweep has at most " G_STRINGIFY(CP_MAX_SWEEP_POINTS) " points: take longer steps");
    GArray *values = cp_sweep_values_new();
    for (fmpq_set(value, range->from); fmpq_cmp(value, range->to) <= 0; fmpq_add(value, value, range->step))
        cp_sweep_values_add(values, value);
    return values;
}

/* from * (to / from)^share, as a short decimal. */
static void geometric_point(fmpq_t point, const CpSweepRange *range, const fmpq_t share)
{
    cp_auto_arb(ball);
    cp_auto_arb(other);
    fmpq_div(point, range->to, range->from);
    arb_set_fmpq(ball, point, PRECISION);
    arb_set_fmpq(other, share, PRECISION);
    arb_pow(ball, ball, other, PRECISION);
    arb_set_fmpq(other, range->from, PRECISION);
    arb_mul(ball, ball, other, PRECISION);
    g_autofree char *text =
        cp_decimal_of_float(arb_midref(ball), LOGARITHMIC_DIGITS, CP_ROUND_NEAREST_FROM_BELOW);
    if (!cp_expression_evaluate(point, text, NULL, NULL, NULL))
        fmpq_set(point, range->from);
}

static void round_to_whole(fmpq_t number)
{
    cp_auto_fmpq(half);
    fmpq_set_si(half, 1, 2);
    fmpq_add(number, number, half);
    fmpz_fdiv_q(fmpq_numref(number), fmpq_numref(number), fmpq_denref(number));
    fmpz_one(fmpq_denref(number));
}

GArray *cp_sweep_values_of_range(const CpSweepRange *range, const fmpq_t present, GError **error)
{
    cp_auto_fmpq(length);
    fmpq_sub(length, range->to, range->from);
    if (fmpq_sgn(length) < 0)
        return refuse(error, "a sweep must not end below its start");
    if (range->step)
        return stepped_values(range, error);
    if (range->n_points < 2 || range->n_points > CP_MAX_SWEEP_POINTS)
        return refuse(error, "a sweep has 2 to " G_STRINGIFY(CP_MAX_SWEEP_POINTS) " points");
    if (range->is_logarithmic && fmpq_sgn(range->from) <= 0)
        return refuse(error, "a logarithmic sweep must start above 0");

    const gboolean stays_whole =
        is_whole(present) && is_whole(range->from) && is_whole(range->to) && fmpq_cmp_ui(length, 2) >= 0;
    GArray *values = cp_sweep_values_new();
    cp_sweep_values_add(values, range->from);
    cp_auto_fmpq(share);
    cp_auto_fmpq(point);
    for (guint i = 1; i < range->n_points; i++) {
        fmpq_set_si(share, i, range->n_points - 1);
        if (range->is_logarithmic && !fmpq_is_one(share)) {
            geometric_point(point, range, share);
        } else {
            fmpq_set(point, range->from);
            fmpq_addmul(point, length, share);
        }
        if (stays_whole)
            round_to_whole(point);
        if (fmpq_cmp(point, &g_array_index(values, fmpq, values->len - 1)) > 0 &&
            fmpq_cmp(point, range->to) <= 0)
            cp_sweep_values_add(values, point);
    }
    return values;
}

void cp_sweep_suggest(fmpq_t from, fmpq_t to, const fmpq_t present)
{
    fmpq_zero(from);
    fmpq_mul_2exp(to, present, 1);
    if (fmpq_sgn(present) < 0)
        fmpq_swap(from, to);
    else if (is_whole(present) && fmpq_cmp_ui(to, 10) < 0)
        fmpq_set_si(to, 10, 1);
    else if (fmpq_cmp_ui(present, 1) < 0)
        fmpq_one(to);
}

void cp_sweep_suggest_about(fmpq_t from, fmpq_t to, const fmpq_t present)
{
    cp_sweep_suggest(from, to, present);
    if (fmpq_sgn(present) <= 0)
        return;
    cp_auto_fmpq(near_one);
    fmpq_set_si(near_one, 9, 10);
    fmpq_set_si(from, 1, 10);
    if (is_whole(present)) {
        fmpq_one(from);
        fmpz_cdiv_q_ui(fmpq_numref(from), fmpq_numref(present), 5);
    } else if (fmpq_cmp(present, from) < 0 || fmpq_cmp_ui(present, 1) > 0) {
        fmpq_mul(from, from, present);
        fmpq_mul_2exp(to, present, 1);
        fmpq_add(to, to, from);
    } else if (fmpq_cmp(present, near_one) > 0) {
        /* As for a small one, measured from 1. */
        fmpq_sub_ui(near_one, present, 1);
        fmpq_mul(to, near_one, from);
        fmpq_add_ui(to, to, 1);
        fmpq_add(from, near_one, near_one);
        fmpq_add(from, from, to);
    } else {
        fmpq_set_si(from, 1, 50);
        fmpq_set_si(to, 49, 50);
    }
}
