/* The pages of docs/ that are about the window, in a window of their own. */
#pragma once

#include <adwaita.h>

/* Opens it, or turns the open one, at a page such as "editor.md" or "chain.md#figures-for-papers". */
void cp_manual_show(GtkWindow *parent, const char *target);
