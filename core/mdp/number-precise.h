/* As number-fast.h, at any precision and with no underflow. Define NUM_ROUNDING first: only ARF_RND_NEAR
 * keeps to the error that is stated there, but ARF_RND_DOWN is quicker. */
#pragma once

#include "core/base/numbers.h"

typedef arf_struct Num;
#define NUM_IS_EXACT FALSE
#define NUM_FLOOR 0
#define num_auto cp_auto_arf

static inline void num_set(Num *result, const Num *a)
{
    arf_set(result, a);
}

static inline void num_set_si(Num *result, slong a)
{
    arf_set_si(result, a);
}

static inline void num_set_fmpq(Num *result, const fmpq_t a, slong bits)
{
    arf_set_fmpq(result, a, bits, ARF_RND_NEAR);
}

static inline void num_set_arf(Num *result, const arf_t a, slong bits)
{
    arf_set_round(result, a, bits, ARF_RND_NEAR);
}

static inline void num_get_arf(arf_t result, const Num *a)
{
    arf_set(result, a);
}

static inline void num_swap(Num *a, Num *b)
{
    arf_swap(a, b);
}

static inline void num_abs(Num *result, const Num *a)
{
    arf_abs(result, a);
}

static inline void num_mul_2exp(Num *result, const Num *a, slong exponent)
{
    arf_mul_2exp_si(result, a, exponent);
}

static inline void num_add(Num *result, const Num *a, const Num *b, slong bits)
{
    arf_add(result, a, b, bits, NUM_ROUNDING);
}

static inline void num_sub(Num *result, const Num *a, const Num *b, slong bits)
{
    arf_sub(result, a, b, bits, NUM_ROUNDING);
}

static inline void num_addmul(Num *result, const Num *a, const Num *b, slong bits)
{
    arf_addmul(result, a, b, bits, NUM_ROUNDING);
}

static inline void num_submul(Num *result, const Num *a, const Num *b, slong bits)
{
    arf_submul(result, a, b, bits, NUM_ROUNDING);
}

static inline void num_div(Num *result, const Num *a, const Num *b, slong bits)
{
    arf_div(result, a, b, bits, NUM_ROUNDING);
}

static inline gboolean num_less(const Num *a, const Num *b)
{
    return arf_cmp(a, b) < 0;
}

static inline int num_sign(const Num *a)
{
    return arf_sgn(a);
}

static inline gboolean num_is_finite(const Num *a)
{
    return arf_is_finite(a);
}

static inline gsize num_work(const Num *like, slong bits)
{
    return bits / 4;
}

static inline gsize num_bytes(slong bits)
{
    return sizeof(Num) + bits / 8;
}

static inline Num *nums_new(gsize count)
{
    Num *numbers = g_new(Num, count + 1);
    for (gsize i = 0; i < count; i++)
        arf_init(&numbers[i]);
    return numbers;
}

static inline void nums_free(Num *numbers, gsize count)
{
    for (gsize i = 0; numbers != NULL && i < count; i++)
        arf_clear(&numbers[i]);
    g_free(numbers);
}

static inline Num *nums_resize(Num *array, gsize old_count, gsize count)
{
    array = g_renew(Num, array, count);
    for (gsize i = old_count; i < count; i++)
        arf_init(&array[i]);
    return array;
}

static inline void num_set_d(Num *result, double a)
{
    arf_set_d(result, a);
}

static inline double num_get_d(const Num *a)
{
    return arf_get_d(a, ARF_RND_NEAR);
}

static inline void num_mul(Num *result, const Num *a, const Num *b, slong bits)
{
    arf_mul(result, a, b, bits, ARF_RND_NEAR);
}
