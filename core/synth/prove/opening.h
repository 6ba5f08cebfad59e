/* The families of a branch and bound: those that wait, and what is known of those that are finished with. */
#pragma once

#include "core/synth/find/worker.h"
#include "core/synth/prove/branch.h"
#include "core/synth/prove/guide.h"

/* A family that is still to be searched. */
typedef struct {
    CpBranch *branch;
    arf_t limit;                  /* proved for its members */
    guint margin, widening_depth; /* of its windows; and from which depth to try wider ones */
    CpGuide *guide;               /* its own or an ancestor's; may be NULL */
    guint64 serial;               /* for the frontier to set */
} CpOpening;

/* Both take the branch. */
CpOpening *cp_opening_new(CpBranch *root, const CpProblem *problem);
CpOpening *cp_opening_child(const CpOpening *parent, CpBranch *branch);
void cp_opening_free(CpOpening *opening);
void cp_opening_tighten(CpOpening *opening, const CpProblem *problem, const arf_t limit);
/* Puts openings for these branches, which it takes, in place of the last. */
void cp_openings_replace_last(GPtrArray *openings, GPtrArray *children, CpWorker *worker);

/* What is known of the families that are finished with. */
typedef struct {
    arf_t limit;        /* the best of their limits */
    gboolean is_empty;  /* none had a member */
    gboolean has_doubt; /* some member may yet meet the threshold */
} CpClosed;

void cp_closed_init(CpClosed *closed, const CpProblem *problem);
void cp_closed_add(CpClosed *closed, const CpProblem *problem, const arf_t limit, gboolean has_doubt);

/* Closes a family whose members all have one value, on which the certified engine has the last word. FALSE if
 * the worker is done first. */
gboolean cp_close_single(CpClosed *closed, CpWorker *worker, CpOpening *opening, const CpCandidate *member);
