/* A choice that is tied may only put off the moment of truth, and a policy of such choices may then put it
 * off for ever. */
#pragma once

#include "core/mdp/finite/solve.h"

/* FALSE where no policy of tied choices can. */
gboolean cp_traps_are_possible(const CpFiniteSolution *solution);

/* Marks the nodes from which a policy of tied choices may do so, and returns how many there are. */
guint cp_traps_find(guint8 *is_trapped, const CpFiniteSolution *solution, const guint *policy);

/* Marks at least one tied choice of each node: those that come nearer to an end. No policy of them is
 * trapped.
 */
guint8 *cp_traps_progress(const CpFiniteSolution *solution);
