/* The counter strip: the selected strategy, to read and to edit. */
#pragma once

#include <adwaita.h>

#include "ui/session/session.h"

GtkWidget *cp_strip_new(CpSession *session);
