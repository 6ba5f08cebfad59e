#include "core/synth/prove/branch.h"

typedef enum {
    BRANCH_ROOT,
    BRANCH_CUT,
    BRANCH_TAKE,
    BRANCH_DROP,
    BRANCH_SIMPLEX,
} BranchKind;

struct CpBranch {
    gatomicrefcount references;
    CpBranch *parent;
    BranchKind kind;
    guint depth, n_intervals;
    gboolean randomised;
    guint index, state, action; /* `index` is a cut's or an interval's */
    fmpz_t low, high;
    double *corners;
    gssize size, *bytes;
};

static CpBranch *branch_new(CpBranch *parent, CpBranch details)
{
    CpBranch *branch = g_memdup2(&details, sizeof details);
    g_atomic_ref_count_init(&branch->references);
    fmpz_init(branch->low);
    fmpz_init(branch->high);
    if (parent != NULL) {
        g_atomic_ref_count_inc(&parent->references);
        branch->parent = parent;
        branch->depth = parent->depth + 1;
        branch->n_intervals = parent->n_intervals;
        branch->randomised = parent->randomised;
        branch->bytes = parent->bytes;
    }
    branch->size += sizeof *branch;
    g_atomic_pointer_add(branch->bytes, branch->size);
    return branch;
}

CpBranch *cp_branch_root(guint n_intervals, gboolean randomised, gssize *bytes)
{
    return branch_new(
        NULL, (CpBranch){
                  .kind = BRANCH_ROOT, .n_intervals = n_intervals, .randomised = randomised, .bytes = bytes});
}

CpBranch *cp_branch_cut(CpBranch *parent, guint index, const fmpz_t low, const fmpz_t high)
{
    CpBranch *branch = branch_new(parent, (CpBranch){.kind = BRANCH_CUT, .index = index});
    fmpz_set(branch->low, low);
    fmpz_set(branch->high, high);
    return branch;
}

CpBranch *cp_branch_action(CpBranch *parent, guint interval, guint state, guint action, gboolean is_taken)
{
    const BranchKind kind = is_taken ? BRANCH_TAKE : BRANCH_DROP;
    return branch_new(parent, (CpBranch){.kind = kind, .index = interval, .state = state, .action = action});
}

CpBranch *cp_branch_simplex(CpBranch *parent, guint interval, guint state, double *corners, guint n_actions)
{
    return branch_new(parent, (CpBranch){.kind = BRANCH_SIMPLEX,
                                         .index = interval,
                                         .state = state,
                                         .corners = corners,
                                         .size = (gssize)sizeof(double) * n_actions * n_actions});
}

void cp_branch_unref(CpBranch *branch)
{
    while (branch != NULL && g_atomic_ref_count_dec(&branch->references)) {
        CpBranch *parent = branch->parent;
        g_atomic_pointer_add(branch->bytes, -branch->size);
        fmpz_clear(branch->low);
        fmpz_clear(branch->high);
        g_free(branch->corners);
        g_free(branch);
        branch = parent;
    }
}

gboolean cp_branch_is_randomised(const CpBranch *branch)
{
    return branch->randomised;
}

guint cp_branch_depth(const CpBranch *branch)
{
    return branch->depth;
}

/* The later restrictions come first, and lie within the earlier ones. */
static void restrict_family(CpFamily *family, const CpBranch *branch)
{
    const CpProblem *problem = family->problem;
    if (branch->kind == BRANCH_CUT) {
        cp_raise_to(&family->low[branch->index], branch->low);
        cp_lower_to(&family->high[branch->index], branch->high);
    } else if (branch->kind == BRANCH_SIMPLEX) {
        const double **corners = &family->corners[(gsize)branch->index * problem->n_states + branch->state];
        if (*corners == NULL)
            *corners = branch->corners;
    } else {
        guint8 *present = cp_family_present(family, branch->index, branch->state);
        for (guint action = 0; action < cp_problem_n_actions(problem, branch->state); action++)
            if ((action == branch->action) != (branch->kind == BRANCH_TAKE))
                present[action] = FALSE;
    }
}

CpFamily *cp_branch_family(const CpBranch *branch, const CpProblem *problem, const CpFamily *whole)
{
    g_autoptr(CpFamily) family = whole != NULL && branch->n_intervals == whole->n_intervals
                                     ? cp_family_copy(whole)
                                     : cp_family_of_class(problem, branch->n_intervals);
    gboolean has_cut = FALSE;
    for (; family != NULL && branch->kind != BRANCH_ROOT; branch = branch->parent) {
        restrict_family(family, branch);
        has_cut |= branch->kind == BRANCH_CUT;
    }
    return has_cut && !cp_family_tighten(family) ? NULL : g_steal_pointer(&family);
}
