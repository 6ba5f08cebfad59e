/* Doubles, for elimination.h and optimum-body.h. Each operation errs by at most 2^-precision, relatively. */
#pragma once

#include <math.h>

#include "core/mdp/mdp.h"

typedef double Num;

/* Slack of this size on every value, and a flush below a tenth of a billionth of it, keep the checked
 * products clear of underflow. */
#define NUM_FLOOR 1e-180

static inline gsize num_bytes(slong precision)
{
    return sizeof(Num);
}

static inline Num *num_array_resize(Num *array, gsize old_count, gsize count)
{
    array = g_renew(Num, array, count);
    for (gsize i = old_count; i < count; i++)
        array[i] = 0;
    return array;
}

static inline void num_array_free(Num *array, gsize count)
{
    g_free(array);
}

#define num_auto(name) Num name[1] = {0}

static inline Num *num_odds_table(const CpMdp *mdp, slong precision)
{
    return NULL;
}

static inline const Num *num_odds(const Num *table, const CpMdp *mdp, const CpMdpEdge *edge)
{
    return &edge->odds;
}

static inline void num_set(Num *result, const Num *a)
{
    *result = *a;
}

static inline void num_set_d(Num *result, double a)
{
    *result = a;
}

static inline double num_get_d(const Num *a)
{
    return *a;
}

static inline void num_get_arf(arf_t result, const Num *a)
{
    arf_set_d(result, *a);
}

static inline void num_mul_2exp(Num *result, const Num *a, slong exponent)
{
    *result = ldexp(*a, (int)exponent);
}

static inline void num_add(Num *result, const Num *a, const Num *b, slong precision)
{
    *result = *a + *b;
}

static inline void num_sub(Num *result, const Num *a, const Num *b, slong precision)
{
    *result = *a - *b;
}

static inline void num_mul(Num *result, const Num *a, const Num *b, slong precision)
{
    *result = *a * *b;
}

static inline void num_addmul(Num *result, const Num *a, const Num *b, slong precision)
{
    *result += *a * *b;
}

static inline void num_div(Num *result, const Num *a, const Num *b, slong precision)
{
    *result = *a / *b;
}

static inline gboolean num_less(const Num *a, const Num *b)
{
    return *a < *b;
}

static inline gboolean num_is_positive(const Num *a)
{
    return *a > 0;
}

static inline gboolean num_is_finite(const Num *a)
{
    return isfinite(*a);
}
