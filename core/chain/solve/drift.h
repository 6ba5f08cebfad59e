/* Which phases of an endless walk can climb for ever. */
#pragma once

#include "core/chain/solve/walk.h"

typedef enum {
    CP_ESCAPE_NEVER,
    CP_ESCAPE_PERHAPS, /* a drift is too close to 0 to tell, over a period too long for fractions */
    CP_ESCAPE_POSSIBLE,
} CpEscape;

/* Of the phases of a level, high above the floor. */
typedef struct {
    guint n_phases;
    guint8 *reaches;  /* [from * n_phases + to], by any number of steps, 0 included */
    guint *leader;    /* the first phase that reaches this one and is reached by it */
    CpEscape *escape; /* whether it reaches a closed class of positive drift */
} CpDrift;

/* For the walk that repeats the last `period` values up to `counter`, whose Boolean step is given. NULL if
 * the step's arithmetic fails. */
CpDrift *cp_drift_new(const CpWalk *walk, const CpMatrix *step, const fmpz_t counter, const fmpz_t period);
void cp_drift_free(CpDrift *drift);

static inline gboolean cp_drift_reaches(const CpDrift *drift, guint from, guint to)
{
    return drift->reaches[(gsize)from * drift->n_phases + to];
}
