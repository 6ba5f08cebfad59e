#include "core/mdp/markov.h"

#include "core/mdp/number-fast.h"

#include "core/mdp/elimination.h"

struct CpMarkov {
    const CpMdp *mdp;
    const double *shares;
    guint *row_of; /* CP_NO_INDEX where the play ends or does not come */
    Factors factors;
};

static gboolean add_row(CpMarkov *markov, guint node, double rate)
{
    double leak = CP_MARKOV_DISCOUNT;
    cp_for_choices (choice, markov->mdp, node) {
        if (markov->shares[choice] == 0)
            continue;
        leak += markov->shares[choice] * rate * markov->mdp->choices[choice].duration;
        cp_for_edges (edge, markov->mdp, choice)
            factors_add(&markov->factors, markov->row_of[edge->target],
                        &(double){markov->shares[choice] * edge->odds});
    }
    factors_add(&markov->factors, CP_NO_INDEX, &leak);
    return factors_end_row(&markov->factors);
}

CpMarkov *cp_markov_new(const CpMdp *mdp, const double *shares, double rate, gboolean from_start,
                        const CpControl *control)
{
    g_autoptr(CpMarkov) markov = g_new(CpMarkov, 1);
    *markov = (CpMarkov){.mdp = mdp, .shares = shares, .row_of = g_new(guint, mdp->n_nodes)};
    g_autofree guint8 *is_used = g_new(guint8, mdp->n_choices + 1);
    for (guint choice = 0; choice < mdp->n_choices; choice++)
        is_used[choice] = shares[choice] > 0;
    const guint n_rows = cp_mdp_number_rows(markov->row_of, mdp, is_used, from_start);
    factors_init(&markov->factors, n_rows, 0, control);
    for (guint turn = 0; turn < mdp->n_nodes - CP_N_SINKS; turn++)
        if (markov->row_of[mdp->order[turn]] != CP_NO_INDEX && !add_row(markov, mdp->order[turn], rate))
            return NULL;
    return g_steal_pointer(&markov);
}

void cp_markov_free(CpMarkov *markov)
{
    factors_clear(&markov->factors);
    g_free(markov->row_of);
    g_free(markov);
}

static void scatter(const CpMarkov *markov, double *of_node, const double *of_row)
{
    for (guint node = 0; node < markov->mdp->n_nodes; node++)
        if (markov->row_of[node] != CP_NO_INDEX)
            of_node[node] = of_row[markov->row_of[node]];
}

void cp_markov_total(const CpMarkov *markov, double *of_node)
{
    const CpMdp *mdp = markov->mdp;
    g_autofree double *of_row = g_new0(double, markov->factors.size + 1);
    for (guint node = 0; node < mdp->n_nodes; node++) {
        const guint row = markov->row_of[node];
        if (row == CP_NO_INDEX)
            continue;
        of_row[row] = of_node[node];
        cp_for_choices (choice, mdp, node)
            cp_for_edges (edge, mdp, choice)
                if (markov->row_of[edge->target] == CP_NO_INDEX)
                    of_row[row] += markov->shares[choice] * edge->odds * of_node[edge->target];
    }
    factors_solve(&markov->factors, of_row);
    scatter(markov, of_node, of_row);
}

double *cp_markov_visits(const CpMarkov *markov)
{
    g_autofree double *of_row = g_new0(double, markov->factors.size + 1);
    if (markov->row_of[markov->mdp->start] != CP_NO_INDEX)
        of_row[markov->row_of[markov->mdp->start]] = 1;
    factors_solve_visits(&markov->factors, of_row);
    double *visits = g_new0(double, markov->mdp->n_nodes);
    scatter(markov, visits, of_row);
    return visits;
}
