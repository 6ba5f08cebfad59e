#include "core/arith/sparse/sparse.h"

#include <string.h>

enum {
    /* With more, a row of values for every node would take more room than the components save. */
    MAX_COLUMNS_BY_COMPONENTS = 16,
    MAX_DEFECT = 40, /* past which a row of values is made a distribution again */
};

/* Numbers own no pointers to themselves, so a row moves them as bytes. */
typedef struct {
    guint count, capacity;
    guint *targets;
    CpNumber *weights;
    guint *sources; /* the nodes that have, or had when they were eliminated, an edge here */
    guint n_listed;
    guint n_sources; /* those of them that remain */
    gboolean is_eliminated;
} Row;

typedef struct {
    guint64 cost;
    guint node;
} Candidate;

typedef struct {
    CpArith *arith;
    const CpSparseChain *chain;
    Row *rows;
    guint *places; /* by target: its place in the row being changed */
    GArray *heap;  /* of Candidate, cheapest first; an entry whose cost has changed is skipped */
    GArray *order; /* of guint */
    double steps, error;
    /* The nodes that are solved and still matter: each has a row of sinks and tallies. */
    guint8 *matters;
    guint *slots; /* by node, or CP_NO_INDEX */
    guint n_slots;
    CpMatrix *values;
    float *defects; /* by slot */
} Elimination;

static CpNumber *weight(const Elimination *self, const Row *row, guint place)
{
    return cp_number_at(self->arith, row->weights, place);
}

static CpWindow single(CpNumber *number)
{
    return (CpWindow){number, 1, 1, 1};
}

static void resize(Elimination *self, Row *row, guint capacity)
{
    CpArith *arith = self->arith;
    cp_arith_reserve(arith, (gssize)capacity - (gssize)row->capacity);
    row->capacity = capacity;
    row->targets = g_renew(guint, row->targets, capacity);
    row->weights = g_realloc_n(row->weights, capacity, arith->size);
}

static void release(Elimination *self, Row *row)
{
    if (self->arith->ops->clear != NULL)
        self->arith->ops->clear(row->weights, row->count);
    row->count = 0;
    resize(self, row, 0);
}

static void open_row(Elimination *self, const Row *row, gboolean open)
{
    for (guint t = 0; t < row->count; t++)
        self->places[row->targets[t]] = open ? t : CP_NO_INDEX;
}

/* The weight of an edge of the open row, made if it is new. */
static CpNumber *edge_weight(Elimination *self, guint node, guint target)
{
    Row *row = &self->rows[node];
    if (self->places[target] == CP_NO_INDEX) {
        if (row->count == row->capacity)
            resize(self, row, row->capacity + row->capacity / 2 + 4);
        self->places[target] = row->count;
        row->targets[row->count] = target;
        CpNumber *fresh = weight(self, row, row->count++);
        memset(fresh, 0, self->arith->size);
        if (self->arith->ops->init != NULL)
            self->arith->ops->init(fresh, 1);
        if (target < self->chain->n_nodes) {
            Row *into = &self->rows[target];
            if (into->n_listed == 0 || (into->n_listed >= 4 && (into->n_listed & (into->n_listed - 1)) == 0))
                into->sources = g_renew(guint, into->sources, MAX(2 * into->n_listed, 4));
            into->sources[into->n_listed++] = node;
            into->n_sources++;
        }
    }
    return weight(self, row, self->places[target]);
}

/* Markowitz's count: how many multiplications eliminating the node takes. */
static guint64 cost_of(const Elimination *self, guint node)
{
    return (guint64)self->rows[node].n_sources * self->rows[node].count;
}

static gboolean precedes(Candidate a, Candidate b)
{
    return a.cost != b.cost ? a.cost < b.cost : a.node < b.node;
}

static void push(Elimination *self, guint node)
{
    const Candidate candidate = {cost_of(self, node), node};
    g_array_append_val(self->heap, candidate);
    Candidate *heap = &g_array_index(self->heap, Candidate, 0);
    guint place = self->heap->len - 1;
    for (; place > 0 && precedes(candidate, heap[(place - 1) / 2]); place = (place - 1) / 2)
        heap[place] = heap[(place - 1) / 2];
    heap[place] = candidate;
}

static Candidate pop(Elimination *self)
{
    Candidate *heap = &g_array_index(self->heap, Candidate, 0);
    const guint count = self->heap->len - 1;
    const Candidate top = heap[0], last = heap[count];
    guint place = 0;
    for (guint child = 1; child < count; place = child, child = 2 * child + 1) {
        child += child + 1 < count && precedes(heap[child + 1], heap[child]);
        if (!precedes(heap[child], last))
            break;
        heap[place] = heap[child];
    }
    heap[place] = last;
    g_array_set_size(self->heap, count);
    return top;
}

