/* Solves a strongly connected component of two nodes or more. */
#pragma once

#include "core/mdp/finite/solution.h"

/* `place_of` has a zero for each of the MDP's nodes, before and after. FALSE with CP_ERROR_STOPPED or
 * CP_ERROR_LIMIT. */
gboolean cp_component_solve(CpFiniteSolution *solution, const guint *nodes, guint count, guint *place_of,
                            GError **error);
