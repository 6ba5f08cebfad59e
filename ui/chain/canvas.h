/* The scrollable surface of the Chain view: it turns pointer and keys into calls of a CpChainViewer.
 *
 * Its signal "explanation-changed" says that cp_chain_viewer_explain() may have something else to tell. */
#pragma once

#include <adwaita.h>

#include "ui/draw/chain/scene/viewer.h"
#include "ui/session/session.h"

#define CP_TYPE_CHAIN_CANVAS (cp_chain_canvas_get_type())
G_DECLARE_FINAL_TYPE(CpChainCanvas, cp_chain_canvas, CP, CHAIN_CANVAS, GtkWidget)

GtkWidget *cp_chain_canvas_new(CpSession *session);

/* Takes the diagram over; NULL empties the canvas and forgets its zoom and selection. */
void cp_chain_canvas_show(CpChainCanvas *self, CpChainDiagram *diagram);
/* NULL while it is empty. */
const CpChainViewer *cp_chain_canvas_viewer(CpChainCanvas *self);

#define CP_CHAIN_ZOOM_STEP 1.6

/* About the selection, or else the middle. A factor of 0 fits the whole chain. */
void cp_chain_canvas_zoom(CpChainCanvas *self, double factor);
