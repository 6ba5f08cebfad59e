#include "app/cli/answer.h"

#include "app/cli/output.h"
#include "core/model/objective.h"

enum {
    MAX_LISTED_TARGETS = 5,
};

void cp_answer_print(const char *label, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    g_print("%-12s %s\n", label, text);
}

static char *list_targets(const CpModel *model, const CpQuestion *question)
{
    g_autoptr(GString) names = g_string_new(NULL);
    guint count = 0;
    for (guint state = 0; state < model->n_states; state++) {
        if (!cp_question_is_target(question, state) || ++count > MAX_LISTED_TARGETS)
            continue;
        g_autofree char *name = cp_name_quote(model->states[state].name);
        g_string_append_printf(names, "%s%s", count > 1 ? " or " : "", name);
    }
    if (count == model->n_states)
        return g_strdup("any state");
    return count > MAX_LISTED_TARGETS ? g_strdup_printf("one of %u states", count) : g_strdup(names->str);
}

void cp_answer_print_question(const CpModel *model, const CpQuestion *question)
{
    g_autofree char *targets = list_targets(model, question);
    g_autofree char *bound = cp_expression_of_integer(model->bound);
    g_autofree char *state = cp_name_quote(model->states[question->start_state].name);
    g_autofree char *start = cp_expression_of_integer(question->start_counter);
    g_autofree char *event =
        cp_objective_kind(question) == CP_OBJECTIVE_REACH
            ? g_strconcat("reaching ", targets, NULL)
            : g_strdup_printf("ending at %s in %s",
                              cp_objective_kind(question) == CP_OBJECTIVE_TOP ? bound : "0", targets);
    cp_answer_print("Event", "%s, from %s at %s", event, state, start);
}

void cp_answer_print_value(const CpValue *value, guint digits)
{
    g_autofree char *text = cp_cli_value_text(value, digits);
    cp_answer_print("Probability", "%s", text);
}

void cp_answer_print_verdict(const CpModel *model, const CpQuestion *question, CpVerdict verdict)
{
    if (verdict == CP_VERDICT_NONE)
        return;
    const CpLine *line = cp_document_first(model->document, CP_LINE_THRESHOLD);
    cp_answer_print("Threshold", "at %s %s", question->direction == CP_MAXIMISE ? "least" : "most",
                    line->expression.text);
    cp_answer_print("Verdict", "%s", cp_verdict_name(verdict));
}
