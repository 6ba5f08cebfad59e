#include "core/synth/prove/frontier.h"

struct CpFrontier {
    const CpProblem *problem;
    GSequence *by_limit, *by_depth;
    guint64 n_added;
};

CpFrontier *cp_frontier_new(const CpProblem *problem)
{
    CpFrontier *frontier = g_new(CpFrontier, 1);
    *frontier = (CpFrontier){problem, g_sequence_new(NULL), g_sequence_new(NULL), 0};
    return frontier;
}

void cp_frontier_free(CpFrontier *frontier)
{
    GSequence *sequences[] = {frontier->by_limit, frontier->by_depth};
    for (gsize i = 0; i < G_N_ELEMENTS(sequences); i++) {
        for (GSequenceIter *at = g_sequence_get_begin_iter(sequences[i]); !g_sequence_iter_is_end(at);
             at = g_sequence_iter_next(at))
            cp_opening_free(g_sequence_get(at));
        g_sequence_free(sequences[i]);
    }
    g_free(frontier);
}

static int compare_depths(gconstpointer a, gconstpointer b, gpointer unused)
{
    const CpOpening *first = a, *second = b;
    const guint first_depth = cp_branch_depth(first->branch), second_depth = cp_branch_depth(second->branch);
    if (first_depth != second_depth)
        return first_depth > second_depth ? -1 : 1;
    return first->serial > second->serial ? -1 : 1;
}

static int compare_limits(gconstpointer a, gconstpointer b, gpointer data)
{
    const CpOpening *first = a, *second = b;
    const CpFrontier *frontier = data;
    if (arf_equal(first->limit, second->limit))
        return compare_depths(a, b, NULL);
    return cp_problem_prefers(frontier->problem, first->limit, second->limit) ? -1 : 1;
}

void cp_frontier_add(CpFrontier *frontier, CpOpening *opening, gboolean is_short_of_memory)
{
    opening->serial = frontier->n_added++;
    if (is_short_of_memory)
        g_sequence_insert_sorted(frontier->by_depth, opening, compare_depths, NULL);
    else
        g_sequence_insert_sorted(frontier->by_limit, opening, compare_limits, frontier);
}

CpOpening *cp_frontier_take(CpFrontier *frontier)
{
    GSequence *sequence = g_sequence_is_empty(frontier->by_depth) ? frontier->by_limit : frontier->by_depth;
    if (g_sequence_is_empty(sequence))
        return NULL;
    GSequenceIter *first = g_sequence_get_begin_iter(sequence);
    CpOpening *opening = g_sequence_get(first);
    g_sequence_remove(first);
    return opening;
}

gsize cp_frontier_size(const CpFrontier *frontier)
{
    return (gsize)g_sequence_get_length(frontier->by_limit) + g_sequence_get_length(frontier->by_depth);
}

static void cover(arf_t limit, const CpFrontier *frontier, GSequenceIter *at)
{
    const CpOpening *opening = g_sequence_get(at);
    if (cp_problem_prefers(frontier->problem, opening->limit, limit))
        arf_set(limit, opening->limit);
}

void cp_frontier_cover(arf_t limit, const CpFrontier *frontier)
{
    if (!g_sequence_is_empty(frontier->by_limit))
        cover(limit, frontier, g_sequence_get_begin_iter(frontier->by_limit));
    for (GSequenceIter *at = g_sequence_get_begin_iter(frontier->by_depth); !g_sequence_iter_is_end(at);
         at = g_sequence_iter_next(at))
        cover(limit, frontier, at);
}
