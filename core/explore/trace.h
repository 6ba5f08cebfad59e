/* One play, step by step and in words. */
#pragma once

#include "core/explore/simulator.h"

/* So that a trace fits in memory. */
#define CP_MAX_TRACE_STEPS 1000000

typedef struct {
    const CpAction *action; /* that led here; NULL at the start */
    guint state;
    fmpz_t counter;
    long double time, earned; /* as in CpPlay */
} CpTraceStep;

/* An empty GArray of CpTraceStep. They point into the simulator's model. */
GArray *cp_trace_new(void);

/* Adds where the play stands if the trace is empty, then takes steps until it is over or has taken `n_steps`
 * in all. */
void cp_trace_extend(GArray *trace, CpSimulator *simulator, guint64 n_steps);

/* It has the column `time` in continuous time, and `earned` where the question has a reward. */
char *cp_trace_csv(const GArray *trace, const CpSimulator *simulator);

/* The words of the JSON output: "running", "zero", "bound", "target", "stuck", "hopeless", "barrier" or
 * "faded". */
const char *cp_play_end_name(CpPlayEnd end);

/* A sentence or two on where the play stands. */
char *cp_play_describe(const CpSimulator *simulator);
