/* Non-negative floats of a few machine words, with a 128-bit exponent and no radius: an order of magnitude
 * faster than balls. Every operation rounds down, by less than 2^-precision of its result; matrix.h tells how
 * that becomes an enclosure.
 *
 * A limb has 60 bits, so that 256 products add up in 128 bits with no carry to look after. */
#include <string.h>

#include "core/arith/arith.h"

enum {
    LIMB_BITS = 60,
    MAX_LIMBS = 24,
    PRODUCTS_WITHOUT_CARRY = 255,
    /* A fixed-point dot product may lose this many of its limbs' bits; the rest of the guard is for adding
     * it. */
    DOT_LOSS_BITS = 28,
    GUARD_BITS = 30,
    EXPONENT_BITS = 120,
};
G_STATIC_ASSERT(MAX_LIMBS *LIMB_BITS - GUARD_BITS >= CP_FLOAT_MAX_PRECISION);

typedef guint64 Limb;
typedef unsigned __int128 Product;
typedef __int128 Exponent __attribute__((aligned(8)));

static const Limb LIMB_MASK = ((Limb)1 << LIMB_BITS) - 1;
static const Exponent NO_EXPONENT = -((Exponent)1 << (EXPONENT_BITS + 4));

/* 0.limbs * 2^exponent, with the top bit of limbs[0] set; or 0, if limbs[0] is. */
typedef struct {
    Exponent exponent;
    Limb limbs[];
} Float;

typedef union {
    Exponent exponent;
    Limb room[2 + MAX_LIMBS];
} FloatStorage;

/* The functions below take the count of limbs last, and are inlined so that the usual counts are constants.
 */
#define KERNEL static inline __attribute__((always_inline))
#define UNROLLED _Pragma("GCC unroll 6")

static guint limbs_of(const CpArith *arith)
{
    const guint n = (guint)((arith->size - sizeof(Float)) / sizeof(Limb));
    g_assert(n >= 2 && n <= MAX_LIMBS);
    return n;
}

KERNEL Float *float_at(const CpNumber *numbers, gsize index, guint n)
{
    return (Float *)((const guchar *)numbers + index * (sizeof(Float) + n * sizeof(Limb)));
}

/* The limbs of x / 2^scale, for a scale of at least x's exponent. */
KERNEL void to_fixed(Limb *fixed, const Float *x, Exponent scale, guint n)
{
    const Exponent distance = scale - x->exponent;
    if (x->limbs[0] == 0 || distance >= (Exponent)n * LIMB_BITS) {
        memset(fixed, 0, n * sizeof(Limb));
        return;
    }
    const guint skipped = (guint)distance / LIMB_BITS, bits = (guint)distance % LIMB_BITS;
    UNROLLED for (guint i = 0; i < n; i++)
    {
        const Limb own = i >= skipped ? x->limbs[i - skipped] : 0;
        const Limb above = i > skipped ? x->limbs[i - skipped - 1] : 0;
        fixed[i] = (own >> bits) | ((above << (LIMB_BITS - bits)) & LIMB_MASK);
    }
}

/* x = digits[0].digits[1..n+1] * 2^scale, where one of the first two digits is not zero. */
KERNEL void from_fixed(Float *x, const Limb *digits, Exponent scale, guint n)
{
    const guint first = digits[0] == 0;
    const int bits = __builtin_clzll(digits[first]) - (64 - LIMB_BITS);
    UNROLLED for (guint i = 0; i < n; i++)
    {
        x->limbs[i] =
            ((digits[first + i] << bits) & LIMB_MASK) | (digits[first + i + 1] >> (LIMB_BITS - bits));
    }
    x->exponent = scale + (first ? 0 : LIMB_BITS) - bits;
}

KERNEL void add_float(Float *sum, const Float *term, guint n)
{
    if (term->limbs[0] == 0)
        return;
    if (sum->limbs[0] == 0) {
        memcpy(sum, term, sizeof(Float) + n * sizeof(Limb));
        return;
    }
    const Float *larger = sum->exponent >= term->exponent ? sum : term;
    Limb digits[MAX_LIMBS + 2], carry = 0;
    to_fixed(digits + 1, larger == sum ? term : sum, larger->exponent, n);
    UNROLLED for (guint i = n; i > 0; i--)
    {
        carry += digits[i] + larger->limbs[i - 1];
        digits[i] = carry & LIMB_MASK;
        carry >>= LIMB_BITS;
    }
    digits[0] = carry;
    digits[n + 1] = 0;
    from_fixed(sum, digits, larger->exponent, n);
}

