/* Branch and bound, depth first from one family, for as long as a worker's budget lasts. */
#pragma once

#include "core/synth/find/worker.h"
#include "core/synth/prove/branch.h"

/* A family that is still to be searched. */
typedef struct {
    CpBranch *branch;
    arf_t limit;                  /* proved for its members */
    guint margin, widening_depth; /* of its windows; and from which depth to try wider ones */
    guint64 serial;               /* for the frontier to set */
} CpOpening;

/* Both take the branch. */
CpOpening *cp_opening_new(CpBranch *root, const CpProblem *problem);
CpOpening *cp_opening_child(const CpOpening *parent, CpBranch *branch);
void cp_opening_free(CpOpening *opening);

/* What is known of the families that are finished with. */
typedef struct {
    arf_t limit;        /* the best of their limits */
    gboolean is_empty;  /* none had a member */
    gboolean has_doubt; /* some member may yet meet the threshold */
} CpClosed;

void cp_closed_init(CpClosed *closed, const CpProblem *problem);
void cp_closed_add(CpClosed *closed, const CpProblem *problem, const arf_t limit, gboolean has_doubt);

/* Works on `openings` as a stack, and leaves there what it does not finish. `whole` is as for
 * cp_branch_family(). It may spend `allowance` on trying wider windows for the first family. */
void cp_prove(GPtrArray *openings, CpClosed *closed, CpWorker *worker, const CpFamily *whole,
              guint64 allowance);
