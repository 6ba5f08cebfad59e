#include "core/chain/compressed/compressed.h"

#include "core/base/error.h"
#include "core/chain/compressed/retained.h"
#include "core/chain/solve/fates.h"
#include "core/chain/solve/precision.h"
#include "core/model/objective.h"

enum {
    MAX_PROBABILITIES = 3000000
};

/* The entries of a passage for every phase of the walk. */
struct CpJumpTable {
    CpValue *entries;
};

typedef struct {
    CpChain chain;
    CpProcess *process;
    CpWalk *walk;
    CpRetained *retained;
    guint *walk_phase;  /* of each phase of the chain */
    guint *chain_phase; /* and the other way */
    guint row_length;
    CpTail *tail;
    slong precision; /* of the digits asked for */
} Chain;

static const Chain *private_part(const CpChain *chain)
{
    return (const Chain *)chain;
}

static void list_phases(Chain *self)
{
    CpChain *chain = &self->chain;
    const CpWalk *walk = self->walk;
    chain->n_phases = walk->n_phases;
    chain->phases = g_new(CpPhase, walk->n_phases);
    self->walk_phase = g_new(guint, walk->n_phases);
    self->chain_phase = g_new(guint, walk->n_phases);
    guint next_under_way = self->process->n_states;
    for (guint p = 0; p < walk->n_phases; p++) {
        const guint phase = walk->phases[p].steps_to_go == 0 ? walk->phases[p].state : next_under_way++;
        chain->phases[phase] = walk->phases[p];
        self->walk_phase[phase] = p;
        self->chain_phase[p] = phase;
    }
}

static void adopt_layout(Chain *self)
{
    CpChain *chain = &self->chain;
    const CpRetained *retained = self->retained;
    chain->n_bands = retained->bands->len;
    chain->bands = (CpChainBand *)retained->bands->data;
    chain->n_pieces = retained->pieces->len;
    chain->pieces = (CpChainPiece *)retained->pieces->data;
    chain->n_columns = retained->columns->len;
    chain->columns = cp_retained_column(retained, 0);
    chain->start_column = retained->start_column;
    fmpz_set(chain->start_periods, retained->start_periods);
    chain->n_tables = retained->rungs->len;

    CpChainColumn *last = &chain->columns[chain->n_columns - 1];
    chain->is_periodic = last->kind == CP_COLUMN_NEXT_PERIOD;
    if (chain->is_periodic) {
        fmpz_set(chain->period_from, chain->columns[last->successor[CP_JUMP_DOWN]].counter);
        fmpz_sub(chain->period_length, last->counter, chain->period_from);
        last->successor[CP_JUMP_DOWN] = last->table = CP_NO_INDEX;
        chain->n_tables--;
    }
}

static gboolean make_room(Chain *self, gboolean with_values, GError **error)
{
    CpChain *chain = &self->chain;
    self->row_length = cp_walk_width(self->walk) + self->process->n_sinks;
    const gsize n_nodes = (gsize)chain->n_columns * chain->n_phases;
    const gsize table_size = (gsize)chain->n_phases * self->row_length;
    if (chain->n_tables * table_size + (with_values ? n_nodes : 0) > MAX_PROBABILITIES) {
        g_set_error(error, CP_ERROR, CP_ERROR_LIMIT,
                    "the compressed chain would have more than %d probabilities", MAX_PROBABILITIES);
        return FALSE;
    }
    chain->tables = g_new(CpJumpTable, chain->n_tables + 1);
    for (guint t = 0; t < chain->n_tables; t++)
        chain->tables[t].entries = cp_value_array_new(table_size);
    chain->reachable = g_new0(gboolean, n_nodes);
    if (with_values)
        chain->values = cp_value_array_new(n_nodes);
    return TRUE;
}

static CpMatrix *first_rung(const Chain *self, CpBlocks *blocks, const CpRung *rung)
{
    return rung->kind == CP_RUNG_DESCENT ? cp_tail_descent(self->tail, blocks)
                                         : cp_blocks_period_step(blocks, rung->counter, rung->period);
}

static void narrow_tables(const Chain *self, CpBlocks *blocks)
{
    CpArith *arith = cp_blocks_arith(blocks);
    g_autoptr(CpMatrix) jumps = NULL;
    for (guint t = 0; t < self->chain.n_tables; t++) {
        const CpRung *rung = cp_retained_rung(self->retained, t);
        cp_control_report(arith->control, "Computing the jumps", (double)t / self->chain.n_tables);
        cp_auto_fmpz(half);
        fmpz_mul_2exp(half, rung->period, MAX(rung->height, 1) - 1);
        cp_matrix_replace(&jumps, rung->height == 0 ? first_rung(self, blocks, rung)
                                                    : cp_walk_double(self->walk, jumps, half));
        if (cp_arith_failure(arith) != CP_FAILURE_NONE)
            return;
        for (guint i = 0; i < jumps->n_rows * self->row_length; i++)
            cp_matrix_narrow_value(&self->chain.tables[t].entries[i], jumps, i / self->row_length,
                                   i % self->row_length, self->precision);
    }
}

