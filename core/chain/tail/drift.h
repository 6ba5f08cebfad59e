/* Where the counter of an endless walk is heading, high above the floor. */
#pragma once

#include "core/chain/blocks/walk.h"

typedef enum {
    CP_TREND_FALLING,
    CP_TREND_LEVEL,
    CP_TREND_UNSURE, /* the drift is too close to 0 to tell, over a period too long for fractions */
    CP_TREND_RISING,
} CpTrend;

/* A closed class of phases, from which no sink is reached and in which the counter can rise. */
typedef struct {
    GArray *members; /* of guint, rising */
    guint leader;    /* the first of them */
    CpTrend trend;
    gboolean is_confined; /* the phase fixes the counter, so that it stays within a band */
} CpPhaseClass;

/* Of the phases of a level. */
typedef struct {
    guint n_phases;
    guint8 *reaches; /* [from * n_phases + to], by any number of steps, 0 included */
    guint *leader;   /* the first phase that reaches this one and is reached by it */
    CpTrend *trend;  /* the highest of any class that it reaches */
    guint n_classes;
    CpPhaseClass *classes;
} CpDrift;

/* For the walk that repeats the last `period` values up to `counter`, whose Boolean step is given. NULL if
 * the step's arithmetic fails. */
CpDrift *cp_drift_new(const CpWalk *walk, const CpMatrix *step, const fmpz_t counter, const fmpz_t period);
void cp_drift_free(CpDrift *drift);

static inline gboolean cp_drift_reaches(const CpDrift *drift, guint from, guint to)
{
    return drift->reaches[(gsize)from * drift->n_phases + to];
}

/* Whether a play from this phase may climb for ever. */
static inline gboolean cp_drift_may_escape(const CpDrift *drift, guint phase)
{
    return drift->trend[phase] >= CP_TREND_UNSURE;
}

static inline guint cp_class_member(const CpPhaseClass *group, guint index)
{
    return g_array_index(group->members, guint, index);
}

/* The chain of a class's members under a step, with one sink and these tallies, all zero, ready to be filled
 * and absorbed. If `stops`, a step to the first member goes to the sink; otherwise the chain is closed. */
CpMatrix *cp_class_chain(const CpWalk *walk, const CpMatrix *step, const CpPhaseClass *group,
                         CpTallies tallies, gboolean stops);
/* Such a chain that stops, with steps up as what is gained and steps down as what is paid. */
CpMatrix *cp_class_count_steps(const CpWalk *walk, const CpMatrix *step, const CpPhaseClass *group);

/* The sign of one entry of a row less another, in balls or fractions, as a trend. */
CpTrend cp_compare_entries(const CpMatrix *matrix, guint row, guint column, guint other_column);

/* Hands the period's step to `decide` in ever dearer arithmetics, balls or fractions, until it returns TRUE.
 * Fails `arith` if stopped. */
typedef gboolean (*CpDecideFunc)(const CpWalk *walk, const CpMatrix *step, gpointer user_data);
void cp_decide_by_step(const CpWalk *walk, const fmpz_t counter, const fmpz_t period, CpArith *arith,
                       CpDecideFunc decide, gpointer user_data);
