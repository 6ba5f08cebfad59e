/* The rows that say which strategies to search. They show and edit the document's `view synthesis` lines. */
#pragma once

#include <adwaita.h>

#include "ui/session/session.h"

#define CP_TYPE_SEARCH_FORM (cp_search_form_get_type())
G_DECLARE_FINAL_TYPE(CpSearchForm, cp_search_form, CP, SEARCH_FORM, AdwBin)

GtkWidget *cp_search_form_new(CpSession *session);

/* Commits what is typed but not yet entered. FALSE, with a message in the session, if it is no expression. */
gboolean cp_search_form_commit(CpSearchForm *self);
