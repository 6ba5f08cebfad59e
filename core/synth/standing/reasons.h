/* Why a strategy chooses as it does: the value of a configuration, and that of each action on offer there. */
#pragma once

#include "core/base/control.h"
#include "core/model/model.h"

typedef struct {
    guint action;
    CpValue value;    /* of taking it once, and then playing best */
    gboolean is_tied; /* it is not proved worse than the best; or, with a bias, not found to be */
    /* One step does not move an average, so there the actions differ in what one use adds to the total,
     * against the best action. That is not enclosed. */
    gboolean has_bias;
    double bias;
} CpActionReason;

typedef struct {
    guint state;
    fmpz_t counter;
    CpValue value;
    guint n_actions; /* 0 where the play has ended or the question is settled */
    CpActionReason *actions;
    gboolean is_optimal;     /* the value is proved to be the optimum here, and is not only a strategy's */
    gboolean ties_are_exact; /* and not only too close to tell apart */
} CpReason;

typedef struct {
    guint n_points, n_states;
    CpReason *at; /* [point * n_states + state] */
} CpReasons;

/* For every state at some counter values, which rise strictly and lie from 0 to the bound. It lists the
 * actions on offer, and knows no value yet. */
CpReasons *cp_reasons_new(const CpModel *model, const CpQuestion *question, const fmpz *counters,
                          guint n_counters);
void cp_reasons_free(CpReasons *reasons);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CpReasons, cp_reasons_free)

/* The result must last until the reason is filled. */
typedef const CpValue *(*CpValueFunc)(guint state, const fmpz_t counter, gpointer user_data);
/* Fills a reason's values and ties from those of its own configuration and of where one step leads. */
void cp_reason_look_ahead(CpReason *reason, const CpModel *model, const CpQuestion *question, guint digits,
                          CpValueFunc value_of, gpointer user_data);

/* By looking one step ahead on the values of a strategy. NULL with CP_ERROR_STOPPED or CP_ERROR_LIMIT. */
CpReasons *cp_reasons_of_strategy(const CpModel *model, const CpQuestion *question,
                                  const CpStrategy *strategy, const fmpz *counters, guint n_counters,
                                  guint digits, const CpControl *control, GError **error);
