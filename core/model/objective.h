/* The three questions that an `objective` line can ask, which are those of the paper. */
#pragma once

#include "core/model/model.h"

/* The goal of such a line: the targets at 0, at the bound if there is one, or anywhere. */
CpEvent *cp_objective_event(const CpModel *model, CpObjective kind, const gboolean *targets);

/* Whether a question is one of them, on a model whose plays end at both ends and whose counter is never set.
 */
gboolean cp_is_objective(const CpModel *model, const CpQuestion *question);

/* If so, which. Its targets are those of cp_question_is_target(). */
CpObjective cp_objective_kind(const CpQuestion *question);
