#include "core/explore/rough.h"

#include <math.h>

enum {
    ROUGH_DIGITS = 6,
    FARTHEST_EXPONENT = 1 << 20,
};

long double cp_rough_of_fraction(const fmpq_t number)
{
    cp_auto_arf(mantissa);
    cp_auto_fmpz(exponent);
    arf_set_fmpq(mantissa, number, DBL_MANT_DIG, ARF_RND_NEAR);
    arf_frexp(mantissa, exponent, mantissa);
    return ldexpl(arf_get_d(mantissa, ARF_RND_NEAR),
                  (int)CLAMP(fmpz_get_si(exponent), -FARTHEST_EXPONENT, FARTHEST_EXPONENT));
}

void cp_rough_to_float(arf_t result, long double number)
{
    int exponent = 0;
    arf_set_d(result, (double)frexpl(number, &exponent));
    if (isfinite(number))
        arf_mul_2exp_si(result, result, exponent);
}

char *cp_rough_text(long double number, CpRounding rounding)
{
    if (!isfinite(number))
        return g_strdup(isnan(number) ? NULL : number > 0 ? "inf" : "-inf");
    cp_auto_arf(rounded);
    cp_auto_fmpq(fraction);
    cp_rough_to_float(rounded, number);
    arf_get_fmpq(fraction, rounded);
    return cp_decimal_of_fraction(fraction, ROUGH_DIGITS, rounding);
}

char *cp_rough_near(long double number)
{
    return cp_rough_text(number, CP_ROUND_NEAREST_FROM_BELOW);
}
