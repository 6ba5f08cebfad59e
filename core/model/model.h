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

/* One `action` line, or one member of its family: what an action does on the counter values that its guard
 * admits. */
typedef struct {
    CpLineId line_id;
    fmpz_t from;      /* at least cp_model_lowest() */
    gboolean has_end; /* if not, the guard admits every value from there on */
    fmpz_t to;        /* inclusive; below `from` for an empty guard */
    fmpq_t rate;      /* the positive sum of its outcomes' rates, and 1 in discrete time */
    gboolean is_idle; /* its rates are all 0, and it stands as a loop of rate 1 */
    guint n_outcomes;
    CpOutcome *outcomes;
} CpRule;

typedef struct {
    char *name;         /* "stake(3)" for a member of a family */
    const char *family; /* "stake" there, and else NULL */
    fmpz_t index;       /* in its family */
    guint n_rules;
    CpRule *rules; /* their guards rise and do not overlap; the empty ones come last */
} CpAction;

typedef struct {
    char *name;
    CpLineId line_id;
    guint n_actions;
    CpAction *actions; /* in the order of their first lines */
    guint n_choice_spans;
    CpCounterSpan *choice_spans; /* where a play goes on and it offers two actions or more; rising */
    guint n_stuck_spans;
    CpCounterSpan *stuck_spans; /* likewise where it offers none */
    GHashTable *action_indices; /* for cp_state_find_action(); NULL with few actions */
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
    CpReward **rewards; /* those with no fault, in the order of their first lines; `time` is not among them */
    guint n_questions;
    CpNamedQuestion *questions;
    /* Read it only where a job, a command or a view begins: everything below is handed a question. A faulty
     * model has as much of it as could be made out, and its start state may be CP_NO_INDEX. */
    const CpQuestion *asked;
    CpLineId asked_line; /* its `question` or `objective` line, or CP_NO_LINE */

    /* Every counter value above the lowest and up to the highest at which some guard opens or has just
     * closed, rising. Between two of them the same rules apply throughout. */
    guint n_guard_cuts;
    fmpz *guard_cuts;

    CpPartition *partition; /* of the `partition` line, or NULL */
    guint n_strategies;
    CpNamedStrategy *strategies;
    guint selected; /* by `use`, else 0; CP_NO_INDEX where there is no strategy */
} CpModel;

/* NOLINTBEGIN(bugprone-macro-parentheses): the first argument is a name that the loop declares. */
/* Every rule of a state, and of a model. These are nested loops, which `break` does not leave. */
#define cp_for_rules_of(rule, state)                                                                         \
    for (const CpAction *rule##_action = (state)->actions;                                                   \
         rule##_action < (state)->actions + (state)->n_actions; rule##_action++)                             \
        for (const CpRule *rule = rule##_action->rules;                                                      \
             rule < rule##_action->rules + rule##_action->n_rules; rule++)
#define cp_for_rules(rule, model)                                                                            \
    for (guint rule##_state = 0; rule##_state < (model)->n_states; rule##_state++)                           \
        cp_for_rules_of (rule, &(model)->states[rule##_state])
/* NOLINTEND(bugprone-macro-parentheses) */

/* Always gives a model; one that was stopped has a fault that says so. The question asked is that of `ask`,
 * else of the `objective` line, else the first. Its faults, and those of its reward, are errors of the model.
 */
CpModel *cp_model_compile(const CpDocument *document, const CpControl *control);
/* The same model, at no cost, for a document that is known to compile to it. */
CpModel *cp_model_with_document(const CpModel *model, const CpDocument *document);
CpModel *cp_model_ref(const CpModel *model);
void cp_model_unref(CpModel *model);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CpModel, cp_model_unref)

/* No fault of severity CP_FAULT_ERROR. */
gboolean cp_model_is_sound(const CpModel *model);

/* These give CP_NO_INDEX for an unknown name. */
guint cp_model_find_state(const CpModel *model, const char *name);
guint cp_model_find_strategy(const CpModel *model, const char *name);
guint cp_model_find_question(const CpModel *model, const char *name);
guint cp_state_find_action(const CpState *state, const char *name);

/* An action's name as a strategy spells it. */
void cp_append_action(GString *text, const CpAction *action);

/* The strategy to analyse in a sound model: the one of this name, or with NULL the selected one, or an empty
 * one where the model has no choices. Returns NULL, and adds faults of severity CP_FAULT_ERROR, otherwise. */
CpStrategy *cp_model_choose_strategy(const CpModel *model, const char *name, CpFaults *faults);

/* As cp_partition_new(), but starting at the lowest counter value at which a play goes on. */
CpPartition *cp_model_partition_new(const CpModel *model, guint n_intervals);
/* Reads what follows the word `partition`, with the model's constants and bound. */
CpPartition *cp_model_parse_partition(const CpModel *model, const char *text, GError **error);
