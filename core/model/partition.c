#include "core/model/partition.h"

#include "core/base/counters.h"
#include "core/document/expression.h"

CpPartition *cp_partition_new(guint n_intervals)
{
    g_assert(n_intervals > 0);
    CpPartition *partition = g_new0(CpPartition, 1);
    partition->n_intervals = n_intervals;
    partition->starts = _fmpz_vec_init(n_intervals);
    fmpz_one(partition->starts);
    fmpz_init(partition->period_end);
    return partition;
}

CpPartition *cp_partition_copy(const CpPartition *partition)
{
    CpPartition *copy = cp_partition_new(partition->n_intervals);
    _fmpz_vec_set(copy->starts, partition->starts, partition->n_intervals);
    copy->repeats = partition->repeats;
    copy->repeat_index = partition->repeat_index;
    fmpz_set(copy->period_end, partition->period_end);
    return copy;
}

void cp_partition_free(CpPartition *partition)
{
    if (partition == NULL)
        return;
    _fmpz_vec_clear(partition->starts, partition->n_intervals);
    fmpz_clear(partition->period_end);
    g_free(partition);
}

gboolean cp_partition_end(fmpz_t end, const CpPartition *partition, guint interval)
{
    if (interval + 1 < partition->n_intervals)
        fmpz_sub_ui(end, partition->starts + interval + 1, 1);
    else if (partition->repeats)
        fmpz_set(end, partition->period_end);
    else
        return FALSE;
    return TRUE;
}

void cp_partition_period(fmpz_t period, const CpPartition *partition)
{
    fmpz_sub(period, partition->period_end, partition->starts + partition->repeat_index);
    fmpz_add_ui(period, period, 1);
}

guint cp_partition_locate(const CpPartition *partition, const fmpz_t counter)
{
    cp_auto_fmpz(folded);
    fmpz_set(folded, counter);
    if (partition->repeats && fmpz_cmp(counter, partition->period_end) > 0) {
        const fmpz *period_start = partition->starts + partition->repeat_index;
        cp_auto_fmpz(period);
        cp_partition_period(period, partition);
        fmpz_sub(folded, folded, period_start);
        fmpz_mod(folded, folded, period);
        fmpz_add(folded, folded, period_start);
    }
    return cp_last_up_to(partition->starts, sizeof(fmpz), partition->n_intervals, folded);
}

static void append_integer(GString *text, const fmpz_t number)
{
    g_autofree char *spelling = cp_expression_of_integer(number);
    g_string_append(text, spelling);
}

char *cp_partition_text(const CpPartition *partition)
{
    GString *text = g_string_new(NULL);
    cp_auto_fmpz(end);
    for (guint i = 0; i < partition->n_intervals; i++) {
        g_string_append(text, i > 0 ? ", " : "");
        append_integer(text, partition->starts + i);
        const gboolean has_end = cp_partition_end(end, partition, i);
        if (has_end && fmpz_equal(end, partition->starts + i))
            continue;
        g_string_append(text, "..");
        if (has_end)
            append_integer(text, end);
    }
    if (partition->repeats) {
        g_string_append(text, " repeat from ");
        append_integer(text, partition->starts + partition->repeat_index);
    }
    return g_string_free(text, FALSE);
}

gboolean cp_partition_equal(const CpPartition *a, const CpPartition *b)
{
    return a->n_intervals == b->n_intervals && _fmpz_vec_equal(a->starts, b->starts, a->n_intervals) &&
           a->repeats == b->repeats &&
           (!a->repeats || (a->repeat_index == b->repeat_index && fmpz_equal(a->period_end, b->period_end)));
}
