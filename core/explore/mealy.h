/* The Mealy machine that plays a strategy from the start without seeing the counter (section 3.2 of the
 * paper).
 *
 * After each step it reads the update or reset that was made, since an outcome may carry its own. It names an
 * action wherever one is offered, so it has to keep track of guards as well. Every function takes a sound
 * model and a strategy that fits it. */
#pragma once

#include "core/model/model.h"

typedef enum {
    CP_MEALY_MEMORYLESS, /* the choices are the same at every counter value */
    CP_MEALY_REMAINDER,  /* they repeat from 1 and no end holds it: it remembers it modulo the least period */
    CP_MEALY_COUNTER,    /* it remembers the counter, wherever a play goes on */
    CP_MEALY_INFINITE,   /* it would have to remember a counter that has no bound */
} CpMealyKind;

/* The size of that construction. A particular model may allow a smaller machine. */
typedef struct {
    CpMealyKind kind;
    fmpz_t n_memories; /* 0 for CP_MEALY_INFINITE */
    guint n_intervals; /* the strategy's own size */
} CpMealySize;

/* Its cost does not depend on the size of any counter value. If it is stopped, the size may be too large. */
void cp_mealy_size_init(CpMealySize *size, const CpModel *model, const CpStrategy *strategy,
                        const CpControl *control);
void cp_mealy_size_clear(CpMealySize *size);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(CpMealySize, cp_mealy_size_clear)

/* For people: "2 intervals; as a Mealy machine, 2^60-1 memory states", and a sentence on what they are for.
 */
char *cp_mealy_size_text(const CpMealySize *size);
const char *cp_mealy_size_reason(const CpMealySize *size);

enum {
    CP_MEALY_MAX_MEMORIES = 1000
};

typedef struct {
    CpMealyKind kind;
    guint n_memories;
    guint initial; /* CP_NO_INDEX where the play has ended before it starts */
    /* Memory m stands for the counter value m + cp_model_lowest(), or for all that leave the same remainder.
     * Its interval m here is what it plays: a mix for each state, with no picks where no action is offered.
     */
    CpStrategy *moves;
} CpMealy;

/* NULL with CP_ERROR_LIMIT where it would have more than CP_MEALY_MAX_MEMORIES. */
CpMealy *cp_mealy_new(const CpModel *model, const CpQuestion *question, const CpStrategy *strategy,
                      GError **error);
void cp_mealy_free(CpMealy *machine);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CpMealy, cp_mealy_free)

/* The memory after a step with this outcome's update or reset; CP_NO_INDEX where the machine can tell that
 * the play has ended.
 */
guint cp_mealy_update(const CpMealy *machine, const CpModel *model, guint memory, const CpOutcome *outcome);
