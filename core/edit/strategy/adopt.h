/* Bringing the result of a search into a document that may have been edited since the search began. */
#pragma once

#include "core/model/model.h"

/* Whether two models have the same states, actions and question, whatever their names, thresholds and
 * strategies. */
gboolean cp_model_same_problem(const CpModel *a, const CpModel *b);

/* The document of `model` with a strategy of `origin` added and selected. It follows states and actions that
 * were renamed, and replaces no strategy: `*name` is the first of best, best2, ... that is free or holds this
 * very strategy. NULL, with the reason, where it no longer fits. */
CpDocument *cp_edit_adopt_strategy(const CpModel *model, const CpModel *origin, const CpStrategy *strategy,
                                   char **name, GError **error);
