/* For one sink, on the nodes that can reach it, x = P x + b has one solution. If (I - P) w > 0 and the
 * residual of an approximation is at most c (I - P) w in every row, its error is at most c w. All of it is
 * scaled by a rough solution, so that tiny probabilities get as many digits as large ones. */
#include "core/arith/sparse/iterate.h"

#include <math.h>
#include <string.h>

#include "core/arith/sparse/krylov.h"
#include "core/graph/graph.h"

enum {
    FIRST_SWEEPS = 30,
    MAX_STALLS = 12
};

/* Over nodes and sinks alike. */
typedef struct {
    const CpSparseChain *chain;
    CpGraph forwards, backwards;
} Graph;

static Graph graph_of(const CpSparseChain *chain)
{
    const guint n_targets = chain->n_nodes + chain->n_sinks, n_edges = chain->first_edge[chain->n_nodes];
    Graph graph = {chain, .forwards = {n_targets, g_new(guint, n_targets + 1), g_new(guint, n_edges + 1)}};
    for (guint node = 0; node <= n_targets; node++)
        graph.forwards.first[node] = chain->first_edge[MIN(node, chain->n_nodes)];
    for (guint e = 0; e < n_edges; e++)
        graph.forwards.targets[e] = chain->edges[e].target;
    cp_graph_init_reversed(&graph.backwards, &graph.forwards, n_targets);
    return graph;
}

static void graph_clear(Graph *graph)
{
    cp_graph_clear(&graph->forwards);
    cp_graph_clear(&graph->backwards);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Graph, graph_clear)

static GArray *queue_of(guint node)
{
    return g_array_append_val(g_array_new(FALSE, FALSE, sizeof(guint)), node);
}

/* The last sink, and the nodes from which no sink is reached. */
static GArray *find_lost(const Graph *graph, guint *places)
{
    const CpSparseChain *chain = graph->chain;
    const guint end = chain->n_nodes + chain->n_sinks, lost = end - 1;
    GArray *queue = g_array_new(FALSE, FALSE, sizeof(guint));
    for (guint sink = chain->n_nodes; sink < end; sink++)
        g_array_append_val(queue, sink);
    cp_graph_search(queue, places, &graph->backwards);
    g_array_set_size(queue, 0);
    g_array_append_val(queue, lost);
    for (guint node = 0; node < chain->n_nodes; node++)
        if (places[node] == CP_NO_INDEX)
            g_array_append_val(queue, node);
    return queue;
}

CpMatrix *cp_sparse_reach(CpArith *booleans, const CpSparseChain *chain, const guint *wanted, guint n_wanted)
{
    g_auto(Graph) graph = graph_of(chain);
    g_autofree guint *places = g_new0(guint, chain->n_nodes + chain->n_sinks);
    CpMatrix *result = cp_matrix_new(booleans, n_wanted, chain->n_sinks, chain->n_sinks);
    const gboolean goes_forwards = n_wanted < chain->n_sinks;
    for (guint w = 0; goes_forwards && w < n_wanted; w++) {
        g_autoptr(GArray) queue = queue_of(wanted[w]);
        cp_graph_search(queue, places, &graph.forwards);
        if (!cp_arith_spend(booleans, 30.0 * queue->len))
            break;
        for (guint sink = 0; sink < chain->n_sinks; sink++)
            if (places[chain->n_nodes + sink] != CP_NO_INDEX)
                cp_number_set_one(booleans, cp_matrix_at(result, w, sink));
    }
    for (guint sink = goes_forwards ? chain->n_sinks - 1 : 0;
         sink < chain->n_sinks && cp_arith_spend(booleans, 30.0 * chain->n_nodes); sink++) {
        g_autoptr(GArray) queue =
            sink + 1 == chain->n_sinks ? find_lost(&graph, places) : queue_of(chain->n_nodes + sink);
        cp_graph_search(queue, places, &graph.backwards);
        for (guint w = 0; w < n_wanted; w++)
            if (places[wanted[w]] != CP_NO_INDEX)
                cp_number_set_one(booleans, cp_matrix_at(result, w, sink));
    }
    return result;
}

/* The system of one sink. Unknown 0 is the sink itself, with the equation x = 1. */
typedef struct {
    CpArith *balls;
    const CpSparseChain *chain;
    guint size;
    const guint *nodes, *places;
    CpIteration matrix;
    guint *first_entry, *first_later, *columns;
    double *plain, *scaled; /* the entries, and the same between scaled unknowns */
    double *leaving;        /* 1 - the loop on each node, by which its row is divided */
    double *scale;
} System;

static void add_entries(System *system, guint i, gboolean later, guint *n_entries)
{
    const CpSparseChain *chain = system->chain;
    for (guint e = chain->first_edge[system->nodes[i]]; e < chain->first_edge[system->nodes[i] + 1]; e++) {
        const guint j = system->places[chain->edges[e].target];
        if (j == i || (j > i) != later)
            continue;
        const double probability = fmpq_get_d(chain->edges[e].probability);
        system->leaving[i] += probability;
        if (j != CP_NO_INDEX) {
            system->columns[*n_entries] = j;
            system->plain[(*n_entries)++] = probability;
        }
    }
}

