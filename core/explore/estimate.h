/* What many plays say about a value. Unlike the engine's enclosures, it is only likely to be true. */
#pragma once

#include "core/explore/sample.h"
#include "core/explore/simulator.h"

#define CP_USUAL_PLAYS 10000
/* For an average, every play runs to the cap on steps. */
#define CP_USUAL_LONG_PLAYS 100
#define CP_USUAL_MAX_STEPS 10000
#define CP_MAX_PLAYS 1000000000

typedef struct {
    guint64 n_met, n_missed;      /* of a probability */
    guint64 n_finite, n_infinite; /* of a total or an average: the plays that gave a value */
    guint64 n_undecided;          /* cut off by the cap on steps, or by a stop */
    guint64 n_steps;
    /* The finite values, with what the undecided plays of a total had earned: their number, their mean, and
     * the sum of their squared distances from it. */
    guint64 n_values;
    long double mean, squares;
} CpTally;

guint64 cp_tally_plays(const CpTally *tally);

/* Plays on until the tally holds `n_plays`, each for at most `max_steps`. For an average, a play that lasts
 * so long gives its own average after the first fifth of them. FALSE if it was stopped. */
gboolean cp_simulate(CpTally *tally, CpSimulator *simulator, guint64 n_plays, guint64 max_steps,
                     const CpControl *control, GError **error);

typedef struct {
    long double mean; /* NAN where there is none */
    long double lower, upper;
} CpEstimate;

/* At a level such as 0.95: Clopper and Pearson's interval for a probability, else Student's. Undecided plays
 * count as whatever they might yet have become, so the cap on steps widens it and never biases it. Values
 * that are all alike say nothing of their spread, and give the question's whole range. */
CpEstimate cp_tally_estimate(const CpTally *tally, const CpQuestion *question, double level);

/* "612 of 1000 plays met the objective, 380 missed it and 8 were cut off undecided". */
char *cp_tally_describe(const CpTally *tally, const CpQuestion *question);
/* Sentences on what the interval does not show, or NULL. */
char *cp_tally_caveat(const CpTally *tally, const CpQuestion *question, guint64 max_steps);

/* "share of plays", or "mean of plays". */
const char *cp_estimate_series(const CpQuestion *question);
#define CP_SERIES_INTERVAL "95% confidence interval"

/* Those two series against the number of plays so far; the second is the interval, as a wide value. */
gboolean cp_explore_estimate(CpSimulator *simulator, guint64 n_plays, guint64 max_steps, const CpSink *sink,
                             GError **error);
