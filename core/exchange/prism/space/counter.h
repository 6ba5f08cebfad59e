/* Which variable of a PRISM program is its counter. */
#pragma once

#include "core/exchange/prism/language/program.h"

typedef struct {
    guint index; /* the number of variables, if it is none of them */
    const CpPrismVariable *variable;
    slong widest_step; /* of those that the file spells as the counter plus or minus a constant; at least 1 */
    const char *reason; /* why it was chosen over others, or NULL */
} CpPrismCounter;

/* The variable of this name, or with NULL the plausible ones, the best first. `goal` is that of the question
 * asked, or NULL. The context may fail. */
GPtrArray *cp_prism_rank_counters(CpPrismContext *context, const CpPrismProgram *program,
                                  const CpPrismExpr *goal, const char *name);

/* A counter that no command reads or moves, so that all variables make states. */
CpPrismCounter *cp_prism_idle_counter(CpPrismContext *context, const CpPrismProgram *program,
                                      const char *name);
