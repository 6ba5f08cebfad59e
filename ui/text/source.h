/* A source view for the format: colours, completion of names, and the desktop's light or dark. */
#pragma once

#include <adwaita.h>

#include "ui/session/session.h"

/* Once, before the first window: later, the styles that it adds would hold up every widget. */
void cp_source_prepare(void);

GtkTextView *cp_source_view_new(CpSession *session);
