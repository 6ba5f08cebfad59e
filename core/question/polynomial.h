/* The signs of a polynomial on the integers, found exactly. */
#pragma once

#include "core/base/numbers.h"

/* Appends to an array from cp_counters_new(), rising, every integer c at which the sign (-, 0 or +) of p(c)
 * differs from that of p(c - 1). Negative ones too. */
void cp_polynomial_sign_cuts(GArray *cuts, const fmpq_poly_t p);

/* Finds the least integer from `from` to `to` (NULL for no end) at which p is negative, if there is one. */
gboolean cp_polynomial_first_negative(fmpz_t place, const fmpq_poly_t p, const fmpz_t from, const fmpz *to);
