#include "core/mdp/mdp.h"
#include "core/mdp/number-fast.h"

static inline Num *num_odds_table(const CpMdp *mdp, slong precision)
{
    return NULL;
}

static inline const Num *num_odds(const Num *table, const CpMdp *mdp, const CpMdpEdge *edge)
{
    return &edge->odds;
}

#include "core/mdp/optimum-body.h"

CpOptimum *cp_optimum_fast(const CpQuotient *quotient, const double *hints, const CpControl *control)
{
    return find_optimum(quotient, hints, CP_FAST_PRECISION, control);
}

void cp_optimum_swap_policies(CpOptimum *a, CpOptimum *b)
{
    const CpOptimum old = *a;
    a->chosen = b->chosen;
    a->stakes = b->stakes;
    a->regrets = b->regrets;
    b->chosen = old.chosen;
    b->stakes = old.stakes;
    b->regrets = old.regrets;
}

void cp_optimum_free(CpOptimum *optimum)
{
    arf_clear(optimum->limit);
    arf_clear(optimum->estimate);
    g_free(optimum->limits);
    g_free(optimum->values);
    g_free(optimum->chosen);
    g_free(optimum->stakes);
    g_free(optimum->regrets);
    g_free(optimum);
}
