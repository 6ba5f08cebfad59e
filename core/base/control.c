#include "core/base/control.h"

#include "core/base/error.h"

const char *cp_control_reason(const CpControl *control)
{
    if (control == NULL)
        return NULL;
    if (control->cancellable != NULL && g_cancellable_is_cancelled(control->cancellable))
        return "stopped on request";
    if (control->deadline != 0 && g_get_monotonic_time() >= control->deadline)
        return "the time limit was reached";
    return NULL;
}

gboolean cp_control_stopped(const CpControl *control)
{
    return cp_control_reason(control) != NULL;
}

gboolean cp_control_check(const CpControl *control, GError **error)
{
    const char *reason = cp_control_reason(control);
    if (reason != NULL)
        g_set_error_literal(error, CP_ERROR, CP_ERROR_STOPPED, reason);
    return reason == NULL;
}

void cp_control_report(const CpControl *control, const char *stage, double fraction)
{
    if (control != NULL && control->progress != NULL)
        control->progress(stage, fraction, control->progress_data);
}

CpControl cp_control_within(const CpControl *control, double seconds)
{
    /* Some thirty years: far enough to mean "never", near enough not to overflow the clock. */
    const double longest = 1e9;
    CpControl narrowed = control != NULL ? *control : (CpControl){0};
    const gint64 deadline = g_get_monotonic_time() + (gint64)(MIN(seconds, longest) * G_USEC_PER_SEC);
    if (narrowed.deadline == 0 || deadline < narrowed.deadline)
        narrowed.deadline = deadline;
    return narrowed;
}
