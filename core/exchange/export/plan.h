/* What a model becomes for PRISM and for Storm: its type, its reward structures, its labels and its names. */
#pragma once

#include "core/model/model.h"

typedef enum {
    CP_CHECKER_MDP,
    CP_CHECKER_DTMC,
    CP_CHECKER_CTMC,
} CpCheckerType;

typedef struct {
    const CpReward *reward;
    const char *name;
    gboolean
        is_for_averages; /* of a uniformised model: earned for each unit of time, and not for each step */
} CpCheckerReward;

typedef struct {
    const CpQuestion *question;
    const char *name;      /* NULL for the objective */
    const char *labels[2]; /* of its goal and its barrier; NULL where there is none */
    const char *start;     /* a label, if it starts elsewhere than the first question */
    const char *reward;
} CpCheckerQuestion;

typedef struct {
    const CpModel *model;
    const CpStrategy *strategy; /* may be NULL */
    CpCheckerType type;
    /* Neither tool has choices in continuous time. An MDP whose every step takes 1/rate has the same optima.
     */
    gboolean is_uniformised;
    fmpq_t rate;
    /* Neither has a discount. If the question asked has one, every step may instead lead to one more state,
     * `stop`, and the total runs until then. Otherwise `stop` is CP_NO_INDEX. */
    guint stop;
    fmpq_t stop_rate;            /* in continuous time, and else 0 */
    GArray *rewards, *questions; /* the question asked comes first */
    const char *counter;
    GHashTable *actions; /* from a name to its identifier */
    GHashTable *taken;   /* owns the identifiers */
} CpCheckerPlan;

/* NULL, with CP_ERROR_INVALID, if the model has no bound. `tool` is the checker's name. */
CpCheckerPlan *cp_checker_plan_new(const CpModel *model, const CpQuestion *asked, const CpStrategy *strategy,
                                   const char *tool, GError **error);
void cp_checker_plan_free(CpCheckerPlan *plan);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CpCheckerPlan, cp_checker_plan_free)

const CpCheckerQuestion *cp_checker_question(const CpCheckerPlan *plan, guint index);
const CpCheckerReward *cp_checker_reward(const CpCheckerPlan *plan, guint index);
const char *cp_checker_action(const CpCheckerPlan *plan, guint state, guint action);
