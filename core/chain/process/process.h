/* The one-counter Markov chain that a strategy makes of a model, with the sinks and tallies that a question
 * needs. */
#pragma once

#include "core/arith/dense/tally.h"
#include "core/chain/process/kernel.h"
#include "core/model/model.h"
#include "core/model/step.h"

typedef enum {
    /* Two sinks: won by the goal, and lost in any other way, a discount included. A state whose outcome is
     * settled is its sink. */
    CP_GOAL_OBJECTIVE,
    /* The same, but every state stays itself, as in the paper. An end that stays is a stretch, and a value
     * that a reset sets begins one. */
    CP_GOAL_CHAIN,
    CP_GOAL_ENDINGS, /* each state at 0, each state at the bound, and never */
    /* A sink for each cell of the strategy, which a step marks on top of its outcomes: for Booleans only. */
    CP_GOAL_CELLS,
} CpGoal;

enum {
    CP_SINK_WON,
    CP_SINK_LOST
};

typedef struct {
    fmpz_t offset; /* from the start of the period */
    fmpz_t length;
    guint kernel;
    guint interval; /* of the strategy */
} CpRun;

/* Counter values that no guard, event or reward cuts: part of one interval, or whole periods of a strategy
 * that repeats. */
typedef struct {
    fmpz_t from, to;
    gboolean is_open; /* it has no `to` */
    gboolean is_periodic;
    fmpz_t period; /* if not periodic, 1, with one run */
    guint n_runs;
    CpRun *runs;
    guint only_kernel; /* CP_NO_INDEX if its runs have different kernels */
} CpStretch;

/* A configuration into which a reset leads, and in which the play goes on. For CP_GOAL_CHAIN it may have
 * ended. */
typedef struct {
    guint state, reset;
    const fmpz *counter; /* the model's reset value of that index */
} CpHub;

typedef struct {
    guint n_states, n_sinks; /* the last sink is "lost" */
    /* For each state, the sink into which it turns: at once (else CP_NO_INDEX), at 0, and at the bound. */
    guint *settled, *at_floor, *at_ceiling;
    guint n_hubs;
    CpHub *hubs;       /* rising by counter value, then by state */
    CpTallies tallies; /* polynomials in the counter value at which the step is taken */
    gboolean is_bounded, floor_stays, bound_stays;
    fmpz_t bound;
    guint n_kernels;
    CpKernel **kernels;
    guint n_stretches;
    CpStretch *stretches; /* rising, over all the values at which plays go on */
} CpProcess;

/* It borrows from the model. NULL with CP_ERROR_STOPPED or CP_ERROR_LIMIT. */
CpProcess *cp_process_new(const CpModel *model, const CpQuestion *question, const CpStrategy *strategy,
                          CpGoal goal, const CpControl *control, GError **error);
void cp_process_free(CpProcess *process);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CpProcess, cp_process_free)

CpEnds cp_process_ends(const CpProcess *process);

/* Whether a play at this counter value goes on. The two functions below take only such values. */
gboolean cp_process_is_inside(const CpProcess *process, const fmpz_t counter);
guint cp_process_find_stretch(const CpProcess *process, const fmpz_t counter);
guint cp_process_kernel_at(const CpProcess *process, const fmpz_t counter);

/* The sink of a play that is in this state at this counter value, or CP_NO_INDEX if it goes on. */
guint cp_process_sink_at(const CpProcess *process, guint state, const fmpz_t counter);

/* The length in bits of the highest counter value that matters to plays from up to `highest_start`. */
slong cp_process_counter_bits(const CpProcess *process, const fmpz_t highest_start);

/* The target of a move into a sink, and into a state. */
static inline guint cp_process_sink_target(const CpProcess *process, guint sink)
{
    return process->n_states + process->n_hubs + sink;
}

guint cp_process_target(const CpProcess *process, guint state);
