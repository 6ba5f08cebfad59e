/* The arrows of a chain's layout and their labels, worked out only for the columns that come into view. */
#pragma once

#include "ui/draw/chain/scene/route.h"

typedef struct CpChainArrows CpChainArrows;

/* Borrows the layout. */
CpChainArrows *cp_chain_arrows_new(const CpChainLayout *layout);
void cp_chain_arrows_free(CpChainArrows *arrows);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CpChainArrows, cp_chain_arrows_free)

/* Of borrowed CpChainArrow: those that touch an area, with their labels. */
GPtrArray *cp_chain_arrows_within(CpChainArrows *arrows, CpRect area);

/* Of owned CpChainArrow: every jump of one configuration, in the order of cp_chain_diagram_jumps(), labelled
 * as if there were no others. */
GPtrArray *cp_chain_arrows_from(const CpChainLayout *layout, CpConfiguration from);

/* The one of these whose label or line is under a point, or NULL. */
const CpChainArrow *cp_chain_arrow_at(const GPtrArray *arrows, CpPoint point);
