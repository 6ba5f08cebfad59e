#include "core/synth/number-precise.h"

#include "core/synth/optimum-body.h"

CpOptimum *cp_optimum_precise(const CpQuotient *quotient, slong precision, const CpControl *control)
{
    return find_optimum(quotient, NULL, precision, control);
}
