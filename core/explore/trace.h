/* One play, step by step. */
#pragma once

#include "core/explore/simulator.h"

/* So that a counter's distance from the start always fits its type, and a trace fits in memory. */
#define CP_MAX_TRACE_STEPS 1000000

typedef struct {
    const CpAction *action; /* that led here; NULL at the start */
    guint state;
    gint64 rise; /* of the counter since the start */
} CpTraceStep;

/* An empty GArray of CpTraceStep. They point into the simulator's model. */
GArray *cp_trace_new(void);
/* Adds where the play stands if the trace is empty, then takes steps until it has ended or taken `n_steps`
 * in all. */
void cp_trace_extend(GArray *trace, CpSimulator *simulator, guint64 n_steps);

void cp_trace_counter(fmpz_t counter, const CpTraceStep *step, const CpQuestion *question);
char *cp_trace_csv(const GArray *trace, const CpModel *model, const CpQuestion *question);
