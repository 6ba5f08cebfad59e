/* What the generators share. */
#pragma once

#include "core/exchange/generate/generate.h"

/* Valid UTF-8 with LF line ends, ordinary blanks and no `#` comments. NULL gives an empty text. */
char *cp_generate_clean(const char *text);

/* The document of this text, if that is sound. */
CpDocument *cp_generate_finish(const GString *text, const CpControl *control, GError **error);
