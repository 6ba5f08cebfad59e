/* The text of a table, without what editors, terminals and programs put around its cells. */
#pragma once

#include "core/document/fault.h"

/* As cp_text_decode(), but a file that is not UTF-8 is read as Windows-1252, in which spreadsheets save. */
char *cp_sheet_decode(const char *bytes, gsize length, CpFaults *faults);

/* Valid UTF-8 with the same lines, in which the only blanks are spaces and tabs. Comments, code fences and
 * the call around a printed array are gone, and a no-break space between thousands has become an apostrophe.
 * NULL gives an empty text. */
char *cp_sheet_tidy(const char *text);

/* The length of the spreadsheet's error, such as #DIV/0!, with which `text` begins; or 0. */
gsize cp_sheet_error_length(const char *text);

/* Just past the quoted cell that begins at `text`, or NULL if none does. */
const char *cp_sheet_quote_end(const char *text);
