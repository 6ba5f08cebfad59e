/* Dot products of fixed-point numbers below 1: where the floats spend their time. Private to core/arith.
 *
 * A number is n limbs, the highest first. A limb has 60 bits, so that 256 products add up in 128 bits with no
 * carry to look after. A sum has n + 2 digits: the integer part, and n + 1 limbs. */
#pragma once

#include "core/arith/number/multiplier.h"

enum {
    LIMB_BITS = 60,
    MAX_LIMBS = 24,
    PRODUCTS_WITHOUT_CARRY = 255
};

typedef guint64 Limb;
typedef unsigned __int128 Product;

static const Limb LIMB_MASK = ((Limb)1 << LIMB_BITS) - 1;

/* These take the count of limbs last, and are inlined so that the usual counts are constants. */
#define KERNEL static inline __attribute__((always_inline))
/* Clang unrolls constant counts unasked, and when asked takes many minutes over the others. */
#if defined(__clang__) || defined(__SANITIZE_ADDRESS__)
#define UNROLLED
#else
#define UNROLLED _Pragma("GCC unroll 20")
#endif

/* Leaves out the products of limbs that lie wholly below the last limb: less than n units of it. */
KERNEL void multiply_into(Product *columns, const Limb *a, const Limb *b, guint n)
{
    UNROLLED
    for (guint c = 0; c < n; c++) {
        UNROLLED
        for (guint i = 0; i <= c; i++)
            columns[c] += (Product)a[i] * b[c - i];
    }
}

KERNEL void carry_into(Limb *digits, const Product *columns, guint n)
{
    Product carry = 0;
    UNROLLED
    for (guint c = n; c > 0; c--) {
        carry += columns[c - 1] + digits[c + 1];
        digits[c + 1] = (Limb)carry & LIMB_MASK;
        carry >>= LIMB_BITS;
    }
    carry += digits[1];
    digits[1] = (Limb)carry & LIMB_MASK;
    digits[0] += (Limb)(carry >> LIMB_BITS);
}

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

/* Some entries of a row, and where they stand in it. */
typedef struct {
    guint count;
    guint *places;
    guchar *factors; /* the entries as the multiplier wants them */
} CpFixedRow;

/* Columns of `length` numbers each, one after another. */
typedef struct {
    guint count, length, n_limbs;
    const Limb *limbs;
    CpMultiplier multiplier;
    Limb *lanes; /* the same as the vector unit wants them, or NULL where it is not used */
} CpFixedColumns;

/* The fastest multiplier for a product of this shape that is no later in the list than `best`. */
CpMultiplier cp_fixed_choose(CpMultiplier best, guint n_columns, guint length, guint n_limbs);

gsize cp_fixed_factor_bytes(CpMultiplier multiplier, guint n_limbs);
void cp_fixed_set_factors(const CpFixedRow *row, const Limb *limbs, CpMultiplier multiplier, guint n_limbs);

/* Borrows the limbs. */
CpFixedColumns cp_fixed_columns(const Limb *limbs, guint count, guint length, guint n_limbs,
                                CpMultiplier multiplier);
void cp_fixed_columns_clear(CpFixedColumns *columns);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(CpFixedColumns, cp_fixed_columns_clear)

/* A sum for each column. It is never too large, and is short by less than n units of the last limb a term. */
void cp_fixed_dots(Limb *sums, const CpFixedRow *row, const CpFixedColumns *columns);

/* What each multiplier provides. */
typedef struct {
    guint min_columns, max_length, max_limbs;
    gsize (*factor_bytes)(guint n_limbs);
    void (*set_factors)(const CpFixedRow *row, const Limb *limbs, guint n_limbs);
    void (*spread)(CpFixedColumns *columns); /* NULL where the limbs serve as they are */
    void (*dots)(Limb *sums, const CpFixedRow *row, const CpFixedColumns *columns);
} CpMultiplierOps;

#ifdef __x86_64__
extern const CpMultiplierOps cp_avx2_multiplier, cp_ifma_multiplier;
#endif
