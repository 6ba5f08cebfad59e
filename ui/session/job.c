#include "ui/session/job.h"

#include "core/base/numbers.h"

enum {
    PROGRESS_INTERVAL = 100 * G_TIME_SPAN_MILLISECOND
};

struct CpRunner {
    const CpJobKind *kind;
    gpointer owner;
    CpJob *running;
    CpJob *next; /* starts when `running` ends, so that a burst of edits cannot pile up threads */
};

struct CpJob {
    const CpJobKind *kind;
    gpointer request;
    CpControl control;

    /* Of the main thread. */
    CpRunner *runner; /* NULL once that is freed */
    gboolean is_abandoned;

    /* The mail from the worker. */
    GMutex lock;
    GQueue parts;
    const char *stage; /* NULL if there is no new report */
    double fraction;
    gint64 reported_at;
    gpointer result;
    gboolean has_ended;
    gboolean is_announced;
};

static guint n_unfinished;

static void release(GDestroyNotify destroy, gpointer data)
{
    if (destroy != NULL && data != NULL)
        destroy(data);
}

static void job_clear(gpointer data)
{
    CpJob *job = data;
    while (!g_queue_is_empty(&job->parts))
        release(job->kind->free_part, g_queue_pop_head(&job->parts));
    release(job->kind->free_result, job->result);
    release(job->kind->free_request, job->request);
    g_object_unref(job->control.cancellable);
    g_mutex_clear(&job->lock);
}

static void job_unref(gpointer job)
{
    g_atomic_rc_box_release_full(job, job_clear);
}

static void start_next(CpRunner *runner);

static void finish(CpJob *job)
{
    CpRunner *runner = job->runner;
    n_unfinished--;
    if (runner != NULL) {
        runner->running = NULL;
        start_next(runner);
    }
    if (runner != NULL && !job->is_abandoned)
        job->kind->done(runner->owner, g_steal_pointer(&job->result), job->request);
    job_unref(job);
}

static gboolean deliver(gpointer data)
{
    CpJob *job = data;
    g_mutex_lock(&job->lock);
    GQueue parts = job->parts;
    g_queue_init(&job->parts);
    const char *stage = g_steal_pointer(&job->stage);
    const double fraction = job->fraction;
    const gboolean has_ended = job->has_ended;
    job->is_announced = FALSE;
    g_mutex_unlock(&job->lock);

    while (!g_queue_is_empty(&parts)) {
        gpointer part = g_queue_pop_head(&parts);
        if (job->is_abandoned)
            release(job->kind->free_part, part);
        else
            job->kind->partial(job->runner->owner, part, job->request);
    }
    if (has_ended)
        finish(job);
    else if (stage != NULL && !job->is_abandoned)
        job->kind->progress(job->runner->owner, stage, fraction);
    return G_SOURCE_REMOVE;
}

/* Call it with the lock held. */
static void announce(CpJob *job)
{
    if (!job->is_announced)
        g_idle_add_full(G_PRIORITY_DEFAULT, deliver, g_atomic_rc_box_acquire(job), job_unref);
    job->is_announced = TRUE;
}

static void report(const char *stage, double fraction, gpointer user_data)
{
    CpJob *job = user_data;
    const gint64 now = g_get_monotonic_time();
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&job->lock);
    if (now - job->reported_at < PROGRESS_INTERVAL)
        return;
    job->reported_at = now;
    job->stage = stage;
    job->fraction = fraction;
    announce(job);
}

static gpointer run(gpointer data)
{
    CpJob *job = data;
    gpointer result = job->kind->work(job, job->request);
    flint_cleanup();

    /* The main thread takes the lock before it lets the job go, so the worker needs no reference. */
    g_mutex_lock(&job->lock);
    job->result = result;
    job->has_ended = TRUE;
    announce(job);
    g_mutex_unlock(&job->lock);
    return NULL;
}

static void start_next(CpRunner *runner)
{
    if (runner->running != NULL || runner->next == NULL)
        return;
    runner->running = g_steal_pointer(&runner->next);
    n_unfinished++;
    g_thread_unref(g_thread_new("job", run, runner->running));
}

CpRunner *cp_runner_new(const CpJobKind *kind, gpointer owner)
{
    CpRunner *runner = g_new0(CpRunner, 1);
    runner->kind = kind;
    runner->owner = owner;
    return runner;
}

void cp_runner_free(CpRunner *runner)
{
    if (runner == NULL)
        return;
    cp_runner_cancel(runner);
    if (runner->running != NULL)
        runner->running->runner = NULL;
    g_free(runner);
}

void cp_runner_submit(CpRunner *runner, gpointer request)
{
    cp_runner_cancel(runner);
    cp_runner_follow(runner, request);
}

void cp_runner_follow(CpRunner *runner, gpointer request)
{
    CpJob *job = g_atomic_rc_box_new0(CpJob);
    job->kind = runner->kind;
    job->request = request;
    job->runner = runner;
    job->control = (CpControl){
        .cancellable = g_cancellable_new(),
        .progress = runner->kind->progress != NULL ? report : NULL,
        .progress_data = job,
    };
    g_mutex_init(&job->lock);

    g_clear_pointer(&runner->next, job_unref);
    runner->next = job;
    start_next(runner);
}

void cp_runner_stop(CpRunner *runner)
{
    if (runner->running != NULL)
        g_cancellable_cancel(runner->running->control.cancellable);
    if (runner->next != NULL)
        g_cancellable_cancel(runner->next->control.cancellable);
}

void cp_runner_cancel(CpRunner *runner)
{
    g_clear_pointer(&runner->next, job_unref);
    if (runner->running != NULL)
        runner->running->is_abandoned = TRUE;
    cp_runner_stop(runner);
}

gboolean cp_runner_is_busy(const CpRunner *runner)
{
    return runner->next != NULL || (runner->running != NULL && !runner->running->is_abandoned);
}

const CpControl *cp_job_control(const CpJob *job)
{
    return &job->control;
}

void cp_job_post(CpJob *job, gpointer part)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&job->lock);
    g_queue_push_tail(&job->parts, part);
    announce(job);
}

gboolean cp_jobs_drain(double seconds)
{
    const CpControl patience = cp_control_within(NULL, seconds);
    while (n_unfinished > 0 && !cp_control_stopped(&patience)) {
        if (!g_main_context_iteration(NULL, FALSE))
            g_usleep(G_TIME_SPAN_MILLISECOND);
    }
    return n_unfinished == 0;
}
