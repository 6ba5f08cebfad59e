#include "core/exchange/export/mealy-dot.h"

#include "core/explore/mealy.h"
#include "core/text/escape.h"

static void append_memory_name(GString *label, const CpMealy *machine, guint memory)
{
    if (machine->kind == CP_MEALY_MEMORYLESS)
        g_string_append(label, "any counter value");
    else if (machine->kind == CP_MEALY_REMAINDER)
        g_string_append_printf(label, "%u mod %u", (memory + 1) % machine->n_memories, machine->n_memories);
    else
        g_string_append_printf(label, "%u", memory + 1);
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

static int compare_updates(gconstpointer a, gconstpointer b)
{
    return *(const int *)a - *(const int *)b;
}

/* Every update that an action played from this memory may make, rising, with repeats. */
static GArray *possible_updates(const CpModel *model, const CpMealy *machine, guint memory)
{
    GArray *updates = g_array_new(FALSE, FALSE, sizeof(int));
    for (guint s = 0; s < model->n_states; s++) {
        const CpMix *mix = cp_strategy_mix(machine->moves, memory, s);
        for (guint i = 0; i < mix->n_picks; i++) {
            const CpAction *action = &model->states[s].actions[mix->picks[i].action];
            for (const CpRule *rule = action->rules; rule < action->rules + action->n_rules; rule++) {
                const gboolean is_excluded = machine->kind == CP_MEALY_COUNTER &&
                                             (fmpz_cmp_ui(rule->from, memory + 1) > 0 ||
                                              (rule->has_end && fmpz_cmp_ui(rule->to, memory + 1) < 0));
                for (guint o = 0; o < rule->n_outcomes && !is_excluded; o++)
                    g_array_append_val(updates, rule->outcomes[o].update);
            }
        }
    }
    g_array_sort(updates, compare_updates);
    return updates;
}

static void append_edges(GString *out, const CpModel *model, const CpMealy *machine, guint memory)
{
    g_autoptr(GArray) updates = possible_updates(model, machine, memory);
    for (guint i = 0; i < updates->len; i++) {
        const int update = g_array_index(updates, int, i);
        const guint next = cp_mealy_update(machine, memory, update);
        if (next == CP_NO_INDEX || (i > 0 && update == g_array_index(updates, int, i - 1)))
            continue;
        g_string_append_printf(out, "  m%u -> m%u [label=\"%s%d\"];\n", memory + 1, next + 1,
                               update > 0 ? "+" : "", update);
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
