/* Where the plays of a process leave it: its sinks and its hubs. */
#include <stdlib.h>

#include "core/chain/process/builder.h"
#include "core/graph/graph.h"

static guint lost_sink(const CpBuilder *builder)
{
    return builder->process->n_sinks - 1;
}

static guint won_sink(const CpBuilder *builder)
{
    return builder->goal == CP_GOAL_CELLS ? lost_sink(builder) : CP_SINK_WON;
}

guint cp_builder_sink_of_event(const CpBuilder *builder, guint state, const fmpz_t counter)
{
    const CpFate fate = cp_builder_heeds_question(builder)
                            ? cp_question_fate(builder->question, state, counter)
                            : CP_FATE_OPEN;
    return fate == CP_FATE_OPEN ? CP_NO_INDEX : fate == CP_FATE_GOAL ? won_sink(builder) : lost_sink(builder);
}

void cp_build_sinks(const CpBuilder *builder)
{
    const CpModel *model = builder->model;
    const CpEvent *goal = builder->question->goal;
    CpProcess *process = builder->process;
    const guint n = model->n_states;
    process->n_sinks = builder->goal == CP_GOAL_ENDINGS ? 2 * n + 1
                       : builder->goal == CP_GOAL_CELLS ? builder->strategy->partition->n_intervals * n + 1
                                                        : 2;
    const guint lost = lost_sink(builder), won = won_sink(builder);
    const gboolean settles = builder->goal == CP_GOAL_OBJECTIVE || builder->goal == CP_GOAL_CELLS;
    cp_auto_fmpz(zero);
    for (guint s = 0; s < n; s++) {
        process->settled[s] = settles && cp_event_holds_always(goal, s) ? won : CP_NO_INDEX;
        process->at_floor[s] = cp_event_holds(goal, s, zero) ? won : lost;
        process->at_ceiling[s] = model->is_bounded && cp_event_holds(goal, s, model->bound) ? won : lost;
        if (builder->goal == CP_GOAL_ENDINGS) {
            process->at_floor[s] = s;
            process->at_ceiling[s] = n + s;
        }
    }
}

static int compare_hubs(const void *first, const void *second)
{
    const CpHub *a = first, *b = second;
    return a->reset != b->reset ? (a->reset < b->reset ? -1 : 1)
                                : (a->state > b->state) - (a->state < b->state);
}

static guint sink_of_reset(const CpBuilder *builder, const CpOutcome *outcome)
{
    if (builder->goal == CP_GOAL_CHAIN)
        return CP_NO_INDEX;
    return cp_process_sink_at(builder->process, outcome->target,
                              builder->model->reset_values + outcome->reset);
}

typedef struct {
    const CpBuilder *builder;
    GArray *hubs;
    GHashTable *seen_rules;
} HubList;

static void list_hubs(const CpStretch *stretch, guint state, guint action, const CpRule *rule,
                      gpointer user_data)
{
    const HubList *list = user_data;
    if (rule == NULL || !g_hash_table_add(list->seen_rules, (gpointer)rule))
        return;
    for (const CpOutcome *outcome = rule->outcomes; outcome < rule->outcomes + rule->n_outcomes; outcome++)
        if (outcome->reset != CP_NO_INDEX && sink_of_reset(list->builder, outcome) == CP_NO_INDEX)
            g_array_append_vals(list->hubs, &(CpHub){.state = outcome->target, .reset = outcome->reset}, 1);
}

void cp_build_hubs(const CpBuilder *builder)
{
    CpProcess *process = builder->process;
    if (builder->model->n_reset_values == 0)
        return;
    g_autoptr(GHashTable) seen_rules = g_hash_table_new(NULL, NULL);
    g_autoptr(GArray) found = g_array_new(FALSE, FALSE, sizeof(CpHub));
    cp_builder_foreach_rule(builder, list_hubs, &(HubList){builder, found, seen_rules});
    g_array_sort(found, compare_hubs);
    process->hubs = g_renew(CpHub, process->hubs, found->len + 1);
    process->n_hubs = 0;
    for (guint i = 0; i < found->len; i++) {
        CpHub *hub = &g_array_index(found, CpHub, i);
        hub->counter = builder->model->reset_values + hub->reset;
        if (i == 0 || compare_hubs(hub - 1, hub) != 0)
            process->hubs[process->n_hubs++] = *hub;
    }
}

guint cp_builder_target(const CpBuilder *builder, const CpOutcome *outcome)
{
    const CpProcess *process = builder->process;
    if (outcome->reset == CP_NO_INDEX)
        return cp_process_target(process, outcome->target);
    const guint sink = sink_of_reset(builder, outcome);
    if (sink != CP_NO_INDEX)
        return cp_process_sink_target(process, sink);
    const CpHub key = {.state = outcome->target, .reset = outcome->reset};
    const CpHub *hub = bsearch(&key, process->hubs, process->n_hubs, sizeof key, compare_hubs);
    return process->n_states + (guint)(hub - process->hubs);
}

gboolean cp_settle_hopeless(const CpBuilder *builder)
{
    CpProcess *process = builder->process;
    const CpQuestion *question = builder->question;
    const guint n = process->n_states, first_tally = cp_process_sink_target(process, process->n_sinks);
    const guint n_targets = first_tally + cp_tallies_count(&process->tallies);
    g_autoptr(GArray) arcs = cp_graph_arcs_new();
    for (guint k = 0; k < process->n_kernels; k++)
        for (guint s = 0; s < n; s++)
            cp_for_moves (move, process->kernels[k], s)
                cp_graph_arcs_add(arcs, move->target, s);
    for (guint h = 0; h < process->n_hubs; h++)
        cp_graph_arcs_add(arcs, process->hubs[h].state, n + h);
    g_auto(CpGraph) backwards = {0};
    cp_graph_init(&backwards, n_targets, arcs);

    /* A total that misses its goal is infinite, whatever it earns. */
    g_autofree guint8 *hopes = g_new0(guint8, n_targets);
    if (question->goal != NULL && !question->is_discounted) {
        hopes[cp_process_sink_target(process, CP_SINK_WON)] = TRUE;
        for (guint s = 0; s < n; s++)
            hopes[s] = cp_question_is_target(question, s);
    } else {
        for (guint t = process->tallies.first[CP_TALLY_GAINED]; t < process->tallies.first[CP_TALLY_PAID + 1];
             t++)
            hopes[first_tally + t] = TRUE;
    }
    cp_graph_reach(hopes, &backwards);
    gboolean has_any = FALSE;
    for (guint s = 0; s < n; s++)
        if (!hopes[s] && process->settled[s] == CP_NO_INDEX) {
            process->settled[s] = CP_SINK_LOST;
            has_any = TRUE;
        }
    return has_any;
}
