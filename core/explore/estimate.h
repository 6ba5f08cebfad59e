/* What many plays say about the probability. Unlike the engine's enclosures, it is only likely to be true. */
#pragma once

#include "core/explore/sample.h"
#include "core/explore/simulator.h"

#define CP_USUAL_PLAYS 10000
#define CP_USUAL_MAX_STEPS 10000
#define CP_MAX_PLAYS 1000000000

typedef struct {
    guint64 n_met, n_missed;
    guint64 n_undecided; /* cut off by the cap on steps, or by a stop */
    guint64 n_steps;
} CpTally;

guint64 cp_tally_plays(const CpTally *tally);

/* Plays on until the tally holds `n_plays`, each for at most `max_steps`. FALSE if it was stopped. */
gboolean cp_simulate(CpTally *tally, CpSimulator *simulator, guint64 n_plays, guint64 max_steps,
                     const CpControl *control, GError **error);

/* The Clopper-Pearson interval, at a level such as 0.95. Undecided plays count as misses for its lower end
 * and as hits for its upper end, so the cap on steps widens it and never biases it. */
void cp_tally_interval(double *lower, double *upper, const CpTally *tally, double level);
/* An end of that interval, rounded outwards to a few digits. */
char *cp_interval_end_text(double end, gboolean is_upper);

/* "612 of 1000 plays met the objective, 380 missed it and 8 were cut off undecided". */
char *cp_tally_describe(const CpTally *tally);

#define CP_SERIES_SHARE "share of plays"
#define CP_SERIES_INTERVAL "95% confidence interval"

/* Two series against the number of plays so far; the second is the interval, as a wide value. */
gboolean cp_explore_estimate(CpSimulator *simulator, guint64 n_plays, guint64 max_steps, const CpSink *sink,
                             GError **error);
