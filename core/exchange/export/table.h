/* A strategy as a table. Both take a sound model and a strategy that fits it. */
#pragma once

#include "core/model/model.h"

/* Appends a record for each interval, state and action that is played, with the file's counter values. */
void cp_export_strategy_csv(GString *out, const CpModel *model, const CpStrategy *strategy);

/* Appends a LaTeX document around one tabular, which needs no package. Counter values are shown with the
 * model's offset. */
void cp_export_strategy_latex(GString *out, const CpModel *model, const CpStrategy *strategy);
