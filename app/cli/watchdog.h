/* Holds work that cannot be interrupted, such as Cairo's painting, to --timeout and Ctrl-C. */
#pragma once

#include "app/cli/command.h"

typedef struct CpWatchdog CpWatchdog;

/* Until it is freed, work that goes on well past a stop ends the program, with the usual report and status.
 * So that work must print nothing, write no file and leave the invocation alone. */
CpWatchdog *cp_watchdog_new(CpInvocation *invocation);
void cp_watchdog_free(CpWatchdog *watchdog);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CpWatchdog, cp_watchdog_free)
