/* Variables on which no answer depends, such as a timer that only another property reads. Held at their first
 * value, they make no states. */
#pragma once

#include "core/exchange/prism/language/query.h"

/* Holds those that none of `queries` needs and that take more than `few` values, except one called `kept`. */
void cp_prism_slice(CpPrismContext *context, CpPrismProgram *program, const GPtrArray *queries, guint few,
                    const char *kept);

/* A held variable that the query needs, or NULL. */
const CpPrismVariable *cp_prism_slice_misses(const CpPrismProgram *program, const CpPrismQuery *query);

/* Pins every constant that decides which states there are, or where the counter is cut. */
void cp_prism_pin_structure(const CpPrismProgram *program, const GPtrArray *queries);
