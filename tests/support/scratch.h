/* Files that last for one test. Pass G_TEST_OPTION_ISOLATE_DIRS to g_test_init(), which removes them.
 * Put no link to a folder there: GLib follows it, and removes what it finds. */
#pragma once

#include <glib.h>

/* Both give a path in the test's own folder; the second also writes the file. */
char *scratch_path(const char *name);
char *scratch_file(const char *name, const char *text);
