/* The horizontal half of a chain's layout: which columns are shown, and which are folded. */
#pragma once

#include "ui/draw/chain/scene/layout.h"

/* Once the slots are listed and the gutter is known. */
void cp_chain_place_columns(CpChainLayout *layout, const CpChainRequest *request);
