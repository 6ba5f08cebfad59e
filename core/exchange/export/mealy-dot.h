/* A strategy's Mealy machine for Graphviz. */
#pragma once

#include "core/model/model.h"

/* Appends a digraph with a node for each memory state. FALSE with CP_ERROR_LIMIT where there are too many. */
gboolean cp_export_mealy(GString *out, const CpModel *model, const CpQuestion *question,
                         const CpStrategy *strategy, GError **error);
