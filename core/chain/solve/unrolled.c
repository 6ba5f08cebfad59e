#include "core/chain/solve/unrolled.h"

/* Until the nodes are counted, an edge into a sink or a tally has this bit set. */
#define SINK_BIT 0x80000000U

enum {
    SPREAD_BITS = 30,
    OFFSET_BITS = 38, /* with the state, it must fit a key */
    MAX_LAYERS = 256,
    EDGES_BETWEEN_CHECKS = 1 << 14
};

typedef struct {
    gint64 offset; /* from the first counter value */
    guint state;
} Configuration;

typedef struct {
    const CpProcess *process;
    const fmpz *origin;
    GArray *configurations;
    GHashTable *nodes;
    CpUnrolled *unrolled;
    gint64 radius;
    guint first_sink; /* of the process, among the chain's */
    gboolean is_too_wide;
} Explorer;

static guint find_node(Explorer *self, Configuration configuration)
{
    gpointer key = GSIZE_TO_POINTER(configuration.offset * self->process->n_states + configuration.state);
    gpointer node;
    if (g_hash_table_lookup_extended(self->nodes, key, NULL, &node))
        return GPOINTER_TO_UINT(node);
    g_hash_table_insert(self->nodes, key, GUINT_TO_POINTER(self->configurations->len));
    g_array_append_val(self->configurations, configuration);
    return self->configurations->len - 1;
}

static guint follow(Explorer *self, const CpMove *move, const fmpz_t counter)
{
    const CpProcess *process = self->process;
    const guint first_sink = cp_process_sink_target(process, 0);
    if (move->target >= first_sink)
        return (self->first_sink + move->target - first_sink) | SINK_BIT;
    const CpHub *hub =
        move->target >= process->n_states ? &process->hubs[move->target - process->n_states] : NULL;
    const guint state = hub != NULL ? hub->state : move->target;
    cp_auto_fmpz(landing);
    fmpz_add_si(landing, hub != NULL ? hub->counter : counter, move->update);
    cp_ends_stop(landing, cp_process_ends(process));
    const guint sink = cp_process_sink_at(process, state, landing);
    if (sink != CP_NO_INDEX)
        return (self->first_sink + sink) | SINK_BIT;
    fmpz_sub(landing, landing, self->origin);
    if (self->first_sink > 0 &&
        (fmpz_cmp_si(landing, self->radius) > 0 || fmpz_cmp_si(landing, -self->radius) < 0))
        return SINK_BIT;
    self->is_too_wide = self->is_too_wide || fmpz_bits(landing) > OFFSET_BITS;
    return self->is_too_wide ? 0 : find_node(self, (Configuration){fmpz_get_si(landing), state});
}

static void free_amount(gpointer amount)
{
    fmpq_clear(amount);
    g_free(amount);
}

/* Adds a term of the earning's polynomial, if the move is one. */
static gboolean add_term(fmpq_t earning, const CpProcess *process, const CpMove *move, const fmpz_t counter)
{
    const CpTallies *tallies = &process->tallies;
    const guint first_tally = cp_process_sink_target(process, process->n_sinks);
    if (cp_tallies_degree(tallies) == 0 || move->target < first_tally + tallies->first[CP_TALLY_GAINED])
        return FALSE;
    const guint tally = move->target - first_tally;
    const gboolean is_paid = tally >= tallies->first[CP_TALLY_PAID];
    cp_auto_fmpq(power);
    fmpz_pow_ui(fmpq_numref(power), counter,
                tally - tallies->first[is_paid ? CP_TALLY_PAID : CP_TALLY_GAINED]);
    (is_paid ? fmpq_submul : fmpq_addmul)(earning, power, move->probability);
    return TRUE;
}

static void add_edges(Explorer *self, Configuration from)
{
    const CpProcess *process = self->process;
    GArray *edges = self->unrolled->edges;
    cp_auto_fmpz(counter);
    cp_auto_fmpq(earning);
    fmpz_add_si(counter, self->origin, from.offset);
    const CpKernel *kernel = process->kernels[cp_process_kernel_at(process, counter)];
    cp_for_moves (move, kernel, from.state)
        if (!add_term(earning, process, move, counter))
            g_array_append_vals(edges, &(CpEdge){follow(self, move, counter), move->probability}, 1);
    if (fmpq_is_zero(earning))
        return;
    fmpq *amount = g_new(fmpq, 1);
    fmpq_init(amount);
    fmpq_abs(amount, earning);
    g_ptr_array_add(self->unrolled->amounts, amount);
    const guint tally = process->tallies.first[fmpq_sgn(earning) > 0 ? CP_TALLY_GAINED : CP_TALLY_PAID];
    g_array_append_vals(edges, &(CpEdge){(self->first_sink + process->n_sinks + tally) | SINK_BIT, amount},
                        1);
}

