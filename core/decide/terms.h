/* An arithmetic whose numbers are terms. Running the engine in it writes down the computation as equations.
 */
#pragma once

#include "core/arith/number/arith.h"
#include "core/decide/equations.h"

typedef struct {
    CpArith arith;
    CpFormula *formula;
    CpEquations *equations;
} CpTermArith;

/* It fails with CP_FAILURE_WORK once the equations are too large. */
CpTermArith cp_arith_terms(CpFormula *formula, CpEquations *equations, const CpControl *control);

const CpTerm *cp_number_term(const CpNumber *number);
