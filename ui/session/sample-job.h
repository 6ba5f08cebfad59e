/* An exploration as a job: each sample is posted as a part, which cp_sample_free() frees. */
#pragma once

#include "core/explore/sample.h"
#include "ui/session/job.h"

CpSink cp_job_sink(CpJob *job, guint digits);
