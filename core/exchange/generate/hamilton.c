#include "core/base/error.h"
#include "core/exchange/generate/finish.h"
#include "core/exchange/table/edges.h"

enum {
    MAX_VERTICES = 10000,
    MAX_EDGES = 200000,
};

typedef struct {
    char *name;
    GPtrArray *successors;
    GHashTable *successor_set;
} Vertex;

typedef struct {
    GPtrArray *vertices; /* in order of appearance */
    GHashTable *by_name;
    guint n_edges;
    gboolean is_undirected;
} Graph;

static void vertex_free(gpointer data)
{
    Vertex *vertex = data;
    g_free(vertex->name);
    g_ptr_array_unref(vertex->successors);
    g_hash_table_unref(vertex->successor_set);
    g_free(vertex);
}

static Vertex *vertex_named(Graph *graph, const char *name)
{
    Vertex *vertex = g_hash_table_lookup(graph->by_name, name);
    if (vertex == NULL) {
        vertex = g_new(Vertex, 1);
        *vertex = (Vertex){g_strdup(name), g_ptr_array_new(), g_hash_table_new(NULL, NULL)};
        g_ptr_array_add(graph->vertices, vertex);
        g_hash_table_insert(graph->by_name, vertex->name, vertex);
    }
    return vertex;
}

static void add_successor(Graph *graph, Vertex *vertex, Vertex *successor)
{
    if (g_hash_table_add(vertex->successor_set, successor)) {
        g_ptr_array_add(vertex->successors, successor);
        graph->n_edges++;
    }
}

static gboolean add_edge(const char *from, const char *to, gboolean is_both_ways, gpointer data,
                         GError **error)
{
    Graph *graph = data;
    Vertex *tail = vertex_named(graph, from), *head = vertex_named(graph, to);
    add_successor(graph, tail, head);
    if (is_both_ways || graph->is_undirected)
        add_successor(graph, head, tail);
    return (graph->vertices->len <= MAX_VERTICES && graph->n_edges <= MAX_EDGES) ||
           cp_refuse(error, "a graph is limited to %d vertices and %d edges", MAX_VERTICES, MAX_EDGES);
}

static char *state_name(const Graph *graph, const Vertex *vertex)
{
    if (!g_unichar_isdigit(g_utf8_get_char(vertex->name)))
        return cp_name_quote(vertex->name);
    g_autofree char *prefixed = g_strconcat("v", vertex->name, NULL);
    return cp_name_quote(g_hash_table_contains(graph->by_name, prefixed) ? vertex->name : prefixed);
}

static void write_actions(GString *out, const Graph *graph, const Vertex *vertex, const char *home,
                          const char *sink)
{
    g_autofree char *name = state_name(graph, vertex);
    for (guint i = 0; i < vertex->successors->len; i++) {
        const Vertex *successor = vertex->successors->pdata[i];
        g_autofree char *plain_action = g_strconcat("to_", successor->name, NULL);
        g_autofree char *action = cp_name_quote(plain_action);
        g_autofree char *target = state_name(graph, successor);
        g_string_append_printf(out, "action %s %s [-1] -> %s\n", name, action,
                               successor == graph->vertices->pdata[0] ? home : target);
    }
    if (vertex->successors->len == 0)
        g_string_append_printf(out, "action %s on [-1] -> %s\n", name, sink);
}

static char *unused_name(const Graph *graph, const char *wanted)
{
    GString *name = g_string_new(wanted);
    while (g_hash_table_contains(graph->by_name, name->str))
        g_string_append_c(name, '\'');
    return g_string_free(name, FALSE);
}

static void write_model(GString *out, const Graph *graph, gboolean is_bounded)
{
    const guint count = graph->vertices->len;
    g_autofree char *home = unused_name(graph, "home"), *sink = unused_name(graph, "sink");
    g_autofree char *start = state_name(graph, graph->vertices->pdata[0]);
    g_string_append_printf(
        out,
        "ocmdp 1\ntitle Is there a Hamiltonian cycle through these %u vertices?\n"
        "note Each step takes one from the counter, and the edges into %s lead to %s instead.\n"
        "note A strategy that ignores the counter ends there only by visiting every vertex "
        "once.\n\n",
        count, start, home);
    for (guint v = 0; v < count; v++) {
        g_autofree char *name = state_name(graph, graph->vertices->pdata[v]);
        g_string_append_printf(out, "state %s\n", name);
    }
    g_string_append_printf(out, "state %s\nstate %s\n\n", home, sink);
    for (guint v = 0; v < count; v++)
        write_actions(out, graph, graph->vertices->pdata[v], home, sink);
    g_string_append_printf(out, "action %s on [-1] -> %s\naction %s on [-1] -> %s\n\n", home, sink, sink,
                           sink);
    if (is_bounded)
        g_string_append_printf(out, "bound %u\n", count + 1);
    else
        g_string_append(out, "bound inf\n");
    g_string_append_printf(out, "start %s at %u\nobjective max terminate %s\nthreshold 1\npartition 1..\n",
                           start, count, home);
}

CpDocument *cp_generate_hamilton(const CpHamilton *problem, const CpControl *control, CpFaults *warnings,
                                 GError **error)
{
    g_autoptr(GPtrArray) vertices = g_ptr_array_new_with_free_func(vertex_free);
    g_autoptr(GHashTable) by_name = g_hash_table_new(g_str_hash, g_str_equal);
    Graph graph = {vertices, by_name, 0, problem->is_undirected};
    const CpSheetReading reading = {.control = control, .warnings = warnings};
    if (!cp_sheet_read_edges(problem->edges, &reading, add_edge, &graph, error))
        return NULL;
    if (vertices->len == 0) {
        g_set_error_literal(error, CP_ERROR, CP_ERROR_INVALID, "give the edges, as in a->b, b->c, c->a");
        return NULL;
    }
    g_autoptr(GString) out = g_string_new(NULL);
    write_model(out, &graph, problem->is_bounded);
    return cp_generate_finish(out, control, error);
}
