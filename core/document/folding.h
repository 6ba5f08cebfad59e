/* Parsed, a line takes some twenty times the memory of its text. So a large document keeps its states, its
 * actions without families and its blank lines folded: as text that is known to parse.
 *
 * cp_document_line() unfolds a line for good, so nobody has to know. What goes through every line of a large
 * document uses these in its place. */
#pragma once

#include "core/document/document.h"

gboolean cp_document_is_folded(const CpDocument *document, guint index);

/* The line; or, for a folded one, a stand-in that has only its kind. */
const CpLine *cp_document_skim(const CpDocument *document, guint index);

/* A reference to the line, which stays folded in the document. */
const CpLine *cp_document_read(const CpDocument *document, guint index);

/* Whether it is past the sizes of version 1, which are also those of the window. */
gboolean cp_document_is_huge(const CpDocument *document);
