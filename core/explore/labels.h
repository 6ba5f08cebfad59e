/* Numbers as short labels for axes and read-outs. */
#pragma once

#include "core/model/model.h"

/* "7", "3×10¹⁷", "10⁹−1", or "≈1.235×10¹⁷" where nothing exact is short. */
char *cp_integer_label(const fmpz_t number);
/* Likewise "0.25", "1/3" or "≈0.3333". */
char *cp_fraction_label(const fmpq_t number);
/* The same, but a whole number is not rounded unless it has over a hundred digits. */
char *cp_fraction_text(const fmpq_t number);
/* A round number on an axis: "0.25", "2×10⁻⁷". */
char *cp_tick_label(double number, int digits);
/* "0.1", "10⁻⁷", "10^(−4×10¹⁷)". */
char *cp_power_label(double exponent);

/* Both add the counter's offset. The second is never rounded. */
char *cp_counter_label(const CpModel *model, const fmpz_t counter);
char *cp_counter_text(const CpModel *model, const fmpz_t counter);

/* "1…7", "8" or "9…∞", on the interval's first pass. */
char *cp_interval_label(const CpModel *model, const CpPartition *partition, guint interval);
/* "a", or "a 1/3, b 2/3". */
char *cp_mix_label(const CpState *state, const CpMix *mix);

/* The number in [low, high] that ends in the most zeros, a five counting for half. */
void cp_roundest_between(fmpz_t roundest, const fmpz_t low, const fmpz_t high);
