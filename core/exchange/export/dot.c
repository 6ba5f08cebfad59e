#include "core/exchange/export/dot.h"

#include "core/exchange/export/size.h"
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

static void append_update(GString *label, int update)
{
    g_string_append_printf(label, update != 0 ? " | %+d" : " | %d", update);
}

static void append_guard(GString *label, const CpRule *rule)
{
    if (fmpz_is_one(rule->from) && !rule->has_end)
        return;
    g_autofree char *from = cp_expression_of_integer(rule->from);
    g_autofree char *to = rule->has_end ? cp_expression_of_integer(rule->to) : g_strdup("");
    g_string_append_printf(label, "\nwhen %s", from);
    if (!g_str_equal(from, to))
        g_string_append_printf(label, "..%s", to);
}

/* As in the paper: an action with several outcomes leads to a dot, and they fan out from there. */
static void append_rule(GString *out, guint state, const char *action, const CpRule *rule, guint dot)
{
    gboolean has_one_update = TRUE;
    for (guint i = 1; i < rule->n_outcomes; i++)
        has_one_update &= rule->outcomes[i].update == rule->outcomes[0].update;
    g_autoptr(GString) label = g_string_new(action);
    if (has_one_update)
        append_update(label, rule->outcomes[0].update);
    append_guard(label, rule);
    if (rule->n_outcomes == 1) {
        g_string_append_printf(out, "    s%u -> s%u", state, rule->outcomes[0].target);
        append_label(out, label->str, "");
        return;
    }
    g_string_append_printf(out, "    a%u [shape=point, width=0.08];\n    s%u -> a%u", dot, state, dot);
    append_label(out, label->str, ", arrowhead=none");
    for (guint i = 0; i < rule->n_outcomes; i++) {
        g_autofree char *probability = cp_fmpq_text(rule->outcomes[i].probability);
        g_string_assign(label, probability);
        if (!has_one_update)
            append_update(label, rule->outcomes[i].update);
        g_string_append_printf(out, "    a%u -> s%u", dot, rule->outcomes[i].target);
        append_label(out, label->str, "");
    }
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
                append_rule(out, s, action->name, &action->rules[r], n_dots++);
        }
    }
    g_string_append(out, "}\n");
}
