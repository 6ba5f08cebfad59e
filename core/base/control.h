/* How a caller stops long work and hears of its progress. Every function accepts NULL for "neither". */
#pragma once

#include <gio/gio.h>

/* Called on the working thread. `stage` is a static string; `fraction` is negative where it is not known. */
typedef void (*CpProgressFunc)(const char *stage, double fraction, gpointer user_data);

typedef struct {
    GCancellable *cancellable; /* borrowed; may be NULL */
    gint64 deadline;           /* on the clock of g_get_monotonic_time(); 0 for none */
    CpProgressFunc progress;   /* may be NULL */
    gpointer progress_data;
} CpControl;

gboolean cp_control_stopped(const CpControl *control);

/* Why work stopped, as a clause for users, or NULL where it has not. */
const char *cp_control_reason(const CpControl *control);

/* TRUE to go on; otherwise sets CP_ERROR_STOPPED. */
gboolean cp_control_check(const CpControl *control, GError **error);

void cp_control_report(const CpControl *control, const char *stage, double fraction);

/* The same control, but ending within `seconds` from now. */
CpControl cp_control_within(const CpControl *control, double seconds);
