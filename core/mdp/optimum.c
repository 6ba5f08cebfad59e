#include "core/mdp/number-fast.h"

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

guint cp_policy_rows(guint *row_of, const CpMdp *mdp, const guint *chosen)
{
    g_autofree guint *stack = g_new(guint, mdp->n_nodes);
    guint depth = 0, n_rows = 0;
    for (guint node = 0; node < mdp->n_nodes; node++)
        row_of[node] = CP_NO_INDEX;
    if (chosen[mdp->start] != CP_NO_INDEX)
        row_of[stack[depth++] = mdp->start] = 0;
    while (depth > 0) {
        const guint choice = chosen[stack[--depth]];
        cp_for_edges (edge, mdp, choice)
            if (row_of[edge->target] == CP_NO_INDEX && chosen[edge->target] != CP_NO_INDEX)
                row_of[stack[depth++] = edge->target] = 0;
    }
    for (guint turn = 0; turn < mdp->n_nodes - CP_N_SINKS; turn++)
        if (row_of[mdp->order[turn]] != CP_NO_INDEX)
            row_of[mdp->order[turn]] = n_rows++;
    return n_rows;
}
