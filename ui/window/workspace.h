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
