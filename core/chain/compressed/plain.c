/* The chain with nothing compressed: a column for every counter value, and a jump for every step. */
#include "core/base/error.h"
#include "core/chain/compressed/private.h"
#include "core/chain/solve/evaluate.h"
#include "core/model/step.h"

enum {
    MAX_CONFIGURATIONS = 20000,
    MAX_STEPS = 500000,
};

typedef struct {
    CpConfiguration to;
    gboolean is_reset;
    CpValue probability;
} Step;

typedef struct {
    CpChain chain;
    GArray *steps;
    guint *first_step; /* by node, and one past the last */
    slong precision;
} Plain;

static void add_jumps(GArray *jumps, const CpChain *chain, CpConfiguration from)
{
    const Plain *self = (const Plain *)chain;
    const gsize node = cp_chain_node(chain, from);
    for (guint i = self->first_step[node]; i < self->first_step[node + 1]; i++) {
        const Step *step = &g_array_index(self->steps, Step, i);
        g_array_append_vals(jumps, &(CpJump){from, step->to, &step->probability, step->is_reset, FALSE}, 1);
    }
}

/* Its counter values are small, so they own no memory. */
static void clear(CpChain *chain)
{
    Plain *self = (Plain *)chain;
    for (guint i = 0; i < self->steps->len; i++)
        cp_value_clear(&g_array_index(self->steps, Step, i).probability);
    g_array_unref(self->steps);
    g_free(self->first_step);
    g_free(chain->phases);
    g_free(chain->bands);
    g_free(chain->pieces);
    g_free(chain->columns);
}

static const CpChainClass PLAIN = {add_jumps, clear};

gsize cp_plain_chain_size(const CpModel *model)
{
    if (!model->is_bounded || fmpz_cmp_ui(model->bound, MAX_CONFIGURATIONS / model->n_states) >= 0)
        return G_MAXSIZE;
    return (fmpz_get_ui(model->bound) + 1) * model->n_states;
}

/* Whether each state has a choice at both counter values, or at neither and then the same action. */
static gboolean plays_alike(const CpModel *model, const fmpz_t one, const fmpz_t other)
{
    for (const CpState *state = model->states; state < model->states + model->n_states; state++) {
        const gboolean has_choice = cp_state_has_choice_at(state, one);
        if (has_choice != cp_state_has_choice_at(state, other))
            return FALSE;
        for (guint a = 0; !has_choice && a < state->n_actions; a++)
            if ((cp_action_rule_at(&state->actions[a], one) == NULL) !=
                (cp_action_rule_at(&state->actions[a], other) == NULL))
                return FALSE;
    }
    return TRUE;
}

/* A band is one piece. */
static void extend_bands(CpChain *chain, const CpStrategy *strategy, const fmpz_t counter)
{
    const guint interval = cp_partition_locate(strategy->partition, counter);
    guint last = chain->n_bands - 1;
    if (chain->n_bands == 0 || chain->bands[last].interval != interval ||
        !plays_alike(chain->model, chain->bands[last].from, counter)) {
        chain->n_pieces = ++chain->n_bands;
        last++;
        chain->bands[last].interval = interval;
        chain->pieces[last].band = last;
        fmpz_set(chain->bands[last].from, counter);
        fmpz_set(chain->pieces[last].from, counter);
    }
    fmpz_set(chain->bands[last].to, counter);
    fmpz_set(chain->pieces[last].to, counter);
}

