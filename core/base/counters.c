#include "core/base/counters.h"

void cp_span_init(CpCounterSpan *span, const fmpz_t from, const fmpz *to)
{
    fmpz_init_set(span->from, from);
    fmpz_init(span->to);
    span->has_end = to != NULL;
    if (to != NULL)
        fmpz_set(span->to, to);
}

void cp_span_clear(CpCounterSpan *span)
{
    fmpz_clear(span->from);
    fmpz_clear(span->to);
}

gboolean cp_span_holds(const CpCounterSpan *span, const fmpz_t counter)
{
    return fmpz_cmp(span->from, counter) <= 0 && (!span->has_end || fmpz_cmp(counter, span->to) <= 0);
}

gboolean cp_span_equal(const CpCounterSpan *a, const CpCounterSpan *b)
{
    return fmpz_equal(a->from, b->from) && a->has_end == b->has_end &&
           (!a->has_end || fmpz_equal(a->to, b->to));
}

void cp_raise_to(fmpz_t number, const fmpz_t least)
{
    if (fmpz_cmp(number, least) < 0)
        fmpz_set(number, least);
}

void cp_lower_to(fmpz_t number, const fmpz_t most)
{
    if (fmpz_cmp(number, most) > 0)
        fmpz_set(number, most);
}

guint cp_count_up_to(const fmpz *first, gsize stride, guint count, const fmpz_t counter)
{
    guint low = 0;
    for (guint high = count; low < high;) {
        const guint middle = low + (high - low) / 2;
        if (fmpz_cmp(G_STRUCT_MEMBER_P(first, middle * stride), counter) <= 0)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

guint cp_last_up_to(const fmpz *first, gsize stride, guint count, const fmpz_t counter)
{
    return count > 1 ? cp_count_up_to(G_STRUCT_MEMBER_P(first, stride), stride, count - 1, counter) : 0;
}

GArray *cp_counters_new(void)
{
    GArray *counters = g_array_new(FALSE, TRUE, sizeof(fmpz));
    g_array_set_clear_func(counters, (GDestroyNotify)fmpz_clear);
    return counters;
}

void cp_counters_add(GArray *counters, const fmpz_t counter)
{
    g_array_set_size(counters, counters->len + 1);
    fmpz_init_set(&g_array_index(counters, fmpz, counters->len - 1), counter);
}

static int compare_counters(gconstpointer a, gconstpointer b)
{
    return fmpz_cmp(a, b);
}

void cp_counters_sort(GArray *counters)
{
    g_array_sort(counters, compare_counters);
    fmpz *values = (fmpz *)counters->data;
    guint kept = 0;
    for (guint i = 0; i < counters->len; i++) {
        if (kept == 0 || !fmpz_equal(values + i, values + kept - 1))
            fmpz_swap(values + kept++, values + i);
    }
    g_array_set_size(counters, kept);
}
