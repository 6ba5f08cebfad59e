/* One piece of work in a round of the search. It starts from the best strategy of the rounds before and sees
 * nothing of the other lanes, so its result does not depend on how the threads are timed. */
#pragma once

#include "core/synth/record.h"
#include "core/synth/steering.h"

typedef void (*CpRecordFunc)(const CpRecord *record, gpointer user_data);

typedef struct {
    const CpProblem *problem;
    CpRecord *best; /* may be NULL */
    CpSteering steering;
    guint64 work, budget;
    CpRecordFunc on_record; /* told of each better strategy at once */
    gpointer on_record_data;
} CpLane;

void cp_lane_clear(CpLane *lane);

/* The search was stopped, or has its witness. */
gboolean cp_lane_is_done(const CpLane *lane);
/* That, or the lane has used up its budget. */
gboolean cp_lane_is_spent(const CpLane *lane);

/* Certifies a candidate if its score, which may be NULL, promises a better value or a witness. */
void cp_lane_offer(CpLane *lane, const CpCandidate *candidate, const arf_struct *score);

/* Keeps a record if it is the best so far. */
void cp_lane_take(CpLane *lane, const CpRecord *record);

/* Certifies a candidate in any case. */
CpRecord *cp_lane_certify(CpLane *lane, const CpCandidate *candidate, const char *z3_helper);

/* Whether a family with this limit holds nothing that is still looked for. */
gboolean cp_lane_excludes(const CpLane *lane, const arf_t limit);

/* A score made better by its noise, or with a sign of -1 worse. */
void cp_score_nudge(arf_t nudged, const CpProblem *problem, const arf_t score, int sign);

/* Whether a score is better than another by more than its noise. */
gboolean cp_score_beats(const CpProblem *problem, const arf_t score, const arf_t other);