static void lay_out(CpChain *chain, const CpStrategy *strategy)
{
    const CpModel *model = chain->model;
    chain->n_phases = model->n_states;
    chain->phases = g_new0(CpPhase, chain->n_phases);
    for (guint s = 0; s < chain->n_phases; s++)
        chain->phases[s].state = s;
    chain->n_columns = fmpz_get_ui(model->bound) + 1;
    chain->start_column = fmpz_get_ui(chain->question->start_counter);
    chain->columns = g_new0(CpChainColumn, chain->n_columns);
    chain->bands = g_new0(CpChainBand, chain->n_columns);
    chain->pieces = g_new0(CpChainPiece, chain->n_columns);
    for (guint c = 0; c < chain->n_columns; c++) {
        CpChainColumn *column = &chain->columns[c];
        *column = (CpChainColumn){
            .kind = CP_COLUMN_END, .piece = CP_NO_INDEX, .successor = {CP_NO_INDEX, CP_NO_INDEX}};
        fmpz_set_ui(column->counter, c);
        if (cp_step_has_ended(model, column->counter))
            continue;
        extend_bands(chain, strategy, column->counter);
        column->piece = chain->n_pieces - 1;
        column->kind = c == 0 || c == chain->n_columns - 1 ? CP_COLUMN_HELD : CP_COLUMN_INNER;
        column->successor[CP_JUMP_DOWN] = c > 0 ? c - 1 : CP_NO_INDEX;
        column->successor[CP_JUMP_UP] = c + 1 < chain->n_columns ? c + 1 : CP_NO_INDEX;
    }
}

/* The steps of one configuration, as they are gathered. */
typedef struct {
    Plain *plain;
    CpConfiguration from;
    GArray *steps; /* in any order, with their fractions only */
    fmpq *time, *reward;
    gboolean has_action;
} Row;

static fmpq *add_step(const Row *row, CpConfiguration to, gboolean is_reset)
{
    g_array_append_vals(row->steps, &(Step){.to = to, .is_reset = is_reset}, 1);
    CpValue *probability = &g_array_index(row->steps, Step, row->steps->len - 1).probability;
    cp_value_init(probability);
    return probability->exact;
}

/* With no rule, the step of staying for want of an action. */
static void add_rule(guint action, const CpRule *rule, const CpPick *pick, gpointer user_data)
{
    Row *row = user_data;
    const CpChain *chain = &row->plain->chain;
    const fmpz *counter = chain->columns[row->from.column].counter;
    row->has_action = TRUE;
    cp_auto_fmpq(weight);
    fmpq_one(weight);
    if (pick != NULL)
        fmpq_set(weight, pick->probability);
    if (chain->question->reward != NULL) {
        g_auto(CpStepWorth) worth;
        cp_step_worth_init(&worth);
        cp_step_worth(&worth, chain->model, chain->question, row->from.phase, action, counter);
        cp_auto_fmpq(part);
        fmpq_poly_evaluate_fmpz(part, worth.earning, counter);
        fmpq_addmul(row->reward, weight, part);
        fmpq_addmul(row->time, weight, worth.duration);
        fmpq_mul(part, weight, worth.survival);
        if (!fmpq_equal(part, weight))
            fmpq_sub(add_step(row, cp_chain_sink(chain, CP_CHAIN_LOST), FALSE), weight, part);
        fmpq_set(weight, part);
    }
    if (rule == NULL)
        fmpq_set(add_step(row, row->from, FALSE), weight);
    cp_auto_fmpz(landing);
    for (guint o = 0; rule != NULL && o < rule->n_outcomes; o++) {
        const CpOutcome *outcome = &rule->outcomes[o];
        cp_step_land(landing, chain->model, counter, outcome);
        const CpConfiguration to = {fmpz_get_ui(landing), outcome->target};
        fmpq_mul(add_step(row, to, outcome->reset != CP_NO_INDEX), weight, outcome->probability);
    }
}

static int compare_steps(gconstpointer first, gconstpointer second, gpointer chain)
{
    const Step *a = first, *b = second;
    return cp_chain_compare_landings(chain, a->to, a->is_reset, b->to, b->is_reset);
}

