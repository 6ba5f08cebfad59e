#include "app/cli/synth-report.h"

#include "app/cli/answer.h"
#include "app/cli/output.h"
#include "app/cli/strategy-table.h"

enum {
    EXTRA_LIMIT_DIGITS = 10, /* so that rounding the limit outwards does not widen a proved gap */
    COST_DIGITS = 6,
};

static void add_value_and_limit(const CpInvocation *invocation, const CpModel *model,
                                const CpSynthesis *synthesis)
{
    JsonBuilder *json = invocation->json;
    const gboolean found = synthesis->strategy != NULL;
    g_autofree char *limit =
        found ? cp_synthesis_limit_text(synthesis, model->asked, invocation->digits + EXTRA_LIMIT_DIGITS)
              : NULL;
    cp_json_value(json, found ? &synthesis->value : NULL, invocation->digits);
    cp_json_text(json, "limit", limit);
    json_builder_set_member_name(json, "optimal");
    if (found)
        json_builder_add_boolean_value(json, synthesis->optimal);
    else
        json_builder_add_null_value(json);
}

static void add_best_of_all(const CpInvocation *invocation, const CpModel *model,
                            const CpSynthesis *synthesis)
{
    JsonBuilder *json = invocation->json;
    if (synthesis->best_of_all == NULL) {
        cp_json_text(json, "best_of_all", NULL);
        return;
    }
    json_builder_begin_object(json_builder_set_member_name(json, "best_of_all"));
    add_value_and_limit(invocation, model, synthesis->best_of_all);
    cp_auto_value(cost);
    if (cp_synthesis_cost(&cost, synthesis, model->asked)) {
        json_builder_begin_object(json_builder_set_member_name(json, "cost"));
        cp_json_value(json, &cost, invocation->digits);
        json_builder_end_object(json);
    } else {
        cp_json_text(json, "cost", NULL);
    }
    json_builder_end_object(json);
}

void cp_synthesis_add(const CpInvocation *invocation, const CpModel *model, const CpStrategyClass *chosen,
                      const CpSynthesis *synthesis)
{
    JsonBuilder *json = invocation->json;
    g_autofree char *class_text = cp_class_text(chosen);
    cp_json_question(json, model->asked);
    cp_json_text(json, "class", class_text);
    cp_json_text(json, "verdict", cp_verdict_name(synthesis->verdict));
    cp_json_text(json, "asks",
                 synthesis->verdict == CP_VERDICT_NONE ? NULL
                 : synthesis->is_universal             ? "every"
                                                       : "some");
    add_value_and_limit(invocation, model, synthesis);
    json_builder_add_boolean_value(json_builder_set_member_name(json, "best_from_every_start"),
                                   synthesis->optimal && synthesis->is_best_everywhere);
    add_best_of_all(invocation, model, synthesis);
    cp_json_text(json, "method", cp_method_name(synthesis->method));
    cp_strategy_table_add(json, model, synthesis->strategy, synthesis->reached);
    cp_json_text(json, "status", synthesis->stopped ? "stopped" : "complete");
    cp_json_text(json, "reason", synthesis->reason);
}

static void print_best_of_all(const CpInvocation *invocation, const CpModel *model,
                              const CpSynthesis *synthesis)
{
    const CpSynthesis *unrestricted = synthesis->best_of_all;
    g_autofree char *value = cp_cli_value_text(&unrestricted->value, invocation->digits);
    g_autofree char *limit = cp_synthesis_limit_text(unrestricted, model->asked, invocation->digits);
    const gboolean is_max = model->asked->direction == CP_MAXIMISE;
    if (unrestricted->optimal)
        cp_answer_print("Best of all", "%s, which --any finds", value);
    else
        cp_answer_print("Best of all", "between %s and %s; --any searches for longer", is_max ? value : limit,
                        is_max ? limit : value);
    cp_auto_value(cost);
    if (!cp_synthesis_cost(&cost, synthesis, model->asked))
        return;
    cp_auto_arf(least);
    cp_value_lower(least, &cost);
    const gboolean is_positive = arf_sgn(least) > 0;
    g_autofree char *amount = is_positive ? cp_value_text(&cost, COST_DIGITS) : cp_value_upper_text(&cost, 1);
    if (cp_value_is_zero(&cost))
        cp_answer_print("Restriction", "costs nothing");
    else
        cp_answer_print("Restriction", "costs %s%s", is_positive && synthesis->optimal ? "" : "at most ",
                        amount);
}

void cp_synthesis_print(CpInvocation *invocation, const CpModel *model, const CpStrategyClass *chosen,
                        const CpSynthesis *synthesis)
{
    g_autofree char *class_text = cp_class_text(chosen);
    const gboolean is_any = chosen->kind == CP_CLASS_ALL;
    cp_answer_print_question(model, model->asked);
    cp_answer_print("Class", "%s", class_text);
    if (synthesis->strategy != NULL) {
        g_autofree char *limit = cp_synthesis_limit_text(synthesis, model->asked, invocation->digits);
        cp_answer_print_value(model->asked, &synthesis->value, invocation->digits);
        cp_answer_print("Limit", "no strategy %sgives %s than %s", is_any ? "" : "of the class ",
                        model->asked->direction == CP_MAXIMISE ? "more" : "less", limit);
        cp_answer_print("Optimal", "%s",
                        !synthesis->optimal ? "not proved"
                        : !is_any           ? "yes, proved within the class"
                        : synthesis->is_best_everywhere
                            ? "yes, proved among all strategies, from every start"
                            : "yes, proved among all strategies, from this start");
    } else {
        cp_answer_print("Strategy", "none found");
    }
    if (synthesis->best_of_all != NULL)
        print_best_of_all(invocation, model, synthesis);
    cp_answer_print_verdict(model, model->asked, synthesis->verdict);
    if (synthesis->is_universal)
        cp_answer_print("Asked", "whether every strategy passes%s",
                        synthesis->verdict == CP_VERDICT_NO ? "; this one does not" : "");
    if (!synthesis->stopped && synthesis->reason != NULL)
        cp_answer_print("Reason", "%s", synthesis->reason);
    if (synthesis->strategy != NULL)
        cp_strategy_table_print(model, synthesis->strategy, synthesis->reached);
    if (synthesis->stopped)
        cp_cli_report_status(invocation, synthesis->reason);
}