/* Adds to the open row what follows from an edge into a node that is solved. */
static void load_solved(Elimination *self, guint node, guint slot, CpNumber *probability)
{
    for (guint column = 0; column < self->values->n_columns; column++)
        if (!cp_matrix_is_zero(self->values, slot, column))
            self->arith->ops->add_product(
                self->arith, single(edge_weight(self, node, self->chain->n_nodes + column)),
                single(probability), single(cp_matrix_at(self->values, slot, column)));
}

/* A loop on a node only delays the play, so none is kept. */
static void load(Elimination *self, guint node, CpNumber *scratch)
{
    CpArith *arith = self->arith;
    const CpSparseChain *chain = self->chain;
    double defect = 0;
    for (guint e = chain->first_edge[node]; e < chain->first_edge[node + 1]; e++) {
        const guint target = chain->edges[e].target;
        if (target == node)
            continue;
        arith->ops->set_fraction(arith, scratch, chain->edges[e].probability);
        self->error += 4;
        if (target >= chain->n_nodes || self->values == NULL || self->slots[target] == CP_NO_INDEX) {
            arith->ops->add(arith, edge_weight(self, node, target), scratch);
        } else {
            load_solved(self, node, self->slots[target], scratch);
            defect = MAX(defect, self->defects[self->slots[target]]);
        }
    }
    self->error += 2 * defect;
    open_row(self, &self->rows[node], FALSE);
}

/* Sends the edge from `source` to `node` on along the node's edges. `factor` is room for one number. */
static void bypass(Elimination *self, guint source, guint node, CpNumber *factor)
{
    CpArith *arith = self->arith;
    Row *row = &self->rows[source];
    const Row *pivot = &self->rows[node];
    guint place = 0;
    while (row->targets[place] != node)
        place++;
    if (arith->ops->clear != NULL)
        arith->ops->clear(factor, 1);
    memcpy(factor, weight(self, row, place), arith->size);
    row->count--;
    row->targets[place] = row->targets[row->count];
    memmove(weight(self, row, place), weight(self, row, row->count), arith->size);

    open_row(self, row, TRUE);
    for (guint t = 0; t < pivot->count; t++)
        if (pivot->targets[t] != source)
            arith->ops->add_product(arith, single(edge_weight(self, source, pivot->targets[t])),
                                    single(factor), single(weight(self, pivot, t)));
    open_row(self, row, FALSE);
    self->steps += pivot->count + row->count / 16.0;
    self->error += 4;
    cp_arith_spend(arith, 30.0 * pivot->count + row->count);
}

/* Moves the row's tallies behind its outcomes, and returns how many those are. */
static guint sort_outcomes_first(const Elimination *self, Row *row)
{
    const gsize size = self->arith->size;
    guint n_outcomes = 0;
    for (guint t = 0; t < row->count; t++) {
        const guint target = row->targets[t];
        if (target >= self->chain->n_nodes + self->chain->n_sinks)
            continue;
        guchar *first = (guchar *)weight(self, row, n_outcomes), *second = (guchar *)weight(self, row, t);
        for (gsize i = 0; first != second && i < size; i++) {
            const guchar byte = first[i];
            first[i] = second[i];
            second[i] = byte;
        }
        row->targets[t] = row->targets[n_outcomes];
        row->targets[n_outcomes++] = target;
    }
    return n_outcomes;
}

/* For a node that leads only back to itself. */
static void close_loop(Elimination *self, guint node)
{
    CpArith *arith = self->arith;
    const CpTallies *tallies = &self->chain->tallies;
    const guint first_tally = self->chain->n_nodes + self->chain->n_sinks, count = cp_tallies_count(tallies);
    Row *row = &self->rows[node];
    CpNumber *round = cp_numbers_new(arith, count);
    for (guint t = 0; t < row->count; t++)
        arith->ops->add(arith, cp_number_at(arith, round, row->targets[t] - first_tally),
                        weight(self, row, t));
    cp_tallies_close(arith, tallies, round);
    if (arith->ops->clear != NULL)
        arith->ops->clear(row->weights, row->count);
    row->count = 0;
    cp_number_set_one(arith, edge_weight(self, node, first_tally - 1));
    for (guint t = 0; t < count; t++)
        if (!arith->ops->is_zero(cp_number_at(arith, round, t)))
            arith->ops->add(arith, edge_weight(self, node, first_tally + t), cp_number_at(arith, round, t));
    open_row(self, row, FALSE);
    cp_numbers_free(arith, round, count);
    self->error += 4;
}

