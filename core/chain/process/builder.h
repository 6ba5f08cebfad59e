/* What the files that build a process share. Nothing outside this folder includes this. */
#pragma once

#include "core/chain/process/process.h"

typedef struct {
    const CpModel *model;
    const CpQuestion *question;
    const CpStrategy *strategy;
    CpGoal goal;
    CpProcess *process;
    const CpControl *control;
} CpBuilder;

/* Whether the process follows the question's events and its discount, and whether its reward too. */
static inline gboolean cp_builder_heeds_question(const CpBuilder *builder)
{
    return builder->goal != CP_GOAL_ENDINGS;
}

static inline gboolean cp_builder_heeds_reward(const CpBuilder *builder)
{
    return builder->question->reward != NULL &&
           (builder->goal == CP_GOAL_OBJECTIVE || builder->goal == CP_GOAL_CHAIN);
}

/* Calls `take` for every rule of every state in every run, with a counter value of its stretch. A state that
 * has no rule there comes with CP_NO_INDEX and NULL. */
typedef void (*CpTakenFunc)(const CpStretch *stretch, guint state, guint action, const CpRule *rule,
                            gpointer user_data);
void cp_builder_foreach_rule(const CpBuilder *builder, CpTakenFunc take, gpointer user_data);

/* The sinks, and the states that are settled from the outset. */
void cp_build_sinks(const CpBuilder *builder);
void cp_build_hubs(const CpBuilder *builder);
/* The sink that the question makes of a configuration, or CP_NO_INDEX. */
guint cp_builder_sink_of_event(const CpBuilder *builder, guint state, const fmpz_t counter);
/* The target of a move by an outcome. */
guint cp_builder_target(const CpBuilder *builder, const CpOutcome *outcome);
/* Settles as lost the states from which nothing that counts can happen. Returns whether there are any. */
gboolean cp_settle_hopeless(const CpBuilder *builder);

void cp_build_tallies(const CpBuilder *builder);
/* Adds the cuts after which, within a stretch, a step always earns or never does. Returns whether there are
 * any. */
gboolean cp_add_zero_cuts(GArray *cuts, const CpBuilder *builder);
/* Adds the moves that tally a step's time and earning. */
void cp_add_tally_moves(GArray *moves, const CpProcess *process, const CpStretch *stretch,
                        const CpStepWorth *worth);

/* Gives every run its kernel, in place of any that it had. */
gboolean cp_build_kernels(const CpBuilder *builder, GError **error);
void cp_process_free_kernels(CpProcess *process);
