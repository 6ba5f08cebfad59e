/* Evaluating resolved expressions over a whole stretch of counter values at once.
 *
 * Whenever a comparison would come out differently somewhere in the stretch, the stretch is cut short before
 * that value. So every result so far holds on all that is left of it, and the caller goes on from the cut. */
#pragma once

#include "core/exchange/prism/language/expression.h"

typedef struct {
    CpPrismContext *context;
    const slong *values; /* of the variables; the counter's is not read */
    guint counter;
    const char *counter_name;
    const fmpz *from;
    fmpz *to;
    guint *singles_left; /* how many more counter values may be taken one by one; may be NULL */
} CpPrismScope;

/* slope * counter + offset. A truth is 0 or 1. */
typedef struct {
    fmpq_t slope, offset;
    gboolean is_clamped; /* min or max has put a constant in the counter's place */
} CpPrismLinear;

void cp_prism_linear_init(CpPrismLinear *value);
void cp_prism_linear_clear(CpPrismLinear *value);

#define cp_auto_linear(name)                                                                                 \
    __attribute__((cleanup(cp_prism_linear_clear)))                                                          \
    CpPrismLinear name; /* NOLINT(bugprone-macro-parentheses) */                                             \
    cp_prism_linear_init(&(name))

/* These fail the context on what has no value, or is not linear in the counter. A constant expression needs
 * only the scope's context. */
void cp_prism_evaluate(CpPrismLinear *value, const CpPrismExpr *expr, CpPrismScope *scope);
gboolean cp_prism_holds(const CpPrismExpr *expr, CpPrismScope *scope);

/* Whether the value is the same throughout the stretch, which to that end is cut to its first value if it is
 * short enough. If so, its slope is now 0. */
gboolean cp_prism_settle(CpPrismLinear *value, const CpPrismScope *scope);
/* The same, failing the context where it is not. Returns cp_prism_ok(). */
gboolean cp_prism_require_settled(CpPrismLinear *value, const CpPrismExpr *expr, CpPrismScope *scope);
