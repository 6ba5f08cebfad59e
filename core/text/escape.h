/* Users' text as text in other languages. Each function takes UTF-8 and returns a string for g_free(). */
#pragma once

#include <glib.h>

/* For text mode, on one line, needing no package. Accented Latin letters, Greek and common signs become
 * commands. Other scripts appear as they are under XeTeX and LuaTeX, and as code points under pdfTeX. */
char *cp_escape_latex(const char *text);

/* One field, quoted where it must be. Text that a spreadsheet would run as a formula gets a leading
 * apostrophe, so write numbers without this. */
char *cp_escape_csv(const char *text);

/* A string with its double quotes, which Graphviz shows as it is; a newline breaks the label's line. */
char *cp_escape_dot(const char *text);
