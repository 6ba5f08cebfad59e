/* Dot products of fixed-point numbers below 1: where the floats spend their time. Private to core/arith.
 *
 * A number is n limbs, the highest first. A limb has 60 bits, so that 256 products add up in 128 bits with no
 * carry to look after. A sum has n + 2 digits: the integer part, and n + 1 limbs. */
#pragma once

#include <glib.h>

enum {
    LIMB_BITS = 60,
    MAX_LIMBS = 24
};

typedef guint64 Limb;
typedef unsigned __int128 Product;

static const Limb LIMB_MASK = ((Limb)1 << LIMB_BITS) - 1;

/* These take the count of limbs last, and are inlined so that the usual counts are constants. */
#define KERNEL static inline __attribute__((always_inline))
#define UNROLLED _Pragma("GCC unroll 6")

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

/* Some entries of a row, and where they stand in it. */
typedef struct {
    guint count;
    guint *places;
    Limb *limbs;
} CpFixedRow;

/* Columns of `length` numbers each, one after another. */
typedef struct {
    guint count, length, n_limbs;
    const Limb *limbs;
    Limb *lanes; /* the same as the vector unit wants them, or NULL where it is not used */
} CpFixedColumns;

/* Uses AVX-512 IFMA if `may_vectorise` and the processor has it. Borrows the limbs. */
CpFixedColumns cp_fixed_columns(const Limb *limbs, guint count, guint length, guint n_limbs,
                                gboolean may_vectorise);
void cp_fixed_columns_clear(CpFixedColumns *columns);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(CpFixedColumns, cp_fixed_columns_clear)

/* A sum for each column. It is never too large, and is short by less than n units of the last limb a term. */
void cp_fixed_dots(Limb *sums, const CpFixedRow *row, const CpFixedColumns *columns);
