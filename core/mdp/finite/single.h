/* A node that is on no cycle but its own loops takes one step of backward induction. */
#pragma once

#include "core/mdp/finite/solution.h"

/* Room to work in, kept from node to node since there may be millions. */
typedef struct {
    guint n_worths, n_terms;
    arb_ptr worths; /* of the node's choices */
    arb_ptr terms;  /* shallow copies of the targets' values */
} CpSingle;

void cp_single_solve(CpSingle *room, CpFiniteSolution *solution, guint node);
void cp_single_clear(CpSingle *room);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(CpSingle, cp_single_clear)
