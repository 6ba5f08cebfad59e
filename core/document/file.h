/* Documents on disk. */
#pragma once

#include "core/disk/save.h"
#include "core/document/document.h"

/* NULL, with a fault, if the file cannot be read or is past the size limit. A pipe will do. */
GBytes *cp_file_read(const char *path, const CpControl *control, CpFaults *faults);

/* NULL, with a fault, if the file cannot be read, is past the size limit or has bad syntax. */
CpDocument *cp_document_load(const char *path, const CpControl *control, CpFaults *faults);
/* The same. If the file could be read, `digest` is set to its cp_file_digest(), whatever its syntax. */
CpDocument *cp_document_load_digested(const char *path, char **digest, const CpControl *control,
                                      CpFaults *faults);

/* As cp_file_save(). */
gboolean cp_document_save(const CpDocument *document, const char *path, GError **error);
