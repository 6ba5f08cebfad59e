/* A bound for one export. */
#pragma once

#include "core/document/document.h"

/* `text` is an expression, which `stay` may follow. */
CpDocument *cp_export_set_bound(const CpDocument *document, const char *text, GError **error);
