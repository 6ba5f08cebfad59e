/* Reading and writing a document, on a worker. */
#pragma once

#include "core/model/model.h"
#include "ui/session/job.h"

typedef struct {
    char *path;
    gboolean is_missing;
    CpModel *model; /* NULL if the file could not be read; the last two then say why */
    char *digest;   /* of its bytes; empty if not even those could be read */
    char *problem;
    char *excerpt; /* the line at fault, with a mark under the place; may be NULL */
} CpReading;

/* The `work` of a job whose request is a path, and whose result is a CpReading. */
gpointer cp_reading_work(CpJob *job, gconstpointer path);
/* Likewise, but leaves `model` NULL: enough to tell whether the file has changed. */
gpointer cp_digest_work(CpJob *job, gconstpointer path);
void cp_reading_free(CpReading *reading);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CpReading, cp_reading_free)

typedef struct {
    CpDocument *document;
    char *path;
    char *expected_digest; /* NULL replaces whatever is there */
} CpWriting;

/* One of the two is NULL. */
typedef struct {
    char *digest;
    GError *error;
} CpWritten;

CpWriting *cp_writing_new(const CpDocument *document, const char *path, const char *expected_digest);
void cp_writing_free(CpWriting *writing);

/* The `work` of a job whose request is a CpWriting, and whose result is a CpWritten. */
gpointer cp_writing_work(CpJob *job, gconstpointer request);
void cp_written_free(CpWritten *written);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CpWritten, cp_written_free)
