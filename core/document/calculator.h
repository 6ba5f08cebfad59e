/* The grammar of expressions, shared by the parser, which only checks them, and by those who evaluate. */
#pragma once

#include "core/document/expression.h"
#include "core/document/scanner.h"

/* Very long numbers are slow and large, so all the arithmetic on them in one document shares a budget. */
typedef struct {
    const CpConstants *constants; /* may be NULL */
    guint64 work;                 /* done so far; starts at 0 */
} CpCalculator;

/* Both pass one expression, or record a failure in the scanner. */
gboolean cp_calculator_skip(CpScanner *scanner);
gboolean cp_calculator_read(fmpq_t value, CpCalculator *calculator, CpScanner *scanner);

/* Counts the making of a number. Gives NULL, or why the number is past a limit. */
const char *cp_calculator_charge(CpCalculator *calculator, const fmpq_t value);
/* Gives NULL, or that the budget is spent. */
const char *cp_calculator_exhausted(const CpCalculator *calculator);
