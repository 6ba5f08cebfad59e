/* Resolved expressions in the words of a document. Constants that are not pinned keep their names, so that
 * they can be changed and swept there; everything else is worked out. */
#pragma once

#include "core/exchange/prism/language/evaluate.h"

/* Stands for the counter, until its offset is known. */
#define CP_PRISM_COUNTER_MARK "\1"

typedef enum {
    CP_BINDS_AS_SUM, /* or begins with a sign */
    CP_BINDS_AS_PRODUCT,
    CP_BINDS_AS_ATOM,
} CpPrismBinding;

/* Appends the expression, in parentheses if it binds more loosely than `binding`. With `is_polynomial` it may
 * hold the counter. This may pin constants, cut the scope's stretch, or fail its context. */
void cp_prism_spell(GString *out, const CpPrismExpr *expr, CpPrismBinding binding, gboolean is_polynomial,
                    CpPrismScope *scope);
void cp_prism_spell_number(GString *out, const fmpq_t number, CpPrismBinding binding);
/* In digits, several times faster than printf. */
void cp_prism_append_integer(GString *out, slong number);

/* Whether it is 0 here whatever the constants are, as x*mu is at x = 0. */
gboolean cp_prism_is_always_zero(const CpPrismExpr *expr, CpPrismScope *scope);
/* Whether it holds a constant that is not pinned. */
gboolean cp_prism_is_symbolic(const CpPrismExpr *expr);
