/* The grammar of expressions, shared by the parser, which only checks them, and by those who evaluate. */
#pragma once

#include "core/document/expression.h"
#include "core/document/scanner.h"

/* The index of a family, while a member is worked out. It hides a constant and an outer index of its name. */
typedef struct CpIndex CpIndex;
struct CpIndex {
    const char *name;
    const fmpz *value;
    guint n_uses; /* tells whether an expression depends on it */
    CpIndex *outer;
};

/* Very long numbers are slow and large, so all the arithmetic on them in one document shares a budget. */
typedef struct {
    const CpConstants *constants; /* may be NULL */
    CpIndex *index;               /* the innermost, or NULL */
    guint64 work;                 /* done so far; starts at 0 */
    guint64 allowance;            /* of work beyond the usual budget */
    guint64 share;                /* likewise, and in proportion to the document */
} CpCalculator;

/* Both pass one expression, or record a failure in the scanner. */
gboolean cp_calculator_skip(CpScanner *scanner);
gboolean cp_calculator_read(fmpq_t value, CpCalculator *calculator, CpScanner *scanner);
/* Likewise for the amount of a reward, which may use the counter. */
gboolean cp_calculator_read_polynomial(fmpq_poly_t value, CpCalculator *calculator, CpScanner *scanner,
                                       const char *counter_name);

/* Counts the making of a number. Gives NULL, or why the number is past a limit. */
const char *cp_calculator_charge(CpCalculator *calculator, const fmpq_t value);
/* Gives NULL, or that the budget is spent. */
const char *cp_calculator_exhausted(const CpCalculator *calculator);
