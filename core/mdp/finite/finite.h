/* A finite MDP in fractions, with earnings and durations. It is built node by node, and laid out so that tens
 * of millions of choices fit in memory. */
#pragma once

#include "core/base/index.h"
#include "core/base/numbers.h"

/* The indices of these two among the numbers of every MDP. */
enum {
    CP_FINITE_ZERO,
    CP_FINITE_ONE,
};

/* What many choices share: all but their targets. Numbers are given by index, and 0 is always CP_FINITE_ZERO.
 */
typedef struct {
    guint first_weight, n_edges;
    guint leak; /* what the weights lack of 1: the chance that the play stops here, as under a discount */
    guint earning, duration;
    guint label;
} CpFiniteMove;

typedef struct {
    guint node;
    guint number; /* CP_NO_INDEX for infinity */
} CpFinitePayoff;

typedef struct {
    guint n_nodes, n_choices, n_edges, n_moves, n_numbers;
    guint *first_choice; /* of each node, and one past the last. A node with no choice is an end */
    guint *first_target; /* of each choice, likewise */
    guint *move_of;      /* of each choice */
    guint *targets;
    CpFiniteMove *moves;
    fmpq *numbers;
    GArray *payoffs; /* of CpFinitePayoff; a later one replaces an earlier */
    guint node_room, choice_room, edge_room, move_room, number_room;
} CpFinite;

CpFinite *cp_finite_new(void);
/* The Markov chain of a policy, which has a choice for each node that is not an end. */
CpFinite *cp_finite_new_under(const CpFinite *finite, const guint *policy);
void cp_finite_free(CpFinite *finite);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CpFinite, cp_finite_free)

/* The weights are positive and sum to at most 1. `earning` is NULL for 0, and `duration` for 1. */
guint cp_finite_add_move(CpFinite *finite, const fmpq *weights, guint n_edges, const fmpq *earning,
                         const fmpq *duration, guint label);
/* The same move with another earning. */
guint cp_finite_vary_move(CpFinite *finite, guint move, const fmpq_t earning);

/* The choices that are added next are this node's. */
guint cp_finite_add_node(CpFinite *finite);
/* A target for each of the move's weights; they may repeat, and may be nodes that are still to come. */
void cp_finite_add_choice(CpFinite *finite, guint move, const guint *targets);

/* What a play gets for ending at a node: 0 unless set. */
void cp_finite_set_payoff(CpFinite *finite, guint end, const fmpq_t payoff);
void cp_finite_set_infinite(CpFinite *finite, guint end);

static inline const CpFiniteMove *cp_finite_move(const CpFinite *finite, guint choice)
{
    return &finite->moves[finite->move_of[choice]];
}

static inline guint cp_finite_label(const CpFinite *finite, guint choice)
{
    return cp_finite_move(finite, choice)->label;
}

static inline const guint *cp_finite_targets(const CpFinite *finite, guint choice)
{
    return finite->targets + finite->first_target[choice];
}

/* NOLINTBEGIN(bugprone-macro-parentheses): the first argument is a name that the loop declares. */
/* Over the items of one owner, in an array of each owner's first item. */
#define cp_for_owned(item, first, owner)                                                                     \
    for (guint item = (first)[owner], item##_end = (first)[(owner) + 1]; item < item##_end; item++)
/* NOLINTEND(bugprone-macro-parentheses) */
