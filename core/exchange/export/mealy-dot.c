#include "core/exchange/export/mealy-dot.h"

#include "core/explore/mealy.h"
#include "core/model/choices.h"
#include "core/text/escape.h"

static void append_memory_name(GString *label, const CpMealy *machine, guint memory)
{
    if (machine->kind == CP_MEALY_MEMORYLESS)
        g_string_append(label, "any counter value");
    else if (machine->kind == CP_MEALY_REMAINDER)
        g_string_append_printf(label, "%u mod %u", (memory + 1) % machine->n_memories, machine->n_memories);
    else
        g_string_append_printf(label, "%lu", fmpz_get_ui(machine->moves->partition->starts + memory));
}

static void append_node(GString *out, const CpModel *model, const CpMealy *machine, guint memory)
{
    g_autoptr(GString) label = g_string_new(NULL);
    append_memory_name(label, machine, memory);
    for (guint s = 0; s < model->n_states; s++) {
        const CpState *state = &model->states[s];
        const CpMix *mix = cp_strategy_mix(machine->moves, memory, s);
        for (guint i = 0; i < mix->n_picks; i++) {
            if (i == 0)
                g_string_append_printf(label, "\n%s → ", state->name);
            g_autofree char *probability = cp_fmpq_text(mix->picks[i].probability);
            if (mix->n_picks > 1)
                g_string_append_printf(label, "%s%s: ", i > 0 ? ", " : "", probability);
            g_string_append(label, state->actions[mix->picks[i].action].name);
        }
    }
    g_autofree char *quoted = cp_escape_dot(label->str);
    g_string_append_printf(out, "  m%u [label=%s];\n", memory + 1, quoted);
}

static int compare_updates(gconstpointer first, gconstpointer second)
{
    const CpOutcome *a = *(const CpOutcome *const *)first, *b = *(const CpOutcome *const *)second;
    return a->reset != b->reset ? (a->reset > b->reset ? -1 : 1) : a->update - b->update;
}

/* The outcomes of the actions played from this memory, with equal updates together. */
static GPtrArray *possible_updates(const CpModel *model, const CpMealy *machine, guint memory)
{
    GPtrArray *updates = g_ptr_array_new();
    const fmpz *counter = machine->moves->partition->starts + memory;
    for (guint s = 0; s < model->n_states; s++) {
        const CpMix *mix = cp_strategy_mix(machine->moves, memory, s);
        for (guint i = 0; i < mix->n_picks; i++) {
            const CpAction *action = &model->states[s].actions[mix->picks[i].action];
            for (const CpRule *rule = action->rules; rule < action->rules + action->n_rules; rule++) {
                const gboolean is_excluded =
                    machine->kind == CP_MEALY_COUNTER && rule != cp_action_rule_at(action, counter);
                for (guint o = 0; o < rule->n_outcomes && !is_excluded; o++)
                    g_ptr_array_add(updates, &rule->outcomes[o]);
            }
        }
    }
    g_ptr_array_sort(updates, compare_updates);
    return updates;
}

static void append_edges(GString *out, const CpModel *model, const CpMealy *machine, guint memory)
{
    g_autoptr(GPtrArray) updates = possible_updates(model, machine, memory);
    for (guint i = 0; i < updates->len; i++) {
        const CpOutcome *outcome = updates->pdata[i];
        const guint next = cp_mealy_update(machine, model, memory, outcome);
        if (next == CP_NO_INDEX ||
            (i > 0 && compare_updates(updates->pdata + i, updates->pdata + i - 1) == 0))
            continue;
        const gboolean sets = outcome->reset != CP_NO_INDEX;
        g_autofree char *amount = sets ? cp_fmpz_text(model->reset_values + outcome->reset)
                                       : g_strdup_printf("%d", outcome->update);
        g_string_append_printf(out, "  m%u -> m%u [label=\"%s%s\"];\n", memory + 1, next + 1,
                               sets                  ? "="
                               : outcome->update > 0 ? "+"
                                                     : "",
                               amount);
    }
}

gboolean cp_export_mealy(GString *out, const CpModel *model, const CpQuestion *question,
                         const CpStrategy *strategy, GError **error)
{
    g_autoptr(CpMealy) machine = cp_mealy_new(model, question, strategy, error);
    if (machine == NULL)
        return FALSE;
    g_string_append(out,
                    "// A node is a memory state, with what it plays. An edge reads the update just made.\n"
                    "digraph mealy {\n  rankdir=LR;\n  node [shape=box, style=rounded];\n");
    if (machine->initial != CP_NO_INDEX)
        g_string_append_printf(out, "  start [shape=point];\n  start -> m%u;\n", machine->initial + 1);
    for (guint memory = 0; memory < machine->n_memories; memory++)
        append_node(out, model, machine, memory);
    for (guint memory = 0; memory < machine->n_memories; memory++)
        append_edges(out, model, machine, memory);
    g_string_append(out, "}\n");
    return TRUE;
}
