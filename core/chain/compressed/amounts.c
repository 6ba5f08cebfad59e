/* The time and the reward that a jump stands for, read from the tallies of its passage. */
#include "core/chain/compressed/tables.h"
#include "core/chain/solve/reading.h"

/* One row of a passage that is placed where its column stands. */
typedef struct {
    CpCompressed *compressed;
    CpConfiguration from;
    const CpMatrix *passage;
    guint row;
    gboolean is_doubtful; /* its "lost" may be zero, though it seems positive */
} Row;

static gboolean has_any(const Row *row, CpTallySeries series)
{
    const CpMatrix *passage = row->passage;
    return cp_series_length(&passage->tallies, series) > 0 &&
           !cp_matrix_is_zero(passage, row->row, cp_matrix_tally(passage, series, 0));
}

static guint lost_column(const Row *row)
{
    return cp_matrix_n_outcomes(row->passage) - 1;
}

static CpValue *claim(const Row *row, CpAmount amount)
{
    return cp_chain_claim_amount(&row->compressed->chain, row->from, amount);
}

static void give_up(const Row *row, CpAmount amount)
{
    claim(row, amount);
    row->compressed->beyond_reach[cp_chain_node(&row->compressed->chain, row->from)] |= 1U << amount;
}

static void claim_zero(const Row *row, CpAmount amount)
{
    cp_auto_fmpq(zero);
    cp_value_set_exact(claim(row, amount), zero, row->compressed->precision);
}

/* So much gained less so much paid. */
static void claim_balance(const Row *row, CpAmount amount, CpTallySeries gained)
{
    if (has_any(row, gained) || has_any(row, gained + 1))
        claim(row, amount);
    else
        claim_zero(row, amount);
}

static void survey_total(const Row *row)
{
    if (has_any(row, CP_TALLY_INFINITE))
        cp_value_set_infinite(claim(row, CP_AMOUNT_REWARD), 1);
    else if (has_any(row, CP_TALLY_UNSETTLED))
        give_up(row, CP_AMOUNT_REWARD);
    else
        claim_balance(row, CP_AMOUNT_REWARD, CP_TALLY_GAINED);
}

/* Of a jump whose time is infinite. */
static void survey_endless(const Row *row, gboolean is_lost, gboolean is_level)
{
    const gboolean rises = has_any(row, CP_TALLY_INFINITE) || has_any(row, CP_TALLY_LEVEL_INFINITE);
    const gboolean falls =
        has_any(row, CP_TALLY_MINUS_INFINITE) || has_any(row, CP_TALLY_LEVEL_MINUS_INFINITE);
    if ((is_lost && is_level) || (rises && falls))
        return;
    if (rises || falls)
        cp_value_set_infinite(claim(row, CP_AMOUNT_AVERAGE), rises ? 1 : -1);
    else
        claim_balance(row, CP_AMOUNT_AVERAGE, is_lost ? CP_TALLY_RATE_GAINED : CP_TALLY_LEVEL_GAINED);
}

/* The time is infinite where some plays never land, or where they wander with no drift before they do. Such
 * wandering has only a mark if it earns without limit. */
static void survey_average(const Row *row)
{
    const gboolean may_be_lost = !cp_matrix_is_zero(row->passage, row->row, lost_column(row));
    const gboolean is_lost = may_be_lost && !row->is_doubtful, is_level = has_any(row, CP_TALLY_LEVEL_TIME);
    const gboolean is_unsettled = has_any(row, CP_TALLY_UNSETTLED) || may_be_lost != is_lost;
    if (is_lost || is_level || has_any(row, CP_TALLY_INFINITE) || has_any(row, CP_TALLY_MINUS_INFINITE)) {
        cp_value_set_infinite(claim(row, CP_AMOUNT_TIME), 1);
        if (!is_unsettled)
            survey_endless(row, is_lost, is_level);
    } else if (is_unsettled) {
        give_up(row, CP_AMOUNT_TIME);
    } else {
        claim_balance(row, CP_AMOUNT_REWARD, CP_TALLY_GAINED);
        if (has_any(row, CP_TALLY_TIME))
            claim(row, CP_AMOUNT_TIME);
        else
            claim_zero(row, CP_AMOUNT_TIME);
    }
}

