/* Completes the document's names, each spelled as the format needs, and the format's longer words. */
#pragma once

#include <gtksourceview/gtksource.h>

#include "ui/session/session.h"

GtkSourceCompletionProvider *cp_completion_new(CpSession *session);
