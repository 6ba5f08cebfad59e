/* Writing a computed strategy into a document. */
#pragma once

#include "core/model/model.h"

/* The model's document with this strategy under this name, in place of any earlier one, and selected. Cuts
 * that the `partition` line or another strategy spells with an expression keep that spelling. */
CpDocument *cp_edit_store_strategy(const CpModel *model, const char *name, const CpStrategy *strategy,
                                   GError **error);

/* A mix as a row spells it: "bold" or "1/3: timid, 2/3: bold". */
char *cp_mix_text(const CpMix *mix, const CpState *state);
