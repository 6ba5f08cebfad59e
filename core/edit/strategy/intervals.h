/* Edits of the intervals and cells that the counter strip draws: those of cp_table_new_drawn().
 *
 * Each returns a new document, or NULL with a message for the user. A change of cuts goes into the selected
 * strategy and into the `partition` line. Cut i lies just below interval i, from 1; in a strategy that
 * repeats, cut n_intervals ends the period. A cut's position is the first counter value above it. */
#pragma once

#include "core/model/model.h"

/* The intervals that the strip draws, which "as drawn" synthesis searches. */
CpPartition *cp_drawn_partition(const CpModel *model);

/* Both halves keep the interval's choices. A cut among the repeats lengthens the period up to there. */
CpDocument *cp_edit_cut(const CpModel *model, const char *position, GError **error);
/* It must stay between its neighbours. */
CpDocument *cp_edit_move_cut(const CpModel *model, guint cut, const char *position, GError **error);
/* The choices below the cut take over. Removing the end of the period ends the repeat. */
CpDocument *cp_edit_merge(const CpModel *model, guint cut, GError **error);

/* Repeats from this interval on, or with CP_NO_INDEX not at all. An open last interval is given the length
 * of the one before it. */
CpDocument *cp_edit_set_repeat(const CpModel *model, guint interval, GError **error);

/* Where guards offer the action in only a part of the interval, that part is cut out and gets it. */
CpDocument *cp_edit_choose(const CpModel *model, guint interval, guint state, guint action, GError **error);
/* `probabilities` has an entry for each action of the state: NULL leaves the action out, and "" gives it an
 * equal share of what the expressions leave. */
CpDocument *cp_edit_choose_mix(const CpModel *model, guint interval, guint state,
                               const char *const *probabilities, GError **error);
