/* The Synthesis panel: what to search, one button, and the search's course and result. */
#pragma once

#include <adwaita.h>

#include "ui/session/session.h"

#define CP_TYPE_SYNTHESIS_PANEL (cp_synthesis_panel_get_type())
G_DECLARE_FINAL_TYPE(CpSynthesisPanel, cp_synthesis_panel, CP, SYNTHESIS_PANEL, GtkBox)

GtkWidget *cp_synthesis_panel_new(CpSession *session);
