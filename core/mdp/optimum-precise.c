#define NUM_ROUNDING ARF_RND_NEAR
#include "core/mdp/mdp.h"
#include "core/mdp/number-precise.h"

static inline Num *num_odds_table(const CpMdp *mdp, slong precision)
{
    Num *table = nums_new(mdp->n_edges);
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

#include "core/mdp/optimum-body.h"

CpOptimum *cp_optimum_precise(const CpQuotient *quotient, slong precision, const CpControl *control)
{
    return find_optimum(quotient, NULL, precision, control);
}
