/* What the public header keeps opaque. */
#pragma once

#include "app/library/include/counterpoint.h"
#include "core/model/model.h"

struct CounterpointModel {
    CpDocument *document;
    char *path; /* NULL if it was parsed from text */
};

struct CounterpointOptions {
    guint digits;
    double seconds;
    GCancellable *cancellable;
    char *strategy, *partition;
    char *size; /* NULL unless the cuts are free */
    guint n_intervals;
    gboolean any, cyclic, randomised, best;
};

/* Both set the caller's message, and return NULL. `path` may be NULL. */
gpointer cp_library_fail(char **error, const char *message);
gpointer cp_library_fail_at(char **error, const char *path, const CpFaults *faults);
