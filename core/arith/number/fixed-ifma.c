/* IFMA multiplies eight pairs of 52-bit digits at once. A number of n limbs is exactly n + 1 digits, and what
 * the products leave out lies below the last digit: 2n + 1 of its units, which are 2^-20 of the last limb's
 * or less. */
#include "core/arith/number/fixed.h"

#ifdef __x86_64__

#include <immintrin.h>

enum {
    DIGIT_BITS = 52,
    LANES = 8,
    MAX_VECTOR_LIMBS = 4,
    MAX_VECTOR_TERMS = 448, /* each adds up to 9 digits to a lane of 64 bits */
};
static const Limb DIGIT_MASK = ((Limb)1 << DIGIT_BITS) - 1;

#define VECTORISED __attribute__((target("avx512f,avx512ifma,bmi2")))

KERNEL void to_digits(Limb *digits, gsize stride, const Limb *limbs, guint n)
{
    UNROLLED
    for (guint d = 0; d <= n; d++)
        digits[d * stride] = take_bits(limbs, 1, n, LIMB_BITS, d * DIGIT_BITS, DIGIT_BITS);
}

KERNEL void spread_over_lanes(CpFixedColumns *columns, guint n)
{
    const gsize length = columns->length, number_size = (gsize)(n + 1) * LANES;
    columns->lanes = g_aligned_alloc0(MAX((columns->count + LANES - 1) / LANES * length, 1),
                                      number_size * sizeof(Limb), sizeof(__m512i));
    for (guint j = 0; j < columns->count; j++)
        for (guint k = 0; k < length; k++)
            to_digits(columns->lanes + (j / LANES * length + k) * number_size + j % LANES, LANES,
                      columns->limbs + (j * length + k) * n, n);
}

/* The low and the high halves of the products have sums of their own, so that more are under way at once. */
VECTORISED KERNEL void add_up_lanes(Limb digits[][LANES], const Limb *factors, const CpFixedRow *row,
                                    const Limb *lanes, guint n)
{
    __m512i highs[MAX_VECTOR_LIMBS + 1], lows[MAX_VECTOR_LIMBS + 1];
    UNROLLED
    for (guint d = 0; d <= n; d++)
        highs[d] = lows[d] = _mm512_setzero_si512();
    for (guint t = 0; t < row->count; t++) {
        const Limb *number = lanes + (gsize)row->places[t] * (n + 1) * LANES;
        UNROLLED
        for (guint i = 0; i <= n; i++) {
            const __m512i factor = _mm512_set1_epi64((long long)factors[t * (n + 1) + i]);
            UNROLLED
            for (guint j = 0; i + j <= n; j++) {
                const __m512i term = _mm512_loadu_si512(number + (gsize)j * LANES);
                highs[i + j] = _mm512_madd52hi_epu64(highs[i + j], factor, term);
                if (i + j < n)
                    lows[i + j + 1] = _mm512_madd52lo_epu64(lows[i + j + 1], factor, term);
            }
        }
    }
    __m512i carry = _mm512_setzero_si512();
    UNROLLED
    for (guint d = n + 1; d > 0; d--) {
        carry = _mm512_add_epi64(carry, _mm512_add_epi64(highs[d - 1], lows[d - 1]));
        _mm512_storeu_si512(digits[d], _mm512_and_si512(carry, _mm512_set1_epi64((long long)DIGIT_MASK)));
        carry = _mm512_srli_epi64(carry, DIGIT_BITS);
    }
    _mm512_storeu_si512(digits[0], carry);
}

VECTORISED KERNEL void vector_dots_with(Limb *sums, const CpFixedRow *row, const CpFixedColumns *columns,
                                        guint n)
{
    const Limb *factors = (const Limb *)row->factors;
    Limb digits[MAX_VECTOR_LIMBS + 2][LANES];
    for (gsize first = 0; first < columns->count; first += LANES) {
        add_up_lanes(digits, factors, row, columns->lanes + first * columns->length * (n + 1), n);
        for (guint lane = 0; lane < LANES && first + lane < columns->count; lane++) {
            Limb *sum = sums + (first + lane) * (n + 2);
            sum[0] = digits[0][lane];
            UNROLLED
            for (guint i = 0; i <= n; i++)
                sum[1 + i] = take_bits(&digits[1][lane], LANES, n + 1, DIGIT_BITS, i * LIMB_BITS, LIMB_BITS);
        }
    }
}

VECTORISED static void vector_dots(Limb *sums, const CpFixedRow *row, const CpFixedColumns *columns)
{
    if (columns->n_limbs == 2)
        vector_dots_with(sums, row, columns, 2);
    else if (columns->n_limbs == 3)
        vector_dots_with(sums, row, columns, 3);
    else
        vector_dots_with(sums, row, columns, MAX_VECTOR_LIMBS);
}

static gsize factor_bytes(guint n)
{
    return (n + 1) * sizeof(Limb);
}

KERNEL void set_factors_with(const CpFixedRow *row, const Limb *limbs, guint n)
{
    for (gsize t = 0; t < row->count; t++)
        to_digits((Limb *)row->factors + t * (n + 1), 1, limbs + t * n, n);
}

static void set_factors(const CpFixedRow *row, const Limb *limbs, guint n)
{
    if (n == 2)
        set_factors_with(row, limbs, 2);
    else if (n == 3)
        set_factors_with(row, limbs, 3);
    else
        set_factors_with(row, limbs, MAX_VECTOR_LIMBS);
}

static void spread(CpFixedColumns *columns)
{
    if (columns->n_limbs == 2)
        spread_over_lanes(columns, 2);
    else if (columns->n_limbs == 3)
        spread_over_lanes(columns, 3);
    else
        spread_over_lanes(columns, MAX_VECTOR_LIMBS);
}

const CpMultiplierOps cp_ifma_multiplier = {LANES / 2,   MAX_VECTOR_TERMS, MAX_VECTOR_LIMBS, factor_bytes,
                                            set_factors, spread,           vector_dots};

#endif
