/* Which variable of a PRISM program is its counter. */
#pragma once

#include "core/exchange/prism/program.h"

typedef struct {
    guint index;
    const CpPrismVariable *variable;
    slong widest_step; /* of those that the file spells as the counter plus or minus a constant; at least 1 */
} CpPrismCounter;

/* The variable of this name, or with NULL the only plausible one. FALSE if the context fails. */
gboolean cp_prism_choose_counter(CpPrismCounter *counter, CpPrismContext *context,
                                 const CpPrismProgram *program, const char *name);
