/* Reading a chain, of either kind. */
#include "core/base/counters.h"
#include "core/chain/compressed/private.h"

static gsize count_nodes(const CpChain *chain)
{
    return (gsize)chain->n_columns * chain->n_phases;
}

void cp_chain_init(CpChain *chain, const CpChainClass *class, const CpModel *model,
                   const CpQuestion *question)
{
    chain->class = class;
    chain->model = cp_model_ref(model);
    chain->question = cp_question_copy(question);
}

static CpValue *new_values(const CpChain *chain, CpRange range)
{
    CpValue *values = cp_value_array_new(count_nodes(chain));
    for (gsize node = 0; range != CP_RANGE_PROBABILITY && node < count_nodes(chain); node++)
        cp_value_forget(&values[node], range);
    return values;
}

void cp_chain_make_room(CpChain *chain, gboolean with_values)
{
    const CpRange range = cp_question_range(chain->question);
    chain->reachable = g_new0(gboolean, count_nodes(chain));
    chain->known_amounts = g_new0(guint8, count_nodes(chain));
    if (with_values)
        chain->values = new_values(chain, range);
    if (chain->question->reward != NULL)
        chain->amounts[CP_AMOUNT_REWARD] = new_values(chain, range);
    if (chain->question->measure == CP_MEASURE_AVERAGE) {
        chain->amounts[CP_AMOUNT_TIME] = new_values(chain, CP_RANGE_NON_NEGATIVE);
        chain->amounts[CP_AMOUNT_AVERAGE] = new_values(chain, range);
    }
}

void cp_chain_free(CpChain *chain)
{
    if (chain == NULL)
        return;
    cp_value_array_free(chain->values, count_nodes(chain));
    for (CpAmount amount = 0; amount < CP_N_AMOUNTS; amount++)
        cp_value_array_free(chain->amounts[amount], count_nodes(chain));
    g_free(chain->known_amounts);
    g_free(chain->reachable);
    chain->class->clear(chain);
    fmpz_clear(chain->period_from);
    fmpz_clear(chain->period_length);
    fmpz_clear(chain->start_periods);
    cp_question_free(chain->question);
    cp_model_unref(chain->model);
    g_free(chain);
}

CpConfiguration cp_chain_start(const CpChain *chain)
{
    return (CpConfiguration){chain->start_column, chain->question->start_state};
}

guint cp_chain_find_column(const CpChain *chain, const fmpz_t counter)
{
    return cp_last_up_to(chain->columns->counter, sizeof(CpChainColumn), chain->n_columns, counter);
}

CpFate cp_chain_fate(const CpChain *chain, CpConfiguration configuration)
{
    const CpChainColumn *column = &chain->columns[configuration.column];
    const CpPhase *phase = &chain->phases[configuration.phase];
    if (column->kind != CP_COLUMN_END && (chain->counts_down || phase->steps_to_go != 0))
        return CP_FATE_OPEN;
    return cp_question_fate(chain->question, phase->state, column->counter);
}

gboolean cp_chain_has_jumps(const CpChain *chain, CpConfiguration configuration)
{
    const CpColumnKind kind = chain->columns[configuration.column].kind;
    return kind != CP_COLUMN_END && kind != CP_COLUMN_NEXT_PERIOD &&
           cp_chain_fate(chain, configuration) == CP_FATE_OPEN;
}

void cp_chain_list_jumps(GArray *jumps, const CpChain *chain, CpConfiguration from)
{
    g_array_set_size(jumps, 0);
    if (cp_chain_has_jumps(chain, from))
        chain->class->add_jumps(jumps, chain, from);
}

CpValue *cp_chain_claim_amount(CpChain *chain, CpConfiguration from, CpAmount amount)
{
    chain->known_amounts[cp_chain_node(chain, from)] |= 1U << amount;
    return &chain->amounts[amount][cp_chain_node(chain, from)];
}

const CpValue *cp_chain_amount(const CpChain *chain, CpConfiguration from, CpAmount amount)
{
    const gsize node = cp_chain_node(chain, from);
    return chain->known_amounts[node] & 1U << amount ? &chain->amounts[amount][node] : NULL;
}

const char *cp_chain_amount_name(const CpChain *chain, CpAmount amount)
{
    return amount == CP_AMOUNT_TIME     ? "time"
           : amount == CP_AMOUNT_REWARD ? chain->question->reward->name
                                        : "average";
}

const char *cp_chain_sink_name(const CpChain *chain, guint column)
{
    return column == cp_chain_sink(chain, CP_CHAIN_WON).column ? "⊤" : "⊥";
}

static void reach(CpChain *chain, GArray *queue, CpConfiguration configuration)
{
    if (!cp_chain_is_sink(chain, configuration.column) &&
        !chain->reachable[cp_chain_node(chain, configuration)]) {
        chain->reachable[cp_chain_node(chain, configuration)] = TRUE;
        g_array_append_val(queue, configuration);
    }
}

/* In a periodic chain a column stands for its place in every period, so the edges wrap round. */
void cp_chain_find_reachable(CpChain *chain)
{
    const guint period_start = chain->is_periodic ? cp_chain_find_column(chain, chain->period_from) : 0;
    g_autoptr(GArray) queue = g_array_new(FALSE, FALSE, sizeof(CpConfiguration));
    g_autoptr(GArray) jumps = g_array_new(FALSE, FALSE, sizeof(CpJump));
    for (CpConfiguration at = {0}; at.column < chain->n_columns; at.column++)
        for (at.phase = 0; at.phase < chain->n_phases; at.phase++)
            if (chain->reachable[cp_chain_node(chain, at)])
                g_array_append_val(queue, at);
    reach(chain, queue, cp_chain_start(chain));
    for (guint q = 0; q < queue->len; q++) {
        const CpConfiguration from = g_array_index(queue, CpConfiguration, q);
        if (chain->columns[from.column].kind == CP_COLUMN_NEXT_PERIOD)
            reach(chain, queue, (CpConfiguration){period_start, from.phase});
        cp_chain_list_jumps(jumps, chain, from);
        for (guint i = 0; i < jumps->len; i++) {
            const CpJump *jump = &g_array_index(jumps, CpJump, i);
            reach(chain, queue, jump->to);
            if (!jump->is_reset && from.column >= period_start && jump->to.column < period_start)
                reach(chain, queue, (CpConfiguration){chain->n_columns - 2, jump->to.phase});
        }
    }
}

int cp_chain_compare_landings(const CpChain *chain, CpConfiguration a, gboolean a_resets, CpConfiguration b,
                              gboolean b_resets)
{
    const int late_a = cp_chain_is_sink(chain, a.column) ? 2 : a_resets;
    const int late_b = cp_chain_is_sink(chain, b.column) ? 2 : b_resets;
    if (late_a != late_b)
        return late_a - late_b;
    return a.column != b.column ? (int)a.column - (int)b.column : (int)a.phase - (int)b.phase;
}
