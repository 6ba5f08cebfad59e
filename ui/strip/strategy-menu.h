/* A button that names the selected strategy, and whose menu chooses, adds, renames, copies and deletes. */
#pragma once

#include <adwaita.h>

#include "ui/session/session.h"

GtkWidget *cp_strategy_menu_new(CpSession *session);
