/* Lets the screen borrow a figure's care: its arrows are untangled once, on a worker, and every later layout
 * follows that as far as it still fits. */
#pragma once

#include "ui/draw/chain/diagram.h"

/* Before the diagram is shared. It plans for a view of about this size, as the document's lines set it up. */
void cp_chain_advise(CpChainDiagram *diagram, const CpDocument *document, double width, double height);
