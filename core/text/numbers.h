/* Numbers in a few characters. Each function returns a string for g_free(). */
#pragma once

#include "core/base/numbers.h"

/* As a document would spell it: "7", "10^18", "3*10^17", "2^60-1". */
char *cp_expression_of_integer(const fmpz_t number);

/* "7", "3×10¹⁷", "10⁹−1", or "≈1.235×10¹⁷" where nothing exact is short. */
char *cp_integer_label(const fmpz_t number);
/* Likewise "0.25", "1/3" or "≈0.3333". */
char *cp_fraction_label(const fmpq_t number);
/* As an expression that people would type: "0.028" where a short decimal is exact, else "1/3" or "10^18". */
char *cp_expression_of_fraction(const fmpq_t number);
/* As cp_fraction_label(), but a whole number is not rounded unless it has over a hundred digits. */
char *cp_fraction_text(const fmpq_t number);
/* A round number on an axis: "0.25", "2×10⁻⁷". */
char *cp_tick_label(double number, int digits);
/* "0.1", "10⁻⁷", "10^(−4×10¹⁷)". */
char *cp_power_label(double exponent);
/* "≈ 5.76×10¹⁷", of a number with at least four digits. */
char *cp_rough_label(const fmpz_t number);
/* For numbers that come of halving, which it rounds less often: "2⁵⁷", "10¹⁸−2²⁰", "≈2.88×10¹⁷". */
char *cp_binary_label(const fmpz_t number);
