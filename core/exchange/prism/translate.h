/* A program and its queries as the text of a document, with the best counter that works. */
#pragma once

#include "core/exchange/prism/import.h"
#include "core/exchange/prism/language/query.h"

/* `asked` is one of the queries, or NULL if there are none. NULL if the context fails. */
char *cp_prism_translate(CpPrismContext *context, CpPrismProgram *program, const GPtrArray *queries,
                         const CpPrismQuery *asked, const CpPrismOptions *options);
