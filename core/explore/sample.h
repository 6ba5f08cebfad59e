/* One point or bar of a plot. Explorations hand them over one by one, so that plots fill in as they go. */
#pragma once

#include "core/decide/verify.h"

typedef struct {
    char *series;
    fmpq_t x;   /* of a bar, its place */
    char *name; /* of a bar; NULL for a point */
    CpValue value;
    CpVerdict verdict;
    char *gap;              /* why there is no value; NULL where there is one */
    char *note;             /* what else a reader should know of the value; may be NULL */
    gboolean is_unfinished; /* the value is enclosed, but time ran out: the note says more */
} CpSample;

CpSample *cp_sample_new(const char *series);
void cp_sample_free(CpSample *sample);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CpSample, cp_sample_free)

/* An empty GPtrArray that owns its samples. */
GPtrArray *cp_samples_new(void);

/* A table with a heading. `x_name` heads the column of the bars' names or the points' x. */
char *cp_samples_csv(const GPtrArray *samples, const char *x_name, guint digits);

/* Where an exploration puts its samples, and how it is stopped. */
typedef struct {
    void (*take)(CpSample *sample, gpointer user_data); /* takes it over, on the working thread */
    gpointer user_data;
    guint digits;
    const CpControl *control;
} CpSink;

/* A sink that adds to an array from cp_samples_new(). */
CpSink cp_sink_collecting(GPtrArray *samples, guint digits, const CpControl *control);
