#include "ui/session/sample-job.h"

static void post(CpSample *sample, gpointer job)
{
    cp_job_post(job, sample);
}

CpSink cp_job_sink(CpJob *job, guint digits)
{
    return (CpSink){post, job, digits, cp_job_control(job)};
}
