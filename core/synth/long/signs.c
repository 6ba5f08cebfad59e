#include "core/synth/long/signs.h"

enum {
    PRECISION = CP_LONG_PRECISION,
    MAX_RANGES = 1500, /* into which one range is bisected */
    MAX_ONSET_BITS = 120,
};

void cp_long_wave_init(CpLongWave *wave)
{
    arf_init(wave->rate);
    arb_poly_init(wave->polynomial);
}

void cp_long_wave_clear(CpLongWave *wave)
{
    arf_clear(wave->rate);
    arb_poly_clear(wave->polynomial);
}

static void set_wide(arb_t ball, CpWide number)
{
    cp_auto_fmpz(integer);
    cp_wide_to_fmpz(integer, number);
    arb_set_fmpz(ball, integer);
}

void cp_long_exponential(arb_t value, const arf_t rate, CpWide t)
{
    set_wide(value, t);
    arb_mul_arf(value, value, rate, 2 * PRECISION);
    arb_exp(value, value, PRECISION);
}

void cp_long_wave_at(arb_t value, const CpLongWave *wave, CpWide t)
{
    cp_auto_arb(factor);
    set_wide(factor, t);
    arb_poly_evaluate_horner(value, wave->polynomial, factor, PRECISION);
    if (!arf_is_zero(wave->rate)) {
        cp_long_exponential(factor, wave->rate, t);
        arb_mul(value, value, factor, PRECISION);
    }
}

GArray *cp_long_sum_new(void)
{
    GArray *sum = g_array_new(FALSE, FALSE, sizeof(CpLongWave));
    g_array_set_clear_func(sum, (GDestroyNotify)cp_long_wave_clear);
    return sum;
}

static CpLongWave *wave_of(const GArray *sum, guint index)
{
    return &g_array_index(sum, CpLongWave, index);
}

void cp_long_sum_add(GArray *sum, const arb_t factor, const CpLongWave *wave, int shift)
{
    if (arb_poly_is_zero(wave->polynomial) || arb_is_zero(factor))
        return;
    guint index = 0;
    while (index < sum->len && !arf_equal(wave_of(sum, index)->rate, wave->rate))
        index++;
    if (index == sum->len) {
        g_array_set_size(sum, index + 1);
        cp_long_wave_init(wave_of(sum, index));
        arf_set(wave_of(sum, index)->rate, wave->rate);
    }
    cp_auto_arb(number);
    arb_poly_t term;
    arb_poly_init(term);
    arb_set_si(number, shift);
    arb_poly_taylor_shift(term, wave->polynomial, number, PRECISION);
    cp_long_exponential(number, wave->rate, shift);
    arb_mul(number, number, factor, PRECISION);
    arb_poly_scalar_mul(term, term, number, PRECISION);
    arb_poly_add(wave_of(sum, index)->polynomial, wave_of(sum, index)->polynomial, term, PRECISION);
    arb_poly_clear(term);
    if (arb_poly_is_zero(wave_of(sum, index)->polynomial))
        g_array_remove_index(sum, index);
}

void cp_long_sum_add_constant(GArray *sum, const arb_t constant)
{
    CpLongWave one;
    cp_long_wave_init(&one);
    arb_poly_one(one.polynomial);
    cp_long_sum_add(sum, constant, &one, 0);
    cp_long_wave_clear(&one);
}

gboolean cp_long_sum_is_zero(const GArray *sum)
{
    return sum->len == 0;
}

/* A number below the polynomial throughout the range, from its expansion about the middle. */
static void bound_below(arb_t least, const arb_poly_t polynomial, CpWide first, CpWide last)
{
    cp_auto_arb(radius);
    cp_auto_arb(term);
    arb_poly_t centred;
    arb_poly_init(centred);
    set_wide(term, first + last);
    arb_mul_2exp_si(term, term, -1);
    arb_poly_taylor_shift(centred, polynomial, term, PRECISION);
    set_wide(radius, last - first);
    arb_mul_2exp_si(radius, radius, -1);
    arb_zero(least);
    for (slong i = centred->length - 1; i > 0; i--) {
        arb_abs(term, centred->coeffs + i);
        arb_sub(least, least, term, PRECISION);
        arb_mul(least, least, radius, PRECISION);
    }
    arb_add(least, least, centred->coeffs, PRECISION);
    arb_poly_clear(centred);
}

