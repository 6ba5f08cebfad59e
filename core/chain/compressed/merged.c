/* A compressed chain seen by the model's own states alone: no wide update is ever under way. */
#include "core/chain/compressed/private.h"

enum {
    MAX_JUMPS_READ = 4000000,
    PRECISION = 64,
};

typedef struct {
    CpChain chain;
    CpChain *exact; /* owns the columns, and the probabilities that are no sums */
    GArray *jumps;
    guint *first_jump; /* by node, and one past the last */
    GPtrArray *sums;
} Merged;

static void add_jumps(GArray *jumps, const CpChain *chain, CpConfiguration from)
{
    const Merged *self = (const Merged *)chain;
    const guint *first = &self->first_jump[cp_chain_node(chain, from)];
    if (first[1] > first[0])
        g_array_append_vals(jumps, &g_array_index(self->jumps, CpJump, first[0]), first[1] - first[0]);
}

static void clear(CpChain *chain)
{
    Merged *self = (Merged *)chain;
    g_array_unref(self->jumps);
    g_ptr_array_unref(self->sums);
    g_free(self->first_jump);
    g_free(chain->overshoots);
    cp_chain_free(self->exact);
}

static const CpChainClass MERGED = {add_jumps, clear};

static void free_sum(gpointer sum)
{
    cp_value_array_free(sum, 1);
}

/* The jump to where a wide update really ends, or else to the last kept value on its way. */
static CpJump complete(const CpChain *exact, CpJump jump)
{
    if (cp_chain_is_sink(exact, jump.to.column) || exact->phases[jump.to.phase].steps_to_go == 0)
        return jump;
    const CpPhase *phase = &exact->phases[jump.to.phase];
    cp_auto_fmpz(landing);
    fmpz_add_si(landing, exact->columns[jump.to.column].counter, phase->steps_to_go);
    if (fmpz_sgn(landing) < 0)
        fmpz_zero(landing);
    if (exact->model->is_bounded && fmpz_cmp(landing, exact->model->bound) > 0)
        fmpz_set(landing, exact->model->bound);
    guint column = cp_chain_find_column(exact, landing);
    jump.overshoots = !fmpz_equal(exact->columns[column].counter, landing);
    column += jump.overshoots && phase->steps_to_go < 0;
    jump.to = (CpConfiguration){column, phase->state};
    return jump;
}

static int compare_jumps(gconstpointer first, gconstpointer second, gpointer chain)
{
    const CpJump *a = first, *b = second;
    return cp_chain_compare_landings(chain, a->to, a->is_reset, b->to, b->is_reset);
}

static CpJump add_up(Merged *self, const CpJump *jumps, guint count)
{
    CpJump sum = jumps[0];
    if (count == 1)
        return sum;
    CpValue *probability = cp_value_array_new(1);
    g_ptr_array_add(self->sums, probability);
    cp_value_set(probability, sum.probability);
    for (guint i = 1; i < count; i++) {
        cp_value_add(probability, jumps[i].probability, PRECISION);
        sum.overshoots |= jumps[i].overshoots;
    }
    sum.probability = probability;
    return sum;
}

static void merge_row(Merged *self, GArray *row)
{
    CpJump *jumps = (CpJump *)row->data;
    for (guint i = 0; i < row->len; i++)
        jumps[i] = complete(self->exact, jumps[i]);
    g_array_sort_with_data(row, compare_jumps, &self->chain);
    for (guint first = 0, end = 0; first < row->len; first = end) {
        while (end < row->len && compare_jumps(&jumps[first], &jumps[end], &self->chain) == 0)
            end++;
        const CpJump sum = add_up(self, &jumps[first], end - first);
        g_array_append_val(self->jumps, sum);
    }
}

/* The model's states are the first phases of both chains. */
static void copy_numbers(Merged *self, CpConfiguration at)
{
    CpChain *chain = &self->chain;
    if (chain->values != NULL)
        cp_value_set(&chain->values[cp_chain_node(chain, at)],
                     &self->exact->values[cp_chain_node(self->exact, at)]);
    for (CpAmount amount = 0; amount < CP_N_AMOUNTS; amount++)
        if (cp_chain_amount(self->exact, at, amount) != NULL)
            cp_value_set(cp_chain_claim_amount(chain, at, amount), cp_chain_amount(self->exact, at, amount));
}

static gboolean merge_rows(Merged *self, const CpControl *control)
{
    const CpChain *chain = &self->chain;
    g_autoptr(GArray) row = g_array_new(FALSE, FALSE, sizeof(CpJump));
    gsize n_read = 0;
    for (CpConfiguration from = {0}; from.column < chain->n_columns; from.column++) {
        for (from.phase = 0; from.phase < chain->n_phases; from.phase++) {
            cp_chain_list_jumps(row, self->exact, from);
            merge_row(self, row);
            self->first_jump[cp_chain_node(chain, from) + 1] = self->jumps->len;
            copy_numbers(self, from);
            n_read += row->len;
        }
        if (n_read > MAX_JUMPS_READ || cp_control_stopped(control))
            return FALSE;
    }
    return TRUE;
}

/* Each configuration that the exact chain reaches is reached here, as the one that stands for it. */
static void find_reachable(Merged *self)
{
    CpChain *chain = &self->chain;
    for (CpConfiguration at = {0}; at.column < chain->n_columns; at.column++)
        for (at.phase = 0; at.phase < self->exact->n_phases; at.phase++)
            if (self->exact->reachable[cp_chain_node(self->exact, at)])
                chain->reachable[cp_chain_node(chain, complete(self->exact, (CpJump){.to = at}).to)] = TRUE;
    cp_chain_find_reachable(chain);
    for (guint i = 0; i < self->jumps->len; i++) {
        const CpJump *jump = &g_array_index(self->jumps, CpJump, i);
        if (jump->overshoots && chain->reachable[cp_chain_node(chain, jump->from)])
            chain->overshoots[cp_chain_node(chain, jump->to)] = TRUE;
    }
}

CpChain *cp_chain_merge_wide_updates(CpChain *exact, const CpControl *control)
{
    if (exact->n_phases == exact->model->n_states)
        return exact;
    Merged *self = g_new0(Merged, 1);
    CpChain *chain = &self->chain;
    *chain = (CpChain){.counts_down = exact->counts_down,
                       .n_phases = exact->model->n_states,
                       .phases = exact->phases,
                       .n_bands = exact->n_bands,
                       .n_pieces = exact->n_pieces,
                       .n_columns = exact->n_columns,
                       .bands = exact->bands,
                       .pieces = exact->pieces,
                       .columns = exact->columns,
                       .is_periodic = exact->is_periodic,
                       .start_column = exact->start_column,
                       .has_digits = exact->has_digits};
    cp_chain_init(chain, &MERGED, exact->model, exact->question);
    fmpz_set(chain->period_from, exact->period_from);
    fmpz_set(chain->period_length, exact->period_length);
    fmpz_set(chain->start_periods, exact->start_periods);
    cp_chain_make_room(chain, exact->values != NULL);
    const gsize n_nodes = (gsize)chain->n_columns * chain->n_phases;
    chain->overshoots = g_new0(guint8, n_nodes);
    self->exact = exact;
    self->jumps = g_array_new(FALSE, FALSE, sizeof(CpJump));
    self->first_jump = g_new0(guint, n_nodes + 1);
    self->sums = g_ptr_array_new_with_free_func(free_sum);
    if (!merge_rows(self, control)) {
        self->exact = NULL;
        cp_chain_free(chain);
        return exact;
    }
    find_reachable(self);
    return chain;
}
