/* Doubles, as the Num of the solvers that are written once for several arithmetics. Each operation errs by at
 * most 2^-bits, relatively. */
#pragma once

#include <math.h>

#include "core/base/numbers.h"

typedef double Num;
#define NUM_IS_EXACT FALSE
/* Slack of this size on every value, and a flush below a tenth of a billionth of it, keep the checked
 * products clear of underflow. */
#define NUM_FLOOR 1e-180
#define num_auto(name) Num name[1] = {0}

/* An option that loses more than this is as good as banned, and its sums do not overflow. */
#define LARGEST_CONSTANT 1e200

static inline void num_set(Num *result, const Num *a)
{
    *result = *a;
}

static inline void num_set_si(Num *result, slong a)
{
    *result = (double)a;
}

static inline void num_set_fmpq(Num *result, const fmpq_t a, slong bits)
{
    const fmpz top = *fmpq_numref(a), bottom = *fmpq_denref(a);
    *result = COEFF_IS_MPZ(top) || COEFF_IS_MPZ(bottom) ? fmpq_get_d(a) : (double)top / (double)bottom;
}

static inline void num_set_arf(Num *result, const arf_t a, slong bits)
{
    const double rounded = arf_get_d(a, ARF_RND_NEAR);
    *result = CLAMP(rounded, -LARGEST_CONSTANT, LARGEST_CONSTANT);
}

static inline void num_get_arf(arf_t result, const Num *a)
{
    arf_set_d(result, *a);
}

static inline void num_swap(Num *a, Num *b)
{
    const double kept = *a;
    *a = *b;
    *b = kept;
}

static inline void num_abs(Num *result, const Num *a)
{
    *result = fabs(*a);
}

static inline void num_mul_2exp(Num *result, const Num *a, slong exponent)
{
    *result = ldexp(*a, (int)exponent);
}

static inline void num_add(Num *result, const Num *a, const Num *b, slong bits)
{
    *result = *a + *b;
}

static inline void num_sub(Num *result, const Num *a, const Num *b, slong bits)
{
    *result = *a - *b;
}

static inline void num_addmul(Num *result, const Num *a, const Num *b, slong bits)
{
    *result += *a * *b;
}

static inline void num_submul(Num *result, const Num *a, const Num *b, slong bits)
{
    *result -= *a * *b;
}

static inline void num_div(Num *result, const Num *a, const Num *b, slong bits)
{
    *result = *a / *b;
}

static inline gboolean num_less(const Num *a, const Num *b)
{
    return *a < *b;
}

static inline int num_sign(const Num *a)
{
    return (*a > 0) - (*a < 0);
}

static inline gboolean num_is_finite(const Num *a)
{
    return isfinite(*a);
}

static inline gsize num_work(const Num *like, slong bits)
{
    return 1;
}

static inline gsize num_bytes(slong bits)
{
    return sizeof(Num);
}

static inline Num *nums_new(gsize count)
{
    return g_new0(Num, count + 1);
}

static inline void nums_free(Num *numbers, gsize count)
{
    g_free(numbers);
}

static inline Num *nums_resize(Num *array, gsize old_count, gsize count)
{
    array = g_renew(Num, array, count);
    for (gsize i = old_count; i < count; i++)
        array[i] = 0;
    return array;
}

static inline void num_set_d(Num *result, double a)
{
    *result = a;
}

static inline double num_get_d(const Num *a)
{
    return *a;
}

static inline void num_mul(Num *result, const Num *a, const Num *b, slong bits)
{
    *result = *a * *b;
}
