#include "core/synth/long/real.h"

#include <string.h>

enum {
    TOP = CP_REAL_LIMBS - 1,
    /* Exponents saturate here, so that the sum of two never overflows. */
    EXPONENT_BITS = 124,
};

int cp_wide_bits(CpWide number)
{
    CpWide size = number < 0 ? -number : number;
    return size >> 64 != 0 ? 64 + (int)FLINT_BIT_COUNT((ulong)(size >> 64))
                           : (int)FLINT_BIT_COUNT((ulong)size);
}

CpWide cp_wide_from_fmpz(const fmpz_t number)
{
    cp_auto_fmpz(part);
    fmpz_fdiv_q_2exp(part, number, 64);
    CpWide high = fmpz_get_si(part);
    fmpz_fdiv_r_2exp(part, number, 64);
    return high * cp_wide_power(64) + fmpz_get_ui(part);
}

void cp_wide_to_fmpz(fmpz_t result, CpWide number)
{
    fmpz_set_signed_uiui(result, (ulong)(number >> 64), (ulong)number);
}

guint cp_wide_last_up_to(const CpWide *first, gsize stride, guint count, CpWide number)
{
    guint low = 0, high = count;
    while (high - low > 1) {
        const guint middle = (low + high) / 2;
        *(G_STRUCT_MEMBER(CpWide, first, middle * stride) <= number ? &low : &high) = middle;
    }
    return low;
}

CpReal cp_real_power(CpWide exponent)
{
    return (CpReal){.exponent = exponent + 1, .limbs[TOP] = (mp_limb_t)1 << (GMP_NUMB_BITS - 1), .sign = 1};
}

CpReal cp_real_from_arf(const arf_t number)
{
    CpReal x = {0};
    if (arf_is_special(number))
        return x;
    mp_srcptr limbs;
    mp_size_t n;
    ARF_GET_MPN_READONLY(limbs, n, number);
    for (int i = 0; i < MIN(n, CP_REAL_LIMBS); i++)
        x.limbs[TOP - i] = limbs[n - 1 - i];
    x.sign = arf_sgn(number);
    x.exponent = cp_wide_from_fmpz(ARF_EXPREF(number));
    return x;
}

CpReal cp_real_from_wide(CpWide number)
{
    int bits = cp_wide_bits(number);
    if (bits == 0)
        return (CpReal){0};
    __extension__ unsigned __int128 top = (unsigned __int128)(number < 0 ? -number : number) << (128 - bits);
    return (CpReal){.exponent = bits,
                    .limbs = {[TOP - 1] = (mp_limb_t)top, [TOP] = (mp_limb_t)(top >> 64)},
                    .sign = number < 0 ? -1 : 1};
}

CpReal cp_real_from_fmpq(const fmpq_t number)
{
    cp_auto_arf(rounded);
    arf_set_fmpq(rounded, number, CP_REAL_BITS, ARF_RND_NEAR);
    return cp_real_from_arf(rounded);
}

void cp_real_to_arf(arf_t result, const CpReal *x)
{
    if (x->sign == 0) {
        arf_zero(result);
        return;
    }
    cp_auto_fmpz(exponent);
    cp_wide_to_fmpz(exponent, x->exponent - CP_REAL_BITS);
    arf_set_mpn(result, x->limbs, CP_REAL_LIMBS, x->sign < 0);
    arf_mul_2exp_fmpz(result, result, exponent);
}

void cp_real_to_arb(arb_t result, const CpReal *x)
{
    cp_real_to_arf(arb_midref(result), x);
    mag_zero(arb_radref(result));
}

int cp_real_compare_sizes(const CpReal *x, const CpReal *y)
{
    if (x->sign == 0 || y->sign == 0)
        return (x->sign != 0) - (y->sign != 0);
    if (x->exponent != y->exponent)
        return x->exponent < y->exponent ? -1 : 1;
    return mpn_cmp(x->limbs, y->limbs, CP_REAL_LIMBS);
}

int cp_real_compare(const CpReal *x, const CpReal *y)
{
    return x->sign != y->sign ? x->sign - y->sign : x->sign * cp_real_compare_sizes(x, y);
}

gboolean cp_real_exceeds(const CpReal *x, const CpReal *y, int bits)
{
    CpReal scaled = *y;
    scaled.exponent += bits;
    return cp_real_compare_sizes(x, &scaled) > 0;
}

gboolean cp_real_is_above(const CpReal *x, const CpReal *y, int bits)
{
    CpReal lead;
    cp_real_sub(&lead, x, y);
    return lead.sign > 0 && cp_real_exceeds(&lead, y, -bits);
}

static void normalise(CpReal *x)
{
    int empty = 0;
    while (empty < CP_REAL_LIMBS && x->limbs[TOP - empty] == 0)
        empty++;
    if (empty == CP_REAL_LIMBS) {
        x->sign = 0;
        return;
    }
    for (int i = TOP; empty > 0 && i >= 0; i--)
        x->limbs[i] = i >= empty ? x->limbs[i - empty] : 0;
    int bits = __builtin_clzl(x->limbs[TOP]);
    if (bits > 0)
        mpn_lshift(x->limbs, x->limbs, CP_REAL_LIMBS, bits);
    x->exponent -= empty * GMP_NUMB_BITS + bits;
}

