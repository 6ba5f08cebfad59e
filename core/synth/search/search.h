/* The finder and the prover together, in rounds. The workers of a round have fixed budgets of work and are
 * merged in a fixed order, so neither the clock nor the number of threads affects a search that finishes. */
#pragma once

#include "core/synth/prove/guide.h"
#include "core/synth/search/report.h"

typedef struct {
    CpRecord *best;       /* may be NULL */
    CpGuide *best_of_all; /* NULL if the search was stopped first */
    arf_t limit;          /* proved for the whole class */
    gboolean is_finished;
    gboolean is_empty;  /* the class has no member */
    gboolean has_doubt; /* finished, but a member may meet the threshold all the same */
    gboolean has_irrational_witness;
    CpMethod method;
} CpFindings;

void cp_search(CpFindings *findings, const CpProblem *problem, const CpSynthOptions *options,
               CpReport *report);
void cp_findings_clear(CpFindings *findings);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(CpFindings, cp_findings_clear)

/* The same control, but its time limit comes sooner by a share of what is left, and at most by `seconds`. */
CpControl cp_control_sparing(const CpControl *control, double share, double seconds);
