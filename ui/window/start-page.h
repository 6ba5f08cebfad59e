/* What a window shows while it has no document: New, Open, the recent files and the gallery. */
#pragma once

#include "ui/window/tabs.h"

GtkWidget *cp_start_page_new(CpTabs *tabs);
