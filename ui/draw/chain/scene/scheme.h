/* The jump scheme over the lanes: how long the doubling jumps are, and how far a run of them gets. */
#pragma once

#include "ui/draw/chain/scene/axis.h"

void cp_chain_paint_scheme(const CpChainFrame *frame);
