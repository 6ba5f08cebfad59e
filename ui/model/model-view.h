/* The Model view: the drawing, its outline and their commands. */
#pragma once

#include <gtk/gtk.h>

#include "ui/session/session.h"

GtkWidget *cp_model_view_new(CpSession *session);
