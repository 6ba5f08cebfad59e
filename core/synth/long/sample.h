/* The values of a policy inside its intervals, found by splitting blocks. */
#pragma once

#include "core/synth/long/values.h"

/* A block in its place. Of the phases `below` only those that fall are read, and of `above` those that rise.
 */
typedef struct {
    const CpLongValues *values;
    const CpLongRow *row;
    const CpLongBlock *block;
    CpWide from;
    const CpLongValue *below, *above;
} CpLongSpan;

CpLongSpan cp_long_span(const CpLongValues *values, guint interval);
/* The two parts borrow the result, which the caller frees. */
CpLongValue *cp_long_span_split(const CpLongSpan *span, CpLongSpan *lower, CpLongSpan *upper);

/* A sample is what one level sees: the value of each state, then of each phase in which a step leaves it. The
 * caller frees it. This one is of a span's first level. */
CpLongValue *cp_long_span_sample(const CpLongSpan *span);
CpLongValue *cp_long_sample(const CpLongValues *values, CpWide level);
CpReal cp_long_value_at(const CpLongValues *values, CpLongPlace place);

/* How much more than its value a state gets by one use of a move, less the charge and with no bonus. `size`
 * is that of the rounding errors. */
CpReal cp_long_advantage(CpReal *size, const CpLongValues *values, const CpLongValue *sample,
                         CpLongPlace place, const CpLongMove *move);
