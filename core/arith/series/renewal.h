/* Far terms of a sequence with D(1) = 1, nothing before it, and D(m) = t(1) D(m - 1) + ... + t(w) D(m - w)
 * after it, where every t is positive. In balls. */
#pragma once

#include "core/arith/number/arith.h"

typedef struct CpRenewal CpRenewal;

/* Far terms get no more than `wanted_bits`. The balls need as many more as the highest m has, and some. */
CpRenewal *cp_renewal_new(const fmpq *t, slong order, slong wanted_bits, CpArith *balls);
void cp_renewal_free(CpRenewal *renewal);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CpRenewal, cp_renewal_free)

slong cp_renewal_order(const CpRenewal *renewal);

/* The limit of D(m + 1) / D(m). */
void cp_renewal_growth(arb_t growth, const CpRenewal *renewal);

/* A new vector of D(m), D(m - 1), ..., as many as the order, for m >= 1. Calls come with rising m. */
arb_ptr cp_renewal_last_terms(CpRenewal *renewal, const fmpz_t m);
