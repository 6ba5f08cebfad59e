#include "core/chain/solve/unrolled.h"

/* Until the nodes are counted, an edge into a sink has this bit set. */
#define SINK_BIT 0x80000000U

enum {
    SPREAD_BITS = 30,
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

static void add_edges(Explorer *self, GArray *edges, Configuration from)
{
    const CpProcess *process = self->process;
    cp_auto_fmpz(counter);
    cp_auto_fmpz(landing);
    fmpz_add_si(counter, self->origin, from.offset);
    const CpKernel *kernel = process->kernels[cp_process_kernel_at(process, counter)];
    for (guint m = kernel->first_move[from.state]; m < kernel->first_move[from.state + 1]; m++) {
        const CpMove *move = &kernel->moves[m];
        fmpz_add_si(landing, counter, move->update);
        const guint sink = move->target >= process->n_states
                               ? move->target - process->n_states
                               : cp_process_sink_at(process, move->target, landing);
        const Configuration to = {from.offset + move->update, move->target};
        const CpEdge edge = {sink != CP_NO_INDEX ? sink | SINK_BIT : find_node(self, to), move->probability};
        g_array_append_val(edges, edge);
    }
}

static gboolean explore(Explorer *self, CpUnrolled *unrolled, double max_edges, const CpControl *control)
{
    guint next_check = EDGES_BETWEEN_CHECKS;
    for (guint node = 0; node < self->configurations->len; node++) {
        g_array_append_val(unrolled->first_edge, unrolled->edges->len);
        add_edges(self, unrolled->edges, g_array_index(self->configurations, Configuration, node));
        if (unrolled->edges->len > max_edges)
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

CpUnrolled *cp_unrolled_new(const CpProcess *process, const fmpz *counters, guint n_counters,
                            const guint *states, guint n_states, double max_edges, const CpControl *control)
{
    cp_auto_fmpz(offset);
    fmpz_sub(offset, counters + n_counters - 1, counters);
    if (fmpz_bits(offset) > SPREAD_BITS || (double)n_counters * n_states > max_edges)
        return NULL;
    g_autoptr(GArray) configurations = g_array_new(FALSE, FALSE, sizeof(Configuration));
    g_autoptr(GHashTable) nodes = g_hash_table_new(NULL, NULL);
    Explorer explorer = {process, counters, configurations, nodes};
    CpUnrolled *unrolled = g_new0(CpUnrolled, 1);
    unrolled->starts = g_new(guint, (gsize)n_counters * n_states);
    unrolled->first_edge = g_array_new(FALSE, FALSE, sizeof(guint));
    unrolled->edges = g_array_new(FALSE, FALSE, sizeof(CpEdge));
    for (guint point = 0; point < n_counters; point++) {
        fmpz_sub(offset, counters + point, counters);
        for (guint i = 0; i < n_states; i++)
            unrolled->starts[unrolled->n_starts++] =
                find_node(&explorer, (Configuration){fmpz_get_si(offset), states[i]});
    }
    if (!explore(&explorer, unrolled, max_edges, control)) {
        cp_unrolled_free(unrolled);
        return NULL;
    }
    CpEdge *edges = &g_array_index(unrolled->edges, CpEdge, 0);
    for (guint e = 0; e < unrolled->edges->len; e++)
        if (edges[e].target & SINK_BIT)
            edges[e].target = configurations->len + (edges[e].target & ~SINK_BIT);
    unrolled->chain = (CpSparseChain){configurations->len, process->n_sinks,
                                      &g_array_index(unrolled->first_edge, guint, 0), edges};
    return unrolled;
}

void cp_unrolled_free(CpUnrolled *unrolled)
{
    if (unrolled == NULL)
        return;
    g_array_unref(unrolled->first_edge);
    g_array_unref(unrolled->edges);
    g_free(unrolled->starts);
    g_free(unrolled);
}