static void eliminate(Elimination *self, guint node, CpNumber *scratch)
{
    const guint n_nodes = self->chain->n_nodes;
    Row *pivot = &self->rows[node];
    const guint n_outcomes = sort_outcomes_first(self, pivot);
    if (n_outcomes == 0)
        close_loop(self, node);
    else
        cp_row_normalise(self->arith, pivot->weights, n_outcomes, pivot->count - n_outcomes);
    self->error += 2;
    pivot->is_eliminated = TRUE;
    g_array_append_val(self->order, node);
    for (guint s = 0; s < pivot->n_listed && cp_arith_failure(self->arith) == CP_FAILURE_NONE; s++) {
        const guint source = pivot->sources[s];
        if (!self->rows[source].is_eliminated) {
            bypass(self, source, node, scratch);
            push(self, source);
        }
    }
    for (guint t = 0; t < pivot->count; t++)
        if (pivot->targets[t] < n_nodes) {
            self->rows[pivot->targets[t]].n_sources--;
            push(self, pivot->targets[t]);
        }
}

static void substitute(Elimination *self, guint node)
{
    CpArith *arith = self->arith;
    CpMatrix *values = self->values;
    const guint n_nodes = self->chain->n_nodes, slot = self->slots[node] = self->n_slots++;
    const Row *row = &self->rows[node];
    float defect = 0;
    for (guint t = 0; t < row->count; t++) {
        const guint target = row->targets[t];
        if (target >= n_nodes) {
            arith->ops->add(arith, cp_matrix_at(values, slot, target - n_nodes), weight(self, row, t));
            continue;
        }
        arith->ops->add_product(arith, cp_matrix_window(values, slot, 1, 0, values->n_columns),
                                single(weight(self, row, t)),
                                cp_matrix_window(values, self->slots[target], 1, 0, values->n_columns));
        defect = MAX(defect, self->defects[self->slots[target]]);
    }
    /* An entry is rounded once for each term, and is made of rows that were not quite distributions. */
    self->error += 2.0 * (defect + row->count);
    self->defects[slot] = defect + 2.0F * (float)row->count + 1;
    if (arith->kind == CP_ARITH_FLOAT && self->defects[slot] > (float)(MAX_DEFECT + 4 * values->n_sinks)) {
        cp_row_normalise(arith, cp_matrix_at(values, slot, 0), values->n_sinks,
                         values->n_columns - values->n_sinks);
        self->error += 2;
        self->defects[slot] = (float)values->n_sinks + 1;
    }
}

/* A node's row names only sinks and nodes eliminated after it. Only those that matter get a value. */
static void substitute_back(Elimination *self, gboolean is_only_part)
{
    const CpSparseChain *chain = self->chain;
    guint n_mattering = 0;
    for (guint i = 0; i < self->order->len; i++) {
        const guint node = g_array_index(self->order, guint, i);
        for (guint t = 0; self->matters[node] && t < self->rows[node].count; t++)
            self->matters[self->rows[node].targets[t]] = TRUE;
        n_mattering += self->matters[node];
    }
    if (self->values == NULL)
        self->values = cp_matrix_new_tallying(self->arith, is_only_part ? n_mattering : chain->n_nodes,
                                              chain->n_sinks, chain->n_sinks, chain->tallies);
    for (guint i = self->order->len;
         i-- > 0 && cp_arith_spend(self->arith, 100.0 + 20.0 * self->values->n_columns);)
        if (self->matters[g_array_index(self->order, guint, i)])
            substitute(self, g_array_index(self->order, guint, i));
}

/* All that the nodes lead to is among them, or solved. FALSE past the limit of steps, and on a failure. */
static gboolean solve_part(Elimination *self, const guint *nodes, guint count, double max_steps,
                           CpNumber *scratch)
{
    g_array_set_size(self->heap, 0);
    g_array_set_size(self->order, 0);
    for (guint i = 0; i < count && cp_arith_spend(self->arith, 1000); i++)
        load(self, nodes[i], scratch);
    for (guint i = 0; i < count; i++)
        push(self, nodes[i]);
    while (self->order->len < count && self->steps <= max_steps && cp_arith_spend(self->arith, 200)) {
        const Candidate next = pop(self);
        if (!self->rows[next.node].is_eliminated && next.cost == cost_of(self, next.node))
            eliminate(self, next.node, scratch);
    }
    const gboolean is_eliminated =
        self->order->len == count && cp_arith_failure(self->arith) == CP_FAILURE_NONE;
    if (is_eliminated)
        substitute_back(self, count == self->chain->n_nodes);
    for (guint i = 0; i < count; i++) {
        release(self, &self->rows[nodes[i]]);
        g_free(self->rows[nodes[i]].sources);
    }
    return is_eliminated && cp_arith_failure(self->arith) == CP_FAILURE_NONE;
}

