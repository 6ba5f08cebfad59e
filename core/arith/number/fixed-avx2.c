/* AVX2 multiplies four pairs of 28-bit digits at once, and 255 of the products add up in a lane. The d digits
 * of a number reach at least four bits past its last limb, and what the products leave out is less than d
 * units of the last digit. */
#include "core/arith/number/fixed.h"

#ifdef __x86_64__

#include <immintrin.h>

enum {
    DIGIT_BITS = 28,
    LANES = 4,
    N_REGISTERS = 16,
    MAX_VECTOR_LIMBS = 8,
    MAX_DIGITS = (MAX_VECTOR_LIMBS * LIMB_BITS + 4 + DIGIT_BITS - 1) / DIGIT_BITS,
};

#define VECTORISED __attribute__((target("avx2,bmi2")))

/* Calls an inlined function with its count of limbs as a constant. */
#define WITH_LIMBS(n, function, ...)                                                                         \
    switch (n) {                                                                                             \
    case 2:                                                                                                  \
        function(__VA_ARGS__, 2);                                                                            \
        break;                                                                                               \
    case 3:                                                                                                  \
        function(__VA_ARGS__, 3);                                                                            \
        break;                                                                                               \
    case 4:                                                                                                  \
        function(__VA_ARGS__, 4);                                                                            \
        break;                                                                                               \
    case 5:                                                                                                  \
        function(__VA_ARGS__, 5);                                                                            \
        break;                                                                                               \
    case 6:                                                                                                  \
        function(__VA_ARGS__, 6);                                                                            \
        break;                                                                                               \
    case 7:                                                                                                  \
        function(__VA_ARGS__, 7);                                                                            \
        break;                                                                                               \
    default:                                                                                                 \
        function(__VA_ARGS__, MAX_VECTOR_LIMBS);                                                             \
    }

KERNEL guint count_digits(guint n)
{
    return (n * LIMB_BITS + 4 + DIGIT_BITS - 1) / DIGIT_BITS;
}

KERNEL guint32 digit_of(const Limb *limbs, guint d, guint n)
{
    return (guint32)take_bits(limbs, 1, n, LIMB_BITS, d * DIGIT_BITS, DIGIT_BITS);
}

static gsize factor_bytes(guint n)
{
    return count_digits(n) * sizeof(guint32);
}

KERNEL void set_factors_with(const CpFixedRow *row, const Limb *limbs, guint n)
{
    guint32 *digits = (guint32 *)row->factors;
    for (gsize t = 0; t < row->count; t++) {
        UNROLLED
        for (guint d = 0; d < count_digits(n); d++)
            *digits++ = digit_of(limbs + t * n, d, n);
    }
}

VECTORISED static void set_factors(const CpFixedRow *row, const Limb *limbs,
                                   guint n){WITH_LIMBS(n, set_factors_with, row, limbs)}

KERNEL void spread_with(CpFixedColumns *columns, guint n)
{
    const gsize length = columns->length, number_size = (gsize)count_digits(n) * LANES;
    const gsize n_groups = (columns->count + LANES - 1) / LANES;
    columns->lanes = g_aligned_alloc(MAX(n_groups * length, 1), number_size * sizeof(Limb), sizeof(__m256i));
    for (gsize j = 0; j < n_groups * LANES; j++)
        for (gsize k = 0; k < length; k++) {
            /* Spare lanes repeat the last column. */
            const Limb *limbs = columns->limbs + (MIN(j, columns->count - 1) * length + k) * n;
            Limb *lane = columns->lanes + (j / LANES * length + k) * number_size + j % LANES;
            UNROLLED
            for (guint d = 0; d < count_digits(n); d++)
                lane[(gsize)d * LANES] = digit_of(limbs, d, n);
        }
}

VECTORISED static void spread(CpFixedColumns *columns){WITH_LIMBS(columns->n_limbs, spread_with, columns)}

/* The product of digits i and j goes to products[i + j]. The empty statements keep the compiler from
 * gathering all the products first, and from reading a digit again for each: either would leave the
 * registers. */
