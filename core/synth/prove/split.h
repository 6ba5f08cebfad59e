/* Where to divide a family: where the relaxed policy does what no member can, and gains most by it. */
#pragma once

#include "core/synth/prove/branch.h"
#include "core/synth/relax/relaxation.h"

typedef enum {
    CP_SPLIT_DONE,
    CP_SPLIT_SINGLE,   /* all members have the same value */
    CP_SPLIT_TOO_FINE, /* its simplices are as small as doubles can hold them */
} CpSplitResult;

/* The stake of each choice that the relaxed policy takes, else 0; NULL where there is no policy. */
double *cp_relaxation_uses(const CpRelaxation *relaxation);

/* Appends two parts of a cut's range. `hint` is NULL, or has the cuts of a strategy that the family should
 * rule out. */
void cp_split_cut(GPtrArray *children, CpBranch *branch, const CpFamily *family, guint cut,
                  const CpPartition *hint);
/* Appends a cell without an action, and with it alone. */
void cp_split_action(GPtrArray *children, CpBranch *branch, guint interval, guint state, guint action);

/* Appends branches that together hold every member, the most promising last. `fit_regret` is what remained
 * in cp_fit(). */
CpSplitResult cp_split(GPtrArray *children, CpBranch *branch, const CpFamily *family,
                       const CpRelaxation *relaxation, double fit_regret);
