/* A limit for a family of randomised strategies that errs by the square of its simplices' size, where the
 * relaxation errs by the size itself. Near an optimum that mixes, only this one closes the gap. */
#pragma once

#include "core/synth/relax/relaxation.h"

/* FALSE where it does not apply. */
gboolean cp_curvature_limit(arf_t limit, const CpFamily *family, CpRelaxation *relaxation);