static void narrow_column(guint point, const CpMatrix *fate, gpointer user_data)
{
    const Chain *self = user_data;
    CpValue *values = self->chain.values + (gsize)(point + 1) * self->chain.n_phases;
    for (guint p = 0; p < self->chain.n_phases; p++)
        cp_matrix_narrow_value(&values[self->chain_phase[p]], fate, p,
                               cp_walk_width(self->walk) + CP_SINK_WON, self->precision);
}

static void narrow_values(Chain *self, CpBlocks *blocks)
{
    const CpChain *chain = &self->chain;
    fmpz *counters = _fmpz_vec_init(chain->n_columns);
    guint n_inside = 0;
    cp_auto_fmpq(certainty);
    for (guint c = 0; c < chain->n_columns; c++) {
        if (chain->columns[c].kind != CP_COLUMN_END) {
            fmpz_set(counters + n_inside++, chain->columns[c].counter);
            continue;
        }
        for (guint p = 0; p < chain->n_phases; p++) {
            const guint sink =
                cp_process_sink_at(self->process, chain->phases[p].state, chain->columns[c].counter);
            fmpq_set_ui(certainty, sink == CP_SINK_WON, 1);
            cp_value_set_exact(&chain->values[(gsize)c * chain->n_phases + p], certainty, self->precision);
        }
    }
    cp_find_fates(self->walk, blocks, self->tail, counters, n_inside, narrow_column, self);
    _fmpz_vec_clear(counters, chain->n_columns);
}

static void narrow(Chain *self, CpArith *arith)
{
    const CpChain *chain = &self->chain;
    if (!self->process->is_bounded && self->tail == NULL && (chain->values != NULL || !chain->is_periodic))
        self->tail = cp_tail_new(self->walk, chain->columns[chain->n_columns - 1].counter, arith);
    if (cp_arith_failure(arith) != CP_FAILURE_NONE)
        return;
    g_autoptr(CpBlocks) blocks = cp_blocks_new(self->walk, arith);
    narrow_tables(self, blocks);
    if (chain->values != NULL)
        narrow_values(self, blocks);
}

static gboolean all_have_digits(const CpValue *values, gsize count, guint digits)
{
    for (gsize i = 0; values != NULL && i < count; i++)
        if (!cp_value_has_digits(&values[i], digits))
            return FALSE;
    return TRUE;
}

static gboolean has_digits(const Chain *self, guint digits)
{
    const CpChain *chain = &self->chain;
    for (guint t = 0; t < chain->n_tables; t++)
        if (!all_have_digits(chain->tables[t].entries, (gsize)chain->n_phases * self->row_length, digits))
            return FALSE;
    return all_have_digits(chain->values, (gsize)chain->n_columns * chain->n_phases, digits);
}

static gboolean compute(Chain *self, guint digits, const CpControl *control, GError **error)
{
    CpChain *chain = &self->chain;
    /* The ladder loses log2(3) bits at each rung. */
    const slong counter_bits =
        cp_process_counter_bits(self->process, chain->columns[chain->n_columns - 1].counter);
    CpPrecision precision = cp_precision_start(digits, counter_bits * 8 / 5, chain->n_phases);
    self->precision = cp_digits_precision(digits) + 8;
    for (;;) {
        CpArith arith = cp_precision_arith(&precision, control);
        narrow(self, &arith);
        if (!cp_arith_check(&arith, error))
            return FALSE;
        chain->has_digits = has_digits(self, digits);
        if (chain->has_digits || !cp_precision_raise(&precision, &arith, NULL))
            break;
    }
    CpArith rationals = cp_arith_cheap_rational(control);
    rationals.work_left *= 4;
    narrow(self, &rationals);
    return cp_control_check(control, error);
}

static void reach(const CpChain *chain, GArray *queue, guint column, guint phase)
{
    const guint node = column * chain->n_phases + phase;
    if (!chain->reachable[node]) {
        chain->reachable[node] = TRUE;
        g_array_append_val(queue, node);
    }
}

