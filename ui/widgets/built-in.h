/* The files that are built into the program: those of data/resources.xml. */
#pragma once

#include <gio/gio.h>

/* Follows from the application's id. GTK looks here for `style.css` and `icons`. */
#define CP_RESOURCES "/org/counterpoint/Counterpoint"

/* Defined in generated code. The resources register themselves, but only a call links them in. */
GResource *cp_get_resource(void);
