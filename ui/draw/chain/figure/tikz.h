/* A chain as an editable tikzpicture: named nodes, and one line for each edge. */
#pragma once

#include "ui/draw/chain/scene/arrows.h"

/* `arrows` holds the CpChainArrow to write. */
void cp_chain_write_tikz(GString *out, const CpChainLayout *layout, const GPtrArray *arrows);