/* Leaves out the products of limbs that lie wholly below the last limb: less than n units of it. */
KERNEL void multiply_into(Product *columns, const Limb *a, const Limb *b, guint n)
{
    UNROLLED for (guint c = 0; c < n; c++)
    {
        UNROLLED for (guint i = 0; i <= c; i++) columns[c] += (Product)a[i] * b[c - i];
    }
}

KERNEL void carry_into(Limb *digits, const Product *columns, guint n)
{
    Product carry = 0;
    UNROLLED for (guint c = n; c > 0; c--)
    {
        carry += columns[c - 1] + digits[c + 1];
        digits[c + 1] = (Limb)carry & LIMB_MASK;
        carry >>= LIMB_BITS;
    }
    carry += digits[1];
    digits[1] = (Limb)carry & LIMB_MASK;
    digits[0] += (Limb)(carry >> LIMB_BITS);
}

KERNEL void check_range(CpArith *arith, Float *x)
{
    const Exponent limit = (Exponent)1 << EXPONENT_BITS;
    if (G_UNLIKELY(x->exponent < -limit || x->exponent > limit)) {
        cp_arith_fail(arith, CP_FAILURE_UNFIT);
        x->exponent = 0;
    }
}

/* Both factors are positive. */
KERNEL void multiply(CpArith *arith, Float *product, const Float *a, const Float *b, guint n)
{
    Product columns[MAX_LIMBS];
    Limb digits[MAX_LIMBS + 2];
    memset(columns, 0, n * sizeof(Product));
    memset(digits, 0, (n + 2) * sizeof(Limb));
    multiply_into(columns, a->limbs, b->limbs, n);
    carry_into(digits, columns, n);
    from_fixed(product, digits, a->exponent + b->exponent, n);
    check_range(arith, product);
}

/* A row of the left factor in fixed point: its positive entries, over a common power of two. */
typedef struct {
    Exponent scale;
    guint count;
    guint *places;
    Limb *limbs;
} PackedRow;

KERNEL void pack_row(PackedRow *row, const CpNumber *numbers, guint length, guint n)
{
    row->scale = NO_EXPONENT;
    row->count = 0;
    for (guint k = 0; k < length; k++) {
        const Float *x = float_at(numbers, k, n);
        if (x->limbs[0] != 0) {
            row->scale = MAX(row->scale, x->exponent);
            row->places[row->count++] = k;
        }
    }
    for (guint t = 0; t < row->count; t++)
        to_fixed(row->limbs + (gsize)t * n, float_at(numbers, row->places[t], n), row->scale, n);
}

/* Returns the column's scale, or NO_EXPONENT if it is all zeros. */
KERNEL Exponent pack_column(Limb *limbs, CpWindow window, guint column, guint n)
{
    Exponent scale = NO_EXPONENT;
    for (guint k = 0; k < window.n_rows; k++) {
        const Float *x = float_at(window.first, k * window.stride + column, n);
        if (x->limbs[0] != 0)
            scale = MAX(scale, x->exponent);
    }
    for (guint k = 0; scale != NO_EXPONENT && k < window.n_rows; k++)
        to_fixed(limbs + (gsize)k * n, float_at(window.first, k * window.stride + column, n), scale, n);
    return scale;
}

/* The fixed-point product is short by less than n + 2 units of the last limb for each term. Returns FALSE,
 * and adds nothing, where that is too much of the result. */
KERNEL gboolean add_fixed_dot(CpArith *arith, Float *sum, const PackedRow *row, const Limb *column,
                              Exponent column_scale, guint n)
{
    Limb digits[MAX_LIMBS + 2];
    memset(digits, 0, (n + 2) * sizeof(Limb));
    for (guint t = 0; t < row->count;) {
        Product columns[MAX_LIMBS];
        UNROLLED for (guint c = 0; c < n; c++) columns[c] = 0;
        for (const guint end = MIN(row->count, t + PRODUCTS_WITHOUT_CARRY / n); t < end; t++)
            multiply_into(columns, row->limbs + (gsize)t * n, column + (gsize)row->places[t] * n, n);
        carry_into(digits, columns, n);
    }
    const Limb enough = (Limb)row->count * (n + 2) << (LIMB_BITS - DOT_LOSS_BITS);
    if (digits[0] == 0 && digits[1] < enough)
        return FALSE;
    FloatStorage dot;
    from_fixed((Float *)&dot, digits, row->scale + column_scale, n);
    check_range(arith, (Float *)&dot);
    add_float(sum, (Float *)&dot, n);
    return TRUE;
}