static gboolean explore(Explorer *self, CpUnrolled *unrolled, double max_edges, const CpControl *control)
{
    guint next_check = EDGES_BETWEEN_CHECKS;
    for (guint node = 0; node < self->configurations->len; node++) {
        g_array_append_val(unrolled->first_edge, unrolled->edges->len);
        add_edges(self, g_array_index(self->configurations, Configuration, node));
        if (unrolled->edges->len > max_edges || self->is_too_wide)
            return FALSE;
        if (unrolled->edges->len > next_check) {
            next_check = unrolled->edges->len + EDGES_BETWEEN_CHECKS;
            if (cp_control_stopped(control))
                return FALSE;
        }
    }
    g_array_append_val(unrolled->first_edge, unrolled->edges->len);
    return TRUE;
}

static void find_layers(CpUnrolled *unrolled, const GArray *configurations)
{
    const Configuration *all = &g_array_index(configurations, Configuration, 0);
    gint64 lowest = 0, highest = 0;
    for (guint node = 0; node < configurations->len; node++) {
        lowest = MIN(lowest, all[node].offset);
        highest = MAX(highest, all[node].offset);
    }
    const gint64 thickness = (highest - lowest) / MAX_LAYERS + 1;
    unrolled->chain.n_layers = (highest - lowest) / thickness + 1;
    unrolled->chain.layers = unrolled->layers = g_new(guint, configurations->len);
    for (guint node = 0; node < configurations->len; node++)
        unrolled->layers[node] = (all[node].offset - lowest) / thickness;
    unrolled->span = (double)(highest - lowest + 1);
}

CpUnrolled *cp_unrolled_new(const CpProcess *process, const CpStarts *starts, gint64 radius, double max_edges,
                            const CpControl *control)
{
    const fmpz *counters = starts->counters;
    cp_auto_fmpz(offset);
    fmpz_sub(offset, counters + starts->n_counters - 1, counters);
    if (fmpz_bits(offset) > SPREAD_BITS || (double)starts->n_counters * starts->n_states > max_edges)
        return NULL;
    g_autoptr(GArray) configurations = g_array_new(FALSE, FALSE, sizeof(Configuration));
    g_autoptr(GHashTable) nodes = g_hash_table_new(NULL, NULL);
    g_autoptr(CpUnrolled) unrolled = g_new0(CpUnrolled, 1);
    Explorer explorer = {process,  counters, configurations,          nodes,
                         unrolled, radius,   radius != CP_ANY_RADIUS, FALSE};
    unrolled->amounts = g_ptr_array_new_with_free_func(free_amount);
    unrolled->starts = g_new(guint, (gsize)starts->n_counters * starts->n_states);
    unrolled->first_edge = g_array_new(FALSE, FALSE, sizeof(guint));
    unrolled->edges = g_array_new(FALSE, FALSE, sizeof(CpEdge));
    for (guint point = 0; point < starts->n_counters; point++) {
        fmpz_sub(offset, counters + point, counters);
        for (guint i = 0; i < starts->n_states; i++)
            unrolled->starts[unrolled->n_starts++] =
                find_node(&explorer, (Configuration){fmpz_get_si(offset), starts->states[i]});
    }
    if (!explore(&explorer, unrolled, max_edges, control))
        return NULL;
    CpEdge *edges = &g_array_index(unrolled->edges, CpEdge, 0);
    for (guint e = 0; e < unrolled->edges->len; e++)
        if (edges[e].target & SINK_BIT)
            edges[e].target = configurations->len + (edges[e].target & ~SINK_BIT);
    unrolled->chain =
        (CpSparseChain){configurations->len, explorer.first_sink + process->n_sinks,
                        &g_array_index(unrolled->first_edge, guint, 0), edges, .tallies = process->tallies};
    find_layers(unrolled, configurations);
    return g_steal_pointer(&unrolled);
}

double cp_unrolled_fill(const CpUnrolled *unrolled)
{
    g_auto(CpGraph) graph = {0};
    cp_sparse_init_graph(&graph, &unrolled->chain);
    g_autofree guint *component_of = g_new(guint, graph.n_nodes);
    const guint n_components = cp_graph_components(component_of, &graph);
    g_autofree guint *sizes = g_new0(guint, n_components);
    for (guint node = 0; node < graph.n_nodes; node++)
        sizes[component_of[node]]++;
    double steps = 0;
    for (guint c = 0; c < n_components; c++) {
        const double width = MIN(sizes[c] / unrolled->span, unrolled->span * 10);
        steps += sizes[c] * width * width;
    }
    return steps;
}

void cp_unrolled_free(CpUnrolled *unrolled)
{
    if (unrolled == NULL)
        return;
    g_array_unref(unrolled->first_edge);
    g_array_unref(unrolled->edges);
    g_ptr_array_unref(unrolled->amounts);
    g_free(unrolled->layers);
    g_free(unrolled->starts);
    g_free(unrolled);
}
