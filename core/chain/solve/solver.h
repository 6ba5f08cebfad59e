/* One question about a strategy, to be answered in one arithmetic after another. */
#pragma once

#include "core/chain/solve/route.h"

typedef struct CpSolver CpSolver;

typedef struct {
    CpGoal goal;
    /* From every state at each of these, which rise strictly; or with NULL, from the question's start. */
    const fmpz *counters;
    guint n_counters;
    CpSolverRoute route;
} CpQuery;

/* NULL with CP_ERROR_STOPPED or CP_ERROR_LIMIT. */
CpSolver *cp_solver_new(const CpModel *model, const CpQuestion *question, const CpStrategy *strategy,
                        const CpQuery *query, const CpControl *control, GError **error);
void cp_solver_free(CpSolver *solver);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CpSolver, cp_solver_free)

CpPrecision cp_solver_precision(const CpSolver *solver, guint digits);

/* A row of sinks and tallies for each start: [point * n_states + state]. NULL if the arithmetic fails. */
CpMatrix *cp_solver_run(CpSolver *solver, CpArith *arith);

/* After a run: whether "lost" may be zero where it seems positive. */
gboolean cp_solver_is_doubtful(const CpSolver *solver);
