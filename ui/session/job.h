/* Work on another thread, for one owner on the main thread. A runner runs one job at a time, and the latest
 * request wins. Every callback but `work` and the two that free is called on the main thread. */
#pragma once

#include "core/base/control.h"

typedef struct CpRunner CpRunner;
/* One run, as its worker sees it. */
typedef struct CpJob CpJob;

/* Define one as a static constant. Only `work` and `done` are required. */
typedef struct {
    /* On the worker. It may read nothing but the request, which is a snapshot. The result may be NULL. */
    gpointer (*work)(CpJob *job, gconstpointer request);
    /* Takes the result over. The request is freed afterwards. */
    void (*done)(gpointer owner, gpointer result, gconstpointer request);
    /* Takes over what cp_job_post() sent: everything, in order, and before `done`. */
    void (*partial)(gpointer owner, gpointer part, gconstpointer request);
    /* What the job's control reports, a few times a second at most. */
    void (*progress)(gpointer owner, const char *stage, double fraction);

    GDestroyNotify free_request;
    GDestroyNotify free_result; /* these two are for what is never delivered */
    GDestroyNotify free_part;
} CpJobKind;

CpRunner *cp_runner_new(const CpJobKind *kind, gpointer owner);

/* Cancels, and does not wait: no callback reaches the owner afterwards. Call it from the owner's dispose. It
 * is safe inside a callback, as are the four below. */
void cp_runner_free(CpRunner *runner);

/* Takes the request over. A job under way is cancelled, and nothing more is heard of it. */
void cp_runner_submit(CpRunner *runner, gpointer request);

/* The same, but a job under way finishes and is delivered first, so that results keep coming in a drag. */
void cp_runner_follow(CpRunner *runner, gpointer request);

/* Stop: the latest request sees its control cancelled, and what it then returns is delivered. */
void cp_runner_stop(CpRunner *runner);

/* Cancels and drops everything that was asked for. */
void cp_runner_cancel(CpRunner *runner);

/* Whether a call of `done` is still to come. */
gboolean cp_runner_is_busy(const CpRunner *runner);

/* For the worker: what to pass to the core library. */
const CpControl *cp_job_control(const CpJob *job);

/* For the worker, or threads that it joins before it returns. Takes the part over. */
void cp_job_post(CpJob *job, gpointer part);

/* Runs the main loop until every worker has ended, or for so long. For the end of the program. */
gboolean cp_jobs_drain(double seconds);
