#include "core/mdp/components.h"

void cp_predecessors_init(CpPredecessors *predecessors, const CpMdp *mdp, const guint *group_of)
{
    guint *first = predecessors->first = g_new0(guint, mdp->n_nodes + 2);
    predecessors->choices = g_new(guint, mdp->n_edges + 1);
    for (guint choice = 0; choice < mdp->n_choices; choice++)
        if (!mdp->choices[choice].is_banned)
            cp_for_edges (edge, mdp, choice)
                first[(group_of != NULL ? group_of[edge->target] : edge->target) + 2]++;
    for (guint node = 2; node < mdp->n_nodes + 2; node++)
        first[node] += first[node - 1];
    for (guint choice = 0; choice < mdp->n_choices; choice++)
        if (!mdp->choices[choice].is_banned)
            cp_for_edges (edge, mdp, choice)
                predecessors
                    ->choices[first[(group_of != NULL ? group_of[edge->target] : edge->target) + 1]++] =
                    choice;
}

void cp_predecessors_clear(CpPredecessors *predecessors)
{
    g_clear_pointer(&predecessors->first, g_free);
    g_clear_pointer(&predecessors->choices, g_free);
}

typedef struct {
    const CpMdp *mdp;
    const CpPredecessors *predecessors;
    guint *group_of;
    guint8 *is_inner;
    guint *n_inner; /* of each node */
    guint *stack;
    guint stack_size;
} Pruning;

static void drop_choice(Pruning *pruning, guint choice)
{
    const guint node = pruning->mdp->choices[choice].node;
    if (pruning->is_inner[choice] && --pruning->n_inner[node] == 0)
        pruning->stack[pruning->stack_size++] = node;
    pruning->is_inner[choice] = FALSE;
}

/* Drops every choice that may lead to a node with no inner choice left. */
static void cascade(Pruning *pruning)
{
    const CpPredecessors *predecessors = pruning->predecessors;
    while (pruning->stack_size > 0) {
        const guint node = pruning->stack[--pruning->stack_size];
        for (guint i = predecessors->first[node]; i < predecessors->first[node + 1]; i++)
            drop_choice(pruning, predecessors->choices[i]);
    }
}

/* Tarjan's strongly connected components, backwards along the inner choices and without recursion. */
static void label_components(Pruning *pruning)
{
    const CpMdp *mdp = pruning->mdp;
    const CpPredecessors *predecessors = pruning->predecessors;
    const guint done = G_MAXUINT;
    g_autofree guint *rank = g_new0(guint, mdp->n_nodes);
    g_autofree guint *low = g_new(guint, mdp->n_nodes);
    g_autofree guint *path = g_new(guint, mdp->n_nodes);
    g_autofree guint *cursor = g_memdup2(predecessors->first, sizeof(guint) * mdp->n_nodes);
    guint n_ranked = 0, n_open = 0;
    for (guint root = 0; root < mdp->n_nodes; root++) {
        guint depth = 0;
        if (rank[root] == 0 && pruning->n_inner[root] > 0)
            path[depth++] = root;
        while (depth > 0) {
            const guint node = path[depth - 1];
            if (rank[node] == 0) {
                rank[node] = low[node] = ++n_ranked;
                pruning->stack[n_open++] = node;
            }
            if (cursor[node] < predecessors->first[node + 1]) {
                const guint choice = predecessors->choices[cursor[node]++];
                const guint next = mdp->choices[choice].node;
                if (pruning->is_inner[choice] && rank[next] == 0)
                    path[depth++] = next;
                else if (pruning->is_inner[choice])
                    low[node] = MIN(low[node], rank[next]);
                continue;
            }
            if (--depth > 0)
                low[path[depth - 1]] = MIN(low[path[depth - 1]], low[node]);
            for (const gboolean is_root = low[node] == rank[node]; is_root && rank[node] != done;) {
                const guint member = pruning->stack[--n_open];
                pruning->group_of[member] = node;
                rank[member] = done;
            }
        }
    }
}

static gboolean drop_crossing_choices(Pruning *pruning)
{
    const CpMdp *mdp = pruning->mdp;
    gboolean dropped = FALSE;
    for (guint choice = 0; choice < mdp->n_choices; choice++) {
        cp_for_edges (edge, mdp, choice) {
            if (pruning->is_inner[choice] &&
                pruning->group_of[edge->target] != pruning->group_of[mdp->choices[choice].node]) {
                drop_choice(pruning, choice);
                dropped = TRUE;
            }
        }
    }
    cascade(pruning);
    return dropped;
}

void cp_merge_level_nodes(guint *group_of, guint8 *is_inner, const CpMdp *mdp,
                          const CpPredecessors *predecessors, const guint8 *is_level)
{
    g_autofree guint *n_inner = g_new0(guint, mdp->n_nodes);
    g_autofree guint *stack = g_new0(guint, mdp->n_nodes);
    for (guint choice = 0; choice < mdp->n_choices; choice++)
        n_inner[mdp->choices[choice].node] += is_inner[choice] |= is_level[choice];
    label_components(&(Pruning){mdp, predecessors, group_of, is_inner, n_inner, stack, 0});
    for (guint choice = 0; choice < mdp->n_choices; choice++) {
        const guint node = mdp->choices[choice].node;
        is_inner[choice] = n_inner[node] > 0 && !mdp->choices[choice].is_banned;
        cp_for_edges (edge, mdp, choice)
            is_inner[choice] &= group_of[edge->target] == group_of[node];
    }
}

gboolean cp_end_components(guint *group_of, guint8 *is_inner, const CpMdp *mdp,
                           const CpPredecessors *predecessors, const guint8 *among, const CpControl *control)
{
    g_autofree guint *n_inner = g_new0(guint, mdp->n_nodes);
    g_autofree guint *stack = g_new0(guint, mdp->n_nodes);
    Pruning pruning = {mdp, predecessors, group_of, is_inner, n_inner, stack, 0};
    for (guint node = 0; node < mdp->n_nodes; node++) {
        group_of[node] = node;
        cp_for_choices (choice, mdp, node) {
            is_inner[choice] = !mdp->choices[choice].is_banned && (among == NULL || among[node]);
            n_inner[node] += is_inner[choice];
        }
        if (n_inner[node] == 0)
            stack[pruning.stack_size++] = node;
    }
    cascade(&pruning);
    for (gboolean is_settled = FALSE; !is_settled;) {
        if (cp_control_stopped(control))
            memset(is_inner, FALSE, mdp->n_choices);
        if (memchr(is_inner, TRUE, mdp->n_choices) == NULL) {
            for (guint node = 0; node < mdp->n_nodes; node++)
                group_of[node] = node;
            return FALSE;
        }
        label_components(&pruning);
        is_settled = !drop_crossing_choices(&pruning);
    }
    for (guint node = 0; node < mdp->n_nodes; node++)
        if (n_inner[node] == 0)
            group_of[node] = node;
    return TRUE;
}
