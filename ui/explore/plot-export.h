/* Saving a plot or its numbers, where the user says. */
#pragma once

#include <adwaita.h>

#include "ui/draw/plot/plot.h"
#include "ui/session/session.h"

/* Each takes its content over. `suffix` is "svg", "pdf" or "png"; `topic` goes into the suggested name. */
void cp_export_plot(GtkWidget *parent, CpSession *session, CpPlot *plot, const char *topic,
                    const char *suffix);
void cp_export_table(GtkWidget *parent, CpSession *session, char *csv, const char *topic);
