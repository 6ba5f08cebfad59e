#include "core/exchange/export/dot.h"

#include "core/exchange/export/size.h"
#include "core/model/step.h"
#include "core/model/wording.h"
#include "core/text/escape.h"

static void append_label(GString *out, const char *label, const char *attributes)
{
    g_autofree char *quoted = cp_escape_dot(label);
    g_string_append_printf(out, " [label=%s%s];\n", quoted, attributes);
}

static void append_opening(GString *out)
{
    g_string_append(out,
                    "digraph model {\n    rankdir=LR;\n    node [shape=ellipse];\n    edge [fontsize=11];\n"
                    "    start [shape=none, label=\"\", width=0, height=0];\n");
}

static void append_update(GString *label, const CpModel *model, const CpOutcome *outcome)
{
    if (outcome->reset == CP_NO_INDEX) {
        g_string_append_printf(label, outcome->update != 0 ? " | %+d" : " | %d", outcome->update);
        return;
    }
    g_autofree char *value = cp_expression_of_integer(&model->reset_values[outcome->reset]);
    g_string_append_printf(label, " | =%s", value);
}

static char *weight_of(const CpRule *rule, guint outcome)
{
    cp_auto_fmpq(weight);
    if (!rule->is_idle)
        fmpq_mul(weight, rule->outcomes[outcome].probability, rule->rate);
    return cp_fmpq_text(weight);
}

static void append_guard(GString *label, const CpModel *model, const CpRule *rule)
{
    if (fmpz_equal_ui(rule->from, cp_model_lowest(model)) && !rule->has_end)
        return;
    g_autofree char *from = cp_expression_of_integer(rule->from);
    g_autofree char *to = rule->has_end ? cp_expression_of_integer(rule->to) : g_strdup("");
    g_string_append_printf(label, "\nwhen %s", from);
    if (!g_str_equal(from, to))
        g_string_append_printf(label, "..%s", to);
}

/* As in the paper: an action with several outcomes leads to a dot, and they fan out from there. */
static void append_rule(GString *out, const CpModel *model, guint state, const char *action,
                        const CpRule *rule, guint dot)
{
    gboolean has_one_update = TRUE;
    for (guint i = 1; i < rule->n_outcomes; i++)
        has_one_update &= rule->outcomes[i].update == rule->outcomes[0].update &&
                          rule->outcomes[i].reset == rule->outcomes[0].reset;
    g_autoptr(GString) label = g_string_new(action);
    if (has_one_update)
        append_update(label, model, &rule->outcomes[0]);
    append_guard(label, model, rule);
    if (rule->n_outcomes == 1 && !model->is_continuous) {
        g_string_append_printf(out, "    s%u -> s%u", state, rule->outcomes[0].target);
        append_label(out, label->str, "");
        return;
    }
    g_string_append_printf(out, "    a%u [shape=point, width=0.08];\n    s%u -> a%u", dot, state, dot);
    append_label(out, label->str, ", arrowhead=none");
    for (guint i = 0; i < rule->n_outcomes; i++) {
        g_autofree char *probability = weight_of(rule, i);
        g_string_assign(label, probability);
        if (!has_one_update)
            append_update(label, model, &rule->outcomes[i]);
        g_string_append_printf(out, "    a%u -> s%u", dot, rule->outcomes[i].target);
        append_label(out, label->str, "");
    }
}

/* What version 2 says beside the states and the actions, in the document's own words. */
static void append_caption(GString *out, const CpModel *model, const CpQuestion *question)
{
    g_autoptr(GString) caption =
        g_string_new(model->is_continuous ? "The numbers on outcomes are rates.\n" : "");
    if (model->floor_stays || model->bound_stays)
        g_string_append_printf(caption, "The counter is held at %s.\n",
                               !model->bound_stays  ? "0"
                               : model->floor_stays ? "0 and at the bound"
                                                    : "the bound");
    for (guint i = 0; i < cp_document_n_lines(model->document); i++)
        if (cp_document_line(model->document, i)->kind == CP_LINE_REWARD)
            g_string_append_printf(caption, "%s\n", cp_document_line(model->document, i)->text);
    if (question->name != NULL) {
        g_autofree char *words = cp_question_words(model, question);
        g_string_append_printf(caption, "%s: %s\n", question->name, words);
    }
    g_autofree char *quoted = cp_escape_dot(g_strchomp(caption->str));
    if (caption->len > 0)
        g_string_append_printf(out, "    label=%s;\n", quoted);
}

void cp_export_model_dot(GString *out, const CpModel *model, const CpQuestion *question)
{
    append_opening(out);
    for (guint s = 0; s < model->n_states; s++) {
        g_string_append_printf(out, "    s%u", s);
        append_label(out, model->states[s].name, cp_question_is_target(question, s) ? ", peripheries=2" : "");
    }
    g_autofree char *start = cp_expression_of_integer(question->start_counter);
    g_string_append_printf(out, "    start -> s%u", question->start_state);
    append_label(out, start, "");
    guint n_dots = 0;
    for (guint s = 0; s < model->n_states; s++) {
        for (guint a = 0; a < model->states[s].n_actions; a++) {
            const CpAction *action = &model->states[s].actions[a];
            for (guint r = 0; r < action->n_rules; r++)
                append_rule(out, model, s, action->name, &action->rules[r], n_dots++);
        }
    }
    append_caption(out, model, question);
    g_string_append(out, "}\n");
}
