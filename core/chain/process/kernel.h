/* The transitions that apply throughout a run of counter values. */
#pragma once

#include "core/base/numbers.h"

typedef struct {
    guint target; /* the states come first, then the hubs, the sinks and the tallies of the process */
    int update;
    fmpq_t probability; /* or the amount that is tallied */
} CpMove;

/* One step from every state. No two moves of a state share both target and update. */
typedef struct {
    guint n_states;
    guint *first_move; /* of each state, and one past the last */
    CpMove *moves;
} CpKernel;

/* NOLINTBEGIN(bugprone-macro-parentheses): the first argument is a name that the loop declares. */
#define cp_for_moves(move, kernel, state)                                                                    \
    for (const CpMove *move = (kernel)->moves + (kernel)->first_move[state],                                 \
                      *move##_end = (kernel)->moves + (kernel)->first_move[(state) + 1];                     \
         move < move##_end; move++)
/* NOLINTEND(bugprone-macro-parentheses) */

/* Fills `moves`, an array of CpMove, with those of one state, in any order. */
typedef void (*CpMovesFunc)(GArray *moves, guint state, gconstpointer user_data);

/* Adds a move of probability 1, for the caller to change. */
CpMove *cp_moves_add(GArray *moves, guint target, int update);

/* Equal moves add up. Every state must get one. */
CpKernel *cp_kernel_new(guint n_states, CpMovesFunc list_moves, gconstpointer user_data);
void cp_kernel_free(CpKernel *kernel);

static inline guint cp_kernel_n_moves(const CpKernel *kernel)
{
    return kernel->first_move[kernel->n_states];
}

gboolean cp_kernel_same_moves(const CpKernel *a, guint state_of_a, const CpKernel *b, guint state_of_b);

/* For a GHashTable. */
guint cp_kernel_hash(gconstpointer kernel);
gboolean cp_kernel_equal(gconstpointer a, gconstpointer b);
