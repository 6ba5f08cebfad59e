/* The window's "win." actions, and the keys that cannot be accelerators. */
#pragma once

#include "ui/window/window.h"

void cp_window_add_actions(CpWindow *window);
/* Enables those that suit the selected tab, and gives it the parts that are to be in sight. */
void cp_window_update_actions(CpWindow *window);

/* Commits what an entry holds, as leaving it would. */
void cp_window_finish_typing(CpWindow *window);
