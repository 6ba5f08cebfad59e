#include "core/chain/compressed/tables.h"

#include "core/chain/blocks/precision.h"
#include "core/chain/solve/hubs.h"
#include "core/chain/solve/reading.h"

enum {
    VALUE_BIT = 1 << CP_N_AMOUNTS
};

/* The step from an end that stays, repeated until it leaves the other way. */
static CpMatrix *leave_end(const CpWalk *walk, CpBlocks *blocks, const fmpz_t counter, CpJumpDirection held)
{
    CpArith *arith = cp_blocks_arith(blocks);
    const CpJumpDirection away = cp_opposite(held);
    g_autoptr(CpMatrix) end = cp_walk_end(walk, arith, held);
    g_autoptr(CpMatrix) onward = cp_matrix_new_tallying(arith, walk->count[away], cp_matrix_n_outcomes(end),
                                                        end->n_sinks, end->tallies);
    for (guint i = 0; i < onward->n_rows; i++)
        cp_number_set_one(arith, cp_matrix_at(onward, i, cp_walk_column(walk, away) + i));
    const CpMatrix *step = cp_blocks_step(blocks, cp_process_kernel_at(walk->process, counter));
    return held == CP_JUMP_DOWN ? cp_walk_leap(walk, step, end, onward)
                                : cp_walk_leap(walk, step, onward, end);
}

/* `lower` is the rung before it. */
static CpMatrix *make_rung(const CpCompressed *self, CpBlocks *blocks, const CpRung *rung,
                           const CpMatrix *lower)
{
    if (rung->height > 0) {
        cp_auto_fmpz(half);
        fmpz_mul_2exp(half, rung->period, rung->height - 1);
        return cp_walk_double(self->walk, lower, half);
    }
    if (rung->kind == CP_RUNG_OFF_FLOOR || rung->kind == CP_RUNG_OFF_BOUND)
        return leave_end(self->walk, blocks, rung->counter,
                         rung->kind == CP_RUNG_OFF_FLOOR ? CP_JUMP_DOWN : CP_JUMP_UP);
    return rung->kind == CP_RUNG_DESCENT ? cp_tail_tallied_descent(self->tail, blocks)
                                         : cp_blocks_period_step(blocks, rung->counter, rung->period);
}

/* Lists the columns of each table: the first is heads[table], and the next is links[column]. */
static void link_tables(guint *heads, guint *links, const CpCompressed *self)
{
    for (guint t = 0; t < self->n_tables; t++)
        heads[t] = CP_NO_INDEX;
    for (guint c = 0; c < self->chain.n_columns; c++) {
        const guint table = self->chain.columns[c].table;
        if (table != CP_NO_INDEX) {
            links[c] = heads[table];
            heads[table] = c;
        }
    }
}

static void narrow_tables(CpCompressed *self, CpBlocks *blocks)
{
    CpArith *arith = cp_blocks_arith(blocks);
    g_autofree guint *heads = g_new(guint, self->n_tables + 1);
    g_autofree guint *links = g_new(guint, self->chain.n_columns);
    link_tables(heads, links, self);
    g_autoptr(CpMatrix) jumps = NULL;
    for (guint t = 0; t < self->n_tables; t++) {
        cp_control_report(arith->control, "Computing the jumps", (double)t / self->n_tables);
        cp_matrix_replace(&jumps, make_rung(self, blocks, cp_retained_rung(self->retained, t), jumps));
        if (cp_arith_failure(arith) != CP_FAILURE_NONE)
            return;
        for (guint p = 0; arith->kind != CP_ARITH_BOOLEAN && p < jumps->n_rows; p++)
            for (guint i = 0; i < self->row_length; i++)
                cp_matrix_narrow_value(cp_compressed_row(self, t, p) + i, jumps, p, i, self->precision);
        for (guint c = heads[t]; self->chain.question->reward != NULL && c != CP_NO_INDEX; c = links[c])
            cp_compressed_read_amounts(self, c, jumps);
    }
}

static void set_ended_value(CpCompressed *self, CpConfiguration end)
{
    const CpQuestion *question = self->chain.question;
    CpValue *value = &self->chain.values[cp_chain_node(&self->chain, end)];
    const gboolean is_won = cp_chain_fate(&self->chain, end) == CP_FATE_GOAL;
    cp_auto_fmpq(exact);
    if (cp_question_is_probability(question))
        fmpq_set_ui(exact, is_won == (question->measure == CP_MEASURE_REACH), 1);
    if (cp_question_must_arrive(question) && !is_won)
        cp_value_set_infinite(value, 1);
    else
        cp_value_set_exact(value, exact, self->precision);
}

