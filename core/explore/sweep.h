/* The value as something else varies: a constant, or the number of intervals that a strategy may have. Each
 * function returns FALSE if it was stopped or its request is malformed; the samples until then stand. */
#pragma once

#include "core/explore/sample.h"
#include "core/synth/class/strategy-class.h"

#define CP_MAX_SWEEP_POINTS 10000

/* An empty GArray of fmpq, which clears them. */
GArray *cp_sweep_values_new(void);
void cp_sweep_values_add(GArray *values, const fmpq_t value);

typedef struct {
    const fmpq *from, *to;
    const fmpq *step; /* NULL to spread `n_points` over the range */
    guint n_points;
    gboolean is_logarithmic; /* the points between the ends are then rounded to three digits */
} CpSweepRange;

/* A constant that is a whole number stays whole between whole ends that are at least 2 apart. */
GArray *cp_sweep_values_of_range(const CpSweepRange *range, const fmpq_t present, GError **error);

/* A range to start from: 0 to 1 for what looks like a probability, else up to twice the present value. */
void cp_sweep_suggest(fmpq_t from, fmpq_t to, const fmpq_t present);
/* One to look at: it keeps the present value in sight, and keeps off 0 and 1, where models tend to break. */
void cp_sweep_suggest_about(fmpq_t from, fmpq_t to, const fmpq_t present);

typedef enum {
    CP_SWEEP_ONE_STRATEGY,
    CP_SWEEP_EVERY_STRATEGY,
    CP_SWEEP_BEST_STRATEGY, /* the best of the class that is searched by default, found anew at each point */
    CP_SWEEP_BEST_OF_ALL,   /* likewise among all strategies */
    CP_SWEEP_BEST_CUTS,     /* the cuts of that one, shifted by the counter's offset: a series for each */
} CpSweepSubject;

typedef struct {
    const char *constant;
    const GArray *values;
    CpSweepSubject subject;
    const char *strategy;    /* of the first kind; NULL for the selected one */
    double seconds_for_each; /* 0 for no limit */
    const char *z3_helper;   /* may be NULL */
} CpConstantSweep;

/* A value at which the model or the strategy has a fault gives a gap. A sample that fell short of its digits,
 * its verdict or a proof of optimality `is_unfinished`. */
gboolean cp_explore_sweep(const CpDocument *document, const CpConstantSweep *sweep, const CpSink *sink,
                          GError **error);

#define CP_SERIES_BEST "best found"
#define CP_SERIES_LIMIT "proved limit"

typedef struct {
    const CpStrategyClass *widest; /* with free cuts */
    double seconds_for_each;       /* 0 for no limit */
    const char *z3_helper;
} CpIntervalSweep;

/* Two series against the number of intervals allowed, from 1, in a sound model. */
gboolean cp_explore_intervals(const CpModel *model, const CpQuestion *question, const CpIntervalSweep *sweep,
                              const CpSink *sink, GError **error);
