/* The vertical half of a chain's layout. */
#pragma once

#include "ui/draw/chain/scene/layout.h"

/* Once the lanes are listed and the columns placed. */
void cp_chain_place_rows(CpChainLayout *layout, const CpChainRequest *request);
