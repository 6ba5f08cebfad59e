/* Floats of 384 bits with an exponent of 128, which steer the search. They carry no error bound, and nothing
 * that is proved rests on them. Arb's own floats allocate, and are several times slower at exponents such as
 * 10^18. Zeroed memory is 0, and results may alias operands. */
#pragma once

#include "core/base/numbers.h"

__extension__ typedef __int128 CpWide;

enum {
    CP_REAL_LIMBS = 384 / GMP_NUMB_BITS,
    CP_REAL_BITS = CP_REAL_LIMBS * GMP_NUMB_BITS,
};

/* sign * 0.limbs * 2^exponent, with the highest bit set unless the sign is 0. */
typedef struct {
    CpWide exponent;
    mp_limb_t limbs[CP_REAL_LIMBS];
    int sign;
} CpReal;

static inline CpWide cp_wide_power(int bits)
{
    return (CpWide)1 << bits;
}
/* Of the magnitude. */
int cp_wide_bits(CpWide number);
CpWide cp_wide_from_fmpz(const fmpz_t number);
void cp_wide_to_fmpz(fmpz_t result, CpWide number);
/* Of rising numbers that lie `stride` bytes apart, the last that is at most this one, or 0. */
guint cp_wide_last_up_to(const CpWide *first, gsize stride, guint count, CpWide number);

CpReal cp_real_power(CpWide exponent);
CpReal cp_real_from_wide(CpWide number);
CpReal cp_real_from_arf(const arf_t number);
CpReal cp_real_from_fmpq(const fmpq_t number);
/* These two are exact. */
void cp_real_to_arf(arf_t result, const CpReal *x);
void cp_real_to_arb(arb_t result, const CpReal *x);

void cp_real_add(CpReal *sum, const CpReal *x, const CpReal *y);
void cp_real_sub(CpReal *difference, const CpReal *x, const CpReal *y);
void cp_real_mul(CpReal *product, const CpReal *x, const CpReal *y);
void cp_real_addmul(CpReal *sum, const CpReal *x, const CpReal *y);
void cp_real_invert(CpReal *inverse, const CpReal *x);
/* Adds |x y| to a sum of magnitudes, to a few digits only. */
void cp_real_add_size(CpReal *size, const CpReal *x, const CpReal *y);

int cp_real_compare(const CpReal *x, const CpReal *y);
int cp_real_compare_sizes(const CpReal *x, const CpReal *y);
/* Whether |x| > 2^bits |y|. */
gboolean cp_real_exceeds(const CpReal *x, const CpReal *y, int bits);
/* Whether x > y + 2^-bits |y|. */
gboolean cp_real_is_above(const CpReal *x, const CpReal *y, int bits);
