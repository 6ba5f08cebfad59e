/* A question is a value: what to measure, from where, in which sense and against which threshold. It names
 * states by index and knows nothing else of a model. It never changes once shared, so any thread may read it.
 */
#pragma once

#include "core/base/value.h"
#include "core/document/line.h"
#include "core/question/event.h"
#include "core/question/reward.h"

typedef struct {
    char *name; /* NULL for that of the `objective` line */
    CpMeasure measure;
    CpEvent *goal, *barrier; /* NULL where absent. An `objective` line is a CP_MEASURE_REACH of an event */
    CpReward *reward;        /* likewise; a reference */
    gboolean is_discounted;
    fmpq_t discount; /* as written: a factor in (0, 1) for each step, or a positive rate in continuous time */

    guint start_state;
    fmpz_t start_counter;
    CpDirection direction;
    gboolean has_threshold;
    CpComparison comparison;
    fmpq_t threshold;
} CpQuestion;

/* With no start, and nothing else set. It owns its name, its events and its reference. */
CpQuestion *cp_question_new(CpMeasure measure);
CpQuestion *cp_question_copy(const CpQuestion *question); /* to change before it is shared */
void cp_question_free(CpQuestion *question);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CpQuestion, cp_question_free)

/* Whether they measure the same from the same start in the same sense, whatever their names and thresholds.
 */
gboolean cp_question_same_value(const CpQuestion *a, const CpQuestion *b);

gboolean cp_question_is_probability(const CpQuestion *question);
/* Whether it is a total that is infinite for a play that misses the goal. */
gboolean cp_question_must_arrive(const CpQuestion *question);
/* Where its value may lie: [0, 1], [0, inf] for a total with no discount, else anywhere. */
CpRange cp_question_range(const CpQuestion *question);
/* Whether a value on this side of the threshold (-1, 0 or 1) passes. */
gboolean cp_question_passes(const CpQuestion *question, int side);

typedef enum {
    CP_FATE_OPEN,
    CP_FATE_GOAL, /* the goal wins where both hold */
    CP_FATE_BARRIER,
} CpFate;
/* Whether being in a configuration settles the question. The ends of the counter are the model's business. */
CpFate cp_question_fate(const CpQuestion *question, guint state, const fmpz_t counter);
/* Whether the goal holds in a state at some counter value. */
gboolean cp_question_is_target(const CpQuestion *question, guint state);
