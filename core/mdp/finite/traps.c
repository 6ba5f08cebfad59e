#include "core/mdp/finite/traps.h"

#include "core/graph/graph.h"
#include "core/mdp/finite/solution.h"

/* A way to an infinite value counts only through infinite ones. */
static gboolean is_way(const CpFiniteSolution *solution, guint node, guint target)
{
    return cp_solution_is_infinite(solution, node) == cp_solution_is_infinite(solution, target);
}

/* The fewest steps from each node to a safe choice, plus one: by the policy, or with NULL by any tied choice.
 */
static guint *find_distances(const CpFiniteSolution *solution, const guint *policy)
{
    const CpFinite *finite = solution->finite;
    const guint safety = finite->n_nodes;
    g_autoptr(GArray) arcs = cp_graph_arcs_new();
    for (guint node = 0; node < finite->n_nodes; node++) {
        cp_for_owned (choice, finite->first_choice, node) {
            if (policy != NULL && choice != policy[node])
                continue;
            if (solution->merits[choice] == CP_MERIT_SAFE)
                cp_graph_arcs_add(arcs, safety, node);
            else if (solution->merits[choice] == CP_MERIT_TIED)
                cp_for_owned (edge, finite->first_target, choice)
                    if (is_way(solution, node, finite->targets[edge]))
                        cp_graph_arcs_add(arcs, finite->targets[edge], node);
        }
    }
    g_auto(CpGraph) backwards;
    cp_graph_init(&backwards, finite->n_nodes + 1, arcs);
    guint *distances = g_new(guint, finite->n_nodes + 1);
    cp_graph_distances(distances, &backwards, safety);
    return distances;
}

gboolean cp_traps_are_possible(const CpFiniteSolution *solution)
{
    return solution->has_cycles;
}

guint cp_traps_find(guint8 *is_trapped, const CpFiniteSolution *solution, const guint *policy)
{
    g_autofree guint *distances = find_distances(solution, policy);
    guint count = 0;
    for (guint node = 0; node < solution->finite->n_nodes; node++) {
        is_trapped[node] = policy[node] != CP_NO_INDEX && distances[node] == CP_NO_INDEX;
        count += is_trapped[node];
    }
    return count;
}

guint8 *cp_traps_progress(const CpFiniteSolution *solution)
{
    const CpFinite *finite = solution->finite;
    g_autofree guint *distances = find_distances(solution, NULL);
    guint8 *progresses = g_new0(guint8, finite->n_choices + 1);
    for (guint node = 0; node < finite->n_nodes; node++) {
        cp_for_owned (choice, finite->first_choice, node) {
            progresses[choice] = solution->merits[choice] == CP_MERIT_SAFE;
            if (solution->merits[choice] != CP_MERIT_TIED)
                continue;
            cp_for_owned (edge, finite->first_target, choice)
                progresses[choice] |= distances[finite->targets[edge]] < distances[node] &&
                                      is_way(solution, node, finite->targets[edge]);
        }
    }
    return progresses;
}
