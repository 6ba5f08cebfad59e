/* Each of these opens its dialog over the window. */
#pragma once

#include "ui/draw/export/catalogue.h"
#include "ui/widgets/host.h"

void cp_import_dialog_open(CpHost *host, const char *path);
void cp_generate_dialog_open(CpHost *host);
void cp_export_dialog_open(CpHost *host, const CpExportSubject *subject);
/* Takes the plot over. `topic` goes into the suggested name. */
void cp_export_dialog_open_plot(CpHost *host, CpPlot *plot, const char *topic);
