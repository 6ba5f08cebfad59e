/* `verify`: the value of one strategy, and the verdict on the threshold. */
#include <string.h>

#include "app/cli/answer.h"
#include "app/cli/input.h"
#include "app/cli/output.h"
#include "core/decide/z3-client.h"
#include "core/document/limits.h"
#include "core/explore/mealy.h"

static char *strategy_name, *method;

static const GOptionEntry options[] = {
    CP_STRATEGY_OPTION(&strategy_name),
    {"method", 0, 0, G_OPTION_ARG_STRING, &method, "z3 decides by the formula alone (default: auto)",
     "auto|z3"},
    G_OPTION_ENTRY_NULL,
};

static void print_verification(const CpInvocation *invocation, const CpModel *model,
                               const CpVerification *verification)
{
    cp_answer_print_question(model, model->asked);
    if (strategy_name != NULL || model->selected != CP_NO_INDEX)
        cp_answer_print("Strategy", "%s",
                        strategy_name != NULL ? strategy_name : model->strategies[model->selected].name);
    cp_answer_print_value(model->asked, &verification->value, invocation->digits);
    cp_answer_print_verdict(model, model->asked, verification->verdict);
    if (verification->reason == NULL)
        cp_answer_print("Method", "%s", cp_verification_explain(verification));
}

static void report_size(CpInvocation *invocation, const CpModel *model, const CpStrategy *strategy)
{
    g_auto(CpMealySize) size;
    cp_mealy_size_init(&size, model, strategy, &invocation->control);
    const gboolean is_known = !cp_control_stopped(&invocation->control);
    if (invocation->json != NULL) {
        g_autofree char *intervals = g_strdup_printf("%u", size.n_intervals);
        g_autofree char *memories =
            size.kind == CP_MEALY_INFINITE ? g_strdup("inf") : cp_fmpz_text(size.n_memories);
        cp_json_text(invocation->json, "intervals", intervals);
        cp_json_text(invocation->json, "mealy_states", is_known ? memories : NULL);
    } else if (is_known && model->n_strategies > 0) {
        g_autofree char *text = cp_mealy_size_text(&size);
        cp_answer_print("Size", "%s", text);
    }
}

/* Only a `question` line asks for anything else, and the word is quicker to find than the file is to read. */
static gboolean must_ask_probability(const char *path)
{
    g_autoptr(GMappedFile) file =
        g_file_test(path, G_FILE_TEST_IS_REGULAR) ? g_mapped_file_new(path, FALSE, NULL) : NULL;
    if (file == NULL)
        return FALSE;
    const char *bytes = g_mapped_file_get_contents(file);
    const gsize length = g_mapped_file_get_length(file), word = strlen("question");
    if (length > CP_MAX_FILE_BYTES)
        return FALSE;
    for (gsize i = 0; i + word <= length; i++)
        if (bytes[i] == '\0' /* UTF-16 */ ||
            ((bytes[i] == 'q' || bytes[i] == 'Q') && g_ascii_strncasecmp(bytes + i, "question", word) == 0))
            return FALSE;
    return TRUE;
}

/* Even a run that was stopped while reading encloses the value. */
static CpExit fail_to_read(CpInvocation *invocation)
{
    if (invocation->json != NULL && cp_control_stopped(&invocation->control)) {
        cp_auto_value(anything);
        if (!must_ask_probability(invocation->operand))
            cp_value_forget(&anything, CP_RANGE_ANY);
        cp_json_text(invocation->json, "verdict", cp_verdict_name(CP_VERDICT_UNKNOWN));
        cp_json_value(invocation->json, &anything, invocation->digits);
        cp_json_text(invocation->json, "method", NULL);
    }
    return cp_cli_failure(invocation);
}

static CpExit run(CpInvocation *invocation)
{
    const gboolean force_z3 = g_strcmp0(method, "z3") == 0;
    if (method != NULL && !force_z3 && !g_str_equal(method, "auto"))
        return cp_cli_fail(invocation, "--method: expected auto or z3, not '%s'", method);
    g_autoptr(CpModel) model = cp_cli_load_model(invocation);
    g_autoptr(CpStrategy) strategy =
        model != NULL ? cp_cli_choose_strategy(invocation, model, strategy_name) : NULL;
    if (strategy == NULL)
        return fail_to_read(invocation);
    if (force_z3 && !model->asked->has_threshold)
        return cp_cli_fail(invocation, "--method z3 decides a threshold, but there is none: add --threshold");

    g_autofree char *helper = cp_z3_find_helper();
    const CpVerifyOptions settings = {
        .digits = invocation->digits, .force_z3 = force_z3, .z3_helper = helper};
    g_autoptr(CpVerification) verification =
        cp_verify(model, model->asked, strategy, &settings, &invocation->control);
    if (invocation->json != NULL) {
        cp_json_question(invocation->json, model->asked);
        cp_json_text(invocation->json, "verdict", cp_verdict_name(verification->verdict));
        cp_json_value(invocation->json, &verification->value, invocation->digits);
        cp_json_text(invocation->json, "method", cp_method_name(verification->method));
    } else {
        print_verification(invocation, model, verification);
    }
    report_size(invocation, model, strategy);
    cp_cli_report_status(invocation, verification->reason);
    if (verification->verdict == CP_VERDICT_NONE && verification->reason != NULL)
        return CP_EXIT_UNKNOWN;
    return cp_cli_verdict_exit(verification->verdict);
}

const CpCommand cp_verify_command = {
    .name = "verify",
    .operand = "FILE",
    .summary = "Give a strategy's value, and decide the threshold",
    .options = options,
    .run = run,
};
