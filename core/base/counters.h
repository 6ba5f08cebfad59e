/* Ranges and lists of counter values. */
#pragma once

#include "core/base/index.h"
#include "core/base/numbers.h"

/* Counter values from `from` to `to`, or with no end. */
typedef struct {
    fmpz_t from;
    gboolean has_end;
    fmpz_t to;
} CpCounterSpan;

/* `to` is NULL for no end. */
void cp_span_init(CpCounterSpan *span, const fmpz_t from, const fmpz *to);
void cp_span_clear(CpCounterSpan *span);
gboolean cp_span_holds(const CpCounterSpan *span, const fmpz_t counter);
gboolean cp_span_equal(const CpCounterSpan *a, const CpCounterSpan *b);

/* Make a number at least, or at most, another. */
void cp_raise_to(fmpz_t number, const fmpz_t least);
void cp_lower_to(fmpz_t number, const fmpz_t most);

/* Of rising values that lie `stride` bytes apart: how many are at most the counter, and the last that is, or
 * 0. */
guint cp_count_up_to(const fmpz *first, gsize stride, guint count, const fmpz_t counter);
guint cp_last_up_to(const fmpz *first, gsize stride, guint count, const fmpz_t counter);

/* An empty GArray of fmpz, which clears them. */
GArray *cp_counters_new(void);
void cp_counters_add(GArray *counters, const fmpz_t counter);
/* Makes them rise strictly. */
void cp_counters_sort(GArray *counters);