/* In a periodic chain a column stands for its place in every period, so the edges wrap round. */
static void find_reachable(const Chain *self)
{
    const CpChain *chain = &self->chain;
    guint period_start = 0;
    while (chain->is_periodic && !fmpz_equal(chain->columns[period_start].counter, chain->period_from))
        period_start++;
    g_autoptr(GArray) queue = g_array_new(FALSE, FALSE, sizeof(guint));
    reach(chain, queue, chain->start_column, chain->question->start_state);
    for (guint q = 0; q < queue->len; q++) {
        const guint column = g_array_index(queue, guint, q) / chain->n_phases;
        const guint from = g_array_index(queue, guint, q) % chain->n_phases;
        if (chain->columns[column].kind == CP_COLUMN_NEXT_PERIOD)
            reach(chain, queue, period_start, from);
        for (CpJumpDirection direction = CP_JUMP_DOWN; direction <= CP_JUMP_UP; direction++)
            for (guint to = 0; to < chain->n_phases; to++) {
                if (cp_chain_jump(chain, column, from, direction, to) == NULL)
                    continue;
                const guint successor = chain->columns[column].successor[direction];
                reach(chain, queue, successor, to);
                if (column >= period_start && successor < period_start)
                    reach(chain, queue, chain->n_columns - 2, to);
            }
    }
}

CpChain *cp_chain_build(const CpModel *model, const CpQuestion *question, const CpStrategy *strategy,
                        const CpChainOptions *options, const CpControl *control, GError **error)
{
    if (!cp_is_objective(model, question)) {
        g_set_error_literal(error, CP_ERROR, CP_ERROR_LIMIT,
                            "the compressed chain covers only an `objective`, with no `stay` and no reset");
        return NULL;
    }
    Chain *self = g_new0(Chain, 1);
    g_autoptr(CpChain) chain = &self->chain;
    chain->model = cp_model_ref(model);
    chain->question = cp_question_copy(question);
    g_autofree guint *states = g_new(guint, model->n_states);
    for (guint s = 0; s < model->n_states; s++)
        states[s] = s;
    const CpRetainedOptions layout_options = {.start = question->start_counter, .shares_kernels = TRUE};
    self->process = cp_process_new(model, question, strategy, CP_GOAL_CHAIN, control, error);
    if (self->process != NULL)
        self->walk = cp_walk_new(self->process, states, model->n_states, error);
    if (self->walk != NULL)
        self->retained = cp_retained_new(self->process, &layout_options, error);
    if (self->retained == NULL)
        return NULL;
    list_phases(self);
    adopt_layout(self);
    if (!make_room(self, options->with_values, error) || !compute(self, options->digits, control, error))
        return NULL;
    find_reachable(self);
    return g_steal_pointer(&chain);
}

void cp_chain_free(CpChain *chain)
{
    if (chain == NULL)
        return;
    Chain *self = (Chain *)chain;
    for (guint t = 0; chain->tables != NULL && t < chain->n_tables; t++)
        cp_value_array_free(chain->tables[t].entries, (gsize)chain->n_phases * self->row_length);
    cp_value_array_free(chain->values, (gsize)chain->n_columns * chain->n_phases);
    g_free(chain->tables);
    g_free(chain->reachable);
    g_free(chain->phases);
    fmpz_clear(chain->period_from);
    fmpz_clear(chain->period_length);
    fmpz_clear(chain->start_periods);
    cp_question_free(chain->question);
    cp_model_unref(chain->model);
    g_free(self->walk_phase);
    g_free(self->chain_phase);
    cp_tail_free(self->tail);
    cp_retained_free(self->retained);
    cp_walk_free(self->walk);
    cp_process_free(self->process);
    g_free(self);
}

static const CpValue *positive_entry(const CpChain *chain, guint column, guint from, guint place)
{
    const Chain *self = private_part(chain);
    const guint table = chain->columns[column].table;
    if (table == CP_NO_INDEX)
        return NULL;
    const CpValue *entry =
        &chain->tables[table].entries[(gsize)self->walk_phase[from] * self->row_length + place];
    return cp_value_is_zero(entry) ? NULL : entry;
}

const CpValue *cp_chain_jump(const CpChain *chain, guint column, guint from, CpJumpDirection direction,
                             guint to)
{
    const CpWalk *walk = private_part(chain)->walk;
    const guint phase = private_part(chain)->walk_phase[to];
    if (phase < walk->first[direction] || phase >= walk->first[direction] + walk->count[direction])
        return NULL;
    return positive_entry(chain, column, from,
                          cp_walk_column(walk, direction) + phase - walk->first[direction]);
}

const CpValue *cp_chain_loss(const CpChain *chain, guint column, guint from)
{
    return positive_entry(chain, column, from, private_part(chain)->row_length - 1);
}
