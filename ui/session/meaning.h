/* Telling edits of looks and positions from edits of meaning. */
#pragma once

#include "core/model/model.h"

/* Whether only positions, `view` lines, comments, the title or notes differ. */
gboolean cp_models_mean_the_same(const CpModel *a, const CpModel *b);
/* The same, and so that one's model, with its faults, can stand for the other's. */
gboolean cp_documents_compile_alike(const CpDocument *a, const CpDocument *b);

/* All that a best strategy depends on: not strategies or their cuts, and only if so asked the `ask` line. */
char *cp_problem_text(const CpDocument *document, gboolean includes_ask);
