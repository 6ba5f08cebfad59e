/* What a document says about itself. */
#pragma once

#include "core/document/document.h"

/* Both are empty where the document has none. The note has a line for each `note` line. */
const char *cp_document_title(const CpDocument *document);
char *cp_document_note(const CpDocument *document);
