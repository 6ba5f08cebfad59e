/* A finite MDP in which one maximises or minimises the probability of reaching the node CP_WIN. */
#pragma once

#include "core/base/numbers.h"
#include "core/graph/choices.h"

enum {
    CP_LOSE,
    CP_WIN,
    CP_N_SINKS,
};

/* Its probability is weight * exact, of which `odds` is a rounding. */
typedef struct {
    guint target;
    double odds;
    double weight;
    const fmpq *exact; /* NULL for 1 */
} CpMdpEdge;

typedef struct {
    guint node;
    guint first_edge;
    guint label; /* for whoever built the MDP; no solver reads it */
    gboolean is_banned;
    double bonus;             /* what each use adds to the value under max, or takes from it under min */
    double earning, duration; /* rounded, where there is a reward; the search for an optimum heeds neither */
} CpChoice;

/* Choices and edges are listed in their owners' order, and each list of owners ends with a sentinel. */
typedef struct {
    guint n_nodes, n_choices, n_edges;
    guint start;
    guint *first_choice;
    CpChoice *choices;
    CpMdpEdge *edges;
    guint *order;      /* the nodes past the sinks, in an order that keeps elimination sparse */
    guint8 *transient; /* NULL, or the nodes among which no real play stays for ever */
} CpMdp;

/* NOLINTBEGIN(bugprone-macro-parentheses): the first argument is a name that the loop declares. */
#define cp_for_choices(choice, mdp, node)                                                                    \
    for (guint choice = (mdp)->first_choice[node]; (choice) < (mdp)->first_choice[(node) + 1]; (choice)++)

#define cp_for_edges(edge, mdp, choice)                                                                      \
    for (const CpMdpEdge *edge = (mdp)->edges + (mdp)->choices[choice].first_edge,                           \
                         *edge##_end = (mdp)->edges + (mdp)->choices[(choice) + 1].first_edge;               \
         (edge) < edge##_end; (edge)++)
/* NOLINTEND(bugprone-macro-parentheses) */

/* Banned choices are in it too. */
typedef struct {
    CpChoiceGraph choices;
    guint *first_target, *targets;
} CpMdpGraph;

void cp_mdp_graph_init(CpMdpGraph *graph, const CpMdp *mdp);
void cp_mdp_graph_clear(CpMdpGraph *graph);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(CpMdpGraph, cp_mdp_graph_clear)

/* Marks all that the marked nodes reach by the usable choices. */
void cp_mdp_reach(guint8 *is_marked, const CpMdp *mdp, const guint8 *is_usable);

/* Numbers the nodes that have a used choice, in the order of elimination; with `from_start`, only those that
 * the start reaches by such choices. The others get CP_NO_INDEX. Returns how many. */
guint cp_mdp_number_rows(guint *row_of, const CpMdp *mdp, const guint8 *is_used, gboolean from_start);
