/* The user's preferences and the state of the last window: data/org.counterpoint.Counterpoint.gschema.xml. */
#pragma once

#include <gio/gio.h>

/* Once, when the application starts. Fails only where the program was parted from its data. */
gboolean cp_settings_open(GApplication *application, GError **error);

/* It lasts as long as the program. */
GSettings *cp_settings(void);
