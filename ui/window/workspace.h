/* What the window shows of an open document: the three views, the counter strip and the sidebar. */
#pragma once

#include <adwaita.h>

#include "ui/session/session.h"

typedef struct {
    GtkWidget *widget;
    AdwViewStack *views; /* "model", "chain" and "explore" */
    GtkWidget *strip, *sidebar;
} CpWorkspace;

CpWorkspace cp_workspace_new(CpSession *session);

/* Moves the focus on from the view to the strip, the sidebar and back. FALSE if none is in sight. */
gboolean cp_workspace_focus_next(const CpWorkspace *workspace);
