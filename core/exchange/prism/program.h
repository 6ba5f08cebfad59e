/* A PRISM file and its property, resolved: variables with their ranges, and commands that move together. */
#pragma once

#include "core/exchange/prism/syntax.h"

typedef struct {
    const char *name;
    CpPrismPlace place;
    const CpPrismModule *module; /* NULL for a global */
    const CpPrismExpr *expr;
    gboolean has_range; /* an `int` has none, and ends that no model reaches stand in for it */
    const fmpz *low, *high, *initial;
} CpPrismVariable;

/* One action label, or one module's commands without a label. A step takes a command from each party. */
typedef struct {
    const char *name;
    GPtrArray *parties; /* of lists of resolved CpPrismCommand */
} CpPrismGroup;

typedef struct {
    const CpPrismFile *file;
    guint n_variables;
    CpPrismVariable *variables;
    GPtrArray *commands; /* of all modules */
    GPtrArray *groups;
    const CpPrismProperty *property; /* may be NULL, and then so are the next three */
    const CpPrismExpr *safe, *target;
    const fmpq *threshold;
} CpPrismProgram;

/* NULL if the context fails. */
CpPrismProgram *cp_prism_program_new(CpPrismContext *context, const CpPrismFile *file,
                                     const CpPrismProperty *property, const char *const *settings);
