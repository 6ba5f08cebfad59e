/* `chain`: the transitions of the compressed chain. */
#include "app/cli/answer.h"
#include "app/cli/input.h"
#include "app/cli/output.h"
#include "core/chain/compressed/compressed.h"

static char *strategy_name;

static const GOptionEntry options[] = {
    CP_STRATEGY_OPTION(&strategy_name),
    G_OPTION_ENTRY_NULL,
};

typedef struct {
    const CpInvocation *invocation;
    const CpChain *chain;
    JsonBuilder *item;
    GArray *jumps;
    guint64 n_configurations, n_transitions;
} Printer;

static void add_configuration(JsonBuilder *json, const char *key, const CpChain *chain, CpConfiguration at)
{
    if (cp_chain_is_sink(chain, at.column)) {
        cp_json_text(json, key, at.column == cp_chain_sink(chain, CP_CHAIN_WON).column ? "goal" : NULL);
        return;
    }
    const CpPhase *phase = &chain->phases[at.phase];
    json_builder_set_member_name(json, key);
    json_builder_begin_array(json);
    cp_json_text(json, NULL, chain->model->states[phase->state].name);
    cp_json_integer(json, NULL, chain->columns[at.column].counter);
    if (phase->steps_to_go != 0) {
        g_autofree char *steps = g_strdup_printf("%+d", phase->steps_to_go);
        cp_json_text(json, NULL, steps);
    }
    json_builder_end_array(json);
}

static char *configuration_text(const CpChain *chain, CpConfiguration at)
{
    if (cp_chain_is_sink(chain, at.column))
        return g_strdup(cp_chain_sink_name(chain, at.column));
    const CpPhase *phase = &chain->phases[at.phase];
    g_autofree char *name = cp_name_quote(chain->model->states[phase->state].name);
    g_autofree char *counter = cp_expression_of_integer(chain->columns[at.column].counter);
    if (phase->steps_to_go != 0)
        return g_strdup_printf("(%s, %s, %+d)", name, counter, phase->steps_to_go);
    return g_strdup_printf("(%s, %s)", name, counter);
}

static void add_transition(const Printer *printer, const CpJump *jump)
{
    static const char *const keys[CP_N_AMOUNTS] = {"time", "reward", "average"};
    JsonBuilder *item = printer->item;
    const guint digits = printer->invocation->digits;
    json_builder_begin_object(item);
    add_configuration(item, "from", printer->chain, jump->from);
    add_configuration(item, "to", printer->chain, jump->to);
    cp_json_value(item, jump->probability, digits);
    if (jump->is_reset)
        json_builder_add_boolean_value(json_builder_set_member_name(item, "reset"), TRUE);
    for (CpAmount amount = 0; amount < CP_N_AMOUNTS; amount++) {
        const CpValue *value = cp_chain_amount(printer->chain, jump->from, amount);
        if (value == NULL)
            continue;
        json_builder_begin_object(json_builder_set_member_name(item, keys[amount]));
        cp_json_value(item, value, digits);
        json_builder_end_object(item);
    }
    json_builder_end_object(item);
    cp_cli_stream_item(item, printer->n_transitions == 0);
}

static void print_transition(const Printer *printer, const CpJump *jump)
{
    g_autofree char *target = configuration_text(printer->chain, jump->to);
    g_autofree char *value = cp_value_label(jump->probability, printer->invocation->digits);
    g_print("  -> %s  %s%s\n", target, value, jump->is_reset ? "  by a reset" : "");
}

static void print_heading(const Printer *printer, CpConfiguration from)
{
    g_autofree char *name = configuration_text(printer->chain, from);
    g_print("%s", name);
    for (CpAmount amount = 0; amount < CP_N_AMOUNTS; amount++) {
        const CpValue *value = cp_chain_amount(printer->chain, from, amount);
        g_autofree char *text = value != NULL ? cp_value_label(value, printer->invocation->digits) : NULL;
        if (text != NULL)
            g_print("  %s %s", cp_chain_amount_name(printer->chain, amount), text);
    }
    g_print("\n");
}

static void print_configuration(Printer *printer, CpConfiguration from)
{
    if (!cp_chain_has_jumps(printer->chain, from))
        return;
    const gboolean is_json = printer->invocation->json != NULL;
    if (!is_json)
        print_heading(printer, from);
    printer->n_configurations++;
    cp_chain_list_jumps(printer->jumps, printer->chain, from);
    for (guint i = 0; i < printer->jumps->len; i++, printer->n_transitions++)
        (is_json ? add_transition : print_transition)(printer, &g_array_index(printer->jumps, CpJump, i));
}

/* Gives NULL, or why the list is cut short. */
static const char *print_transitions(Printer *printer)
{
    const CpChain *chain = printer->chain;
    for (CpConfiguration at = {0}; at.column < chain->n_columns; at.column++) {
        for (at.phase = 0; at.phase < chain->n_phases; at.phase++) {
            if (!chain->is_periodic && !chain->reachable[cp_chain_node(chain, at)])
                continue;
            if (cp_control_stopped(&printer->invocation->control))
                return cp_control_reason(&printer->invocation->control);
            print_configuration(printer, at);
        }
    }
    return NULL;
}

static void add_summary(JsonBuilder *json, const CpChain *chain)
{
    cp_json_text(json, "verdict", NULL);
    cp_json_question(json, chain->question);
    add_configuration(json, "start", chain, cp_chain_start(chain));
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
    g_autofree char *start = configuration_text(chain, cp_chain_start(chain));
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
    g_autoptr(GArray) jumps = g_array_new(FALSE, FALSE, sizeof(CpJump));
    Printer printer = {.invocation = invocation, .chain = chain, .item = item, .jumps = jumps};
    if (invocation->json != NULL)
        cp_cli_stream_list(invocation, "transitions");
    const char *reason = print_transitions(&printer);
    if (reason == NULL && !chain->has_digits)
        reason = cp_question_is_probability(chain->question)
                     ? "some probabilities have fewer digits than asked for"
                     : "some numbers have fewer digits than asked for";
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
