/* Non-negative floats of a few machine words, with a 128-bit exponent and no radius: an order of magnitude
 * faster than balls. Every operation rounds down, by less than 2^-precision of its result; matrix.h tells how
 * that becomes an enclosure. */
#include <string.h>

#include "core/arith/number/arith.h"
#include "core/arith/number/fixed.h"

enum {
    /* A fixed-point dot product may lose this many of its limbs' bits; the rest of the guard is for adding
     * it. */
    DOT_LOSS_BITS = 28,
    GUARD_BITS = 30,
    EXPONENT_BITS = 120,
};
G_STATIC_ASSERT(MAX_LIMBS *LIMB_BITS - GUARD_BITS >= CP_FLOAT_MAX_PRECISION);

typedef __int128 Exponent __attribute__((aligned(8)));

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

KERNEL void shift_down(Limb *fixed, const Limb *limbs, guint skipped, guint bits, guint n)
{
    UNROLLED
    for (guint i = 0; i < n; i++) {
        const Limb own = i >= skipped ? limbs[i - skipped] : 0;
        const Limb above = i > skipped ? limbs[i - skipped - 1] : 0;
        fixed[i] = (own >> bits) | ((above << (LIMB_BITS - bits)) & LIMB_MASK);
    }
}

/* The limbs of x / 2^scale, for a scale of at least x's exponent. */
KERNEL void to_fixed(Limb *fixed, const Float *x, Exponent scale, guint n)
{
    const Exponent distance = scale - x->exponent;
    if (x->limbs[0] == 0 || distance >= (Exponent)n * LIMB_BITS) {
        memset(fixed, 0, n * sizeof(Limb));
        return;
    }
    if (G_LIKELY(distance < LIMB_BITS))
        shift_down(fixed, x->limbs, 0, (guint)distance, n);
    else
        shift_down(fixed, x->limbs, (guint)distance / LIMB_BITS, (guint)distance % LIMB_BITS, n);
}

/* x = digits[0].digits[1..n+1] * 2^scale, where one of the first two digits is not zero. */
KERNEL void from_fixed(Float *x, const Limb *digits, Exponent scale, guint n)
{
    const guint first = digits[0] == 0;
    const int bits = __builtin_clzll(digits[first]) - (64 - LIMB_BITS);
    UNROLLED
    for (guint i = 0; i < n; i++) {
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
    UNROLLED
    for (guint i = n; i > 0; i--) {
        carry += digits[i] + larger->limbs[i - 1];
        digits[i] = carry & LIMB_MASK;
        carry >>= LIMB_BITS;
    }
    digits[0] = carry;
    digits[n + 1] = 0;
    from_fixed(sum, digits, larger->exponent, n);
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

/* Both return the power of two by which the numbers were divided, or NO_EXPONENT if all are zero. */
KERNEL Exponent pack_row(CpFixedRow *row, const CpNumber *numbers, guint length, guint n)
{
    Exponent scale = NO_EXPONENT;
    row->count = 0;
    for (guint k = 0; k < length; k++) {
        const Float *x = float_at(numbers, k, n);
        if (x->limbs[0] != 0) {
            scale = MAX(scale, x->exponent);
            row->places[row->count++] = k;
        }
    }
    for (guint t = 0; t < row->count; t++)
        to_fixed(row->limbs + (gsize)t * n, float_at(numbers, row->places[t], n), scale, n);
    return scale;
}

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

/* With its factors' own truncation, a dot product is short by less than n + 2 units of the last limb a term.
 * Returns FALSE, and adds nothing, where that is too much of it. */
KERNEL gboolean add_dot(CpArith *arith, Float *sum, const Limb *digits, Exponent scale, guint n_terms,
                        guint n)
{
    if (digits[0] == 0 && digits[1] < (Limb)n_terms * (n + 2) << (LIMB_BITS - DOT_LOSS_BITS))
        return FALSE;
    FloatStorage dot;
    from_fixed((Float *)&dot, digits, scale, n);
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

typedef struct {
    Exponent scale;
    guint column;
} PackedColumn;

KERNEL void add_product_packed(CpArith *arith, CpWindow sum, CpWindow left, CpWindow right, guint n)
{
    const gsize inner = left.n_columns;
    g_autofree PackedColumn *packed = g_new(PackedColumn, sum.n_columns);
    g_autofree Limb *limbs = g_new(Limb, (sum.n_columns + 1) * inner * n + sum.n_columns * (n + 2));
    g_autofree guint *places = g_new(guint, inner);
    guint n_packed = 0;
    for (guint j = 0; j < sum.n_columns; j++) {
        const Exponent scale = pack_column(limbs + n_packed * inner * n, right, j, n);
        if (scale != NO_EXPONENT)
            packed[n_packed++] = (PackedColumn){scale, j};
    }
    g_auto(CpFixedColumns) columns = cp_fixed_columns(limbs, n_packed, inner, n, !arith->is_scalar);
    CpFixedRow row = {.places = places, .limbs = limbs + sum.n_columns * inner * n};
    Limb *dots = row.limbs + inner * n;
    for (guint i = 0; i < sum.n_rows && cp_arith_spend(arith, (double)inner * n_packed * n); i++) {
        const CpNumber *factors = (CpNumber *)float_at(left.first, i * left.stride, n);
        const Exponent scale = pack_row(&row, factors, inner, n);
        if (scale == NO_EXPONENT)
            continue;
        cp_fixed_dots(dots, &row, &columns);
        for (guint p = 0; p < n_packed; p++) {
            Float *entry = float_at(sum.first, i * sum.stride + packed[p].column, n);
            if (add_dot(arith, entry, dots + (gsize)p * (n + 2), scale + packed[p].scale, row.count, n))
                continue;
            for (guint t = 0; t < row.count; t++)
                add_term(arith, entry, float_at(factors, places[t], n),
                         float_at(right.first, places[t] * right.stride + packed[p].column, n), n);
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
    static const CpArithOps ops = {NULL, NULL,        is_zero,   set_fraction,  get_ball,
                                   add,  add_product, normalise, .repeat = NULL};
    const slong n_limbs = CLAMP((precision + GUARD_BITS + LIMB_BITS - 1) / LIMB_BITS, 2, MAX_LIMBS);
    return (CpArith){.kind = CP_ARITH_FLOAT,
                     .ops = &ops,
                     .size = sizeof(Float) + n_limbs * sizeof(Limb),
                     .precision = n_limbs * LIMB_BITS - GUARD_BITS,
                     .control = control};
}
