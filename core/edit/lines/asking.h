/* Which question a document asks, and against which threshold. */
#pragma once

#include "core/document/document.h"

/* Where an edit puts a line that is new. */
typedef enum {
    CP_PLACE_USUAL,
    CP_PLACE_LAST, /* so that faults keep the line numbers of the file */
} CpLinePlace;

/* The `question` line that is asked; NULL where that is the `objective` line, or none. */
const CpLine *cp_document_asked(const CpDocument *document);
/* The line with that question's threshold, or NULL, and what it says after the word `threshold`. */
const CpLine *cp_document_test(const CpDocument *document, const CpTestSyntax **test);
/* Its measure, known before anything is compiled. */
CpMeasure cp_document_measure(const CpDocument *document);

/* Sets the `ask` line; NULL removes it. Refuses a name that no question has. */
CpDocument *cp_edit_ask(const CpDocument *document, const char *name, CpLinePlace place, GError **error);

/* Sets the threshold of the question asked to a test such as "1/2" or "< 1e-9"; NULL and "" remove it. */
CpDocument *cp_edit_set_test(const CpDocument *document, const char *test, CpLinePlace place, GError **error);