VECTORISED KERNEL
    void multiply_lanes(__m256i *products, const guint32 *factors, const __m256i *number, guint n_digits)
{
    __m256i digits[MAX_DIGITS];
    UNROLLED
    for (guint j = 0; j < n_digits; j++) {
        digits[j] = number[j];
        if (n_digits + j < N_REGISTERS - 3)
            __asm__("" : "+x"(digits[j]));
    }
    UNROLLED
    for (guint i = 0; i < n_digits; i++) {
        const __m256i factor = _mm256_set1_epi32((int)factors[i]);
        UNROLLED
        for (guint j = 0; j < n_digits; j++)
            if (i + j < n_digits) {
                products[i + j] = _mm256_add_epi64(products[i + j], _mm256_mul_epu32(factor, digits[j]));
                __asm__ volatile("" : "+x"(products[i + j]));
            }
    }
}

/* sums[0] is the integer part and the first digit. */
VECTORISED KERNEL void add_up_lanes(__m256i *sums, const CpFixedRow *row, const __m256i *lanes,
                                    guint n_digits)
{
    const __m256i mask = _mm256_set1_epi64x((1 << DIGIT_BITS) - 1);
    const guint *places = row->places;
    const guint32 *factors = (const guint32 *)row->factors;
    __m256i products[MAX_DIGITS];
    sums[0] = _mm256_setzero_si256();
    UNROLLED
    for (guint d = 0; d < n_digits; d++)
        products[d] = _mm256_setzero_si256();
    for (guint left = row->count; left > 0;) {
        const guint count = MIN(left, PRODUCTS_WITHOUT_CARRY / n_digits);
        for (const guint *end = places + count; places < end; places++, factors += n_digits) {
            const __m256i *number = lanes + (gsize)*places * n_digits;
            __asm__("" : "+r"(number));
            multiply_lanes(products, factors, number, n_digits);
        }
        left -= count;
        __m256i carry = _mm256_setzero_si256();
        UNROLLED
        for (guint d = n_digits; d > 0; d--) {
            const __m256i digit = _mm256_add_epi64(products[d - 1], carry);
            carry = _mm256_srli_epi64(digit, DIGIT_BITS);
            products[d - 1] = _mm256_and_si256(digit, mask);
        }
        sums[0] = _mm256_add_epi64(sums[0], carry);
    }
    UNROLLED
    for (guint d = 0; d < n_digits; d++)
        sums[1 + d] = products[d];
}

/* As take_bits(), in every lane. The mask also removes the integer part. */
VECTORISED KERNEL __m256i take_limb(const __m256i *digits, guint count, guint limb)
{
    __m256i bits = _mm256_setzero_si256();
    UNROLLED
    for (guint i = 0; i < count; i++) {
        const int shift = (int)((limb + 1) * LIMB_BITS) - (int)((i + 1) * DIGIT_BITS);
        if (shift > -DIGIT_BITS && shift < LIMB_BITS)
            bits = _mm256_or_si256(bits, shift >= 0 ? _mm256_slli_epi64(digits[i], shift)
                                                    : _mm256_srli_epi64(digits[i], -shift));
    }
    return _mm256_and_si256(bits, _mm256_set1_epi64x((long long)LIMB_MASK));
}

VECTORISED KERNEL void dots_with(Limb *sums, const CpFixedRow *row, const CpFixedColumns *columns, guint n)
{
    const guint n_digits = count_digits(n);
    for (gsize first = 0; first < columns->count; first += LANES) {
        __m256i digits[MAX_DIGITS + 1];
        Limb limbs[MAX_VECTOR_LIMBS + 2][LANES];
        add_up_lanes(digits, row, (const __m256i *)(columns->lanes + first * columns->length * n_digits),
                     n_digits);
        _mm256_storeu_si256((__m256i *)limbs[0], _mm256_srli_epi64(digits[0], DIGIT_BITS));
        UNROLLED
        for (guint i = 0; i <= n; i++)
            _mm256_storeu_si256((__m256i *)limbs[1 + i], take_limb(digits, n_digits + 1, i));
        for (guint lane = 0; lane < LANES && first + lane < columns->count; lane++) {
            UNROLLED
            for (guint i = 0; i < n + 2; i++)
                sums[(first + lane) * (n + 2) + i] = limbs[i][lane];
        }
    }
}

VECTORISED static void dots(Limb *sums, const CpFixedRow *row, const CpFixedColumns *columns)
{
    WITH_LIMBS(columns->n_limbs, dots_with, sums, row, columns)
}

const CpMultiplierOps cp_avx2_multiplier = {LANES - 1, G_MAXUINT, MAX_VECTOR_LIMBS, factor_bytes, set_factors,
                                            spread,    dots};

#endif