void cp_real_add(CpReal *sum, const CpReal *x, const CpReal *y)
{
    gboolean swap = cp_real_compare_sizes(x, y) < 0;
    const CpReal *large = swap ? y : x, *small = swap ? x : y;
    if (small->sign == 0 || large->exponent - small->exponent >= CP_REAL_BITS) {
        *sum = *large;
        return;
    }
    int shift = (int)(large->exponent - small->exponent);
    int whole = shift / GMP_NUMB_BITS, bits = shift % GMP_NUMB_BITS;
    mp_limb_t aligned[CP_REAL_LIMBS] = {0};
    if (bits > 0)
        mpn_rshift(aligned, small->limbs + whole, CP_REAL_LIMBS - whole, bits);
    else
        mpn_copyi(aligned, small->limbs + whole, CP_REAL_LIMBS - whole);
    gboolean adds = large->sign == small->sign;
    sum->sign = large->sign;
    sum->exponent = large->exponent;
    if (!adds) {
        mpn_sub_n(sum->limbs, large->limbs, aligned, CP_REAL_LIMBS);
        normalise(sum);
    } else if (mpn_add_n(sum->limbs, large->limbs, aligned, CP_REAL_LIMBS) != 0) {
        mpn_rshift(sum->limbs, sum->limbs, CP_REAL_LIMBS, 1);
        sum->limbs[TOP] |= (mp_limb_t)1 << (GMP_NUMB_BITS - 1);
        sum->exponent++;
    }
}

void cp_real_sub(CpReal *difference, const CpReal *x, const CpReal *y)
{
    CpReal negated = *y;
    negated.sign = -negated.sign;
    cp_real_add(difference, x, &negated);
}

static CpWide saturate(CpWide exponent)
{
    return CLAMP(exponent, -cp_wide_power(EXPONENT_BITS), cp_wide_power(EXPONENT_BITS));
}

void cp_real_mul(CpReal *product, const CpReal *x, const CpReal *y)
{
    if (x->sign == 0 || y->sign == 0) {
        *product = (CpReal){0};
        return;
    }
    mp_limb_t full[2 * CP_REAL_LIMBS];
    mpn_mul_n(full, x->limbs, y->limbs, CP_REAL_LIMBS);
    gboolean is_short = full[2 * CP_REAL_LIMBS - 1] >> (GMP_NUMB_BITS - 1) == 0;
    if (is_short)
        mpn_lshift(full + TOP, full + TOP, CP_REAL_LIMBS + 1, 1);
    product->exponent = saturate(x->exponent + y->exponent - is_short);
    product->sign = x->sign * y->sign;
    memcpy(product->limbs, full + CP_REAL_LIMBS, sizeof product->limbs);
}

void cp_real_addmul(CpReal *sum, const CpReal *x, const CpReal *y)
{
    if (x->sign == 0 || y->sign == 0)
        return;
    if (sum->sign == 0) {
        cp_real_mul(sum, x, y);
    } else if (x->exponent + y->exponent > sum->exponent - CP_REAL_BITS) {
        CpReal product;
        cp_real_mul(&product, x, y);
        cp_real_add(sum, sum, &product);
    }
}

void cp_real_invert(CpReal *inverse, const CpReal *x)
{
    /* Just under 2^(2 bits - 1), so that the quotient has its highest bit set and no more limbs. */
    mp_limb_t dividend[2 * CP_REAL_LIMBS], quotient[CP_REAL_LIMBS + 1], remainder[CP_REAL_LIMBS];
    memset(dividend, 0xff, sizeof dividend);
    dividend[2 * CP_REAL_LIMBS - 1] >>= 1;
    mpn_tdiv_qr(quotient, remainder, 0, dividend, 2 * CP_REAL_LIMBS, x->limbs, CP_REAL_LIMBS);
    inverse->exponent = 1 - x->exponent;
    inverse->sign = x->sign;
    memcpy(inverse->limbs, quotient, sizeof inverse->limbs);
}

void cp_real_add_size(CpReal *size, const CpReal *x, const CpReal *y)
{
    if (x->sign == 0 || y->sign == 0)
        return;
    /* Both have a spare bit, for the carry. */
    mp_limb_t term = (x->limbs[TOP] >> 33) * (y->limbs[TOP] >> 32);
    CpWide exponent = saturate(x->exponent + y->exponent + 1);
    if (size->sign != 0) {
        CpWide lead = size->exponent + 1 - exponent;
        mp_limb_t old = size->limbs[TOP] >> 1;
        term = lead >= 0 ? old + (term >> MIN(lead, 63)) : term + (old >> MIN(-lead, 63));
        exponent += MAX(lead, 0);
    }
    int bits = __builtin_clzl(term);
    size->limbs[TOP] = term << bits;
    size->exponent = exponent - bits;
    size->sign = 1;
}
