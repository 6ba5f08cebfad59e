/* Plays of a sound model under a strategy, drawn with exactly the model's probabilities. A seed always gives
 * the same plays. */
#pragma once

#include "core/model/model.h"

typedef enum {
    CP_PLAY_RUNNING,
    CP_PLAY_AT_ZERO,
    CP_PLAY_AT_BOUND,
    CP_PLAY_AT_TARGET,  /* in the question's goal, unless that is an end of the counter */
    CP_PLAY_STUCK,      /* no action is on offer */
    CP_PLAY_HOPELESS,   /* it goes on, but no sequence of actions leads from its state to the goal */
    CP_PLAY_AT_BARRIER, /* in the event after `before` */
    /* Once the discount has made steps count for little, they keep that weight and the play is ended by
     * chance instead. That leaves the expected total as it is. */
    CP_PLAY_FADED,
} CpPlayEnd;

typedef struct {
    guint state;
    fmpz_t counter;
    guint64 n_steps;
    const CpAction *action; /* that the last step took; NULL before the first */
    CpPlayEnd end;
    gboolean meets_objective; /* of a probability, once the play is over */

    /* These are rounded, and followed only with a reward or in continuous time. */
    long double time;   /* drawn at random in continuous time */
    long double earned; /* with the discount */
    long double value;  /* of a total or an average, once the play is over: it may be infinite */
} CpPlay;

typedef struct CpSimulator CpSimulator;

/* At the start of the first play. It keeps what it needs of all three. */
CpSimulator *cp_simulator_new(const CpModel *model, const CpQuestion *question, const CpStrategy *strategy,
                              guint32 seed);
void cp_simulator_free(CpSimulator *simulator);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CpSimulator, cp_simulator_free)

const CpModel *cp_simulator_model(const CpSimulator *simulator);
const CpQuestion *cp_simulator_question(const CpSimulator *simulator);
/* It changes with each step. */
const CpPlay *cp_simulator_play(const CpSimulator *simulator);

/* Does nothing once the play is over. */
void cp_simulator_step(CpSimulator *simulator);
void cp_simulator_next_play(CpSimulator *simulator);
