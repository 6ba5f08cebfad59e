/* The program's window: one document, or the start page. It is the CpHost of its parts. */
#pragma once

#include "ui/widgets/host.h"
#include "ui/window/files.h"

#define CP_TYPE_WINDOW (cp_window_get_type())
G_DECLARE_FINAL_TYPE(CpWindow, cp_window, CP, WINDOW, AdwApplicationWindow)

/* On the start page. */
CpWindow *cp_window_new(GtkApplication *application);

CpFiles *cp_window_files(CpWindow *window);
