/* Several constants in one text, as in `a=1, b=min(2, 3)`. */
#pragma once

#include <glib.h>

/* Each NAME=EXPRESSION by itself. A comma or a semicolon parts two only outside parentheses and quotes, and
 * before the next `NAME=`, so that a decimal comma still gets its own message. `texts` ends with NULL. */
GStrv cp_settings_split(const char *const *texts);
