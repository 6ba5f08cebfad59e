/* A solution in the making, for the parts of the solver. Components are solved from the sinks up, so all that
 * a component leads to has its value. */
#pragma once

#include "core/mdp/finite/solve.h"

/* A policy of tied and safe choices is optimal if it can reach a safe one from every node, by way of nodes
 * that are infinite if that one is. */
typedef enum {
    CP_MERIT_WORSE,
    CP_MERIT_TIED,
    CP_MERIT_SAFE, /* tied, and it leaves its component or may be taken for ever */
} CpMerit;

struct CpFiniteSolution {
    const CpFinite *finite;
    CpFiniteGoal goal; /* its budget for fractions is what is left */
    const CpControl *control;
    slong precision;
    gboolean has_floor;  /* no value is negative */
    gboolean has_cycles; /* of two nodes or more */
    arb_ptr numbers;     /* the MDP's, rounded */

    /* Of each node. */
    arb_ptr values;
    fmpq *exact;      /* NULL where there was no budget */
    guint8 *is_exact; /* likewise */
    guint *chosen;
    arb_ptr bias;   /* NULL but for an average */
    guint *home_of; /* likewise: one more than the first node of the end component that it stays in, else 0 */

    guint8 *merits;      /* the CpMerit of each choice */
    guint8 *is_doubtful; /* of each choice: it is tied, but the enclosures may not hold for it */
};

CpFiniteSolution *cp_solution_new(const CpFinite *finite, const CpFiniteGoal *goal, const CpControl *control);

static inline gboolean cp_solution_is_probability(const CpFiniteSolution *solution)
{
    return solution->goal.measure == CP_FINITE_REACH || solution->goal.measure == CP_FINITE_AVOID;
}

static inline gboolean cp_solution_is_infinite(const CpFiniteSolution *solution, guint node)
{
    return arf_is_pos_inf(arb_midref(&solution->values[node]));
}

/* The index of what a move adds to the value, which under an average is nothing. */
static inline guint cp_solution_earning(const CpFiniteSolution *solution, const CpFiniteMove *move)
{
    return solution->goal.measure == CP_FINITE_AVERAGE ? CP_FINITE_ZERO : move->earning;
}

/* A node's value as a fraction, or NULL. */
static inline const fmpq *cp_solution_exact(const CpFiniteSolution *solution, guint node)
{
    return solution->exact != NULL && solution->is_exact[node] ? &solution->exact[node] : NULL;
}

/* `number` is an index among the MDP's, or CP_NO_INDEX for infinity. */
void cp_solution_set_number(CpFiniteSolution *solution, guint node, guint number);
void cp_solution_set_exact(CpFiniteSolution *solution, guint node, const fmpq_t exact);

/* Likewise, what staying for ever is worth, under any measure but an average. */
guint cp_solution_staying(const CpFiniteSolution *solution, gboolean earns);

/* The cost of one operation that gives this fraction. */
gsize cp_fraction_work(const fmpq_t fraction);
/* Takes work from a budget, and returns whether any is left. */
gboolean cp_budget_spend(gsize *budget, gsize work);
