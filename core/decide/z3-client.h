/* Z3 runs in a helper process, where it can be ended at once and cannot take the program down with it. */
#pragma once

#include "core/base/control.h"
#include "core/decide/formula.h"

/* The helper beside the running program (the build tree) or where it is installed; NULL if it is neither. */
char *cp_z3_find_helper(void);

typedef enum {
    CP_Z3_SATISFIABLE,
    CP_Z3_UNSATISFIABLE,
    CP_Z3_UNKNOWN,
} CpZ3Status;

typedef struct {
    CpZ3Status status;
    char *reason;        /* for CP_Z3_UNKNOWN: a clause for users */
    GHashTable *witness; /* for the function below */
} CpZ3Answer;

/* Always gives an answer, and leaves no process behind. `helper` may be NULL. */
CpZ3Answer *cp_z3_solve(const CpFormula *formula, const char *helper, const CpControl *control);
void cp_z3_answer_free(CpZ3Answer *answer);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CpZ3Answer, cp_z3_answer_free)

/* Encloses a free variable's value in the solution found: exactly if it is rational, else to 60 digits. FALSE
 * where any value will do. */
gboolean cp_z3_answer_get(fmpq_t lower, fmpq_t upper, const CpZ3Answer *answer, const CpTerm *variable);