static void read_value(CpCompressed *self, CpConfiguration at, const CpMatrix *fates, guint row)
{
    const CpChain *chain = &self->chain;
    const gsize node = cp_chain_node(chain, at);
    const gboolean is_doubtful = self->tail != NULL && self->tail->is_doubtful;
    if (fates->arith->kind == CP_ARITH_BOOLEAN) {
        if (cp_read_support(&chain->values[node], chain->question, fates, row, is_doubtful) != NULL)
            self->beyond_reach[node] |= VALUE_BIT;
    } else if (!(self->beyond_reach[node] & VALUE_BIT)) {
        cp_read_fate(&chain->values[node], chain->question, fates, row, self->precision);
    }
}

static void narrow_values(CpCompressed *self, CpBlocks *blocks)
{
    CpChain *chain = &self->chain;
    g_autoptr(GArray) counters = cp_counters_new();
    for (guint c = 0; c < chain->n_columns; c++) {
        if (chain->columns[c].kind != CP_COLUMN_END)
            cp_counters_add(counters, chain->columns[c].counter);
        for (guint p = 0; chain->columns[c].kind == CP_COLUMN_END && p < chain->n_phases; p++)
            set_ended_value(self, (CpConfiguration){c, p});
    }
    if (counters->len == 0)
        return;
    const CpStarts starts = {&g_array_index(counters, fmpz, 0), counters->len, NULL, chain->n_phases};
    g_autoptr(CpMatrix) fates = cp_hubs_solve(self->walk, blocks, self->tail, &starts);
    const guint first_column = chain->columns[0].kind == CP_COLUMN_END;
    for (guint i = 0; cp_arith_failure(fates->arith) == CP_FAILURE_NONE && i < counters->len; i++)
        for (guint p = 0; p < chain->n_phases; p++)
            read_value(self, (CpConfiguration){first_column + i, self->chain_phase[p]}, fates,
                       i * chain->n_phases + p);
}

static void narrow(CpCompressed *self, CpArith *arith)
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

static void narrow_by_fractions(CpCompressed *self, const CpControl *control)
{
    CpArith rationals = cp_arith_cheap_rational(control);
    rationals.work_left *= 4;
    narrow(self, &rationals);
}

/* Whether all have them; if not `counts_hopeless`, all that any arithmetic can tell. */
static gboolean has_digits(const CpCompressed *self, guint digits, gboolean counts_hopeless)
{
    const CpChain *chain = &self->chain;
    for (gsize i = 0; i < cp_compressed_n_entries(self); i++)
        if (!cp_value_has_digits(&self->entries[i], digits))
            return FALSE;
    for (gsize node = 0; node < (gsize)chain->n_columns * chain->n_phases; node++) {
        const guint left_out = counts_hopeless ? 0 : self->beyond_reach[node];
        if (chain->values != NULL && !(left_out & VALUE_BIT) &&
            !cp_value_has_digits(&chain->values[node], digits))
            return FALSE;
        for (CpAmount amount = 0; amount < CP_N_AMOUNTS; amount++)
            if (chain->known_amounts[node] & ~left_out & 1U << amount &&
                !cp_value_has_digits(&chain->amounts[amount][node], digits))
                return FALSE;
    }
    return TRUE;
}

gboolean cp_compressed_compute(CpCompressed *self, guint digits, const CpControl *control, GError **error)
{
    CpChain *chain = &self->chain;
    self->precision = cp_digits_precision(digits) + 8;
    if (chain->question->reward != NULL) {
        CpArith booleans = cp_arith_boolean(control);
        narrow(self, &booleans);
        if (!cp_arith_check(&booleans, error))
            return FALSE;
    }
    /* The ladder loses log2(3) bits at each rung. */
    const slong counter_bits =
        cp_process_counter_bits(self->process, chain->columns[chain->n_columns - 1].counter);
    CpPrecision precision = cp_precision_start(digits, counter_bits * 8 / 5, chain->n_phases);
    for (guint round = 0;; round++) {
        CpArith arith = cp_precision_arith(&precision, control);
        narrow(self, &arith);
        if (!cp_arith_check(&arith, error))
            return FALSE;
        /* Only fractions show that gains and payments cancel exactly. */
        if (round == 1 && cp_question_range(chain->question) == CP_RANGE_ANY &&
            !has_digits(self, digits, FALSE))
            narrow_by_fractions(self, control);
        if (has_digits(self, digits, FALSE) || !cp_precision_raise(&precision, &arith, NULL))
            break;
    }
    narrow_by_fractions(self, control);
    chain->has_digits = has_digits(self, digits, TRUE);
    return cp_control_check(control, error);
}
