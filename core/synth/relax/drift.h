/* What drift forbids in a far stretch. Where every choice drives the counter up, it is exponentially unlikely
 * to come out below, and it cannot stay under a bound for ever; and likewise downwards. */
#pragma once

#include "core/synth/relax/relaxed-mdp.h"

/* Bans the ways out that go against a proved drift, gives each entry a bonus that bounds the probability of
 * taking one all the same, and marks the transient nodes. Returns whether that restricts the player. */
gboolean cp_drift_restrict(CpRelaxedMdp *relaxed, gboolean maximise, const CpControl *control);

/* Takes all that back. */
void cp_drift_lift(CpRelaxedMdp *relaxed);
