#include "core/chain/process/stretches.h"

#include "core/base/error.h"

enum {
    MAX_RUNS = 1000000
};

typedef struct {
    const CpPartition *partition;
    GArray *stretches;
    gsize n_runs;
    fmpz_t next; /* the first value that is not covered yet */
    fmpz_t period;
} Cutter;

void cp_stretch_clear(CpStretch *stretch)
{
    for (guint r = 0; r < stretch->n_runs; r++) {
        fmpz_clear(stretch->runs[r].offset);
        fmpz_clear(stretch->runs[r].length);
    }
    g_free(stretch->runs);
    fmpz_clear(stretch->from);
    fmpz_clear(stretch->to);
    fmpz_clear(stretch->period);
}

/* From the next value up to `to`, or with NULL for ever. */
static CpStretch *append(Cutter *cutter, const fmpz *to, guint n_runs)
{
    g_array_set_size(cutter->stretches, cutter->stretches->len + 1);
    CpStretch *stretch = &g_array_index(cutter->stretches, CpStretch, cutter->stretches->len - 1);
    fmpz_set(stretch->from, cutter->next);
    stretch->is_open = to == NULL;
    if (to != NULL) {
        fmpz_set(stretch->to, to);
        fmpz_add_ui(cutter->next, to, 1);
    }
    stretch->n_runs = n_runs;
    stretch->runs = g_new0(CpRun, n_runs);
    cutter->n_runs += n_runs;
    return stretch;
}

static void append_periods(Cutter *cutter, const fmpz *to)
{
    const CpPartition *partition = cutter->partition;
    CpStretch *stretch = append(cutter, to, partition->n_intervals - partition->repeat_index);
    stretch->is_periodic = TRUE;
    fmpz_set(stretch->period, cutter->period);
    for (guint r = 0; r < stretch->n_runs; r++) {
        CpRun *run = &stretch->runs[r];
        run->interval = partition->repeat_index + r;
        fmpz_sub(run->offset, partition->starts + run->interval, partition->starts + partition->repeat_index);
        cp_partition_end(run->length, partition, run->interval);
        fmpz_sub(run->length, run->length, partition->starts + run->interval);
        fmpz_add_ui(run->length, run->length, 1);
    }
}

/* Adds whole periods if some start here, else the rest of one interval, up to `last` (NULL for no end). */
static void append_next(Cutter *cutter, const fmpz *last)
{
    const CpPartition *partition = cutter->partition;
    const guint interval = cp_partition_locate(partition, cutter->next);
    cp_auto_fmpz(end);
    cp_auto_fmpz(passed);
    gboolean has_end = cp_partition_end(end, partition, interval);
    if (partition->repeats && interval >= partition->repeat_index) {
        cp_auto_fmpz(within);
        cp_auto_fmpz(count);
        fmpz_sub(passed, cutter->next, partition->starts + partition->repeat_index);
        fmpz_fdiv_qr(passed, within, passed, cutter->period);
        fmpz_addmul(end, passed, cutter->period);
        if (last != NULL) {
            fmpz_sub(count, last, cutter->next);
            fmpz_add_ui(count, count, 1);
            fmpz_fdiv_q(count, count, cutter->period);
        }
        if (fmpz_is_zero(within) && (last == NULL || !fmpz_is_zero(count))) {
            fmpz_sub_ui(end, cutter->next, 1);
            fmpz_addmul(end, count, cutter->period);
            append_periods(cutter, last == NULL ? NULL : end);
            return;
        }
    }
    if (last != NULL && (!has_end || fmpz_cmp(end, last) > 0)) {
        fmpz_set(end, last);
        has_end = TRUE;
    }
    CpStretch *stretch = append(cutter, has_end ? end : NULL, 1);
    fmpz_one(stretch->period);
    fmpz_one(stretch->runs[0].length);
    stretch->runs[0].interval = interval;
}

static void cover(Cutter *cutter, const fmpz *last)
{
    while (cutter->n_runs <= MAX_RUNS && (last == NULL || fmpz_cmp(cutter->next, last) <= 0)) {
        append_next(cutter, last);
        if (g_array_index(cutter->stretches, CpStretch, cutter->stretches->len - 1).is_open)
            return;
    }
}

GArray *cp_stretches_new(const CpModel *model, const GArray *cuts, const CpPartition *partition,
                         GError **error)
{
    g_autoptr(GArray) stretches = g_array_new(FALSE, TRUE, sizeof(CpStretch));
    g_array_set_clear_func(stretches, (GDestroyNotify)cp_stretch_clear);
    Cutter cutter = {.partition = partition, .stretches = stretches};
    fmpz_set_ui(cutter.next, cp_model_lowest(model));
    if (partition->repeats)
        cp_partition_period(cutter.period, partition);
    cp_auto_fmpz(last);
    for (guint cut = 0; cut < cuts->len; cut++) {
        fmpz_sub_ui(last, &g_array_index(cuts, fmpz, cut), 1);
        cover(&cutter, last);
    }
    cover(&cutter, cp_model_highest(last, model) ? last : NULL);
    fmpz_clear(cutter.next);
    fmpz_clear(cutter.period);
    if (cutter.n_runs > MAX_RUNS) {
        g_set_error(error, CP_ERROR, CP_ERROR_LIMIT,
                    "the guards and the strategy cut the counter into more than %d pieces", MAX_RUNS);
        return NULL;
    }
    return g_steal_pointer(&stretches);
}

const CpRun *cp_stretch_run_at(const CpStretch *stretch, const fmpz_t counter)
{
    cp_auto_fmpz(offset);
    fmpz_sub(offset, counter, stretch->from);
    fmpz_mod(offset, offset, stretch->period);
    return &stretch->runs[cp_last_up_to(stretch->runs->offset, sizeof(CpRun), stretch->n_runs, offset)];
}
