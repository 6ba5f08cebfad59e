#include "core/exchange/export/dot.h"

#include "core/exchange/export/size.h"
#include "core/text/escape.h"

static void append_label(GString *out, const char *label, const char *attributes)
{
    g_autofree char *quoted = cp_escape_dot(label);
    g_string_append_printf(out, " [label=%s%s];\n", quoted, attributes);
}

static void append_opening(GString *out, const char *name, const char *shape)
{
    g_string_append_printf(out,
                           "digraph %s {\n    rankdir=LR;\n    node [shape=%s];\n    edge [fontsize=11];\n"
                           "    start [shape=none, label=\"\", width=0, height=0];\n",
                           name, shape);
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
    append_opening(out, "model", "ellipse");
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

static void append_configuration(GString *out, const CpChain *chain, guint column, guint phase)
{
    const CpModel *model = chain->model;
    const CpChainColumn *at = &chain->columns[column];
    const CpPhase *which = &chain->phases[phase];
    g_autofree char *counter = cp_expression_of_integer(at->counter);
    g_autoptr(GString) label = g_string_new(NULL);
    g_string_printf(label, "%s, %s", model->states[which->state].name, counter);
    if (which->steps_to_go != 0)
        g_string_append_printf(label, ", %+d", which->steps_to_go);
    const gboolean is_target =
        at->kind == CP_COLUMN_END && cp_event_holds(chain->question->goal, which->state, at->counter);
    g_string_append_printf(out, "    c%u_%u", column, phase);
    append_label(out, label->str,
                 is_target                           ? ", peripheries=2"
                 : at->kind == CP_COLUMN_NEXT_PERIOD ? ", style=dashed"
                                                     : "");
}

static void append_probability(GString *out, const CpValue *probability, guint digits)
{
    g_autofree char *text = cp_value_exact_text(probability);
    if (text == NULL)
        text = cp_value_text(probability, digits);
    append_label(out, text, "");
}

/* Whether one of them leads to the sink. */
static gboolean append_jumps(GString *out, const CpChain *chain, guint column, guint from, guint digits)
{
    const CpChainColumn *at = &chain->columns[column];
    if (at->kind == CP_COLUMN_END || at->kind == CP_COLUMN_NEXT_PERIOD)
        return FALSE;
    for (CpJumpDirection direction = CP_JUMP_DOWN; direction <= CP_JUMP_UP; direction++) {
        for (guint to = 0; to < chain->n_phases && at->successor[direction] != CP_NO_INDEX; to++) {
            const CpValue *jump = cp_chain_jump(chain, column, from, direction, to);
            if (jump == NULL)
                continue;
            g_string_append_printf(out, "    c%u_%u -> c%u_%u", column, from, at->successor[direction], to);
            append_probability(out, jump, digits);
        }
    }
    const CpValue *loss = cp_chain_loss(chain, column, from);
    if (loss != NULL) {
        g_string_append_printf(out, "    c%u_%u -> sink", column, from);
        append_probability(out, loss, digits);
    }
    return loss != NULL;
}

gboolean cp_export_chain_dot(GString *out, const CpChain *chain, guint digits, const CpControl *control,
                             GError **error)
{
    append_opening(out, "chain", "box, style=rounded");
    gboolean has_sink = FALSE;
    for (guint column = 0; column < chain->n_columns; column++) {
        for (guint phase = 0; phase < chain->n_phases; phase++) {
            if (!chain->is_periodic && !chain->reachable[(gsize)column * chain->n_phases + phase])
                continue;
            if (!cp_export_may_go_on(out, control, error))
                return FALSE;
            append_configuration(out, chain, column, phase);
            has_sink |= append_jumps(out, chain, column, phase, digits);
        }
    }
    if (has_sink)
        g_string_append(out, "    sink [label=\"⊥\"];\n");
    g_string_append_printf(out, "    start -> c%u_%u;\n}\n", chain->start_column,
                           chain->question->start_state);
    return TRUE;
}
