/* The layout of a float and its scalar operations, which float.c and float-product.c share. */
#pragma once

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

/* 0.limbs * 2^exponent, with the top bit of limbs[0] set; or 0, if limbs[0] is. */
typedef struct {
    Exponent exponent;
    Limb limbs[];
} Float;

typedef union {
    Exponent exponent;
    Limb room[2 + MAX_LIMBS];
} FloatStorage;

static inline guint limbs_of(const CpArith *arith)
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

void cp_float_add_product(CpArith *arith, CpWindow sum, CpWindow left, CpWindow right);
