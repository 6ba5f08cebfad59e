/* Reading a document from disk, on a worker. */
#pragma once

#include "core/model/model.h"
#include "ui/session/job.h"

typedef struct {
    char *path;
    gboolean is_missing;
    CpModel *model; /* NULL if the file could not be read; the last two then say why */
    char *digest;   /* empty in that case */
    char *problem;
    char *excerpt; /* the line at fault, with a mark under the place; may be NULL */
} CpReading;

/* The `work` of a job whose request is a path, and whose result is a CpReading. */
gpointer cp_reading_work(CpJob *job, gconstpointer path);
/* Likewise, but leaves `model` NULL: enough to tell whether the file has changed. */
gpointer cp_digest_work(CpJob *job, gconstpointer path);
void cp_reading_free(CpReading *reading);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CpReading, cp_reading_free)

/* Equal for documents that are saved alike. */
char *cp_document_digest(const CpDocument *document);
