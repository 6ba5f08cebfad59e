/* Text files as editors save them. */
#pragma once

#include "core/document/fault.h"

/* Reads UTF-8, UTF-16 or UTF-32 with any line ends, and gives UTF-8 with LF and no byte-order mark. Returns
 * NULL, and adds a fault that names the place, for anything else and for a file past the size limit. */
char *cp_text_decode(const char *bytes, gsize length, CpFaults *faults);
char *cp_text_decode_within(const char *bytes, gsize length, gsize most_bytes, CpFaults *faults);