KERNEL void add_term(CpArith *arith, Float *sum, const Float *a, const Float *b, guint n)
{
    if (a->limbs[0] == 0 || b->limbs[0] == 0)
        return;
    if (sum->limbs[0] != 0 && sum->exponent - (a->exponent + b->exponent) > (Exponent)n * LIMB_BITS)
        return;
    FloatStorage product;
    multiply(arith, (Float *)&product, a, b, n);
    add_float(sum, (Float *)&product, n);
}

KERNEL void add_product_by_terms(CpArith *arith, CpWindow sum, CpWindow left, CpWindow right, guint n)
{
    for (guint i = 0; i < sum.n_rows; i++)
        for (guint k = 0; k < left.n_columns; k++) {
            const Float *factor = float_at(left.first, i * left.stride + k, n);
            for (guint j = 0; factor->limbs[0] != 0 && j < sum.n_columns; j++)
                add_term(arith, float_at(sum.first, i * sum.stride + j, n), factor,
                         float_at(right.first, k * right.stride + j, n), n);
        }
}

KERNEL void add_product_packed(CpArith *arith, CpWindow sum, CpWindow left, CpWindow right, guint n)
{
    const gsize inner = left.n_columns;
    g_autofree Exponent *scales = g_new(Exponent, sum.n_columns);
    g_autofree Limb *limbs = g_new(Limb, (sum.n_columns + 1) * inner * n);
    g_autofree guint *places = g_new(guint, inner);
    for (guint j = 0; j < sum.n_columns; j++)
        scales[j] = pack_column(limbs + j * inner * n, right, j, n);

    PackedRow row = {.places = places, .limbs = limbs + sum.n_columns * inner * n};
    for (guint i = 0; i < sum.n_rows && cp_arith_spend(arith, (double)inner * sum.n_columns * n); i++) {
        const CpNumber *factors = (CpNumber *)float_at(left.first, i * left.stride, n);
        pack_row(&row, factors, inner, n);
        for (guint j = 0; row.count > 0 && j < sum.n_columns; j++) {
            Float *entry = float_at(sum.first, i * sum.stride + j, n);
            if (scales[j] == NO_EXPONENT ||
                add_fixed_dot(arith, entry, &row, limbs + j * inner * n, scales[j], n))
                continue;
            for (guint t = 0; t < row.count; t++)
                add_term(arith, entry, float_at(factors, places[t], n),
                         float_at(right.first, places[t] * right.stride + j, n), n);
        }
    }
}

KERNEL void add_product_with(CpArith *arith, CpWindow sum, CpWindow left, CpWindow right, guint n)
{
    if (left.n_columns <= 2 || sum.n_rows == 1)
        add_product_by_terms(arith, sum, left, right, n);
    else
        add_product_packed(arith, sum, left, right, n);
}

static void add_product(CpArith *arith, CpWindow sum, CpWindow left, CpWindow right)
{
    switch (limbs_of(arith)) {
    case 2:
        add_product_with(arith, sum, left, right, 2);
        break;
    case 3:
        add_product_with(arith, sum, left, right, 3);
        break;
    case 4:
        add_product_with(arith, sum, left, right, 4);
        break;
    default:
        add_product_with(arith, sum, left, right, limbs_of(arith));
    }
}

static gboolean is_zero(const CpNumber *number)
{
    return ((const Float *)number)->limbs[0] == 0;
}

static void add(CpArith *arith, CpNumber *sum, const CpNumber *term)
{
    add_float((Float *)sum, (const Float *)term, limbs_of(arith));
}

/* GMP's words have 64 bits and rise; a float's limbs fall. Both arrays hold the same n * LIMB_BITS bits. */
static void limbs_to_words(mp_limb_t *words, const Limb *limbs, guint n)
{
    memset(words, 0, (n + 1) * sizeof *words);
    for (guint i = 0; i < n; i++) {
        const guint bit = (n - 1 - i) * LIMB_BITS;
        const Product placed = (Product)limbs[i] << (bit % 64);
        words[bit / 64] |= (mp_limb_t)placed;
        words[bit / 64 + 1] |= (mp_limb_t)(placed >> 64);
    }
}

static void words_to_limbs(Limb *limbs, const mp_limb_t *words, guint n)
{
    for (guint i = 0; i < n; i++) {
        const guint bit = (n - 1 - i) * LIMB_BITS;
        limbs[i] = (Limb)((((Product)words[bit / 64 + 1] << 64) | words[bit / 64]) >> (bit % 64)) & LIMB_MASK;
    }
}

