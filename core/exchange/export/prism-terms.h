/* Guards, updates, amounts and labels in the PRISM language. */
#pragma once

#include "core/exchange/export/plan.h"

/* ` & term>=from & term<=to`. With no `to`, it runs as far as plays go on. */
void cp_prism_append_range(GString *out, const CpCheckerPlan *plan, const char *term, const fmpz_t from,
                           const fmpz *to);
/* From the arrow to the end of the line. `outcomes` holds CpOutcome. */
void cp_prism_append_outcomes(GString *out, const CpCheckerPlan *plan, const GArray *outcomes);
void cp_prism_append_polynomial(GString *out, const CpCheckerPlan *plan, const fmpq_poly_t amount);
/* Those of all the questions. */
/* Where a play has ended or stopped; empty if it never does. */
char *cp_prism_ended_condition(const CpCheckerPlan *plan);
void cp_prism_append_labels(GString *out, const CpCheckerPlan *plan);
