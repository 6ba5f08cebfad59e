#include <string.h>

#include "core/exchange/generate/finish.h"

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

typedef enum {
    LINK_NONE,
    LINK_ONE_WAY,
    LINK_BOTH_WAYS,
} Link;

static void vertex_free(gpointer data)
{
    Vertex *vertex = data;
    g_free(vertex->name);
    g_ptr_array_unref(vertex->successors);
    g_hash_table_unref(vertex->successor_set);
    g_free(vertex);
}

static Vertex *vertex_named(Graph *graph, const char *start, gsize length)
{
    g_autofree char *name = g_strndup(start, length);
    Vertex *vertex = g_hash_table_lookup(graph->by_name, name);
    if (vertex == NULL) {
        vertex = g_new(Vertex, 1);
        *vertex = (Vertex){g_steal_pointer(&name), g_ptr_array_new(), g_hash_table_new(NULL, NULL)};
        g_ptr_array_add(graph->vertices, vertex);
        g_hash_table_insert(graph->by_name, vertex->name, vertex);
    }
    return vertex;
}

static void add_edge(Graph *graph, Vertex *from, Vertex *to, Link link)
{
    if (g_hash_table_add(from->successor_set, to)) {
        g_ptr_array_add(from->successors, to);
        graph->n_edges++;
    }
    if (link == LINK_BOTH_WAYS)
        add_edge(graph, to, from, LINK_ONE_WAY);
}

static Link read_link(const char **at)
{
    static const struct {
        const char *sign;
        Link link;
    } signs[] = {{"<->", LINK_BOTH_WAYS}, {"->", LINK_ONE_WAY},   {"→", LINK_ONE_WAY},
                 {">", LINK_ONE_WAY},     {"--", LINK_BOTH_WAYS}, {"-", LINK_BOTH_WAYS},
                 {"–", LINK_BOTH_WAYS},   {"−", LINK_BOTH_WAYS}};
    *at += strspn(*at, " ");
    for (gsize i = 0; i < G_N_ELEMENTS(signs); i++) {
        if (strncmp(*at, signs[i].sign, strlen(signs[i].sign)) == 0) {
            *at += strlen(signs[i].sign);
            return signs[i].link;
        }
    }
    return LINK_NONE;
}

static Vertex *read_vertex(Graph *graph, const char **at)
{
    const char *start = *at += strspn(*at, " ");
    while (**at == '_' || g_unichar_isalnum(g_utf8_get_char(*at)))
        *at = g_utf8_next_char(*at);
    return *at > start ? vertex_named(graph, start, *at - start) : NULL;
}

/* One pair `a b`, or a path such as `a->b->c`. */
static gboolean read_path(Graph *graph, const char **at)
{
    Vertex *from = read_vertex(graph, at);
    Link link = read_link(at);
    do {
        Vertex *to = read_vertex(graph, at);
        if (from == NULL || to == NULL)
            return FALSE;
        add_edge(graph, from, to, graph->is_undirected ? LINK_BOTH_WAYS : link);
        from = to;
        link = read_link(at);
    } while (link != LINK_NONE && graph->vertices->len <= MAX_VERTICES);
    return TRUE;
}

static gboolean read_edges(Graph *graph, const char *text, const CpControl *control, GError **error)
{
    static const char separators[] = " ,;\n";
    for (const char *at = text + strspn(text, separators); *at != '\0'; at += strspn(at, separators)) {
        const char *start = at;
        if (!read_path(graph, &at)) {
            g_autofree char *shown = g_utf8_make_valid(start, MIN(strcspn(start, ",;\n"), 60));
            return cp_generate_refuse(error, "'%s' is not an edge; write a->b for one way, and a-b for both",
                                      shown);
        }
        if (graph->vertices->len > MAX_VERTICES || graph->n_edges > MAX_EDGES)
            return cp_generate_refuse(error, "a graph is limited to %d vertices and %d edges", MAX_VERTICES,
                                      MAX_EDGES);
        if (!cp_control_check(control, error))
            return FALSE;
    }
    return graph->vertices->len > 0 || cp_generate_refuse(error, "give the edges, as in a->b, b->c, c->a");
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

static void write_model(GString *out, const Graph *graph, gboolean is_bounded)
{
    const guint count = graph->vertices->len;
    const char *home = g_hash_table_contains(graph->by_name, "home") ? "home'" : "home";
    const char *sink = g_hash_table_contains(graph->by_name, "sink") ? "sink'" : "sink";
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

CpDocument *cp_generate_hamilton(const CpHamilton *problem, const CpControl *control, GError **error)
{
    g_autofree char *edges = cp_generate_clean(problem->edges);
    g_autoptr(GPtrArray) vertices = g_ptr_array_new_with_free_func(vertex_free);
    g_autoptr(GHashTable) by_name = g_hash_table_new(g_str_hash, g_str_equal);
    Graph graph = {vertices, by_name, 0, problem->is_undirected};
    if (!read_edges(&graph, edges, control, error))
        return NULL;
    g_autoptr(GString) out = g_string_new(NULL);
    write_model(out, &graph, problem->is_bounded);
    return cp_generate_finish(out, control, error);
}
