/* Plays of a sound model under a strategy, drawn with exactly the model's probabilities. A seed always gives
 * the same plays. */
#pragma once

#include "core/model/model.h"

typedef enum {
    CP_PLAY_RUNNING,
    CP_PLAY_AT_ZERO,
    CP_PLAY_AT_BOUND,
    CP_PLAY_AT_TARGET, /* of a `reach` objective */
    CP_PLAY_STUCK,     /* no action is on offer */
    CP_PLAY_HOPELESS,  /* it goes on, but no sequence of actions leads from its state to the objective */
} CpPlayEnd;

typedef struct {
    guint state;
    fmpz_t counter;
    guint64 n_steps;
    const CpAction *action; /* that the last step took; NULL before the first */
    CpPlayEnd end;
    gboolean meets_objective;
} CpPlay;

typedef struct CpSimulator CpSimulator;

/* At the start of the first play. It keeps what it needs of the model and the strategy. */
CpSimulator *cp_simulator_new(const CpModel *model, const CpQuestion *question, const CpStrategy *strategy,
                              guint32 seed);
void cp_simulator_free(CpSimulator *simulator);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CpSimulator, cp_simulator_free)

const CpModel *cp_simulator_model(const CpSimulator *simulator);
const CpQuestion *cp_simulator_question(const CpSimulator *simulator);
/* It changes with each step. */
const CpPlay *cp_simulator_play(const CpSimulator *simulator);
/* Does nothing once the play has ended. */
void cp_simulator_step(CpSimulator *simulator);
void cp_simulator_next_play(CpSimulator *simulator);

/* "running", "zero", "bound", "target", "stuck" or "hopeless": the words of the JSON output. */
const char *cp_play_end_name(CpPlayEnd end);
/* A sentence on where the play stands. */
char *cp_play_describe(const CpPlay *play, const CpModel *model);
