#include "core/arith/sparse/sparse.h"

#include <string.h>

#define NOWHERE G_MAXUINT

/* Numbers own no pointers to themselves, so a row moves them as bytes. */
typedef struct {
    guint count, capacity;
    guint *targets;
    CpNumber *weights;
    GArray *sources; /* of guint: the nodes that have, or had when they were eliminated, an edge here */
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
        self->places[row->targets[t]] = open ? t : NOWHERE;
}

/* The weight of an edge of the open row, made if it is new. */
static CpNumber *edge_weight(Elimination *self, guint node, guint target)
{
    Row *row = &self->rows[node];
    if (self->places[target] == NOWHERE) {
        if (row->count == row->capacity)
            resize(self, row, row->capacity + row->capacity / 2 + 2);
        self->places[target] = row->count;
        row->targets[row->count] = target;
        CpNumber *fresh = weight(self, row, row->count++);
        memset(fresh, 0, self->arith->size);
        if (self->arith->ops->init != NULL)
            self->arith->ops->init(fresh, 1);
        if (target < self->chain->n_nodes) {
            g_array_append_val(self->rows[target].sources, node);
            self->rows[target].n_sources++;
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

/* A loop on a node only delays the play, so none is kept. */
static void load(Elimination *self, guint node, CpNumber *scratch)
{
    CpArith *arith = self->arith;
    const CpSparseChain *chain = self->chain;
    for (guint e = chain->first_edge[node]; e < chain->first_edge[node + 1]; e++) {
        if (chain->edges[e].target == node)
            continue;
        arith->ops->set_fraction(arith, scratch, chain->edges[e].probability);
        arith->ops->add(arith, edge_weight(self, node, chain->edges[e].target), scratch);
        self->error += 4;
    }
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
    for (guint s = 0; s < pivot->sources->len && cp_arith_failure(self->arith) == CP_FAILURE_NONE; s++) {
        const guint source = g_array_index(pivot->sources, guint, s);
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

/* A node's row names only sinks and nodes eliminated after it. Only those that matter get a value. */
static CpMatrix *substitute_back(Elimination *self, const guint *wanted, guint n_wanted)
{
    CpArith *arith = self->arith;
    const guint n_nodes = self->chain->n_nodes, n_sinks = self->chain->n_sinks;
    const guint n_columns = cp_sparse_n_targets(self->chain) - n_nodes;
    g_autofree gboolean *matters = g_new0(gboolean, n_nodes + n_columns);
    g_autofree guint *slot = g_new(guint, n_nodes + 1);
    guint n_slots = 0;
    for (guint w = 0; w < n_wanted; w++)
        matters[wanted[w]] = TRUE;
    for (guint i = 0; i < n_nodes; i++) {
        const guint node = g_array_index(self->order, guint, i);
        for (guint t = 0; matters[node] && t < self->rows[node].count; t++)
            matters[self->rows[node].targets[t]] = TRUE;
        slot[node] = matters[node] ? n_slots++ : NOWHERE;
    }
    g_autoptr(CpMatrix) values =
        cp_matrix_new_tallying(arith, n_slots, n_sinks, n_sinks, self->chain->tallies);
    double defect = 0;
    for (guint i = n_nodes; i-- > 0 && cp_arith_spend(arith, 100.0 + 20.0 * n_columns);) {
        const guint node = g_array_index(self->order, guint, i);
        const Row *row = &self->rows[node];
        if (!matters[node])
            continue;
        const CpWindow value = {cp_matrix_at(values, slot[node], 0), 1, n_columns, n_columns};
        for (guint t = 0; t < row->count; t++) {
            const guint target = row->targets[t];
            if (target >= n_nodes)
                arith->ops->add(arith, cp_matrix_at(values, slot[node], target - n_nodes),
                                weight(self, row, t));
            else
                arith->ops->add_product(
                    arith, value, single(weight(self, row, t)),
                    (CpWindow){cp_matrix_at(values, slot[target], 0), 1, n_columns, n_columns});
        }
        defect += row->count + 1;
    }
    CpMatrix *result = cp_matrix_new_tallying(arith, n_wanted, n_sinks, n_sinks, self->chain->tallies);
    for (guint w = 0; w < n_wanted && cp_arith_spend(arith, 10.0 * n_columns); w++)
        for (guint s = 0; s < n_columns; s++)
            cp_matrix_add(result, w, s, values, slot[wanted[w]], s);
    result->error = self->error + 2.0 * n_wanted * defect;
    result->defect = defect;
    return result;
}

CpMatrix *cp_sparse_solve(CpArith *arith, const CpSparseChain *chain, const guint *wanted, guint n_wanted,
                          double max_steps)
{
    const guint n_nodes = chain->n_nodes;
    g_autofree Row *rows = g_new0(Row, n_nodes + 1);
    g_autofree guint *places = g_new(guint, cp_sparse_n_targets(chain));
    g_autoptr(GArray) heap = g_array_new(FALSE, FALSE, sizeof(Candidate));
    g_autoptr(GArray) order = g_array_new(FALSE, FALSE, sizeof(guint));
    Elimination self = {arith, chain, rows, places, heap, order, 0, 0};
    CpNumber *scratch = cp_numbers_new(arith, 1);
    memset(places, 0xff, cp_sparse_n_targets(chain) * sizeof *places);
    for (guint node = 0; node < n_nodes; node++)
        rows[node].sources = g_array_new(FALSE, FALSE, sizeof(guint));
    for (guint node = 0; node < n_nodes && cp_arith_spend(arith, 1000); node++)
        load(&self, node, scratch);
    for (guint node = 0; node < n_nodes; node++)
        push(&self, node);

    while (order->len < n_nodes && self.steps <= max_steps && cp_arith_spend(arith, 200)) {
        const Candidate next = pop(&self);
        if (!rows[next.node].is_eliminated && next.cost == cost_of(&self, next.node))
            eliminate(&self, next.node, scratch);
    }
    CpMatrix *result = NULL;
    if (order->len == n_nodes && cp_arith_failure(arith) == CP_FAILURE_NONE)
        result = substitute_back(&self, wanted, n_wanted);

    for (guint node = 0; node < n_nodes; node++) {
        release(&self, &rows[node]);
        g_array_unref(rows[node].sources);
    }
    cp_numbers_free(arith, scratch, 1);
    return result;
}
