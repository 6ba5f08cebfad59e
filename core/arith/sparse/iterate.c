/* For one sink or tally, on the nodes that can reach it, x = P x + b has one solution. If (I - P) w > 0 and
 * the residual of an approximation is at most c (I - P) w in every row, its error is at most c w. All of it
 * is scaled by a rough solution, so that tiny probabilities get as many digits as large ones. */
#include "core/arith/sparse/iterate.h"

#include <math.h>

#include "core/arith/sparse/krylov.h"
#include "core/arith/sparse/reach.h"
#include "core/graph/graph.h"

enum {
    FIRST_SWEEPS = 30,
    MAX_STALLS = 12,
    MAX_ITERATED_CLASSES = 16
};

/* All that leads to a target, nearest first; `places` tells where each stands, or CP_NO_INDEX. */
static GArray *search_back(const CpGraph *backwards, guint target, guint *places)
{
    const guint n_distances = cp_graph_distances(places, backwards, target) + 1;
    g_auto(CpGraph) by_distance = {0};
    cp_graph_init_members(&by_distance, n_distances, places, backwards->n_nodes);
    const guint count = by_distance.first[n_distances];
    for (guint i = 0; i < count; i++)
        places[by_distance.targets[i]] = i;
    return g_array_append_vals(g_array_new(FALSE, FALSE, sizeof(guint)), by_distance.targets, count);
}

/* The system of one sink or tally. Unknown 0 is that itself, with the equation x = 1. */
typedef struct {
    CpArith *balls;
    const CpSparseChain *chain;
    guint size;
    const guint *nodes, *places;
    CpIteration matrix;
    guint *first_entry, *first_later, *columns, *layers;
    double *plain, *scaled; /* the entries, and the same between scaled unknowns */
    double *leaving;        /* 1 - the loop on each node, by which its row is divided */
    double *scale, largest;
} System;

