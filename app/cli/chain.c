/* `chain`: the transitions of the compressed chain. */
#include "app/cli/input.h"
#include "app/cli/output.h"
#include "core/chain/compressed/compressed.h"

static char *strategy_name;

static const GOptionEntry options[] = {
    CP_STRATEGY_OPTION(&strategy_name),
    G_OPTION_ENTRY_NULL,
};

typedef struct {
    guint column, phase;
} Configuration;

typedef struct {
    const CpInvocation *invocation;
    const CpChain *chain;
    JsonBuilder *item;
    guint64 n_configurations, n_transitions;
} Printer;

static void add_configuration(JsonBuilder *json, const char *key, const CpChain *chain,
                              const Configuration *at)
{
    if (at == NULL) {
        cp_json_text(json, key, NULL);
        return;
    }
    const CpPhase *phase = &chain->phases[at->phase];
    json_builder_set_member_name(json, key);
    json_builder_begin_array(json);
    cp_json_text(json, NULL, chain->model->states[phase->state].name);
    cp_json_integer(json, NULL, chain->columns[at->column].counter);
    if (phase->steps_to_go != 0) {
        g_autofree char *steps = g_strdup_printf("%+d", phase->steps_to_go);
        cp_json_text(json, NULL, steps);
    }
    json_builder_end_array(json);
}

static char *configuration_text(const CpChain *chain, const Configuration *at)
{
    if (at == NULL)
        return g_strdup("⊥");
    const CpPhase *phase = &chain->phases[at->phase];
    g_autofree char *name = cp_name_quote(chain->model->states[phase->state].name);
    g_autofree char *counter = cp_expression_of_integer(chain->columns[at->column].counter);
    if (phase->steps_to_go != 0)
        return g_strdup_printf("(%s, %s, %+d)", name, counter, phase->steps_to_go);
    return g_strdup_printf("(%s, %s)", name, counter);
}

/* A NULL `to` is the sink, and a NULL probability is 0. */
static void print_transition(Printer *printer, const Configuration *from, const Configuration *to,
                             const CpValue *probability)
{
    if (probability == NULL)
        return;
    const guint digits = printer->invocation->digits;
    if (printer->invocation->json != NULL) {
        json_builder_begin_object(printer->item);
        add_configuration(printer->item, "from", printer->chain, from);
        add_configuration(printer->item, "to", printer->chain, to);
        cp_json_value(printer->item, probability, digits);
        json_builder_end_object(printer->item);
        cp_cli_stream_item(printer->item, printer->n_transitions == 0);
    } else {
        g_autofree char *target = configuration_text(printer->chain, to);
        g_autofree char *value = cp_value_label(probability, digits);
        g_print("  -> %s  %s\n", target, value);
    }
    printer->n_transitions++;
}

static void print_configuration(Printer *printer, const Configuration *from)
{
    const CpChain *chain = printer->chain;
    const CpChainColumn *column = &chain->columns[from->column];
    if (column->kind == CP_COLUMN_END || column->kind == CP_COLUMN_NEXT_PERIOD)
        return;
    if (printer->invocation->json == NULL) {
        g_autofree char *text = configuration_text(chain, from);
        g_print("%s\n", text);
    }
    printer->n_configurations++;
    for (CpJumpDirection direction = CP_JUMP_DOWN; direction <= CP_JUMP_UP; direction++) {
        Configuration to = {.column = column->successor[direction]};
        for (; to.column != CP_NO_INDEX && to.phase < chain->n_phases; to.phase++)
            print_transition(printer, from, &to,
                             cp_chain_jump(chain, from->column, from->phase, direction, to.phase));
    }
    print_transition(printer, from, NULL, cp_chain_loss(chain, from->column, from->phase));
}

/* Gives NULL, or why the list is cut short. */
static const char *print_transitions(Printer *printer)
{
    const CpChain *chain = printer->chain;
    for (Configuration at = {0}; at.column < chain->n_columns; at.column++) {
        for (at.phase = 0; at.phase < chain->n_phases; at.phase++) {
            if (!chain->is_periodic && !chain->reachable[(gsize)at.column * chain->n_phases + at.phase])
                continue;
            if (cp_control_stopped(&printer->invocation->control))
                return cp_control_reason(&printer->invocation->control);
            print_configuration(printer, &at);
        }
    }
    return NULL;
}

static void add_summary(JsonBuilder *json, const CpChain *chain)
{
    cp_json_text(json, "verdict", NULL);
    add_configuration(json, "start", chain,
                      &(Configuration){chain->start_column, chain->question->start_state});
    if (!chain->is_periodic) {
        cp_json_text(json, "period", NULL);
        return;
    }
    json_builder_set_member_name(json, "period");
    json_builder_begin_object(json);
    cp_json_integer(json, "from", chain->period_from);
    cp_json_integer(json, "length", chain->period_length);
    json_builder_end_object(json);
    cp_json_integer(json, "start_periods", chain->start_periods);
}

static void print_summary(const Printer *printer)
{
    const CpChain *chain = printer->chain;
    g_autofree char *start =
        configuration_text(chain, &(Configuration){chain->start_column, chain->question->start_state});
    g_print("\nTransitions: %" G_GUINT64_FORMAT ". Configurations that they leave: %" G_GUINT64_FORMAT
            ". Start: %s.\n",
            printer->n_transitions, printer->n_configurations, start);
    if (!chain->is_periodic)
        return;
    g_autofree char *from = cp_expression_of_integer(chain->period_from);
    g_autofree char *length = cp_expression_of_integer(chain->period_length);
    g_autofree char *periods = cp_expression_of_integer(chain->start_periods);
    g_print("From counter %s the chain repeats with period %s. Periods below the real start: %s.\n", from,
            length, periods);
}

static CpExit run(CpInvocation *invocation)
{
    g_autoptr(CpModel) model = cp_cli_load_model(invocation);
    g_autoptr(CpStrategy) strategy =
        model != NULL ? cp_cli_choose_strategy(invocation, model, strategy_name) : NULL;
    if (strategy == NULL)
        return cp_cli_failure(invocation);
    g_autoptr(GError) error = NULL;
    const CpChainOptions settings = {.digits = invocation->digits};
    g_autoptr(CpChain) chain =
        cp_chain_build(model, model->asked, strategy, &settings, &invocation->control, &error);
    if (chain == NULL)
        return cp_cli_fail_with(invocation, error);

    g_autoptr(JsonBuilder) item = json_builder_new();
    Printer printer = {.invocation = invocation, .chain = chain, .item = item};
    if (invocation->json != NULL)
        cp_cli_stream_list(invocation, "transitions");
    const char *reason = print_transitions(&printer);
    if (reason == NULL && !chain->has_digits)
        reason = "some probabilities have fewer digits than asked for";
    if (invocation->json != NULL)
        add_summary(invocation->json, chain);
    else
        print_summary(&printer);
    cp_cli_report_status(invocation, reason);
    return reason != NULL ? CP_EXIT_UNKNOWN : CP_EXIT_YES;
}

const CpCommand cp_chain_command = {
    .name = "chain",
    .operand = "FILE",
    .summary = "List the transitions of a strategy's compressed Markov chain",
    .options = options,
    .run = run,
};
