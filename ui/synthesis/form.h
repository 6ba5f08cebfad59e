/* The rows that say which strategies to search. They show and edit the document's `view synthesis` lines. */
#pragma once

#include <adwaita.h>

#include "ui/session/session.h"

/* The rows follow the session for as long as the list lives. */
void cp_search_form_fill(GtkListBox *rows, CpSession *session);
