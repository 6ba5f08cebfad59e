/* A partition of the counter values from 1 (0 under `floor stay`) into intervals, the last of which is open
 * or starts a repeat. */
#pragma once

#include "core/base/numbers.h"

typedef struct {
    guint n_intervals; /* at least 1; none is empty */
    fmpz *starts;      /* rising, from 0 or 1 */
    /* If not, the last interval has no end of its own: it runs up to the bound or for ever. */
    gboolean repeats;
    guint repeat_index; /* if it repeats: the first interval of the period */
    fmpz_t period_end;  /* and the last counter value of the last interval */
} CpPartition;

/* Not repeating, with starts[0] = 1 and the other starts left for the caller to fill. */
CpPartition *cp_partition_new(guint n_intervals);
CpPartition *cp_partition_copy(const CpPartition *partition);
void cp_partition_free(CpPartition *partition);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CpPartition, cp_partition_free)

gboolean cp_partition_equal(const CpPartition *a, const CpPartition *b);

/* The last value of an interval, on its first pass. FALSE for the open last one. */
gboolean cp_partition_end(fmpz_t end, const CpPartition *partition, guint interval);

/* The length of the period of a partition that repeats. */
void cp_partition_period(fmpz_t period, const CpPartition *partition);

/* The interval that holds a counter value of at least starts[0], on whichever pass. */
guint cp_partition_locate(const CpPartition *partition, const fmpz_t counter);

/* As a `partition` line spells it: "1..7, 8.." or "1, 2..3 repeat from 1". */
char *cp_partition_text(const CpPartition *partition);
