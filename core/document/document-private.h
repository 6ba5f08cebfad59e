/* What a draft needs to change a document that nobody else holds yet. */
#pragma once

#include "core/document/document.h"

struct CpDocument {
    GPtrArray *lines;
    CpLineId next_id;
    gint last_found; /* atomic; only a hint of where to look for a line */
};

/* A document with the same lines. */
CpDocument *cp_document_copy(const CpDocument *document);

gboolean cp_document_index(const CpDocument *document, CpLineId id, guint *index);

/* Makes the header say 2 if it says 1 and a line needs 2. Gives the number of the first such line, else 0. */
guint cp_document_raise_version(CpDocument *document);

/* What holds across lines: one header, at the top, and the limits. Adds a fault if not. */
gboolean cp_document_check(const CpDocument *document, CpFaults *faults);
