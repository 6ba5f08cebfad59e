/* A strategy, by the names of its states and actions. `reached` is NULL or as cp_evaluate_reached() has it.
 */
#pragma once

#include "app/cli/command.h"
#include "core/model/model.h"

void cp_strategy_table_print(const CpModel *model, const CpStrategy *strategy, const gboolean *reached);

/* Adds the member `strategy`, which is null for a NULL strategy. */
void cp_strategy_table_add(JsonBuilder *json, const CpModel *model, const CpStrategy *strategy,
                           const gboolean *reached);
