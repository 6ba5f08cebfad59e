#include "core/chain/solve/unrolled.h"

/* Until the nodes are counted, an edge into a sink or a tally has this bit set. */
#define SINK_BIT 0x80000000U

enum {
    SPREAD_BITS = 30,
    OFFSET_BITS = 38, /* with the state, it must fit a key */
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
        return (move->target - first_sink) | SINK_BIT;
    const CpHub *hub =
        move->target >= process->n_states ? &process->hubs[move->target - process->n_states] : NULL;
    const guint state = hub != NULL ? hub->state : move->target;
    cp_auto_fmpz(landing);
    fmpz_add_si(landing, hub != NULL ? hub->counter : counter, move->update);
    cp_ends_stop(landing, cp_process_ends(process));
    const guint sink = cp_process_sink_at(process, state, landing);
    if (sink != CP_NO_INDEX)
        return sink | SINK_BIT;
    fmpz_sub(landing, landing, self->origin);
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
    for (guint m = kernel->first_move[from.state]; m < kernel->first_move[from.state + 1]; m++) {
        const CpMove *move = &kernel->moves[m];
        if (!add_term(earning, process, move, counter))
            g_array_append_vals(edges, &(CpEdge){follow(self, move, counter), move->probability}, 1);
    }
    if (fmpq_is_zero(earning))
        return;
    fmpq *amount = g_new(fmpq, 1);
    fmpq_init(amount);
    fmpq_abs(amount, earning);
    g_ptr_array_add(self->unrolled->amounts, amount);
    const guint tally = process->tallies.first[fmpq_sgn(earning) > 0 ? CP_TALLY_GAINED : CP_TALLY_PAID];
    g_array_append_vals(edges, &(CpEdge){(process->n_sinks + tally) | SINK_BIT, amount}, 1);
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

CpUnrolled *cp_unrolled_new(const CpProcess *process, const fmpz *counters, guint n_counters,
                            const guint *states, guint n_states, double max_edges, const CpControl *control)
{
    cp_auto_fmpz(offset);
    fmpz_sub(offset, counters + n_counters - 1, counters);
    if (fmpz_bits(offset) > SPREAD_BITS || (double)n_counters * n_states > max_edges)
        return NULL;
    g_autoptr(GArray) configurations = g_array_new(FALSE, FALSE, sizeof(Configuration));
    g_autoptr(GHashTable) nodes = g_hash_table_new(NULL, NULL);
    CpUnrolled *unrolled = g_new0(CpUnrolled, 1);
    Explorer explorer = {process, counters, configurations, nodes, unrolled, FALSE};
    unrolled->amounts = g_ptr_array_new_with_free_func(free_amount);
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
    unrolled->chain =
        (CpSparseChain){configurations->len, process->n_sinks, &g_array_index(unrolled->first_edge, guint, 0),
                        edges, process->tallies};
    return unrolled;
}

void cp_unrolled_free(CpUnrolled *unrolled)
{
    if (unrolled == NULL)
        return;
    g_array_unref(unrolled->first_edge);
    g_array_unref(unrolled->edges);
    g_ptr_array_unref(unrolled->amounts);
    g_free(unrolled->starts);
    g_free(unrolled);
}
