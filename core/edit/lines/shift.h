/* Whole numbers as people spell them. */
#pragma once

#include "core/document/expression.h"

/* An expression for `text` plus `step`, in its spirit: "8" gives "7", "k+1" gives "k", "10^9" gives "10^9-1".
 */
char *cp_expression_shift(const char *text, const fmpz_t step, const CpConstants *constants);
/* Evaluates what a user typed, which must be one expression and a whole number. */
gboolean cp_expression_integer(fmpz_t number, const char *text, const CpConstants *constants, GError **error);
