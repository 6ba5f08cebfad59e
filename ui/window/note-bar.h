/* The title and note of a document that was opened with a note, above the views until it is put away. */
#pragma once

#include <adwaita.h>

#include "ui/session/session.h"

GtkWidget *cp_note_bar_new(CpSession *session);
