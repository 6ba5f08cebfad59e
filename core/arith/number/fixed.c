#include "core/arith/number/fixed.h"

#include <string.h>

KERNEL void scalar_dots(Limb *sums, const CpFixedRow *row, const CpFixedColumns *columns, guint n)
{
    memset(sums, 0, (gsize)columns->count * (n + 2) * sizeof *sums);
    for (guint j = 0; j < columns->count; j++) {
        const Limb *column = columns->limbs + (gsize)j * columns->length * n;
        for (guint t = 0; t < row->count;) {
            Product products[MAX_LIMBS];
            UNROLLED
            for (guint c = 0; c < n; c++)
                products[c] = 0;
            for (const guint end = MIN(row->count, t + PRODUCTS_WITHOUT_CARRY / n); t < end; t++)
                multiply_into(products, (const Limb *)row->factors + (gsize)t * n,
                              column + (gsize)row->places[t] * n, n);
            carry_into(sums + (gsize)j * (n + 2), products, n);
        }
    }
}

static void plain_dots(Limb *sums, const CpFixedRow *row, const CpFixedColumns *columns)
{
    g_assert(columns->n_limbs >= 2 && columns->n_limbs <= MAX_LIMBS);
    if (columns->n_limbs == 2)
        scalar_dots(sums, row, columns, 2);
    else if (columns->n_limbs == 3)
        scalar_dots(sums, row, columns, 3);
    else if (columns->n_limbs == 4)
        scalar_dots(sums, row, columns, 4);
    else
        scalar_dots(sums, row, columns, columns->n_limbs);
}

static gsize plain_factor_bytes(guint n)
{
    return n * sizeof(Limb);
}

static void set_plain_factors(const CpFixedRow *row, const Limb *limbs, guint n)
{
    memcpy(row->factors, limbs, row->count * plain_factor_bytes(n));
}

static const CpMultiplierOps plain_multiplier = {
    0, G_MAXUINT, MAX_LIMBS, plain_factor_bytes, set_plain_factors, NULL, plain_dots};

static const CpMultiplierOps *const multipliers[CP_N_MULTIPLIERS] = {
    &plain_multiplier,
#ifdef __x86_64__
    &cp_avx2_multiplier,
    &cp_ifma_multiplier,
#endif
};

const char *cp_multiplier_name(CpMultiplier multiplier)
{
    static const char *const names[CP_N_MULTIPLIERS] = {"plain", "avx2", "ifma"};
    return names[multiplier];
}

static gboolean is_available(CpMultiplier multiplier)
{
#ifdef __x86_64__
    if (multiplier != CP_MULTIPLIER_PLAIN)
        return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi2") &&
               (multiplier == CP_MULTIPLIER_AVX2 || __builtin_cpu_supports("avx512ifma"));
#endif
    return multiplier == CP_MULTIPLIER_PLAIN;
}

CpMultiplier cp_multiplier_best(void)
{
    const char *forced = g_getenv("COUNTERPOINT_KERNEL");
    CpMultiplier best = CP_MULTIPLIER_PLAIN;
    while (best + 1 < CP_N_MULTIPLIERS && is_available(best + 1) &&
           g_strcmp0(forced, cp_multiplier_name(best)) != 0)
        best++;
    return best;
}

CpMultiplier cp_fixed_choose(CpMultiplier best, guint n_columns, guint length, guint n_limbs)
{
    while (n_columns < multipliers[best]->min_columns || length > multipliers[best]->max_length ||
           n_limbs > multipliers[best]->max_limbs)
        best--;
    return best;
}

gsize cp_fixed_factor_bytes(CpMultiplier multiplier, guint n_limbs)
{
    return multipliers[multiplier]->factor_bytes(n_limbs);
}

void cp_fixed_set_factors(const CpFixedRow *row, const Limb *limbs, CpMultiplier multiplier, guint n_limbs)
{
    multipliers[multiplier]->set_factors(row, limbs, n_limbs);
}

CpFixedColumns cp_fixed_columns(const Limb *limbs, guint count, guint length, guint n_limbs,
                                CpMultiplier multiplier)
{
    CpFixedColumns columns = {count, length, n_limbs, limbs, multiplier, NULL};
    if (multipliers[multiplier]->spread != NULL)
        multipliers[multiplier]->spread(&columns);
    return columns;
}

void cp_fixed_columns_clear(CpFixedColumns *columns)
{
    g_aligned_free(columns->lanes);
}

void cp_fixed_dots(Limb *sums, const CpFixedRow *row, const CpFixedColumns *columns)
{
    multipliers[columns->multiplier]->dots(sums, row, columns);
}
