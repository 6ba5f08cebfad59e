#include "core/arith/sparse/reach.h"

#include <string.h>

#include "core/graph/graph.h"

static GArray *list_outcomes(const CpSparseChain *chain)
{
    GArray *arcs = cp_graph_arcs_new();
    for (guint node = 0; node < chain->n_nodes; node++)
        for (guint e = chain->first_edge[node]; e < chain->first_edge[node + 1]; e++)
            if (chain->edges[e].target < chain->n_nodes + chain->n_sinks)
                cp_graph_arcs_add(arcs, node, chain->edges[e].target);
    return arcs;
}

GArray *cp_sparse_closed_classes(guint *class_of, const CpSparseChain *chain)
{
    g_autoptr(GArray) arcs = list_outcomes(chain);
    g_auto(CpGraph) graph = {0};
    cp_graph_init(&graph, chain->n_nodes + chain->n_sinks, arcs);
    g_autofree guint *component_of = g_new(guint, graph.n_nodes);
    const guint n_components = cp_graph_components(component_of, &graph);
    g_autofree guint8 *is_closed = cp_graph_closed_components(&graph, component_of, n_components);
    g_autofree guint *class_of_component = g_new(guint, n_components);
    memset(class_of_component, 0xff, n_components * sizeof *class_of_component);
    GArray *firsts = g_array_new(FALSE, FALSE, sizeof(guint));
    for (guint node = 0; node < chain->n_nodes; node++) {
        guint *group = &class_of_component[component_of[node]];
        if (is_closed[component_of[node]] && *group == CP_NO_INDEX) {
            *group = firsts->len;
            g_array_append_val(firsts, node);
        }
        class_of[node] = *group;
    }
    return firsts;
}

/* The tally that is marked by a node's, as cp_tallies_close() does it where the node is in a closed class; or
 * CP_NO_INDEX. */
static guint marked_tally(const CpTallies *tallies, guint tally, gboolean is_closed)
{
    const guint gained = tallies->first[CP_TALLY_GAINED];
    if (cp_tallies_are_average(tallies))
        return is_closed && tally >= gained ? tally - gained + tallies->first[CP_TALLY_RATE_GAINED]
                                            : CP_NO_INDEX;
    return is_closed && tally < tallies->first[CP_TALLY_PAID] ? tallies->first[CP_TALLY_INFINITE] : tally;
}

/* The graph in which a node reaches exactly the columns that are positive in its row. */
static void init_marking_graph(CpGraph *graph, const CpSparseChain *chain)
{
    const guint first_tally = chain->n_nodes + chain->n_sinks;
    g_autofree guint *class_of = g_new(guint, chain->n_nodes + 1);
    g_autoptr(GArray) firsts = cp_sparse_closed_classes(class_of, chain);
    g_autoptr(GArray) arcs = list_outcomes(chain);
    for (guint c = 0; c < firsts->len; c++)
        cp_graph_arcs_add(arcs, g_array_index(firsts, guint, c), first_tally - 1);
    for (guint node = 0; node < chain->n_nodes; node++)
        for (guint e = chain->first_edge[node]; e < chain->first_edge[node + 1]; e++) {
            if (chain->edges[e].target < first_tally)
                continue;
            const guint tally = marked_tally(&chain->tallies, chain->edges[e].target - first_tally,
                                             class_of[node] != CP_NO_INDEX);
            if (tally != CP_NO_INDEX)
                cp_graph_arcs_add(arcs, node, first_tally + tally);
        }
    cp_graph_init(graph, cp_sparse_n_targets(chain), arcs);
}

CpMatrix *cp_sparse_reach(CpArith *booleans, const CpSparseChain *chain, const guint *wanted, guint n_wanted)
{
    g_auto(CpGraph) forwards = {0};
    g_auto(CpGraph) backwards = {0};
    init_marking_graph(&forwards, chain);
    CpMatrix *result =
        cp_matrix_new_tallying(booleans, n_wanted, chain->n_sinks, chain->n_sinks, chain->tallies);
    /* One search for each row or for each column, whichever are fewer. */
    const gboolean is_by_rows = n_wanted < result->n_columns;
    if (!is_by_rows)
        cp_graph_init_reversed(&backwards, &forwards, forwards.n_nodes);
    g_autofree guint8 *is_reached = g_new(guint8, forwards.n_nodes);
    for (guint i = 0;
         i < (is_by_rows ? n_wanted : result->n_columns) && cp_arith_spend(booleans, 30.0 * forwards.n_nodes);
         i++) {
        memset(is_reached, 0, forwards.n_nodes);
        is_reached[is_by_rows ? wanted[i] : chain->n_nodes + i] = TRUE;
        cp_graph_reach(is_reached, is_by_rows ? &forwards : &backwards);
        for (guint j = 0; j < (is_by_rows ? result->n_columns : n_wanted); j++)
            if (is_reached[is_by_rows ? chain->n_nodes + j : wanted[j]])
                cp_number_set_one(booleans, cp_matrix_at(result, is_by_rows ? i : j, is_by_rows ? j : i));
    }
    return result;
}
