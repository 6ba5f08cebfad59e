/* Documents on disk. */
#pragma once

#include "core/document/document.h"

/* NULL, with a fault, if the file cannot be read or is past the size limit. A pipe will do. */
GBytes *cp_file_read(const char *path, const CpControl *control, CpFaults *faults);

/* NULL, with a fault, if the file cannot be read, is past the size limit or has bad syntax. */
CpDocument *cp_document_load(const char *path, const CpControl *control, CpFaults *faults);

/* Atomic and durable: a failure leaves the old file as it was. Keeps its permissions and follows a link. */
gboolean cp_file_save(const char *path, const char *bytes, gsize length, GError **error);
gboolean cp_document_save(const CpDocument *document, const char *path, GError **error);

/* Whether saving there looks possible, to be asked before long work. */
gboolean cp_file_can_save(const char *path, GError **error);
