/* What the files for PRISM and for Storm have in common. */
#pragma once

#include "core/model/model.h"

/* FALSE, with CP_ERROR_INVALID, if the model has no bound. `tool` is the checker's name. */
gboolean cp_checker_require_bound(const CpModel *model, const char *tool, GError **error);

/* An identifier that is no keyword of PRISM or Storm. Different names may give the same one. */
char *cp_checker_identifier(const char *name);

/* Comments with the property, the title and the names of the states. */
void cp_checker_append_preamble(GString *out, const CpModel *model, const CpQuestion *question,
                                gboolean is_chain);
