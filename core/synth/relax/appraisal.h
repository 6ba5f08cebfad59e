/* What a mix of each node's choices is worth on a relaxed MDP, for any measure. It only steers.
 *
 * Every measure is taken as a total: an average as one with a slight discount, and infinity as a huge number.
 * `shares` is as for cp_markov_new(). */
#pragma once

#include "core/synth/relax/relaxed-mdp.h"

/* The value of the start, to about 14 digits. The shares end the play in the far stretches. FALSE where that,
 * underflow, cancellation or infinity would spoil it. */
gboolean cp_appraise_score(arf_t score, const CpRelaxedMdp *relaxed, const double *shares);

/* For each choice, what it would lose against its node's best if taken at every visit, to first order and
 * relative to the value. `stakes` may be NULL; else each node gets its share of all visits. NULL where that
 * is not to be had. */
double *cp_appraise_regrets(const CpRelaxedMdp *relaxed, const double *shares, double *stakes);
