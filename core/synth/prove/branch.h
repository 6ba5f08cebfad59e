/* The tree of the search. A branch is one restriction on its parent's family, so that a waiting family takes
 * little memory. Branches never change, and threads may share them. */
#pragma once

#include "core/synth/class/family.h"

typedef struct CpBranch CpBranch;

/* cp_family_of_class(), of pure or of randomised strategies. `bytes` counts the memory of the whole tree. */
CpBranch *cp_branch_root(guint n_intervals, gboolean randomised, gssize *bytes);
CpBranch *cp_branch_cut(CpBranch *parent, guint index, const fmpz_t low, const fmpz_t high);
/* The cell takes this action or, if not `is_taken`, any other. */
CpBranch *cp_branch_action(CpBranch *parent, guint interval, guint state, guint action, gboolean is_taken);
/* The cell's simplex has these corners, which the branch takes over. */
CpBranch *cp_branch_simplex(CpBranch *parent, guint interval, guint state, double *corners, guint n_actions);
void cp_branch_unref(CpBranch *branch);

gboolean cp_branch_is_randomised(const CpBranch *branch);
guint cp_branch_depth(const CpBranch *branch);

/* NULL if it has no member. It borrows from the branch. `whole` is the root's family if that has the most
 * intervals, or NULL. */
CpFamily *cp_branch_family(const CpBranch *branch, const CpProblem *problem, const CpFamily *whole);