/* Divided by the exponential of one wave, each of the others is monotone, and so is least at an end. */
static gboolean outweighs(const GArray *sum, arb_srcptr least, guint leader, CpWide first, CpWide last)
{
    cp_auto_arb(total);
    cp_auto_arb(at_first);
    cp_auto_arb(at_last);
    cp_auto_arf(rate);
    for (guint i = 0; i < sum->len; i++) {
        arf_sub(rate, wave_of(sum, i)->rate, wave_of(sum, leader)->rate, ARF_PREC_EXACT, ARF_RND_DOWN);
        cp_long_exponential(at_first, rate, first);
        cp_long_exponential(at_last, rate, last);
        arb_mul(at_first, at_first, least + i, PRECISION);
        arb_mul(at_last, at_last, least + i, PRECISION);
        arb_min(at_first, at_first, at_last, PRECISION);
        arb_add(total, total, at_first, PRECISION);
    }
    return arb_is_positive(total);
}

static gboolean is_positive_at_once(const GArray *sum, CpWide first, CpWide last)
{
    arb_ptr least = _arb_vec_init(sum->len);
    gboolean is_positive = TRUE;
    for (guint i = 0; i < sum->len; i++) {
        bound_below(least + i, wave_of(sum, i)->polynomial, first, last);
        is_positive = is_positive && arb_is_positive(least + i);
    }
    for (guint i = 0; !is_positive && i < sum->len; i++)
        is_positive = arb_is_positive(least + i) && outweighs(sum, least, i, first, last);
    _arb_vec_clear(least, sum->len);
    return is_positive;
}

static gboolean bisect(const GArray *sum, CpWide first, CpWide last, CpWide *doubt, guint *n_ranges)
{
    if (is_positive_at_once(sum, first, last))
        return TRUE;
    CpWide middle = first + (last - first) / 2;
    if (first == last || ++*n_ranges > MAX_RANGES) {
        *doubt = middle;
        return FALSE;
    }
    return bisect(sum, first, middle, doubt, n_ranges) && bisect(sum, middle + 1, last, doubt, n_ranges);
}

/* At t = onset + s, the wave with the highest rate must have no negative coefficient in s. Its constant then
 * has to cover those of the others, since s^i exp(-d s) <= (i / d)^i. */
static gboolean is_positive_from(const GArray *sum, CpWide onset)
{
    const CpLongWave *leader = wave_of(sum, 0);
    for (guint i = 1; i < sum->len; i++)
        if (arf_cmp(wave_of(sum, i)->rate, leader->rate) > 0)
            leader = wave_of(sum, i);
    cp_auto_arb(total);
    cp_auto_arb(term);
    cp_auto_arb(decay);
    cp_auto_arf(rate);
    arb_poly_t moved;
    arb_poly_init(moved);
    gboolean holds = TRUE;
    for (const CpLongWave *wave = wave_of(sum, 0); wave < wave_of(sum, sum->len); wave++) {
        set_wide(term, onset);
        arb_poly_taylor_shift(moved, wave->polynomial, term, PRECISION);
        arf_sub(rate, wave->rate, leader->rate, ARF_PREC_EXACT, ARF_RND_DOWN);
        cp_long_exponential(decay, rate, onset);
        if (wave == leader)
            arb_add(total, total, moved->coeffs, PRECISION);
        for (slong i = 0; i < moved->length; i++) {
            if (arb_is_nonnegative(moved->coeffs + i))
                continue;
            holds = holds && wave != leader;
            arb_set_si(term, i);
            arb_div_arf(term, term, rate, PRECISION);
            arb_pow_ui(term, term, i, PRECISION);
            arb_mul(term, term, moved->coeffs + i, PRECISION);
            arb_abs(term, term);
            arb_submul(total, term, decay, PRECISION);
        }
    }
    arb_poly_clear(moved);
    return holds && arb_is_positive(total);
}

gboolean cp_long_sum_is_positive(const GArray *sum, CpWide first, const CpWide *last, CpWide *doubt)
{
    guint n_ranges = 0;
    *doubt = first;
    if (cp_long_sum_is_zero(sum))
        return FALSE;
    if (last != NULL)
        return bisect(sum, first, *last, doubt, &n_ranges);
    for (int bits = 0; bits <= MAX_ONSET_BITS; bits += 8)
        if (is_positive_from(sum, first + cp_wide_power(bits)))
            return bisect(sum, first, first + cp_wide_power(bits), doubt, &n_ranges);
    return FALSE;
}
