/* One piece of work in a round of the search. It starts from the best strategy of the rounds before and sees
 * nothing of the other workers, so its result does not depend on how the threads are timed. */
#pragma once

#include "core/synth/find/record.h"
#include "core/synth/find/steering.h"

typedef void (*CpRecordFunc)(const CpRecord *record, gpointer user_data);

typedef struct {
    const CpProblem *problem;
    CpRecord *best; /* may be NULL */
    CpSteering steering;
    guint64 work, budget;
    const int *is_dismissed; /* may be NULL; another thread sets it to end the work */
    CpRecordFunc on_record;  /* told of each better strategy at once */
    gpointer on_record_data;
} CpWorker;

void cp_worker_clear(CpWorker *worker);

/* The search was stopped, or has its witness. */
gboolean cp_worker_is_done(const CpWorker *worker);
/* That, or the worker has used up its budget. */
gboolean cp_worker_is_spent(const CpWorker *worker);

/* Certifies a candidate if its score, which may be NULL, promises a better value or a witness. */
void cp_worker_offer(CpWorker *worker, const CpCandidate *candidate, const arf_struct *score);

/* Keeps a record if it is the best so far. */
void cp_worker_take(CpWorker *worker, const CpRecord *record);

/* Certifies a candidate in any case. */
CpRecord *cp_worker_certify(CpWorker *worker, const CpCandidate *candidate, const char *z3_helper);

/* Whether a family with this limit holds nothing that is still looked for. */
gboolean cp_worker_excludes(const CpWorker *worker, const arf_t limit);

/* A score made better by its noise, or with a sign of -1 worse. */
void cp_score_nudge(arf_t nudged, const CpProblem *problem, const arf_t score, int sign);

/* Whether a score is better than another by more than its noise. */
gboolean cp_score_beats(const CpProblem *problem, const arf_t score, const arf_t other);
