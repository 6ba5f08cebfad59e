/* The program's window: a tab for each document, and the start page. It is the CpHost of its parts, for which
 * "the document" is that of the selected tab. */
#pragma once

#include "ui/widgets/host.h"
#include "ui/window/tabs.h"

#define CP_TYPE_WINDOW (cp_window_get_type())
G_DECLARE_FINAL_TYPE(CpWindow, cp_window, CP, WINDOW, AdwApplicationWindow)

/* On the start page. */
CpWindow *cp_window_new(GtkApplication *application);

CpTabs *cp_window_tabs(CpWindow *window);
/* Of the selected tab. */
CpFiles *cp_window_files(CpWindow *window);

/* A document, in a tab; or a PRISM model, by way of the import dialog. */
void cp_window_open(CpWindow *window, const char *path);
