#include "core/mdp/quotient.h"

/* Groups are indexed by the nodes that stand for them. */
typedef struct {
    CpQuotient *quotient;
    const CpGraph *into; /* from each group to the choices that may lead to it */
    guint *sink_of;      /* CP_NO_INDEX while the graph has not decided */
    guint *heading;
    guint *queue;
} Analysis;

static gboolean leaves_group(const CpQuotient *quotient, guint choice)
{
    return !quotient->mdp->choices[choice].is_banned && !quotient->is_inner[choice];
}

static guint group_of_choice(const CpQuotient *quotient, guint choice)
{
    return quotient->group_of[quotient->mdp->choices[choice].node];
}

/* An end component with no way out never wins, and one with a bonus inside collects it for ever. */
static void settle_dead_ends(Analysis *analysis, const guint *n_choices)
{
    const CpQuotient *quotient = analysis->quotient;
    const CpMdp *mdp = quotient->mdp;
    for (guint node = 0; node < mdp->n_nodes; node++) {
        const gboolean is_dead_end = quotient->group_of[node] == node && n_choices[node] == 0;
        analysis->sink_of[node] = node == CP_WIN ? CP_WIN : is_dead_end ? CP_LOSE : CP_NO_INDEX;
    }
    for (guint choice = 0; choice < mdp->n_choices; choice++)
        if (quotient->is_inner[choice] && mdp->choices[choice].bonus > 0)
            analysis->sink_of[group_of_choice(quotient, choice)] = cp_wanted_sink(quotient->maximise);
}

/* The groups from which the player can keep out of the shunned sink for sure join the wanted one. */
static void settle_safe(Analysis *analysis)
{
    CpQuotient *quotient = analysis->quotient;
    const CpMdp *mdp = quotient->mdp;
    const guint wanted = cp_wanted_sink(quotient->maximise), shunned = cp_wanted_sink(!quotient->maximise);
    g_autofree guint *n_safe = g_new0(guint, mdp->n_nodes);
    g_autofree guint8 *is_safe = g_new(guint8, mdp->n_choices + 1);
    for (guint choice = 0; choice < mdp->n_choices; choice++)
        n_safe[group_of_choice(quotient, choice)] += is_safe[choice] = leaves_group(quotient, choice);
    settle_dead_ends(analysis, n_safe);

    guint n_queued = 0;
    for (guint node = 0; node < mdp->n_nodes; node++)
        if (analysis->sink_of[node] == shunned)
            analysis->queue[n_queued++] = node;
    while (n_queued > 0) {
        const guint risky = analysis->queue[--n_queued];
        cp_for_targets (choice, analysis->into, risky) {
            const guint group = group_of_choice(quotient, choice);
            if (is_safe[choice] && --n_safe[group] == 0 && analysis->sink_of[group] == CP_NO_INDEX)
                analysis->queue[n_queued++] = group;
            is_safe[choice] = FALSE;
        }
    }
    for (guint choice = mdp->n_choices; choice-- > 0;) {
        if (is_safe[choice]) {
            analysis->sink_of[group_of_choice(quotient, choice)] = wanted;
            quotient->settling[group_of_choice(quotient, choice)] = choice;
        }
    }
}

static void head_for(Analysis *analysis, guint choice, guint *n_queued)
{
    const guint group = group_of_choice(analysis->quotient, choice);
    if (leaves_group(analysis->quotient, choice) && analysis->sink_of[group] == CP_NO_INDEX &&
        analysis->heading[group] == CP_NO_INDEX) {
        analysis->heading[group] = choice;
        analysis->queue[(*n_queued)++] = group;
    }
}

