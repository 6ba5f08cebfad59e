#include "app/cli/watchdog.h"

#include <unistd.h>

#include "app/cli/output.h"

enum {
    LOOK_MICROSECONDS = 50000,
    GRACE_LOOKS = 4, /* for work that does notice a stop to end in its own words */
};

struct CpWatchdog {
    CpInvocation *invocation;
    GThread *thread;
    GMutex mutex;
    GCond ended;
    gboolean has_ended;
};

static gpointer watch(gpointer data)
{
    CpWatchdog *watchdog = data;
    CpInvocation *invocation = watchdog->invocation;
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&watchdog->mutex);
    for (guint late_looks = 0; !watchdog->has_ended;) {
        if (cp_control_stopped(&invocation->control) && ++late_looks > GRACE_LOOKS)
            _exit(cp_cli_finish(invocation, cp_cli_failure(invocation)));
        g_cond_wait_until(&watchdog->ended, &watchdog->mutex, g_get_monotonic_time() + LOOK_MICROSECONDS);
    }
    return NULL;
}

CpWatchdog *cp_watchdog_new(CpInvocation *invocation)
{
    CpWatchdog *watchdog = g_new0(CpWatchdog, 1);
    watchdog->invocation = invocation;
    g_mutex_init(&watchdog->mutex);
    g_cond_init(&watchdog->ended);
    watchdog->thread = g_thread_try_new("watchdog", watch, watchdog, NULL);
    return watchdog;
}

void cp_watchdog_free(CpWatchdog *watchdog)
{
    g_mutex_lock(&watchdog->mutex);
    watchdog->has_ended = TRUE;
    g_cond_signal(&watchdog->ended);
    g_mutex_unlock(&watchdog->mutex);
    g_clear_pointer(&watchdog->thread, g_thread_join);
    g_cond_clear(&watchdog->ended);
    g_mutex_clear(&watchdog->mutex);
    g_free(watchdog);
}
