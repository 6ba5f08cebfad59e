/* A model is a document compiled to numbers and indices, with the list of its faults. It never changes, so
 * any thread may read it. A faulty model still has all that could be made out, for the editor to show; only
 * a sound one may be analysed. */
#pragma once

#include "core/document/document.h"
#include "core/document/expression.h"
#include "core/model/strategy.h"
#include "core/question/question.h"

/* Outcomes have positive probabilities, and no two of a rule share target, update and reset. */
typedef struct {
    guint target;
    int update;         /* 0 with a reset */
    guint reset;        /* an index into the model's reset_values, or CP_NO_INDEX */
    fmpq_t probability; /* in continuous time, its rate over the rule's */
} CpOutcome;

/* One `action` line: what an action does on the counter values that its guard admits. */
typedef struct {
    CpLineId line_id;
    fmpz_t from;      /* at least cp_model_lowest() */
    gboolean has_end; /* if not, the guard admits every value from there on */
    fmpz_t to;        /* inclusive; below `from` for an empty guard */
    fmpq_t rate;      /* the positive sum of its outcomes' rates, and 1 in discrete time */
    guint n_outcomes;
    CpOutcome *outcomes;
} CpRule;

typedef struct {
    char *name;
    guint n_rules;
    CpRule *rules; /* their guards rise and do not overlap; the empty ones come last */
} CpAction;

typedef struct {
    char *name;
    CpLineId line_id;
    guint n_actions;
    CpAction *actions; /* in the order of their first lines */
    guint n_choice_spans;
    CpCounterSpan *choice_spans; /* where, below the bound, it offers two actions or more; rising */
} CpState;

typedef struct {
    char *name;
    CpLineId line_id;
    CpStrategy *strategy; /* NULL if it has a fault. Rows that are empty or past the bound are left out. */
    const CpFault *fault; /* its first, or NULL */
} CpNamedStrategy;

typedef struct {
    char *name;
    CpLineId line_id;
    CpQuestion *question; /* NULL if it has a fault */
    const CpFault *fault; /* its first, or NULL */
} CpNamedQuestion;

typedef struct {
    CpDocument *document;
    CpFaults *faults;
    CpConstants *constants;

    guint n_states;
    CpState *states; /* in the order of their lines */

    char *counter_name; /* "counter" by default */
    fmpz_t counter_offset;
    gboolean is_bounded;
    fmpz_t bound;
    gboolean is_continuous, floor_stays, bound_stays;
    guint n_reset_values;
    fmpz *reset_values; /* rising, distinct, already stopped at 0 and the bound */

    guint n_rewards;
    CpReward **rewards;
    guint n_questions;
    CpNamedQuestion *questions;
    /* Read it only where a job, a command or a view begins: everything below is handed a question. A faulty
     * model has as much of it as could be made out, and its start state may be CP_NO_INDEX. */
    const CpQuestion *asked;

    /* Every counter value above the lowest and up to the highest at which some guard opens or has just
     * closed, rising. Between two of them the same rules apply throughout. */
    guint n_guard_cuts;
    fmpz *guard_cuts;

    CpPartition *partition; /* of the `partition` line, or NULL */
    guint n_strategies;
    CpNamedStrategy *strategies;
    guint selected; /* by `use`, else 0; CP_NO_INDEX where there is no strategy */
} CpModel;

/* Always gives a model; one that was stopped has a fault that says so. */
CpModel *cp_model_compile(const CpDocument *document, const CpControl *control);
CpModel *cp_model_ref(const CpModel *model);
void cp_model_unref(CpModel *model);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CpModel, cp_model_unref)

/* No fault of severity CP_FAULT_ERROR. */
gboolean cp_model_is_sound(const CpModel *model);

/* These give CP_NO_INDEX for an unknown name. */
guint cp_model_find_state(const CpModel *model, const char *name);
guint cp_model_find_strategy(const CpModel *model, const char *name);
guint cp_state_find_action(const CpState *state, const char *name);

/* The strategy to analyse in a sound model: the one of this name, or with NULL the selected one, or an empty
 * one where the model has no choices. Returns NULL, and adds faults of severity CP_FAULT_ERROR, otherwise. */
CpStrategy *cp_model_choose_strategy(const CpModel *model, const char *name, CpFaults *faults);

/* Reads what follows the word `partition`, with the model's constants and bound. */
CpPartition *cp_model_parse_partition(const CpModel *model, const char *text, GError **error);
