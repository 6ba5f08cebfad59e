/* Walking over the expressions of a line. */
#pragma once

#include "core/document/line.h"

/* The line's expressions, as `const CpField *`, from left to right. */
GPtrArray *cp_line_expressions(const CpLine *line);
