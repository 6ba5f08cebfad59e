/* Keeping the constant that sizes the counter's range, as N does in x : [0..N], a constant of the document.
 *
 * The model is translated for two values of it, the second huge. Where it enters only linearly, every
 * comparison made on the way is linear in it; one that came out alike both times does so for all values
 * between. If all did, the two texts differ only in counter values, and the line through each pair is right
 * throughout. */
#pragma once

#include "core/exchange/prism/language/query.h"

/* The integer constants that the counter's highest value is made from, and that enter only linearly. */
GPtrArray *cp_prism_find_parameters(CpPrismContext *context, const CpPrismProgram *program,
                                    const GPtrArray *queries, const char *counter);

/* Translates with the constant at `value`, in a context that traces. NULL if that fails. */
typedef char *(*CpPrismTrialFunc)(const char *name, const fmpz_t value, guint64 *trace, gpointer user_data);

/* The text for every value from some least one on, which a line of it checks; or NULL. */
char *cp_prism_generalise(const CpPrismConstant *parameter, CpPrismTrialFunc trial, gpointer user_data);
