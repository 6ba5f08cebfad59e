/* A plan's questions as properties, for the file of PRISM and for that of Storm. */
#pragma once

#include "core/exchange/export/plan.h"

/* One line for each question, and another for its threshold. `held` is NULL for PRISM's language; DRN knows
 * only the labels that some state has, which it then lists. */
void cp_checker_append_properties(GString *out, const CpCheckerPlan *plan, GHashTable *held,
                                  gboolean as_comments);

/* Comments with those, the caveats, the title and the names of the states. */
void cp_checker_append_preamble(GString *out, const CpCheckerPlan *plan, GHashTable *held);

/* PRISM refuses an integer of more than 32 bits, but its exact engine reads a decimal as it stands. */
void cp_checker_append_number(GString *out, const fmpq_t number);