static void add_entries(System *system, guint i, gboolean later, guint *n_entries)
{
    const CpSparseChain *chain = system->chain;
    for (guint e = chain->first_edge[system->nodes[i]]; e < chain->first_edge[system->nodes[i] + 1]; e++) {
        const guint j = system->places[chain->edges[e].target];
        if (j == i || (j > i) != later)
            continue;
        const double probability = fmpq_get_d(chain->edges[e].probability);
        if (chain->edges[e].target < chain->n_nodes + chain->n_sinks)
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
        (CpIteration){n, system->first_entry, system->first_later, system->columns, system->plain, 0, NULL};
    if (system->chain->n_layers == 0)
        return;
    system->matrix.layers = system->layers = g_new(guint, n);
    system->matrix.n_layers = system->chain->n_layers + 1;
    for (guint i = 0; i < n; i++)
        system->layers[i] = i == 0 ? 0 : 1 + system->chain->layers[system->nodes[i]];
}

static void system_clear(System *system)
{
    g_free(system->first_entry);
    g_free(system->first_later);
    g_free(system->columns);
    g_free(system->layers);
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
        if (!(system->scale[i] > 1e-290 && system->scale[i] <= 1e290))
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
            system->scale[i] =
                CLAMP(arf_get_d(arb_midref(x + i), ARF_RND_NEAR), system->scale[i], system->largest);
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

static gboolean solve_column(CpMatrix *result, const CpSparseChain *chain, const CpGraph *backwards,
                             guint column, const guint *wanted, slong accuracy)
{
    g_autofree guint *places = g_new(guint, backwards->n_nodes);
    g_autoptr(GArray) nodes = search_back(backwards, chain->n_nodes + column, places);
    if (nodes->len == 1)
        return TRUE;
    g_auto(System) system = {.balls = result->arith,
                             .chain = chain,
                             .size = nodes->len,
                             .nodes = &g_array_index(nodes, guint, 0),
                             .places = places,
                             .largest = column < chain->n_sinks ? 1 : 1e290};
    system_fill(&system);
    arb_ptr x = _arb_vec_init(2 * (slong)system.size), residual = x + system.size;
    const gboolean is_solved = cp_arith_failure(result->arith) == CP_FAILURE_NONE &&
                               refine(x, residual, &system, accuracy) && certify(x, residual, &system);
    for (guint w = 0; is_solved && w < result->n_rows; w++)
        if (places[wanted[w]] != CP_NO_INDEX)
            arb_set(cp_matrix_ball(result, w, column), x + places[wanted[w]]);
    _arb_vec_clear(x, 2 * (slong)system.size);
    return is_solved;
}

static void init_backwards(CpGraph *backwards, const CpSparseChain *chain)
{
    g_autoptr(GArray) arcs = cp_graph_arcs_new();
    for (guint node = 0; node < chain->n_nodes; node++)
        for (guint e = chain->first_edge[node]; e < chain->first_edge[node + 1]; e++)
            cp_graph_arcs_add(arcs, chain->edges[e].target, node);
    cp_graph_init(backwards, cp_sparse_n_targets(chain), arcs);
}

/* For a chain in which no loop that earns is closed. NULL where it cannot be done, or the arithmetic fails.
 */
static CpMatrix *iterate(CpArith *balls, const CpSparseChain *chain, const guint *wanted, guint n_wanted,
                         slong accuracy)
{
    g_auto(CpGraph) backwards = {0};
    init_backwards(&backwards, chain);
    g_autoptr(CpMatrix) result =
        cp_matrix_new_tallying(balls, n_wanted, chain->n_sinks, chain->n_sinks, chain->tallies);
    const guint last = chain->n_sinks - 1;
    for (guint column = 0; column < result->n_columns; column++)
        if (column != last && !solve_column(result, chain, &backwards, column, wanted, accuracy))
            return NULL;

    CpArith booleans = cp_arith_boolean(balls->control);
    g_autoptr(CpMatrix) support = cp_sparse_reach(&booleans, chain, wanted, n_wanted);
    cp_arith_fail(balls, cp_arith_failure(&booleans));
    for (guint w = 0; w < n_wanted; w++) {
        arb_ptr row = cp_matrix_ball(result, w, 0);
        arb_set_ui(row + last, !cp_matrix_is_zero(support, w, last));
        for (guint sink = 0; sink < last && !cp_matrix_is_zero(support, w, last); sink++)
            arb_sub(row + last, row + last, row + sink, balls->precision);
    }
    return cp_arith_failure(balls) == CP_FAILURE_NONE ? g_steal_pointer(&result) : NULL;
}

/* An average is that of a return to a fixed node of each closed class. So those nodes become the first sinks,
 * and also further starts, whose rows are then closed. */
static CpMatrix *iterate_average(CpArith *balls, const CpSparseChain *chain, const guint *wanted,
                                 guint n_wanted, slong accuracy)
{
    g_autofree guint *class_of = g_new(guint, chain->n_nodes + 1);
    g_autoptr(GArray) starts = cp_sparse_closed_classes(class_of, chain);
    const guint n_classes = starts->len, n_edges = chain->first_edge[chain->n_nodes];
    if (n_classes > MAX_ITERATED_CLASSES)
        return NULL;
    g_autofree CpEdge *edges = g_memdup2(chain->edges, n_edges * sizeof *edges);
    for (CpEdge *edge = edges; edge < edges + n_edges; edge++)
        if (edge->target >= chain->n_nodes)
            edge->target += n_classes;
        else if (class_of[edge->target] != CP_NO_INDEX &&
                 g_array_index(starts, guint, class_of[edge->target]) == edge->target)
            edge->target = chain->n_nodes + class_of[edge->target];
    g_array_append_vals(starts, wanted, n_wanted);
    CpSparseChain cut = *chain;
    cut.n_sinks += n_classes;
    cut.edges = edges;
    g_autoptr(CpMatrix) rounds =
        iterate(balls, &cut, &g_array_index(starts, guint, 0), starts->len, accuracy);
    if (rounds == NULL)
        return NULL;
    rounds->n_sinks = chain->n_sinks;
    g_autoptr(CpMatrix) classes = cp_matrix_absorb(cp_matrix_rows(rounds, 0, n_classes));
    g_autoptr(CpMatrix) entries = cp_matrix_rows(rounds, n_classes, n_wanted);
    return cp_matrix_route(entries, 0, &(CpRoute){.count = n_classes, .next = classes}, 1);
}

CpMatrix *cp_sparse_iterate(CpArith *arith, const CpSparseChain *chain, const guint *wanted, guint n_wanted)
{
    CpArith balls = cp_arith_ball(arith->precision / 2 + 50, arith->control);
    g_autoptr(CpMatrix) result = (cp_tallies_are_average(&chain->tallies) ? iterate_average : iterate)(
        &balls, chain, wanted, n_wanted, arith->precision / 2);
    cp_arith_fail(arith, cp_arith_failure(&balls));
    return result != NULL && cp_arith_failure(arith) == CP_FAILURE_NONE ? cp_matrix_from_balls(result, arith)
                                                                        : NULL;
}
