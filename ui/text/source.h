/* A source view for the format: colours, completion of names, and the desktop's light or dark. */
#pragma once

#include <adwaita.h>

#include "ui/session/session.h"

GtkTextView *cp_source_view_new(CpSession *session);
