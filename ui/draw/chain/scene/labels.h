/* Where the label of an arrow goes. */
#pragma once

#include "ui/draw/chain/scene/arrows.h"

/* Along the arrow, clear of nodes, notes and the labels of its neighbours; or it gets none. */
void cp_chain_place_label(const CpChainLayout *layout, CpChainArrow *arrow, const GPtrArray *neighbours);

/* Among many arrows there is no room along them, but each ends in a lane of its own. */
void cp_chain_label_beyond_tip(const CpChainLayout *layout, CpChainArrow *arrow);

/* How far to the left of its arrow a label stands. */
double cp_chain_label_shift(const CpChainArrow *arrow);

/* Whether a box lies within the lanes, clear of nodes and notes. */
gboolean cp_chain_label_may_stand(const CpChainLayout *layout, CpRect box);
