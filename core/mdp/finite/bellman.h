/* The optimality equations of part of an MDP, always to be maximised. Row i has options c, and
 *     x(i) = max over c of (constant(c) + sum of weight * x(column)) / outflow(c),
 * where an option has no entry in its own row, and its outflow is its leak plus its weights. */
#pragma once

#include "core/base/control.h"
#include "core/mdp/finite/finite.h"

typedef struct {
    const fmpq *numbers; /* the MDP's */
    guint n_rows, n_options, n_entries, option_room;
    guint *first_option; /* of each row, and one past the last */
    guint *first_entry;  /* of each option, likewise */
    guint *origin;       /* of each option, its choice in the MDP; CP_NO_INDEX for staying for ever */
    guint *durations;    /* of each option, among the numbers */
    fmpq *leaks;         /* of each option, the chance of leaving these rows */
    guint *columns;
    guint *weights; /* of each entry, among the numbers */
} CpBellman;

/* With room for so many of each. Rows, their options and their entries are then added in order. */
CpBellman *cp_bellman_new(const CpFinite *finite, guint n_rows, guint n_options, guint n_entries);
void cp_bellman_free(CpBellman *bellman);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CpBellman, cp_bellman_free)

void cp_bellman_add_row(CpBellman *bellman);
/* Its leak starts as the MDP's number of that index. */
guint cp_bellman_add_option(CpBellman *bellman, guint origin, guint leak, guint duration);
/* The column CP_NO_INDEX adds to the leak, and the row's own is dropped. */
void cp_bellman_add_entry(CpBellman *bellman, guint column, guint weight);

/* Gives each row that is not marked an option by which it can reach a marked one. */
void cp_bellman_head_for(guint *policy, guint8 *is_marked, const CpBellman *bellman);

/* The weights as balls, for the proofs. */
typedef struct {
    const CpBellman *bellman;
    slong precision;
    arb_ptr weights, outflows;
    arb_ptr terms; /* shallow copies */
} CpBellmanBalls;

void cp_bellman_balls_init(CpBellmanBalls *balls, const CpBellman *bellman, slong precision);
void cp_bellman_balls_clear(CpBellmanBalls *balls);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(CpBellmanBalls, cp_bellman_balls_clear)

/* What one step by an option gains on x: constant + sum of weight * x(column) - outflow * x(row). */
void cp_bellman_advantage(arb_t advantage, const CpBellmanBalls *balls, guint row, guint option,
                          const arb_t constant, arb_srcptr x);

/* A vector of balls that clears itself. */
typedef struct {
    arb_ptr at;
    guint length;
} CpBalls;

static inline CpBalls cp_balls_new(guint length)
{
    return (CpBalls){_arb_vec_init(length + 1), length};
}

static inline void cp_balls_clear(CpBalls *balls)
{
    _arb_vec_clear(balls->at, balls->length + 1);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(CpBalls, cp_balls_clear)

/* Likewise of fractions. */
typedef struct {
    fmpq *at;
    guint length;
} CpFractions;

static inline CpFractions cp_fractions_new(guint length)
{
    return (CpFractions){_fmpq_vec_init(length + 1), length};
}

static inline void cp_fractions_clear(CpFractions *fractions)
{
    _fmpq_vec_clear(fractions->at, fractions->length + 1);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(CpFractions, cp_fractions_clear)
