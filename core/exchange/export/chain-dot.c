/* The compressed chain for Graphviz. */
#include "core/exchange/export/dot.h"
#include "core/exchange/export/size.h"
#include "core/text/escape.h"

static void append_label(GString *out, const char *label, const char *attributes)
{
    g_autofree char *quoted = cp_escape_dot(label);
    g_string_append_printf(out, " [label=%s%s];\n", quoted, attributes);
}

static char *number_text(const CpValue *value, guint digits)
{
    char *text = cp_value_exact_text(value);
    return text != NULL ? text : cp_value_text(value, digits);
}

static void append_name(GString *out, const CpChain *chain, CpConfiguration at)
{
    if (cp_chain_is_sink(chain, at.column))
        g_string_append(out, at.column == cp_chain_sink(chain, CP_CHAIN_WON).column ? "goal" : "sink");
    else
        g_string_append_printf(out, "c%u_%u", at.column, at.phase);
}

static void append_configuration(GString *out, const CpChain *chain, CpConfiguration at, guint digits)
{
    const CpChainColumn *column = &chain->columns[at.column];
    const CpPhase *phase = &chain->phases[at.phase];
    g_autofree char *counter = cp_expression_of_integer(column->counter);
    g_autoptr(GString) label = g_string_new(NULL);
    g_string_printf(label, "%s, %s", chain->model->states[phase->state].name, counter);
    if (phase->steps_to_go != 0)
        g_string_append_printf(label, ", %+d", phase->steps_to_go);
    for (CpAmount amount = 0; amount < CP_N_AMOUNTS; amount++) {
        const CpValue *value = cp_chain_amount(chain, at, amount);
        g_autofree char *text = value != NULL ? number_text(value, digits) : NULL;
        if (text != NULL)
            g_string_append_printf(label, "\n%s %s", cp_chain_amount_name(chain, amount), text);
    }
    g_string_append(out, "    ");
    append_name(out, chain, at);
    append_label(out, label->str,
                 column->kind == CP_COLUMN_NEXT_PERIOD      ? ", style=dashed"
                 : cp_chain_fate(chain, at) == CP_FATE_GOAL ? ", peripheries=2"
                                                            : "");
}

static void append_jump(GString *out, const CpChain *chain, const CpJump *jump, guint digits)
{
    g_autofree char *probability = number_text(jump->probability, digits);
    g_string_append(out, "    ");
    append_name(out, chain, jump->from);
    g_string_append(out, " -> ");
    append_name(out, chain, jump->to);
    append_label(out, probability, jump->is_reset ? ", style=dotted" : "");
}

gboolean cp_export_chain_dot(GString *out, const CpChain *chain, guint digits, const CpControl *control,
                             GError **error)
{
    g_string_append(out, "digraph chain {\n    rankdir=LR;\n    node [shape=box, style=rounded];\n"
                         "    edge [fontsize=11];\n    start [shape=none, label=\"\", width=0, height=0];\n");
    g_autoptr(GArray) jumps = g_array_new(FALSE, FALSE, sizeof(CpJump));
    gboolean has_sink[CP_CHAIN_N_SINKS] = {FALSE};
    for (CpConfiguration at = {0}; at.column < chain->n_columns; at.column++) {
        for (at.phase = 0; at.phase < chain->n_phases; at.phase++) {
            if (!chain->is_periodic && !chain->reachable[cp_chain_node(chain, at)])
                continue;
            if (!cp_export_may_go_on(out, control, error))
                return FALSE;
            append_configuration(out, chain, at, digits);
            cp_chain_list_jumps(jumps, chain, at);
            for (guint i = 0; i < jumps->len; i++) {
                const CpJump *jump = &g_array_index(jumps, CpJump, i);
                append_jump(out, chain, jump, digits);
                if (cp_chain_is_sink(chain, jump->to.column))
                    has_sink[jump->to.column - chain->n_columns] = TRUE;
            }
        }
    }
    if (has_sink[CP_CHAIN_LOST])
        g_string_append(out, "    sink [label=\"⊥\"];\n");
    if (has_sink[CP_CHAIN_WON])
        g_string_append(out, "    goal [label=\"⊤\", peripheries=2];\n");
    g_string_append(out, "    start -> ");
    append_name(out, chain, cp_chain_start(chain));
    g_string_append(out, ";\n}\n");
    return TRUE;
}
