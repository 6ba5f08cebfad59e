/* A member of the class in the form that the search changes: probabilities as doubles, intervals unmerged. */
#pragma once

#include "core/synth/class/problem.h"

typedef struct {
    const CpProblem *problem;
    CpPartition *partition;
    double *weights; /* [interval * n_slots + slot]; those of each cell sum to 1 */
} CpCandidate;

/* Takes the partition. All weights start at 0. */
CpCandidate *cp_candidate_new(const CpProblem *problem, CpPartition *partition);
CpCandidate *cp_candidate_copy(const CpCandidate *candidate);
void cp_candidate_free(CpCandidate *candidate);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CpCandidate, cp_candidate_free)

static inline double *cp_candidate_cell(const CpCandidate *candidate, guint interval, guint state)
{
    const CpProblem *problem = candidate->problem;
    return candidate->weights + cp_problem_first_slot(problem, interval, state);
}

void cp_candidate_set_pure(CpCandidate *candidate, guint interval, guint state, guint action);
/* The action of the greatest weight. */
guint cp_candidate_favourite(const CpCandidate *candidate, guint interval, guint state);

gboolean cp_candidate_is_pure(const CpCandidate *candidate);

gboolean cp_candidate_equal(const CpCandidate *a, const CpCandidate *b);

/* Start `index` of the partition, the one after the last being the value after the period. */
void cp_candidate_get_cut(fmpz_t start, const CpCandidate *candidate, guint index);
void cp_candidate_set_cut(CpCandidate *candidate, guint index, const fmpz_t start);

/* Moves weight off the actions that guards forbid. FALSE where they leave some cell none. */
gboolean cp_candidate_obey_guards(CpCandidate *candidate);

/* Replaces each weight of a cell by the simplest fraction within the tolerance. Returns whether any changed.
 */
gboolean cp_candidate_round_cell(CpCandidate *candidate, guint interval, guint state, double tolerance);
gboolean cp_candidate_round(CpCandidate *candidate, double tolerance);

/* The strategy of a candidate that obeys the guards, with equal neighbours merged. If not NULL, `row_of` gets
 * the strategy's interval for each of the candidate's. */
CpStrategy *cp_candidate_strategy(const CpCandidate *candidate, guint *row_of);
