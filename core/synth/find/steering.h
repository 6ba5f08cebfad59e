/* Quick, unproved answers about candidates: their value, and what each other action would gain or lose. */
#pragma once

#include "core/synth/relax/fit.h"

/* Zeroed, it is ready. It keeps the relaxed MDP of the last partition that it met. */
typedef struct {
    CpPartition *partition;
    CpFamily *family;      /* every strategy on it */
    CpRelaxedMdp *relaxed; /* may be NULL */
    guint64 work;
} CpSteering;

void cp_steering_clear(CpSteering *steering);

/* Good to about 14 digits, at any exponent. FALSE if stopped. */
gboolean cp_steering_score(arf_t score, CpSteering *steering, const CpCandidate *candidate);

/* For each choice of steering->relaxed, what it would lose against its node's best if taken at every
 * visit, to first order and relative to the value. NULL where that is not to be had. */
double *cp_steering_regrets(CpSteering *steering, const CpCandidate *candidate);

/* The score by the certified engine alone. Adds to the work. */
void cp_engine_score(arf_t score, guint64 *work, const CpCandidate *candidate);

#define CP_WORK_PER_SECOND 3000000

/* What a call of the certified engine costs, roughly, in the unit of `work`: one edge of a relaxed MDP. */
guint64 cp_engine_work(const CpProblem *problem, guint n_intervals);
