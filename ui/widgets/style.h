/* The colours in which widgets paint. */
#pragma once

#include <adwaita.h>

#include "ui/draw/common/theme.h"

/* Light or dark, as the desktop or the user now has it. Ask at each painting. */
const CpTheme *cp_current_theme(void);

/* Redraws the widget whenever that changes, for as long as it lives. */
void cp_follow_theme(GtkWidget *widget);

/* Gives a widget that has no text of its own a tooltip, and the same name for screen readers. */
void cp_describe(GtkWidget *widget, const char *label);