/* The groups that can reach neither the wanted sink nor a bonus join the shunned one. */
static void settle_hopeless(Analysis *analysis)
{
    const CpQuotient *quotient = analysis->quotient;
    const CpMdp *mdp = quotient->mdp;
    guint n_queued = 0;
    for (guint node = 0; node < mdp->n_nodes; node++) {
        analysis->heading[node] = CP_NO_INDEX;
        if (analysis->sink_of[node] == cp_wanted_sink(quotient->maximise))
            analysis->queue[n_queued++] = node;
    }
    for (guint choice = 0; choice < mdp->n_choices; choice++)
        if (mdp->choices[choice].bonus > 0)
            head_for(analysis, choice, &n_queued);
    for (guint next = 0; next < n_queued; next++)
        cp_for_targets (choice, analysis->into, analysis->queue[next])
            head_for(analysis, choice, &n_queued);
    for (guint node = 0; node < mdp->n_nodes; node++)
        if (analysis->sink_of[node] == CP_NO_INDEX && analysis->heading[node] == CP_NO_INDEX)
            analysis->sink_of[node] = cp_wanted_sink(!quotient->maximise);
}

/* A class takes the turn of its last member, which keeps the widely linked ones for the end. */
static void number_classes(Analysis *analysis)
{
    CpQuotient *quotient = analysis->quotient;
    const CpMdp *mdp = quotient->mdp;
    guint *last_turn = analysis->queue, *class_of_group = analysis->sink_of;
    const guint n_turns = mdp->n_nodes - CP_N_SINKS;
    for (guint turn = 0; turn < n_turns; turn++)
        last_turn[quotient->group_of[mdp->order[turn]]] = turn;
    quotient->n_classes = CP_N_SINKS;
    for (guint turn = 0; turn < n_turns; turn++) {
        const guint group = quotient->group_of[mdp->order[turn]];
        if (last_turn[group] == turn && class_of_group[group] == CP_NO_INDEX) {
            quotient->first_policy[quotient->n_classes] = analysis->heading[group];
            class_of_group[group] = quotient->n_classes++;
        }
    }
    for (guint node = 0; node < mdp->n_nodes; node++)
        quotient->class_of[node] = class_of_group[quotient->group_of[node]];
}

static void list_choices(CpQuotient *quotient)
{
    const CpMdp *mdp = quotient->mdp;
    g_autofree guint *class_of_choice = g_new(guint, mdp->n_choices + 1);
    for (guint choice = 0; choice < mdp->n_choices; choice++)
        class_of_choice[choice] =
            leaves_group(quotient, choice) ? quotient->class_of[mdp->choices[choice].node] : CP_NO_INDEX;
    CpGraph lists;
    cp_graph_init_members(&lists, quotient->n_classes, class_of_choice, mdp->n_choices);
    quotient->first = lists.first;
    quotient->choices = lists.targets;
}

/* A minimiser is glad to stay for ever, so only the components that it must leave are merged. */
static gboolean merge_end_components(CpQuotient *quotient, const CpControl *control)
{
    const CpMdp *mdp = quotient->mdp;
    if (!quotient->maximise && mdp->transient == NULL)
        return FALSE;
    for (guint choice = 0; choice < mdp->n_choices; choice++)
        quotient->is_inner[choice] = !mdp->choices[choice].is_banned &&
                                     (quotient->maximise || mdp->transient[mdp->choices[choice].node]);
    return cp_end_components(quotient->group_of, quotient->is_inner, &quotient->graph.choices, control);
}

/* Widens the groups to the strongly connected components of the inner and the level choices. */
static void merge_level_nodes(CpQuotient *quotient, const guint8 *is_level)
{
    const CpMdp *mdp = quotient->mdp;
    guint8 *is_inner = quotient->is_inner;
    g_autofree guint8 *is_merged = g_new0(guint8, mdp->n_nodes);
    for (guint choice = 0; choice < mdp->n_choices; choice++)
        is_merged[mdp->choices[choice].node] |= is_inner[choice] |= is_level[choice];
    cp_choices_components(quotient->group_of, &quotient->graph.choices, is_inner);
    for (guint choice = 0; choice < mdp->n_choices; choice++) {
        is_inner[choice] = is_merged[mdp->choices[choice].node] && !mdp->choices[choice].is_banned;
        cp_for_edges (edge, mdp, choice)
            is_inner[choice] &= quotient->group_of[edge->target] == group_of_choice(quotient, choice);
    }
}

