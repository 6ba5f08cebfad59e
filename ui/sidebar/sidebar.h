/* The column beside every view: the result, the faults, the question and the rest of the document. */
#pragma once

#include <adwaita.h>

#include "ui/session/session.h"

/* `synthesis` is a section of it, with its own heading. */
GtkWidget *cp_sidebar_new(CpSession *session, GtkWidget *synthesis);
