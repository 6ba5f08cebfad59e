/* Z3 runs in a helper process, where it can be ended at once and cannot take the program down with it. */
#pragma once

#include "core/base/control.h"

/* The helper beside the running program (the build tree) or where it is installed; NULL if it is neither. */
char *cp_z3_find_helper(void);
