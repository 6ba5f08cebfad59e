/* What guards leave to choose from, at one counter value or throughout an interval. */
#pragma once

#include "core/model/model.h"

/* The rule by which an action is offered at a counter value, or NULL. */
const CpRule *cp_action_rule_at(const CpAction *action, const fmpz_t counter);

/* How many actions a state offers at a counter value: a choice needs two. */
guint cp_state_n_offered(const CpState *state, const fmpz_t counter);

/* Whether that is two or more, and the play goes on there. Quick however many actions there are. */
gboolean cp_state_has_choice_at(const CpState *state, const fmpz_t counter);

/* Whether it has a choice anywhere that the guard of a rule, which is not empty, admits. */
gboolean cp_state_has_choice_under(const CpState *state, const CpRule *rule);

typedef enum {
    CP_CELL_NO_CHOICE, /* nowhere in the interval does the state have a choice */
    CP_CELL_OPEN,      /* at least one action is offered wherever it has one */
    CP_CELL_CONFLICT,  /* it has choices, but no action is common to them all */
} CpCellKind;

/* Looks at every pass of an interval at which a play goes on. Sets allowed[a], for each action of the state,
 * to whether a strategy may pick it there. */
CpCellKind cp_model_cell(gboolean *allowed, const CpModel *model, const CpPartition *partition,
                         guint interval, guint state);

/* The two halves of that question, for one action. */
gboolean cp_model_cell_has_choice(const CpModel *model, const CpPartition *partition, guint interval,
                                  guint state);
gboolean cp_model_cell_allows(const CpModel *model, const CpPartition *partition, guint interval, guint state,
                              guint action);

/* Whether the interval holds values at which a guard withdraws what the cell picks, and leaves no choice. */
gboolean cp_model_cell_overrules(const CpModel *model, const CpStrategy *strategy, guint interval,
                                 guint state);

gboolean cp_rule_is_empty(const CpRule *rule);

/* Whether the state has a choice at any counter value at which a play goes on. */
gboolean cp_model_state_has_choice(const CpModel *model, guint state);

/* Whether any state has one. */
gboolean cp_model_has_choice(const CpModel *model);

/* An interval's last value at which a play goes on. FALSE if it goes on for ever. */
gboolean cp_model_interval_end(fmpz_t end, const CpModel *model, const CpPartition *partition,
                               guint interval);
