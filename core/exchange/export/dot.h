/* Graphs for Graphviz. */
#pragma once

#include "core/chain/compressed/compressed.h"

/* Appends the states and actions of a sound model. */
void cp_export_model_dot(GString *out, const CpModel *model, const CpQuestion *question);

/* Appends the part of a compressed chain that the start reaches, or all of a periodic one. A probability is a
 * fraction where one is proved, and otherwise has `digits` certain digits. FALSE with CP_ERROR_STOPPED or
 * CP_ERROR_LIMIT. */
gboolean cp_export_chain_dot(GString *out, const CpChain *chain, guint digits, const CpControl *control,
                             GError **error);
