#include "app/cli/interrupt.h"

#include <errno.h>
#include <semaphore.h>
#include <signal.h>
#include <time.h>

/* Cancelling takes locks, which a signal handler must not, so the handler only wakes a thread. */
static sem_t wake;
static GThread *watcher;
static volatile sig_atomic_t interrupted;
static volatile time_t first_interrupt;

static void on_interrupt(int number)
{
    const int saved_errno = errno;
    const time_t now = time(NULL);
    if (!interrupted) {
        first_interrupt = now;
        interrupted = TRUE;
        sem_post(&wake); /* NOLINT(bugprone-signal-handler): POSIX allows it */
    } else if (now - first_interrupt > 1) {
        signal(number, SIG_DFL);
        raise(number);
    }
    errno = saved_errno;
}

static gpointer watch(gpointer cancellable)
{
    while (sem_wait(&wake) != 0)
        continue;
    g_cancellable_cancel(cancellable);
    return NULL;
}

void cp_interrupt_watch(GCancellable *cancellable)
{
    sem_init(&wake, 0, 0);
    watcher = g_thread_try_new("interrupt", watch, cancellable, NULL);
    if (watcher != NULL)
        sigaction(SIGINT, &(struct sigaction){.sa_handler = on_interrupt, .sa_flags = SA_RESTART}, NULL);
}

void cp_interrupt_unwatch(void)
{
    sem_post(&wake);
    g_clear_pointer(&watcher, g_thread_join);
}
