/* How much memory one computation may take. */
#pragma once

#include <glib.h>

/* In bytes: COUNTERPOINT_MEMORY, in MiB, where that is set; else a third of what the machine, the process's
 * control group and its limits allow. It is found once. */
double cp_memory_budget(void);
