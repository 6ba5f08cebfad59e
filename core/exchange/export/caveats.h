/* What a file for PRISM or Storm cannot carry, or carries in another form. */
#pragma once

#include "core/exchange/export/plan.h"

/* Clauses for users. The list ends with NULL. */
GStrv cp_checker_caveats(const CpCheckerPlan *plan, gboolean is_for_prism);
