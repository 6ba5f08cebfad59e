/* The Markov chain of an MDP under a mix of each node's choices, in doubles. Nothing it gives is proved. */
#pragma once

#include "core/base/control.h"
#include "core/mdp/mdp.h"

/* The chance that a step ends the play, so that traps need no finding. */
#define CP_MARKOV_DISCOUNT 1e-60

typedef struct CpMarkov CpMarkov;

/* `shares` has one for each choice; the play ends at a node whose shares are all 0. With `from_start`, it
 * covers only the nodes that the start reaches. A step also ends it with a slight chance of `rate` times its
 * duration. NULL if too large or stopped. */
CpMarkov *cp_markov_new(const CpMdp *mdp, const double *shares, double rate, gboolean from_start,
                        const CpControl *control);
void cp_markov_free(CpMarkov *markov);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CpMarkov, cp_markov_free)

/* Turns what each visit to a node earns into what a play from it earns, the node where it ends included. */
void cp_markov_total(const CpMarkov *markov, double *of_node);

/* How often a play from the start visits each node where it does not end. */
double *cp_markov_visits(const CpMarkov *markov);

static inline double cp_choice_mean(const CpMdp *mdp, guint choice, const double *of_node)
{
    double sum = 0;
    cp_for_edges (edge, mdp, choice)
        sum += edge->odds * of_node[edge->target];
    return sum;
}
