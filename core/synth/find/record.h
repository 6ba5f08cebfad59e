/* A strategy of the class with its certified value. It never changes, so threads may share it. */
#pragma once

#include "core/synth/class/candidate.h"

typedef struct {
    CpCandidate *candidate;
    CpStrategy *strategy;
    CpValue value;
    arf_t sure;        /* the worse end of the value */
    CpVerdict verdict; /* of this strategy alone; CP_VERDICT_NONE when optimising */
} CpRecord;

/* `z3_helper` may be NULL. If stopped, the value is only less tight. */
CpRecord *cp_record_new(const CpCandidate *candidate, const char *z3_helper, const CpControl *control);
/* Takes a strategy that the candidate only approximates. */
CpRecord *cp_record_of_strategy(const CpCandidate *candidate, CpStrategy *strategy, const char *z3_helper,
                                const CpControl *control);
CpRecord *cp_record_ref(const CpRecord *record);
void cp_record_unref(CpRecord *record);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CpRecord, cp_record_unref)

/* Puts `challenger` in `*best` if it is a first witness or has a better value. Either may be NULL. */
gboolean cp_record_keep_better(CpRecord **best, const CpRecord *challenger);

static inline gboolean cp_record_is_witness(const CpRecord *record)
{
    return record != NULL && record->verdict == CP_VERDICT_YES;
}
