/* For a worker: the answers to the questions of a list. */
#pragma once

#include "core/model/model.h"
#include "ui/session/job.h"

enum {
    CP_ANSWER_DIGITS = 6
};

typedef struct {
    CpModel *model;
    CpStrategy *strategy; /* NULL asks for the best of all, for each question by itself */
    GArray *lines;        /* of CpLineId, by row */
} CpAnswersRequest;

void cp_answers_request_free(CpAnswersRequest *request);

/* The `work` of a job whose data is a request. It posts a CpSample for each line, with the row as its x. One
 * that is unfinished has the value of a strategy that is not proved best. */
gpointer cp_answers_work(CpJob *job, gconstpointer data);
