/* As number-fast.h, at any precision and with no underflow. */
#pragma once

#include "core/mdp/mdp.h"

typedef arf_struct Num;

#define NUM_FLOOR 0

static inline gsize num_bytes(slong precision)
{
    return sizeof(Num) + precision / 4;
}

static inline Num *num_array_resize(Num *array, gsize old_count, gsize count)
{
    array = g_renew(Num, array, count);
    for (gsize i = old_count; i < count; i++)
        arf_init(&array[i]);
    return array;
}

static inline void num_array_free(Num *array, gsize count)
{
    for (gsize i = 0; array != NULL && i < count; i++)
        arf_clear(&array[i]);
    g_free(array);
}

#define num_auto cp_auto_arf

static inline Num *num_odds_table(const CpMdp *mdp, slong precision)
{
    Num *table = num_array_resize(NULL, 0, mdp->n_edges);
    for (guint i = 0; i < mdp->n_edges; i++) {
        const CpMdpEdge *edge = &mdp->edges[i];
        arf_set_d(&table[i], edge->weight);
        if (edge->exact != NULL) {
            arf_mul_fmpz(&table[i], &table[i], fmpq_numref(edge->exact), precision, ARF_RND_NEAR);
            arf_div_fmpz(&table[i], &table[i], fmpq_denref(edge->exact), precision, ARF_RND_NEAR);
        }
    }
    return table;
}

static inline const Num *num_odds(const Num *table, const CpMdp *mdp, const CpMdpEdge *edge)
{
    return &table[edge - mdp->edges];
}

static inline void num_set(Num *result, const Num *a)
{
    arf_set(result, a);
}

static inline void num_set_d(Num *result, double a)
{
    arf_set_d(result, a);
}

static inline double num_get_d(const Num *a)
{
    return arf_get_d(a, ARF_RND_NEAR);
}

static inline void num_get_arf(arf_t result, const Num *a)
{
    arf_set(result, a);
}

static inline void num_mul_2exp(Num *result, const Num *a, slong exponent)
{
    arf_mul_2exp_si(result, a, exponent);
}

static inline void num_add(Num *result, const Num *a, const Num *b, slong precision)
{
    arf_add(result, a, b, precision, ARF_RND_NEAR);
}

static inline void num_sub(Num *result, const Num *a, const Num *b, slong precision)
{
    arf_sub(result, a, b, precision, ARF_RND_NEAR);
}

static inline void num_mul(Num *result, const Num *a, const Num *b, slong precision)
{
    arf_mul(result, a, b, precision, ARF_RND_NEAR);
}

static inline void num_addmul(Num *result, const Num *a, const Num *b, slong precision)
{
    arf_addmul(result, a, b, precision, ARF_RND_NEAR);
}

static inline void num_div(Num *result, const Num *a, const Num *b, slong precision)
{
    arf_div(result, a, b, precision, ARF_RND_NEAR);
}

static inline gboolean num_less(const Num *a, const Num *b)
{
    return arf_cmp(a, b) < 0;
}

static inline gboolean num_is_positive(const Num *a)
{
    return arf_sgn(a) > 0;
}

static inline gboolean num_is_finite(const Num *a)
{
    return arf_is_finite(a);
}
