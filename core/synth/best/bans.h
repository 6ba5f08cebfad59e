/* The best of all strategies that avoid some actions on some ranges of the counter: a limit for a narrower
 * class. */
#pragma once

#include "core/synth/best/best.h"

typedef struct {
    guint state, action;
    CpCounterSpan span;
} CpBan;

/* As cp_best(). Bans are ignored where they would leave a state none of its actions, which keeps the limit
 * sound. The strategy obeys them and fits `model`; there is none if the best one repeats. It tells no
 * progress.
 */
CpStanding *cp_best_without(const CpModel *model, const CpQuestion *question, const CpBan *bans, guint n_bans,
                            const CpBestOptions *options, const CpControl *control);