static void init_into_groups(CpGraph *into, const CpQuotient *quotient)
{
    const CpMdp *mdp = quotient->mdp;
    g_autofree guint *groups = g_new(guint, mdp->n_edges + 1);
    for (guint edge = 0; edge < mdp->n_edges; edge++)
        groups[edge] = quotient->group_of[mdp->edges[edge].target];
    cp_graph_init_reversed(into, &(CpGraph){mdp->n_choices, quotient->graph.first_target, groups},
                           mdp->n_nodes);
}

CpQuotient *cp_quotient_new(const CpMdp *mdp, gboolean maximise, const CpControl *control)
{
    return cp_quotient_new_merged(mdp, maximise, NULL, control);
}

CpQuotient *cp_quotient_new_merged(const CpMdp *mdp, gboolean maximise, const guint8 *is_level,
                                   const CpControl *control)
{
    const guint n_nodes = mdp->n_nodes;
    g_autoptr(CpQuotient) quotient = g_new(CpQuotient, 1);
    *quotient = (CpQuotient){
        .mdp = mdp,
        .maximise = maximise,
        .class_of = g_new(guint, n_nodes),
        .first_policy = g_new0(guint, n_nodes),
        .group_of = g_new(guint, n_nodes),
        .is_inner = g_new0(guint8, mdp->n_choices + 1),
        .settling = g_new(guint, n_nodes),
    };
    for (guint node = 0; node < n_nodes; node++) {
        quotient->group_of[node] = node;
        quotient->settling[node] = CP_NO_INDEX;
    }
    cp_mdp_graph_init(&quotient->graph, mdp);
    const gboolean has_components = merge_end_components(quotient, control);
    if (cp_control_stopped(control))
        return NULL;
    if (is_level != NULL)
        merge_level_nodes(quotient, is_level);
    g_auto(CpGraph) into_groups = {0};
    if (has_components || is_level != NULL)
        init_into_groups(&into_groups, quotient);

    g_autofree guint *sink_of = g_new(guint, n_nodes);
    g_autofree guint *heading = g_new(guint, n_nodes);
    g_autofree guint *queue = g_new(guint, n_nodes);
    Analysis analysis = {quotient, into_groups.first != NULL ? &into_groups : &quotient->graph.choices.into,
                         sink_of, heading, queue};
    settle_safe(&analysis);
    settle_hopeless(&analysis);
    number_classes(&analysis);
    list_choices(quotient);
    return g_steal_pointer(&quotient);
}

void cp_quotient_free(CpQuotient *quotient)
{
    g_free(quotient->class_of);
    g_free(quotient->first);
    g_free(quotient->choices);
    g_free(quotient->first_policy);
    g_free(quotient->group_of);
    g_free(quotient->is_inner);
    g_free(quotient->settling);
    cp_mdp_graph_clear(&quotient->graph);
    g_free(quotient);
}

guint *cp_quotient_expand(const CpQuotient *quotient, const guint *policy)
{
    const CpMdp *mdp = quotient->mdp;
    guint *chosen = g_new(guint, mdp->n_nodes);
    g_autofree guint8 *has_chosen = g_new(guint8, mdp->n_nodes);
    for (guint node = 0; node < mdp->n_nodes; node++) {
        const guint class = quotient->class_of[node];
        const guint choice =
            class >= CP_N_SINKS ? policy[class] : quotient->settling[quotient->group_of[node]];
        chosen[node] = choice != CP_NO_INDEX && mdp->choices[choice].node == node ? choice : CP_NO_INDEX;
        has_chosen[node] = chosen[node] != CP_NO_INDEX;
    }
    cp_choices_can_reach(has_chosen, chosen, &quotient->graph.choices, quotient->is_inner);
    return chosen;
}
