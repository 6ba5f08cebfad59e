/* Proves that a sum of polynomials times exponentials is positive on a range of integers. */
#pragma once

#include "core/synth/long/real.h"

#if __FLINT_VERSION >= 3
#include <flint/arb_poly.h>
#else
#include <arb_poly.h>
#endif

enum {
    CP_LONG_PRECISION = 512
};

/* exp(rate * t) * polynomial(t) */
typedef struct {
    arf_t rate;
    arb_poly_t polynomial;
} CpLongWave;

void cp_long_wave_init(CpLongWave *wave);
void cp_long_wave_clear(CpLongWave *wave);
void cp_long_wave_at(arb_t value, const CpLongWave *wave, CpWide t);
void cp_long_exponential(arb_t value, const arf_t rate, CpWide t);

/* A sum is a GArray of waves with different rates. */
GArray *cp_long_sum_new(void);
/* Adds factor * wave(t + shift). */
void cp_long_sum_add(GArray *sum, const arb_t factor, const CpLongWave *wave, int shift);
void cp_long_sum_add_constant(GArray *sum, const arb_t constant);
gboolean cp_long_sum_is_zero(const GArray *sum);

/* From `first` to `last`, or with NULL for ever. Where it is not proved, `doubt` is a place that failed. */
gboolean cp_long_sum_is_positive(const GArray *sum, CpWide first, const CpWide *last, CpWide *doubt);
