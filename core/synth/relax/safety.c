#include "core/synth/relax/safety.h"

#define STEPS_PER_EDGE 1000
#define MAX_STEPS 4000000
#define STEPS_PER_WORK 20

typedef struct {
    guint position; /* in the queue, of the node that asked for it */
    guint n_queued;
    guint choice;
} Decision;

typedef struct {
    const CpRelaxedMdp *relaxed;
    const guint8 *is_perfect;
    guint n_states;
    guint *corner_of; /* of each cell; CP_NO_INDEX while undecided */
    guint8 *is_queued;
    guint *queue;
    guint n_queued, position;
    Decision *decisions;
    guint n_decisions;
    guint64 steps;
} Play;

/* The play is not followed past a node whose cell or counter is not known. */
static gboolean is_opaque(const CpRelaxedMdp *relaxed, guint node)
{
    const CpPlace *place = cp_relaxed_place(relaxed, node);
    return place->is_far ||
           (place->first_interval != place->last_interval && cp_relaxed_has_choice(relaxed, node));
}

static guint *corner_at(const Play *play, guint node)
{
    return &play->corner_of[(gsize)cp_relaxed_place(play->relaxed, node)->first_interval * play->n_states +
                            play->relaxed->spots[node].state];
}

static gboolean take(Play *play, guint choice)
{
    play->steps++;
    cp_for_edges (edge, &play->relaxed->mdp, choice) {
        if (!play->is_perfect[edge->target])
            return FALSE;
        if (edge->target >= CP_N_SINKS && !play->is_queued[edge->target])
            play->is_queued[play->queue[play->n_queued++] = edge->target] = TRUE;
    }
    return TRUE;
}

/* FALSE if the next node of the queue leads to harm. */
static gboolean advance(Play *play)
{
    const CpMdp *mdp = &play->relaxed->mdp;
    const guint node = play->queue[play->position++];
    if (is_opaque(play->relaxed, node))
        return TRUE;
    if (!cp_relaxed_has_choice(play->relaxed, node))
        return take(play, mdp->first_choice[node]);
    guint *corner = corner_at(play, node);
    if (*corner == CP_NO_INDEX) {
        play->decisions[play->n_decisions++] =
            (Decision){play->position - 1, play->n_queued, mdp->first_choice[node]};
        *corner = mdp->choices[mdp->first_choice[node]].label;
    }
    cp_for_choices (choice, mdp, node)
        if (mdp->choices[choice].label == *corner)
            return take(play, choice);
    return TRUE;
}

/* Moves the latest decision that has one left on to its next corner. */
static gboolean backtrack(Play *play)
{
    const CpMdp *mdp = &play->relaxed->mdp;
    for (; play->n_decisions > 0; play->n_decisions--) {
        Decision *decision = &play->decisions[play->n_decisions - 1];
        const guint node = play->queue[decision->position];
        *corner_at(play, node) = CP_NO_INDEX;
        if (++decision->choice == mdp->first_choice[node + 1])
            continue;
        *corner_at(play, node) = mdp->choices[decision->choice].label;
        while (play->n_queued > decision->n_queued)
            play->is_queued[play->queue[--play->n_queued]] = FALSE;
        play->position = decision->position;
        return TRUE;
    }
    return FALSE;
}

CpSafety cp_safety_search(double *regrets, const CpFamily *family, CpRelaxation *relaxation)
{
    const CpRelaxedMdp *relaxed = relaxation->relaxed;
    const CpMdp *mdp = &relaxed->mdp;
    const gsize n_cells = (gsize)family->n_intervals * family->problem->n_states;
    g_autofree guint *corner_of = g_new(guint, n_cells);
    g_autofree guint8 *is_queued = g_new0(guint8, mdp->n_nodes);
    g_autofree guint *queue = g_new0(guint, mdp->n_nodes);
    g_autofree Decision *decisions = g_new(Decision, mdp->n_nodes);
    Play play = {relaxed, relaxation->is_perfect, family->problem->n_states, corner_of, is_queued,
                 queue,   .decisions = decisions};
    for (gsize cell = 0; cell < n_cells; cell++)
        corner_of[cell] = CP_NO_INDEX;
    if (mdp->start >= CP_N_SINKS)
        is_queued[queue[play.n_queued++] = mdp->start] = TRUE;

    const guint64 most_steps = MIN((guint64)STEPS_PER_EDGE * mdp->n_edges, MAX_STEPS);
    gboolean is_possible = relaxation->is_perfect[mdp->start];
    while (is_possible && play.position < play.n_queued && play.steps < most_steps)
        is_possible = advance(&play) || backtrack(&play);
    relaxation->work += play.steps / STEPS_PER_WORK;
    if (!is_possible || play.position < play.n_queued)
        return is_possible ? CP_SAFETY_UNKNOWN : CP_SAFETY_NONE;
    for (guint choice = 0; choice < mdp->n_choices; choice++) {
        const guint node = mdp->choices[choice].node;
        regrets[choice] = is_queued[node] && !is_opaque(relaxed, node) &&
                          cp_relaxed_has_choice(relaxed, node) &&
                          mdp->choices[choice].label != *corner_at(&play, node);
    }
    return CP_SAFETY_FOUND;
}

gboolean cp_relaxed_is_deterministic(const CpRelaxedMdp *relaxed)
{
    return !relaxed->has_far_nodes && relaxed->mdp.n_edges == relaxed->mdp.n_choices;
}
