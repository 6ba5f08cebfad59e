/* The Preferences dialog, over the settings of ui/widgets/settings.h. */
#pragma once

#include <adwaita.h>

void cp_preferences_show(GtkWindow *parent);
