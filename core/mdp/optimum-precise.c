#include "core/mdp/number-precise.h"

#include "core/mdp/optimum-body.h"

CpOptimum *cp_optimum_precise(const CpQuotient *quotient, slong precision, const CpControl *control)
{
    return find_optimum(quotient, NULL, precision, control);
}