/* NULL unless there is such an amount, and arithmetic can tell more of it. */
static CpValue *open_amount(const Row *row, CpAmount amount)
{
    const CpChain *chain = &row->compressed->chain;
    const gsize node = cp_chain_node(chain, row->from);
    const gboolean is_there =
        (chain->known_amounts[node] & ~row->compressed->beyond_reach[node] & 1U << amount) != 0;
    return is_there && !cp_value_is_settled(&chain->amounts[amount][node]) ? &chain->amounts[amount][node]
                                                                           : NULL;
}

/* The tallies are weighted: by the chance of never landing, or by the time of level excursions. */
static void narrow_average(CpValue *average, const Row *row)
{
    const slong precision = row->compressed->precision;
    const gboolean is_level = has_any(row, CP_TALLY_LEVEL_TIME);
    cp_auto_value(weighted);
    cp_auto_value(weight);
    cp_value_forget(&weighted, CP_RANGE_ANY);
    cp_value_forget(&weight, CP_RANGE_NON_NEGATIVE);
    cp_read_tallies(&weighted, row->passage, row->row,
                    is_level ? CP_TALLY_LEVEL_GAINED : CP_TALLY_RATE_GAINED, precision);
    cp_matrix_narrow_value(
        &weight, row->passage, row->row,
        is_level ? cp_matrix_tally(row->passage, CP_TALLY_LEVEL_TIME, 0) : lost_column(row), precision);
    if (weighted.is_exact && weight.is_exact && !fmpq_is_zero(weight.exact)) {
        fmpq_div(weighted.exact, weighted.exact, weight.exact);
        cp_value_set_exact(average, weighted.exact, precision);
        return;
    }
    arb_div(weighted.ball, weighted.ball, weight.ball, precision + 8);
    if (arb_is_finite(weighted.ball) && mag_cmp(arb_radref(weighted.ball), arb_radref(average->ball)) < 0)
        cp_value_set_ball(average, weighted.ball);
}

static void narrow_row(const Row *row)
{
    const slong precision = row->compressed->precision;
    CpValue *time = open_amount(row, CP_AMOUNT_TIME), *reward = open_amount(row, CP_AMOUNT_REWARD);
    CpValue *average = open_amount(row, CP_AMOUNT_AVERAGE);
    if (time != NULL)
        cp_matrix_narrow_value(time, row->passage, row->row, cp_matrix_tally(row->passage, CP_TALLY_TIME, 0),
                               precision);
    if (reward != NULL)
        cp_read_tallies(reward, row->passage, row->row, CP_TALLY_GAINED, precision);
    if (average != NULL)
        narrow_average(average, row);
}

void cp_compressed_read_amounts(CpCompressed *self, guint column, const CpMatrix *rung)
{
    const CpChain *chain = &self->chain;
    const CpChainColumn *place = &chain->columns[column];
    /* A rung is placed by where it lands below. What an end that stays earns is a constant already. */
    g_autoptr(CpMatrix) own_passage = NULL;
    const CpMatrix *passage =
        place->kind == CP_COLUMN_HELD
            ? rung
            : cp_matrix_shift(&own_passage, rung, chain->columns[place->successor[CP_JUMP_DOWN]].counter);
    for (guint p = 0; cp_arith_failure(rung->arith) == CP_FAILURE_NONE && p < chain->n_phases; p++) {
        const Row row = {self,
                         {column, self->chain_phase[p]},
                         passage,
                         p,
                         place->kind == CP_COLUMN_OPEN && self->tail->is_doubtful};
        if (!cp_chain_has_jumps(chain, row.from))
            continue;
        if (rung->arith->kind != CP_ARITH_BOOLEAN)
            narrow_row(&row);
        else if (chain->question->measure == CP_MEASURE_AVERAGE)
            survey_average(&row);
        else
            survey_total(&row);
    }
}
