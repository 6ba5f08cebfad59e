/* Saving a plot's numbers, where the user says. */
#pragma once

#include <adwaita.h>

#include "ui/session/session.h"

/* Takes the text over. `topic` goes into the suggested name. */
void cp_export_table(GtkWidget *parent, CpSession *session, char *csv, const char *topic);