/* Takes the row's steps over, and adds up those that are alike. */
static void keep_steps(Plain *self, GArray *steps)
{
    g_array_sort_with_data(steps, compare_steps, &self->chain);
    cp_auto_fmpq(sum);
    for (guint i = 0; i < steps->len; i++) {
        Step *step = &g_array_index(steps, Step, i);
        fmpq_add(sum, sum, step->probability.exact);
        if (i + 1 < steps->len && compare_steps(step, step + 1, &self->chain) == 0) {
            cp_value_clear(&step->probability);
            continue;
        }
        cp_value_set_exact(&step->probability, sum, self->precision);
        g_array_append_vals(self->steps, step, 1);
        fmpq_zero(sum);
    }
}

static void add_row(Plain *self, const CpStrategy *strategy, CpConfiguration from)
{
    CpChain *chain = &self->chain;
    const CpChainColumn *column = &chain->columns[from.column];
    cp_auto_fmpq(time);
    cp_auto_fmpq(reward);
    g_autoptr(GArray) steps = g_array_new(FALSE, FALSE, sizeof(Step));
    Row row = {self, from, steps, time, reward, FALSE};
    const CpMix *mix = cp_strategy_mix(strategy, chain->bands[column->piece].interval, from.phase);
    cp_foreach_rule_taken(&chain->model->states[from.phase], mix, column->counter, add_rule, &row);
    if (!row.has_action)
        add_rule(CP_NO_INDEX, NULL, NULL, &row);
    keep_steps(self, steps);
    if (chain->amounts[CP_AMOUNT_TIME] != NULL)
        cp_value_set_exact(cp_chain_claim_amount(chain, from, CP_AMOUNT_TIME), time, self->precision);
    if (chain->amounts[CP_AMOUNT_REWARD] != NULL)
        cp_value_set_exact(cp_chain_claim_amount(chain, from, CP_AMOUNT_REWARD), reward, self->precision);
}

static gboolean add_rows(Plain *self, const CpStrategy *strategy, const CpControl *control, GError **error)
{
    const CpChain *chain = &self->chain;
    self->first_step = g_new0(guint, (gsize)chain->n_columns * chain->n_phases + 1);
    for (CpConfiguration from = {0}; from.column < chain->n_columns; from.column++) {
        for (from.phase = 0; from.phase < chain->n_phases; from.phase++) {
            if (cp_chain_has_jumps(chain, from))
                add_row(self, strategy, from);
            self->first_step[cp_chain_node(chain, from) + 1] = self->steps->len;
            if (self->steps->len > MAX_STEPS) {
                g_set_error(error, CP_ERROR, CP_ERROR_LIMIT, "the chain would have more than %d transitions",
                            MAX_STEPS);
                return FALSE;
            }
        }
        if (!cp_control_check(control, error))
            return FALSE;
    }
    return TRUE;
}

CpChain *cp_plain_chain_build(const CpModel *model, const CpQuestion *question, const CpStrategy *strategy,
                              const CpChainOptions *options, const CpControl *control, GError **error)
{
    Plain *self = g_new0(Plain, 1);
    g_autoptr(CpChain) chain = &self->chain;
    cp_chain_init(chain, &PLAIN, model, question);
    chain->is_plain = chain->has_digits = TRUE;
    self->steps = g_array_new(FALSE, FALSE, sizeof(Step));
    self->precision = cp_digits_precision(options->digits) + 8;
    lay_out(chain, strategy);
    cp_chain_make_room(chain, options->with_values);
    if (!add_rows(self, strategy, control, error))
        return NULL;
    cp_chain_find_reachable(chain);
    if (options->with_values) {
        g_autofree fmpz *counters = g_new0(fmpz, chain->n_columns);
        for (guint c = 0; c < chain->n_columns; c++)
            fmpz_set_ui(counters + c, c);
        chain->has_digits = cp_evaluate_at(chain->values, model, question, strategy, counters,
                                           chain->n_columns, options->digits, control, NULL);
    }
    return cp_control_check(control, error) ? g_steal_pointer(&chain) : NULL;
}
