/* Walking over the expressions of a line, and the names in it. */
#pragma once

#include "core/document/document.h"

/* The line's expressions, as `const CpField *`, from left to right. */
GPtrArray *cp_line_expressions(const CpLine *line);

/* The line's mentions of states, likewise. A `state` line declares one, and mentions none. */
GPtrArray *cp_line_states(const CpLine *line);

/* The names in the line's expressions that stand for the constant of this name, from left to right, as an
 * array of CpField without texts. Functions, families' indices and the counter in a reward are left out. */
GArray *cp_line_constant_uses(const CpLine *line, const CpDocument *document, const char *name);

/* Likewise the names in the amount of a `reward` line that stand for the counter, which has this name. */
GArray *cp_line_counter_uses(const CpLine *line, const char *name);
