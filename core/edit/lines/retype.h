/* A document as the user has retyped its text. */
#pragma once

#include "core/document/document.h"

/* How a line that does not parse is kept. */
#define CP_UNFINISHED "# unfinished: "

/* Lines that did not change keep their ids. It never fails and loses nothing: a line that does not parse adds
 * a fault at its number in `text`, and becomes a comment under the line that stood in its place. */
CpDocument *cp_edit_retype(const CpDocument *document, const char *text, CpFaults *faults);
