/* Tallies are the columns after a row's outcomes. They hold what a play is expected to gather on its way to
 * one of those, and are left out of the row's sum. Like probabilities they are never negative: a reward is
 * split into what is gained and what is paid.
 *
 * A series of several columns is a polynomial, lowest power first, in the counter value at which the row is
 * placed. So equal ranges of the counter have equal matrices, wherever they lie. */
#pragma once

#include "core/arith/number/arith.h"

typedef enum {
    /* What the steps take and earn. */
    CP_TALLY_TIME,
    CP_TALLY_GAINED,
    CP_TALLY_PAID,
    /* The long-run average, gathered where a play is caught for ever. */
    CP_TALLY_RATE_GAINED,
    CP_TALLY_RATE_PAID,
    /* Excursions with no drift take an infinite expected time, so a play that keeps making them spends all
     * its time there. These weigh the excursions against each other, and say what each earns. */
    CP_TALLY_LEVEL_TIME,
    CP_TALLY_LEVEL_GAINED,
    CP_TALLY_LEVEL_PAID,
    CP_TALLY_LEVEL_INFINITE,
    CP_TALLY_LEVEL_MINUS_INFINITE,
    /* Marks, of which it matters only whether they are 0: the value is inf, is -inf, or cannot be told. */
    CP_TALLY_INFINITE,
    CP_TALLY_MINUS_INFINITE,
    CP_TALLY_UNSETTLED,
    CP_N_TALLY_SERIES,
} CpTallySeries;

/* Which series there are. All zeros is none. */
typedef struct {
    guint8 first[CP_N_TALLY_SERIES + 1];
} CpTallies;

/* For rewards whose two parts have so many coefficients. Only an endless counter needs the series of its top.
 */
CpTallies cp_tallies_of_total(guint n_gained, guint n_paid);
CpTallies cp_tallies_of_average(guint n_gained, guint n_paid, gboolean is_endless);

static inline guint cp_tallies_count(const CpTallies *tallies)
{
    return tallies->first[CP_N_TALLY_SERIES];
}

static inline guint cp_series_length(const CpTallies *tallies, CpTallySeries series)
{
    return tallies->first[series + 1] - tallies->first[series];
}

static inline gboolean cp_tallies_are_average(const CpTallies *tallies)
{
    return cp_series_length(tallies, CP_TALLY_TIME) > 0;
}

/* The highest power of the counter in any series. */
guint cp_tallies_degree(const CpTallies *tallies);

/* The numbers are what one round of a loop gathers, and the loop is never left. Turns that into what the play
 * is worth: an infinite total, or an average. */
void cp_tallies_close(CpArith *arith, const CpTallies *tallies, CpNumber *numbers);
