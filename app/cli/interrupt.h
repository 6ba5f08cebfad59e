/* Ctrl-C stops the work, so that what was found is still printed. */
#pragma once

#include <gio/gio.h>

/* Between these two, SIGINT cancels. Another, two seconds or more later, ends the program at once. */
void cp_interrupt_watch(GCancellable *cancellable);
void cp_interrupt_unwatch(void);
