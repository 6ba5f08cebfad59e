/* Which counter values the compressed chain retains, and where each jumps: the paper's Isolate and Refine. */
#pragma once

#include "core/chain/compressed/compressed.h"
#include "core/chain/process/process.h"

typedef enum {
    CP_RUNG_STEPS,     /* 2^height counter values down or up */
    CP_RUNG_PERIODS,   /* 2^height periods down or up */
    CP_RUNG_DESCENT,   /* one period down, however high the play climbs first */
    CP_RUNG_OFF_FLOOR, /* one value up from a floor that stays */
    CP_RUNG_OFF_BOUND,
} CpRungKind;

/* The jumps that some columns share. Rungs of one ladder stand together, rising from height 0. */
typedef struct {
    CpRungKind kind;
    guint height;
    fmpz_t counter; /* a value from which they are made */
    fmpz_t period;
} CpRung;

typedef struct {
    GArray *bands, *pieces, *columns, *rungs; /* a column's `table` is its rung */
    guint start_column;
    fmpz_t start_periods;
} CpRetained;

typedef struct {
    const fmpz *start;
    /* Whether a start beyond the first endless period has a column of its own, or stands in that period. */
    gboolean reaches_start;
    /* Whether intervals with equal kernels share rungs. */
    gboolean shares_kernels;
} CpRetainedOptions;

/* An end that stays must be a stretch of its own. NULL with CP_ERROR_LIMIT. */
CpRetained *cp_retained_new(const CpProcess *process, const CpRetainedOptions *options, GError **error);

/* The values strictly between `counter` - `period` and `counter`, with those two as its ends. */
CpRetained *cp_retained_new_gap(const CpProcess *process, const fmpz_t counter, const fmpz_t period,
                                const CpRetainedOptions *options, GError **error);
void cp_retained_free(CpRetained *retained);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CpRetained, cp_retained_free)

static inline CpChainColumn *cp_retained_column(const CpRetained *retained, guint index)
{
    return &g_array_index(retained->columns, CpChainColumn, index);
}

static inline const CpRung *cp_retained_rung(const CpRetained *retained, guint index)
{
    return &g_array_index(retained->rungs, CpRung, index);
}
