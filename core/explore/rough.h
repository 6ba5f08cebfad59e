/* The long doubles of a simulation, from exact numbers and to text. Nothing here is certified. */
#pragma once

#include "core/base/decimal.h"

long double cp_rough_of_fraction(const fmpq_t number);
/* To a double's digits, at any exponent. */
void cp_rough_to_float(arf_t result, long double number);
/* Six digits, "inf" or "-inf"; NULL for what is not a number. */
char *cp_rough_text(long double number, CpRounding rounding);
char *cp_rough_near(long double number);
