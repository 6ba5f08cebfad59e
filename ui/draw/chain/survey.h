/* Finds what of a chain lies within a scope, and how crowded it is. */
#pragma once

#include "ui/draw/chain/diagram.h"

/* Of an extent that is all zeros, once the diagram has its chain and strategy. FALSE with CP_ERROR_STOPPED.
 */
gboolean cp_chain_survey(CpChainExtent *extent, const CpChainDiagram *diagram, CpChainScope scope,
                         const CpControl *control, GError **error);
void cp_chain_extent_clear(CpChainExtent *extent);

/* As cp_chain_list_jumps(), but with none from a sink or from outside the scope. */
void cp_chain_list_in_scope(GArray *jumps, const CpChain *chain, CpChainScope scope, CpConfiguration from);