/* (2^(2b - 1) - 1) / mantissa has exactly b bits, for a mantissa of b bits. */
static void invert(Float *x, guint n)
{
    mp_limb_t divisor[MAX_LIMBS + 1], dividend[2 * MAX_LIMBS], quotient[MAX_LIMBS + 3] = {0}, rest[MAX_LIMBS];
    const guint ones = 2 * n * LIMB_BITS - 1;
    limbs_to_words(divisor, x->limbs, n);
    memset(dividend, 0xff, ones / 64 * sizeof *dividend);
    dividend[ones / 64] = ((mp_limb_t)1 << (ones % 64)) - 1;
    mpn_tdiv_qr(quotient, rest, 0, dividend, ones / 64 + 1, divisor, (n * LIMB_BITS + 63) / 64);
    words_to_limbs(x->limbs, quotient, n);
    x->exponent = 1 - x->exponent;
}

KERNEL void normalise_with(CpArith *arith, CpNumber *row, guint n_summed, guint count, guint n)
{
    FloatStorage storage = {.room = {0}};
    Float *total = (Float *)&storage;
    for (guint j = 0; j < n_summed; j++)
        add_float(total, float_at(row, j, n), n);
    invert(total, n);
    for (guint j = 0; j < count; j++)
        if (float_at(row, j, n)->limbs[0] != 0)
            multiply(arith, float_at(row, j, n), float_at(row, j, n), total, n);
}

static void normalise(CpArith *arith, CpNumber *row, guint n_summed, guint count)
{
    if (limbs_of(arith) == 3)
        normalise_with(arith, row, n_summed, count, 3);
    else
        normalise_with(arith, row, n_summed, count, limbs_of(arith));
}

void cp_float_set(CpArith *arith, CpNumber *number, const arf_t value)
{
    Float *x = (Float *)number;
    const guint n = limbs_of(arith);
    cp_auto_arf(mantissa);
    cp_auto_fmpz(exponent);
    cp_auto_fmpz(part);
    arf_frexp(mantissa, exponent, value);
    if (fmpz_bits(exponent) > EXPONENT_BITS) {
        cp_arith_fail(arith, CP_FAILURE_UNFIT);
        fmpz_zero(exponent);
    }
    mp_limb_t words[MAX_LIMBS + 1];
    arf_get_fmpz_fixed_si(part, mantissa, -(slong)n * LIMB_BITS);
    fmpz_get_ui_array(words, n + 1, part);
    words_to_limbs(x->limbs, words, n);
    fmpz_abs(part, exponent);
    fmpz_get_ui_array(words, 2, part);
    x->exponent = fmpz_sgn(exponent) * (Exponent)(((Product)words[1] << 64) | words[0]);
}

static void set_fraction(CpArith *arith, CpNumber *number, const fmpq_t fraction)
{
    Float *x = (Float *)number;
    if (fmpq_is_zero(fraction) || fmpq_is_one(fraction)) {
        memset(x, 0, arith->size);
        x->exponent = 1;
        x->limbs[0] = (Limb)fmpq_is_one(fraction) << (LIMB_BITS - 1);
        return;
    }
    cp_auto_arf(value);
    arf_set_fmpq(value, fraction, (slong)limbs_of(arith) * LIMB_BITS, ARF_RND_DOWN);
    cp_float_set(arith, number, value);
}

static void get_ball(const CpArith *arith, arb_t ball, const CpNumber *number)
{
    const Float *x = (const Float *)number;
    const guint n = limbs_of(arith);
    cp_auto_fmpz(mantissa);
    cp_auto_fmpz(exponent);
    mp_limb_t words[MAX_LIMBS + 1];
    limbs_to_words(words, x->limbs, n);
    fmpz_set_ui_array(mantissa, words, n + 1);
    const Product shift = (Product)(x->exponent - (Exponent)n * LIMB_BITS);
    fmpz_set_signed_uiui(exponent, (mp_limb_t)(shift >> 64), (mp_limb_t)shift);
    arb_set_fmpz_2exp(ball, mantissa, exponent);
}

CpArith cp_arith_float(slong precision, const CpControl *control)
{
    static const CpArithOps ops = {NULL, NULL, is_zero, set_fraction, get_ball, add, add_product, normalise};
    const slong n_limbs = CLAMP((precision + GUARD_BITS + LIMB_BITS - 1) / LIMB_BITS, 2, MAX_LIMBS);
    return (CpArith){.kind = CP_ARITH_FLOAT,
                     .ops = &ops,
                     .size = sizeof(Float) + n_limbs * sizeof(Limb),
                     .precision = n_limbs * LIMB_BITS - GUARD_BITS,
                     .control = control};
}
