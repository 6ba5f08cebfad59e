/* A checked request, with the tables that every part of the search reads. It never changes. */
#pragma once

#include "core/model/step.h"
#include "core/synth/class/request.h"

/* A slot is a state with one of its actions; a cell is an interval with a state. */
typedef struct {
    const CpModel *model;
    const CpQuestion *question;
    const CpControl *control;
    gboolean maximise;
    ulong lowest;   /* the counter values at which a play goes on */
    fmpz_t highest; /* with a bound */
    GArray *cuts;   /* as cp_step_cuts() gives them */

    CpPartition *partition; /* the given one, cut off at the bound; NULL where the cuts are searched */
    /* Splitting an interval keeps a strategy in its class, so "at most d" is searched as "exactly d". */
    guint n_intervals;
    fmpz_t max_size;
    gboolean cyclic;
    gboolean randomised;

    gboolean optimise;
    fmpq_t gap;
    slong resolution; /* values that agree to this many bits need not be told apart */
    guint digits;     /* enough for the gap and for what was asked */
    const char *z3_helper;

    guint n_states, n_slots;
    guint *first_slot; /* of each state, and n_slots after the last */
    gboolean *guarded; /* of each state: whether some guard withdraws one of its actions */
    gboolean has_guards;
    guint max_update;
    gboolean can_rise; /* by an update */
    guint *first_rule; /* of each slot */
    double **odds;     /* of each rule, its outcomes' probabilities */
    gboolean fits_doubles;
} CpProblem;

/* Where a comparison points away from the question's direction, it asks whether every strategy passes. That
 * holds unless some strategy passes this opposite test. NULL for any other question. */
CpQuestion *cp_opposite_question(const CpQuestion *question);

/* A threshold that is to be decided must be one that some strategy is to pass. `options` may be NULL where
 * only the class matters. NULL with CP_ERROR_INVALID. */
CpProblem *cp_problem_new(const CpModel *model, const CpQuestion *question,
                          const CpStrategyClass *strategy_class, const CpSynthOptions *options,
                          const CpControl *control, GError **error);
void cp_problem_free(CpProblem *problem);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CpProblem, cp_problem_free)

/* Where a cell's actions begin, in an array that has every slot for each interval. */
static inline gsize cp_problem_first_slot(const CpProblem *problem, guint interval, guint state)
{
    return (gsize)interval * problem->n_slots + problem->first_slot[state];
}

static inline guint cp_problem_n_actions(const CpProblem *problem, guint state)
{
    return problem->first_slot[state + 1] - problem->first_slot[state];
}

/* A period of p values, for p below the most intervals, cannot be cut into that many. */
static inline guint cp_problem_fewest_intervals(const CpProblem *problem)
{
    return problem->cyclic ? 1 : problem->n_intervals;
}

/* As cp_model_cell(), but quick for a state with no guards. */
CpCellKind cp_problem_cell(gboolean *allowed, const CpProblem *problem, const CpPartition *partition,
                           guint interval, guint state);

/* The latest start of the next interval that leaves every state a common action in one that starts at
 * `from`. FALSE where guards set no limit. */
gboolean cp_problem_guard_limit(fmpz_t next_start, const CpProblem *problem, const fmpz_t from);

/* The best value that the measure can have, or the worst. */
void cp_problem_extreme(arf_t end, const CpProblem *problem, gboolean is_best);

/* Whether `a` is strictly better than `b` in the direction of the objective. */
gboolean cp_problem_prefers(const CpProblem *problem, const arf_t a, const arf_t b);

/* The ends of an enclosure: what is sure to be achieved, and what cannot be passed. */
void cp_problem_sure_end(arf_t end, const CpProblem *problem, const CpValue *value);
void cp_problem_hopeful_end(arf_t end, const CpProblem *problem, const CpValue *value);

gboolean cp_problem_misses_threshold(const CpProblem *problem, const arf_t number);
/* Whether all that a value may be misses it. */
gboolean cp_problem_value_misses(const CpProblem *problem, const CpValue *value);
/* Whether it is to decide if the goal is reached surely or, under min, never. */
gboolean cp_problem_wants_certainty(const CpProblem *problem);

/* Whether `limit` is better than `value` by at most the gap over `divisor`, relative to the larger in size.
 */
gboolean cp_problem_within_gap(const CpProblem *problem, const arf_t value, const arf_t limit, ulong divisor);

double cp_nearest_double(const fmpq_t fraction);
