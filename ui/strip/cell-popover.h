/* What a click on a cell offers: each action with what it would score, and a mix of them. */
#pragma once

#include <adwaita.h>

#include "ui/draw/strip/scene.h"
#include "ui/session/session.h"

GtkWidget *cp_cell_popover_new(CpSession *session, const CpStripScene *scene, guint interval, guint row);
