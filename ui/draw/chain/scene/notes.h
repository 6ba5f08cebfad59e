/* The rows of numbers under a state's lane, for a total or an average: what the jump from each node is
 * expected to take and to earn, and a total's value. */
#pragma once

#include "ui/draw/chain/scene/layout.h"

guint cp_chain_n_note_rows(const CpChainLayout *layout);
const char *cp_chain_note_name(const CpChainLayout *layout, guint row);
double cp_chain_note_names_width(const CpChainLayout *layout);
double cp_chain_note_y(const CpChainLane *lane, guint row);
gboolean cp_chain_covers_notes(const CpChainLane *lane, double top, double bottom);

/* With as many digits as its column has room for. NULL where there is none, also for CP_NO_CONFIGURATION. */
char *cp_chain_note(const CpChainLayout *layout, CpConfiguration node, guint row);

void cp_chain_paint_notes(cairo_t *cr, const CpChainLayout *layout, const CpTheme *theme,
                          CpConfiguration node);
/* In the gutter, which scrolls only up and down. */
void cp_chain_paint_note_names(cairo_t *cr, const CpChainLayout *layout, const CpTheme *theme,
                               const CpChainLane *lane, double scroll);
