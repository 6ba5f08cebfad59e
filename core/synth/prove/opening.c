#include "core/synth/prove/opening.h"

#define WORK_PER_FAMILY 100

CpOpening *cp_opening_new(CpBranch *root, const CpProblem *problem)
{
    CpOpening *opening = g_new0(CpOpening, 1);
    opening->branch = root;
    opening->margin = CP_FIRST_MARGIN;
    arf_init(opening->limit);
    cp_problem_extreme(opening->limit, problem, TRUE);
    return opening;
}

CpOpening *cp_opening_child(const CpOpening *parent, CpBranch *branch)
{
    CpOpening *opening = g_memdup2(parent, sizeof *parent);
    opening->branch = branch;
    opening->guide = parent->guide != NULL ? cp_guide_ref(parent->guide) : NULL;
    arf_init(opening->limit);
    arf_set(opening->limit, parent->limit);
    return opening;
}

void cp_opening_free(CpOpening *opening)
{
    cp_branch_unref(opening->branch);
    g_clear_pointer(&opening->guide, cp_guide_unref);
    arf_clear(opening->limit);
    g_free(opening);
}

void cp_closed_init(CpClosed *closed, const CpProblem *problem)
{
    arf_init(closed->limit);
    cp_problem_extreme(closed->limit, problem, FALSE);
    closed->is_empty = TRUE;
    closed->has_doubt = FALSE;
}

void cp_closed_add(CpClosed *closed, const CpProblem *problem, const arf_t limit, gboolean has_doubt)
{
    if (cp_problem_prefers(problem, limit, closed->limit))
        arf_set(closed->limit, limit);
    closed->is_empty = FALSE;
    closed->has_doubt |= has_doubt;
}

void cp_opening_tighten(CpOpening *opening, const CpProblem *problem, const arf_t limit)
{
    if (cp_problem_prefers(problem, opening->limit, limit))
        arf_set(opening->limit, limit);
}

void cp_openings_replace_last(GPtrArray *openings, GPtrArray *children, CpWorker *worker)
{
    CpOpening *parent = g_ptr_array_steal_index(openings, openings->len - 1);
    for (guint i = 0; i < children->len; i++)
        g_ptr_array_add(openings, cp_opening_child(parent, children->pdata[i]));
    g_ptr_array_set_size(children, 0);
    cp_opening_free(parent);
    worker->work += WORK_PER_FAMILY;
}

gboolean cp_close_single(CpClosed *closed, CpWorker *worker, CpOpening *opening, const CpCandidate *member)
{
    const CpProblem *problem = worker->problem;
    g_autoptr(CpRecord) record = cp_worker_certify(worker, member, problem->z3_helper);
    if (cp_worker_is_done(worker))
        return FALSE;
    cp_auto_arf(hope);
    cp_problem_hopeful_end(hope, problem, &record->value);
    cp_opening_tighten(opening, problem, hope);
    cp_closed_add(closed, problem, opening->limit, record->verdict == CP_VERDICT_UNKNOWN);
    return TRUE;
}