static void system_fill(System *system)
{
    const guint n = system->size, n_edges = system->chain->first_edge[system->chain->n_nodes];
    system->first_entry = g_new0(guint, n + 1);
    system->first_later = g_new0(guint, n);
    system->columns = g_new(guint, n_edges);
    system->plain = g_new(double, n_edges);
    system->scaled = g_new(double, n_edges);
    system->leaving = g_new0(double, n);
    system->scale = g_new0(double, n);
    system->leaving[0] = 1;
    for (guint i = 1, n_entries = 0; i < n && cp_arith_spend(system->balls, 1000); i++) {
        add_entries(system, i, FALSE, &n_entries);
        system->first_later[i] = n_entries;
        add_entries(system, i, TRUE, &n_entries);
        system->first_entry[i + 1] = n_entries;
        for (guint e = system->first_entry[i]; e < n_entries; e++)
            system->plain[e] /= system->leaving[i];
    }
    system->matrix =
        (CpIteration){n, system->first_entry, system->first_later, system->columns, system->plain};
}

static void system_clear(System *system)
{
    g_free(system->first_entry);
    g_free(system->first_later);
    g_free(system->columns);
    g_free(system->plain);
    g_free(system->scaled);
    g_free(system->leaving);
    g_free(system->scale);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(System, system_clear)

/* Improves the scale by sweeps, which keep it positive. FALSE if it leaves the range of doubles. */
static gboolean rescale(System *system, guint n_sweeps)
{
    g_autofree double *b = g_new0(double, system->size);
    b[0] = 1;
    system->matrix.entries = system->plain;
    for (guint sweep = 0; sweep < n_sweeps && cp_arith_spend(system->balls, 20.0 * system->size); sweep++)
        cp_iteration_sweep(system->scale, &system->matrix, b);
    for (guint i = 0; i < system->size; i++) {
        if (!(system->scale[i] > 1e-290))
            return FALSE;
        for (guint e = system->first_entry[i]; e < system->first_entry[i + 1]; e++)
            system->scaled[e] = system->plain[e] * (system->scale[system->columns[e]] / system->scale[i]);
    }
    system->matrix.entries = system->scaled;
    return cp_arith_failure(system->balls) == CP_FAILURE_NONE;
}

/* image = (I - P) x, rigorously. */
static void apply(arb_ptr image, const System *system, arb_srcptr x)
{
    const CpSparseChain *chain = system->chain;
    const slong precision = system->balls->precision;
    cp_auto_arb(term);
    arb_set(image, x);
    for (guint i = 1; i < system->size && cp_arith_spend(system->balls, 1000); i++) {
        arb_set(image + i, x + i);
        for (guint e = chain->first_edge[system->nodes[i]]; e < chain->first_edge[system->nodes[i] + 1];
             e++) {
            const guint j = system->places[chain->edges[e].target];
            if (j == CP_NO_INDEX)
                continue;
            arb_mul_fmpz(term, x + j, fmpq_numref(chain->edges[e].probability), precision);
            arb_div_fmpz(term, term, fmpq_denref(chain->edges[e].probability), precision);
            arb_sub(image + i, image + i, term, precision);
        }
    }
}

/* Puts the residual of x into `residual`, and scaled by 2^-exponent into b. Returns that exponent. */
static slong measure_residual(arb_ptr residual, double *b, const System *system, arb_srcptr x)
{
    apply(residual, system, x);
    arb_sub_ui(residual, residual, 1, system->balls->precision);
    slong exponent = -2 * system->balls->precision;
    for (guint i = 0; i < system->size; i++)
        if (!arf_is_zero(arb_midref(residual + i)))
            exponent = MAX(exponent, arf_abs_bound_lt_2exp_si(arb_midref(residual + i)) -
                                         ilogb(system->scale[i] * system->leaving[i]));
    cp_auto_arf(shifted);
    for (guint i = 0; i < system->size; i++) {
        arf_mul_2exp_si(shifted, arb_midref(residual + i), -exponent);
        b[i] = -arf_get_d(shifted, ARF_RND_NEAR) / (system->scale[i] * system->leaving[i]);
    }
    return exponent;
}

static void add_scaled(arb_ptr x, const System *system, const double *step, slong exponent)
{
    cp_auto_arf(change);
    for (guint i = 0; i < system->size; i++) {
        arf_set_d(change, step[i] * system->scale[i]);
        arf_mul_2exp_si(change, change, exponent);
        arf_add(arb_midref(x + i), arb_midref(x + i), change, system->balls->precision, ARF_RND_NEAR);
    }
}

static gboolean refine(arb_ptr x, arb_ptr residual, System *system, slong accuracy)
{
    enum {
        ROUGH_BITS = 10
    };
    g_autofree double *b = g_new(double, system->size);
    g_autofree double *step = g_new(double, system->size);
    slong best = 0;
    for (guint stalls = 0, n_sweeps = FIRST_SWEEPS; stalls < MAX_STALLS;) {
        /* While the solution is rough, so is the scale, and each improves the other. */
        const gboolean is_rough = best > -ROUGH_BITS;
        if (!rescale(system, is_rough ? n_sweeps : 0))
            return FALSE;
        for (guint i = 0; is_rough && i < system->size; i++)
            arb_set_d(x + i, system->scale[i]);
        const slong exponent = measure_residual(residual, b, system, x);
        if (exponent < -accuracy)
            return TRUE;
        stalls += exponent > best - 8;
        if (cp_iteration_solve(step, &system->matrix, b, 1e-11, system->balls))
            add_scaled(x, system, step, exponent);
        else
            stalls += MAX_STALLS / 4;
        best = exponent;
        for (guint i = 0; i < system->size; i++)
            system->scale[i] = CLAMP(arf_get_d(arb_midref(x + i), ARF_RND_NEAR), system->scale[i], 1);
        if (is_rough && rescale(system, 0))
            best = measure_residual(residual, b, system, x) + 8;
        n_sweeps += n_sweeps / 2;
    }
    return FALSE;
}

/* Gives x its radii. */
static gboolean certify(arb_ptr x, arb_srcptr residual, const System *system)
{
    const guint n = system->size;
    g_autofree double *ones = g_new(double, n);
    g_autofree double *time = g_new(double, n);
    for (guint i = 0; i < n; i++)
        ones[i] = 1;
    if (!cp_iteration_solve(time, &system->matrix, ones, 0.05 / sqrt(n), system->balls))
        return FALSE;
    arb_ptr w = _arb_vec_init(2 * (slong)n), image = w + n;
    add_scaled(w, system, time, 0);
    apply(image, system, w);
    cp_auto_arb(ratio);
    cp_auto_arb(factor);
    gboolean holds = TRUE;
    for (guint i = 0; i < n && holds && cp_arith_spend(system->balls, 300); i++) {
        holds = arb_is_positive(image + i);
        arb_div(ratio, residual + i, image + i, 30);
        arb_abs(ratio, ratio);
        arb_max(factor, factor, ratio, 30);
    }
    for (guint i = 0; i < n; i++) {
        arb_mul(ratio, factor, w + i, 30);
        arb_add_error(x + i, ratio);
    }
    _arb_vec_clear(w, 2 * (slong)n);
    return holds;
}

static gboolean solve_sink(CpMatrix *result, const Graph *graph, guint sink, const guint *wanted,
                           slong accuracy)
{
    const CpSparseChain *chain = graph->chain;
    g_autofree guint *places = g_new(guint, chain->n_nodes + chain->n_sinks);
    g_autoptr(GArray) nodes = queue_of(chain->n_nodes + sink);
    cp_graph_search(nodes, places, &graph->backwards);
    if (nodes->len == 1)
        return TRUE;
    g_auto(System) system = {.balls = result->arith,
                             .chain = chain,
                             .size = nodes->len,
                             .nodes = &g_array_index(nodes, guint, 0),
                             .places = places};
    system_fill(&system);
    arb_ptr x = _arb_vec_init(2 * (slong)system.size), residual = x + system.size;
    const gboolean is_solved = cp_arith_failure(result->arith) == CP_FAILURE_NONE &&
                               refine(x, residual, &system, accuracy) && certify(x, residual, &system);
    for (guint w = 0; is_solved && w < result->n_rows; w++)
        if (places[wanted[w]] != CP_NO_INDEX)
            arb_set(cp_matrix_ball(result, w, sink), x + places[wanted[w]]);
    _arb_vec_clear(x, 2 * (slong)system.size);
    return is_solved;
}

CpMatrix *cp_sparse_iterate(CpArith *arith, const CpSparseChain *chain, const guint *wanted, guint n_wanted)
{
    CpArith balls = cp_arith_ball(arith->precision / 2 + 50, arith->control);
    g_auto(Graph) graph = graph_of(chain);
    g_autoptr(CpMatrix) result = cp_matrix_new(&balls, n_wanted, chain->n_sinks, chain->n_sinks);
    const guint last = chain->n_sinks - 1;
    gboolean is_solved = TRUE;
    for (guint sink = 0; sink < last && is_solved; sink++)
        is_solved = solve_sink(result, &graph, sink, wanted, arith->precision / 2);
    cp_arith_fail(arith, cp_arith_failure(&balls));
    if (!is_solved || cp_arith_failure(arith) != CP_FAILURE_NONE)
        return NULL;

    g_autofree guint *places = g_new(guint, chain->n_nodes + chain->n_sinks);
    g_autoptr(GArray) lost = find_lost(&graph, places);
    cp_graph_search(lost, places, &graph.backwards);
    for (guint w = 0; w < n_wanted; w++) {
        arb_ptr row = cp_matrix_ball(result, w, 0);
        arb_set_ui(row + last, places[wanted[w]] != CP_NO_INDEX);
        for (guint sink = 0; sink < last && places[wanted[w]] != CP_NO_INDEX; sink++)
            arb_sub(row + last, row + last, row + sink, balls.precision);
    }
    return cp_matrix_from_balls(result, arith);
}
