#include "core/mdp/finite/solve.h"

#include "core/graph/graph.h"
#include "core/mdp/finite/component.h"
#include "core/mdp/finite/single.h"

enum {
    EDGES_BETWEEN_CHECKS = 1 << 14
};

/* Whether no edge leads to a later node, as when a counter is the time left. */
static gboolean only_falls(const CpGraph *graph)
{
    for (guint node = 0; node < graph->n_nodes; node++)
        cp_for_targets (target, graph, node)
            if (target > node)
                return FALSE;
    return TRUE;
}

/* The nodes of each strongly connected component, in the order in which to solve them. `members` is left
 * without arrays where each node is a component and they are in that order already. */
static void find_components(CpGraph *members, const CpFinite *finite)
{
    g_autofree guint *first = g_new(guint, finite->n_nodes + 1);
    for (guint node = 0; node <= finite->n_nodes; node++)
        first[node] = finite->first_target[finite->first_choice[node]];
    const CpGraph graph = {finite->n_nodes, first, finite->targets};
    *members = (CpGraph){.n_nodes = finite->n_nodes};
    if (only_falls(&graph))
        return;
    g_autofree guint *component_of = g_new(guint, finite->n_nodes + 1);
    const guint n_components = cp_graph_components(component_of, &graph);
    cp_graph_init_members(members, n_components, component_of, finite->n_nodes);
}

static gboolean solve_components(CpFiniteSolution *solution, GError **error)
{
    const CpFinite *finite = solution->finite;
    const CpControl *control = solution->control;
    g_auto(CpGraph) members = {0};
    find_components(&members, finite);
    g_auto(CpSingle) room = {0};
    g_autofree guint *place_of = g_new0(guint, finite->n_nodes + 1);
    guint n_solved = 0;
    gsize unchecked = EDGES_BETWEEN_CHECKS;
    for (guint component = 0; component < members.n_nodes; component++) {
        if (unchecked >= EDGES_BETWEEN_CHECKS) {
            unchecked = 0;
            cp_control_report(control, "Solving", (double)n_solved / finite->n_nodes);
            if (!cp_control_check(control, error))
                return FALSE;
        }
        const guint *nodes = members.first != NULL ? members.targets + members.first[component] : &component;
        const guint count =
            members.first != NULL ? members.first[component + 1] - members.first[component] : 1;
        const guint first = finite->first_choice[nodes[0]], past = finite->first_choice[nodes[0] + 1];
        n_solved += count;
        unchecked += count * (gsize)(finite->first_target[past] - finite->first_target[first]);
        if (count > 1) {
            solution->has_cycles = TRUE;
            if (!cp_component_solve(solution, nodes, count, place_of, error))
                return FALSE;
        } else if (past > first) {
            cp_single_solve(&room, solution, nodes[0]);
        }
        /* Fractions may be so long that every node is worth a look at the control. */
        if (cp_solution_exact(solution, nodes[0]) != NULL)
            unchecked += cp_fraction_work(&solution->exact[nodes[0]]);
    }
    return TRUE;
}

CpFiniteSolution *cp_finite_solve(const CpFinite *finite, const CpFiniteGoal *goal, const CpControl *control,
                                  GError **error)
{
    g_autoptr(CpFiniteSolution) solution = cp_solution_new(finite, goal, control);
    if (!solve_components(solution, error)) {
        for (guint node = 0; goal->unfinished != NULL && node < finite->n_nodes; node++)
            goal->unfinished[node] = solution->chosen[node];
        return NULL;
    }
    solution->control = NULL;
    return g_steal_pointer(&solution);
}
