/* The Explore view: plots that say why the answer is what it is. */
#pragma once

#include <adwaita.h>

#include "ui/session/session.h"

GtkWidget *cp_explore_view_new(CpSession *session);

/* To the page of this name, such as "why". */
void cp_explore_view_turn_to(GtkWidget *view, const char *name);
