/* The greedy step of policy iteration, over intervals that are too long to list. It looks at every level near
 * an interval's ends and at one in each octave beyond, and bisects where two neighbours disagree. */
#pragma once

#include "core/synth/long/sample.h"

/* What the values prefer. A gain that is under 2^-bits of the value is passed over near a cut of the model,
 * and a far smaller one far from it; with a bonus, one under a part of the bonus. `hints` are more levels to
 * look at. NULL if stopped, or if it takes too many intervals. */
GArray *cp_long_choose(const CpLongValues *values, int bits, const GArray *hints, const CpControl *control);

/* In each state and level, the choice of whichever of two aligned policies is worth more there. That is no
 * worse than either. Where they cannot be told apart, the second's. */
GArray *cp_long_choose_better(const CpLongValues *values, const CpLongValues *rival,
                              const CpControl *control);

/* A policy of the game itself, fitted with the anchors of a game with a bonus. */
GArray *cp_long_choose_anchors(const CpLongValues *values, CpLongBlocks *with_bonus,
                               const CpControl *control);
/* The other way. Where a state was given up, it moves as in `fallback`. */
GArray *cp_long_drop_anchors(const GArray *policy, CpLongBlocks *plain, const GArray *fallback);

/* From this level on, the last row runs on unseen. */
CpWide cp_long_horizon(const CpLongBlocks *blocks);
void cp_long_run_on(GArray *policy, const CpLongBlocks *blocks);
/* The average that a value of the game itself stands for. */
CpReal cp_long_gain(const CpReal *value);
/* In a game with a tail: what one more unit of the counter adds to the values, far above every cut. FALSE
 * unless that is positive, and neither vast nor tiny. */
gboolean cp_long_far_slope(fmpq_t slope, const CpLongValues *values);
