/* Sets numbers as print does. Each function returns a string for g_free(). */
#pragma once

#include <glib.h>

/* An expression or a decimal, with true signs and raised exponents: "3*10^17-1" as "3×10¹⁷−1", and "1e-7" as
 * "10⁻⁷". */
char *cp_typeset(const char *text);

/* A formula that may hold names: "2*m^2" as "2×m²", and "1..n" as "1…n". Minus signs are left to the caller.
 */
char *cp_typeset_formula(const char *text);

/* For LaTeX's math mode. The text holds only numbers and signs, typeset or not, and may begin with a
 * fraction. */
char *cp_typeset_latex(const char *text);

/* The digit that a character such as '²' raises, or -1. */
int cp_raised_digit(gunichar character);
