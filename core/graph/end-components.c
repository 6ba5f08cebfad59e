/* A choice that may leave its strongly connected component is in no end component. Dropping such choices and
 * finding the components again would alone take a round for each link of a long chain. So between rounds,
 * short searches from the nodes that lost a choice look for small closed sets, and drop the choices that
 * enter them.
 */
#include "core/graph/choices.h"

/* A search of level l may follow FIRST_REACH * 4^l arcs. */
enum {
    N_LEVELS = 8,
    FIRST_REACH = 16,
    REWARD_FOR_A_CUT = 16
};

typedef struct {
    const CpChoiceGraph *graph;
    guint8 *is_inner;
    guint *n_inner;            /* of each node */
    GArray *waiting[N_LEVELS]; /* of guint: nodes to search from */
    guint8 *level_of;          /* of each node; N_LEVELS where it does not wait */
    guint *met, n_met;
    guint8 *is_met;
    gint64 allowance; /* of arcs; fruitless searches may cost about as much as a round */
} Pruning;

static void wait_at(Pruning *pruning, guint node, guint level)
{
    if (level < N_LEVELS && pruning->level_of[node] != level)
        g_array_append_val(pruning->waiting[level], node);
    pruning->level_of[node] = level;
}

static void drop_choice(Pruning *pruning, guint choice)
{
    pruning->is_inner[choice] = FALSE;
    pruning->n_inner[pruning->graph->node_of[choice]]--;
    wait_at(pruning, pruning->graph->node_of[choice], 0);
}

/* Meets what a node reaches by inner choices. Returns the arcs followed, or more than `most` if it gave up.
 */
static gint64 explore(Pruning *pruning, guint from, gint64 most)
{
    const CpChoiceGraph *graph = pruning->graph;
    gint64 cost = 0;
    pruning->is_met[pruning->met[pruning->n_met++] = from] = TRUE;
    for (guint next = 0; next < pruning->n_met && cost <= most; next++) {
        const guint node = pruning->met[next];
        const guint past = pruning->n_inner[node] > 0 ? graph->first_choice[node + 1] : 0;
        for (guint choice = graph->first_choice[node]; choice < past && ++cost <= most; choice++) {
            if (!pruning->is_inner[choice])
                continue;
            cp_for_targets (target, &graph->out, choice) {
                if (++cost > most)
                    break;
                if (!pruning->is_met[target])
                    pruning->is_met[pruning->met[pruning->n_met++] = target] = TRUE;
            }
        }
    }
    return cost;
}

static void search_from(Pruning *pruning, guint from, guint level)
{
    const gint64 most = (gint64)FIRST_REACH << (2 * level);
    gint64 cost = explore(pruning, from, most);
    const gboolean is_closed = cost <= most;
    gboolean cuts = FALSE;
    wait_at(pruning, from, is_closed ? N_LEVELS : level + 1);
    for (guint i = 0; is_closed && i < pruning->n_met; i++) {
        cp_for_targets (choice, &pruning->graph->into, pruning->met[i]) {
            cost++;
            if (pruning->is_inner[choice] && !pruning->is_met[pruning->graph->node_of[choice]]) {
                drop_choice(pruning, choice);
                cuts = TRUE;
            }
        }
    }
    pruning->allowance += cuts ? REWARD_FOR_A_CUT * (cost + FIRST_REACH) : -cost;
    while (pruning->n_met > 0)
        pruning->is_met[pruning->met[--pruning->n_met]] = FALSE;
}

/* The shortest searches go first, and those of level 0 are always made. */
static void peel(Pruning *pruning, const CpControl *control)
{
    pruning->allowance = pruning->graph->out.first[pruning->graph->n_choices];
    for (guint level = 0, turn = 1; level < N_LEVELS && (level == 0 || pruning->allowance > 0); turn++) {
        GArray *waiting = pruning->waiting[level];
        if (turn % 4096 == 0 && cp_control_stopped(control))
            return;
        if (waiting->len == 0) {
            level++;
            continue;
        }
        const guint node = g_array_index(waiting, guint, waiting->len - 1);
        g_array_set_size(waiting, waiting->len - 1);
        if (pruning->level_of[node] == level)
            search_from(pruning, node, level);
        level = 0;
    }
}

static gboolean drop_crossing_choices(Pruning *pruning, const guint *group_of)
{
    const CpChoiceGraph *graph = pruning->graph;
    gboolean dropped = FALSE;
    for (guint choice = 0; choice < graph->n_choices; choice++) {
        cp_for_targets (target, &graph->out, choice) {
            if (pruning->is_inner[choice] && group_of[target] != group_of[graph->node_of[choice]]) {
                drop_choice(pruning, choice);
                dropped = TRUE;
            }
        }
    }
    return dropped;
}

/* In most MDPs every play may end, and this one pass leaves nothing to search. */
static void drop_choices_that_may_end(Pruning *pruning)
{
    const CpChoiceGraph *graph = pruning->graph;
    g_autofree guint8 *may_end = g_new(guint8, graph->n_nodes + 1);
    for (guint node = 0; node < graph->n_nodes; node++)
        may_end[node] = memchr(pruning->is_inner + graph->first_choice[node], TRUE,
                               graph->first_choice[node + 1] - graph->first_choice[node]) == NULL;
    cp_choices_must_risk(may_end, pruning->is_inner, graph, pruning->is_inner);
    for (guint choice = 0; choice < graph->n_choices; choice++)
        pruning->n_inner[graph->node_of[choice]] += pruning->is_inner[choice];
}

gboolean cp_end_components(guint *group_of, guint8 *is_inner, const CpChoiceGraph *graph,
                           const CpControl *control)
{
    const guint n = graph->n_nodes;
    g_autofree guint *n_inner = g_new0(guint, n + 1);
    g_autofree guint *met = g_new(guint, n + 1);
    g_autofree guint8 *is_met = g_new0(guint8, n + 1);
    g_autofree guint8 *level_of = memset(g_malloc(n + 1), N_LEVELS, n);
    Pruning pruning = {graph, is_inner, n_inner, .level_of = level_of, .met = met, .is_met = is_met};
    for (guint level = 0; level < N_LEVELS; level++)
        pruning.waiting[level] = g_array_new(FALSE, FALSE, sizeof(guint));
    drop_choices_that_may_end(&pruning);

    gboolean has_any;
    for (;;) {
        if (cp_control_stopped(control))
            memset(is_inner, FALSE, graph->n_choices);
        has_any = memchr(is_inner, TRUE, graph->n_choices) != NULL;
        if (!has_any)
            break;
        cp_choices_components(group_of, graph, is_inner);
        if (!drop_crossing_choices(&pruning, group_of))
            break;
        peel(&pruning, control);
    }
    for (guint node = 0; !has_any && node < n; node++)
        group_of[node] = node;
    for (guint level = 0; level < N_LEVELS; level++)
        g_array_unref(pruning.waiting[level]);
    return has_any;
}
