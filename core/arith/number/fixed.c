#include "core/arith/number/fixed.h"

#include <string.h>

#ifdef __x86_64__
#include <immintrin.h>
#endif

enum {
    PRODUCTS_WITHOUT_CARRY = 255
};

KERNEL void scalar_dots(Limb *sums, const CpFixedRow *row, const CpFixedColumns *columns, guint n)
{
    memset(sums, 0, (gsize)columns->count * (n + 2) * sizeof *sums);
    for (guint j = 0; j < columns->count; j++) {
        const Limb *column = columns->limbs + (gsize)j * columns->length * n;
        for (guint t = 0; t < row->count;) {
            Product products[MAX_LIMBS];
            UNROLLED
            for (guint c = 0; c < n; c++)
                products[c] = 0;
            for (const guint end = MIN(row->count, t + PRODUCTS_WITHOUT_CARRY / n); t < end; t++)
                multiply_into(products, row->limbs + (gsize)t * n, column + (gsize)row->places[t] * n, n);
            carry_into(sums + (gsize)j * (n + 2), products, n);
        }
    }
}

#ifdef __x86_64__

/* IFMA multiplies eight pairs of 52-bit digits at once. A number of n limbs is exactly n + 1 digits, and what
 * the products leave out lies below the last digit: 2n + 1 of its units, which are 2^-20 of the last limb's
 * or less. */
enum {
    DIGIT_BITS = 52,
    LANES = 8,
    MAX_VECTOR_LIMBS = 4,
    MAX_VECTOR_TERMS = 448, /* each adds up to 9 digits to a lane of 64 bits */
};
static const Limb DIGIT_MASK = ((Limb)1 << DIGIT_BITS) - 1;

#define VECTORISED __attribute__((target("avx512f,avx512ifma,bmi2")))

/* Bits [from, from + width) of `count` digits of `size` bits each, counted from the top. */
KERNEL Limb take_bits(const Limb *digits, gsize stride, guint count, guint size, guint from, guint width)
{
    Limb bits = 0;
    UNROLLED
    for (guint i = 0; i < count; i++) {
        const int shift = (int)(from + width) - (int)((i + 1) * size);
        if (shift > -(int)size && shift < (int)width)
            bits |= shift >= 0 ? digits[i * stride] << shift : digits[i * stride] >> -shift;
    }
    return bits & (((Limb)1 << width) - 1);
}

KERNEL void to_digits(Limb *digits, gsize stride, const Limb *limbs, guint n)
{
    UNROLLED
    for (guint d = 0; d <= n; d++)
        digits[d * stride] = take_bits(limbs, 1, n, LIMB_BITS, d * DIGIT_BITS, DIGIT_BITS);
}

KERNEL void spread_over_lanes(CpFixedColumns *columns, guint n)
{
    const gsize length = columns->length, number_size = (gsize)(n + 1) * LANES;
    columns->lanes = g_new0(Limb, (columns->count + LANES - 1) / LANES * length * number_size);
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
    Limb factors[MAX_VECTOR_TERMS * (MAX_VECTOR_LIMBS + 1)], digits[MAX_VECTOR_LIMBS + 2][LANES];
    for (gsize t = 0; t < row->count; t++)
        to_digits(factors + t * (n + 1), 1, row->limbs + t * n, n);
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

static void prepare_vectors(CpFixedColumns *columns)
{
    if (columns->count < LANES / 2 || columns->length > MAX_VECTOR_TERMS ||
        !__builtin_cpu_supports("avx512ifma"))
        return;
    if (columns->n_limbs == 2)
        spread_over_lanes(columns, 2);
    else if (columns->n_limbs == 3)
        spread_over_lanes(columns, 3);
    else if (columns->n_limbs == MAX_VECTOR_LIMBS)
        spread_over_lanes(columns, MAX_VECTOR_LIMBS);
}

#endif

CpFixedColumns cp_fixed_columns(const Limb *limbs, guint count, guint length, guint n_limbs,
                                gboolean may_vectorise)
{
    CpFixedColumns columns = {count, length, n_limbs, limbs, NULL};
#ifdef __x86_64__
    if (may_vectorise)
        prepare_vectors(&columns);
#endif
    return columns;
}

void cp_fixed_columns_clear(CpFixedColumns *columns)
{
    g_free(columns->lanes);
}

void cp_fixed_dots(Limb *sums, const CpFixedRow *row, const CpFixedColumns *columns)
{
#ifdef __x86_64__
    if (columns->lanes != NULL) {
        vector_dots(sums, row, columns);
        return;
    }
#endif
    g_assert(columns->n_limbs >= 2 && columns->n_limbs <= MAX_LIMBS);
    if (columns->n_limbs == 2)
        scalar_dots(sums, row, columns, 2);
    else if (columns->n_limbs == 3)
        scalar_dots(sums, row, columns, 3);
    else if (columns->n_limbs == 4)
        scalar_dots(sums, row, columns, 4);
    else
        scalar_dots(sums, row, columns, columns->n_limbs);
}