/* The parts in the order in which to solve them. Marks the nodes that an earlier part must keep for a later
 * one. */
static void find_parts(CpGraph *parts, guint8 *matters, const CpSparseChain *chain)
{
    g_autofree guint *part_of = g_new0(guint, chain->n_nodes + 1);
    guint n_parts = 1;
    if (cp_sparse_n_targets(chain) - chain->n_nodes <= MAX_COLUMNS_BY_COMPONENTS) {
        g_auto(CpGraph) graph = {0};
        cp_sparse_init_graph(&graph, chain);
        n_parts = cp_graph_components(part_of, &graph);
        for (guint node = 0; node < chain->n_nodes; node++)
            cp_for_targets (target, &graph, node)
                matters[target] |= part_of[target] != part_of[node];
    }
    cp_graph_init_members(parts, n_parts, part_of, chain->n_nodes);
}

void cp_sparse_init_graph(CpGraph *graph, const CpSparseChain *chain)
{
    *graph = (CpGraph){chain->n_nodes, g_new0(guint, chain->n_nodes + 1),
                       g_new(guint, chain->first_edge[chain->n_nodes] + 1)};
    for (guint node = 0, count = 0; node < chain->n_nodes; graph->first[++node] = count)
        for (guint e = chain->first_edge[node]; e < chain->first_edge[node + 1]; e++)
            if (chain->edges[e].target < chain->n_nodes)
                graph->targets[count++] = chain->edges[e].target;
}

static CpMatrix *collect(const Elimination *self, const guint *wanted, guint n_wanted)
{
    const CpSparseChain *chain = self->chain;
    CpMatrix *result =
        cp_matrix_new_tallying(self->arith, n_wanted, chain->n_sinks, chain->n_sinks, chain->tallies);
    for (guint w = 0; w < n_wanted; w++) {
        cp_window_add(self->arith, cp_matrix_window(result, w, 1, 0, result->n_columns),
                      cp_matrix_window(self->values, self->slots[wanted[w]], 1, 0, result->n_columns));
        result->defect = MAX(result->defect, self->defects[self->slots[wanted[w]]]);
    }
    result->error = self->error;
    return result;
}

CpMatrix *cp_sparse_solve(CpArith *arith, const CpSparseChain *chain, const guint *wanted, guint n_wanted,
                          double max_steps)
{
    const guint n_nodes = chain->n_nodes, n_targets = cp_sparse_n_targets(chain);
    g_autofree Row *rows = g_new0(Row, n_nodes + 1);
    g_autofree guint *places =
        memset(g_new(guint, n_targets + n_nodes), 0xff, (n_targets + n_nodes) * sizeof *places);
    g_autofree guint8 *matters = g_new0(guint8, n_targets);
    g_autofree float *defects = g_new0(float, n_nodes + 1);
    g_autoptr(GArray) heap = g_array_new(FALSE, FALSE, sizeof(Candidate));
    g_autoptr(GArray) order = g_array_new(FALSE, FALSE, sizeof(guint));
    Elimination self = {arith,
                        chain,
                        rows,
                        places,
                        heap,
                        order,
                        .matters = matters,
                        .slots = places + n_targets,
                        .defects = defects};
    for (guint w = 0; w < n_wanted; w++)
        matters[wanted[w]] = TRUE;
    g_auto(CpGraph) parts = {0};
    find_parts(&parts, matters, chain);

    CpNumber *scratch = cp_numbers_new(arith, 1);
    gboolean is_solved = TRUE;
    for (guint p = 0; p < parts.n_nodes && is_solved; p++)
        is_solved = solve_part(&self, parts.targets + parts.first[p], parts.first[p + 1] - parts.first[p],
                               max_steps, scratch);
    CpMatrix *result = is_solved && self.values != NULL ? collect(&self, wanted, n_wanted) : NULL;
    cp_matrix_free(self.values);
    cp_numbers_free(arith, scratch, 1);
    return result;
}
