/* A PRISM file, resolved: variables with their ranges, and commands that move together. */
#pragma once

#include "core/exchange/prism/language/names.h"

typedef struct {
    const char *name;
    CpPrismPlace place;
    const CpPrismModule *module; /* NULL for a global */
    const CpPrismExpr *expr;
    gboolean has_range; /* an `int` has none, and ends that no model reaches stand in for it */
    const fmpz *low, *high, *initial;
    GPtrArray *sources;          /* the expressions that gave those three */
    gboolean has_several_starts; /* `initial` is then that of the first */
    gboolean is_held;            /* at its first value, since nothing depends on it */
} CpPrismVariable;

/* One action label, or one module's commands without a label. A step takes a command from each party. */
typedef struct {
    const char *name;
    const char *label;  /* NULL for commands without one */
    GPtrArray *parties; /* of lists of resolved CpPrismCommand */
} CpPrismGroup;

typedef struct {
    const CpPrismFile *file;
    guint n_variables;
    CpPrismVariable *variables;
    guint n_starts;
    const slong *starts;               /* if there are several, the values of all variables for each */
    GPtrArray *commands, *assignments; /* of all modules */
    GPtrArray *groups;
    CpPrismNames *names;
    CpPrismRewards **rewards; /* as the file's; each NULL until it is needed */
} CpPrismProgram;

/* NULL if the context fails. */
CpPrismProgram *cp_prism_program_new(CpPrismContext *context, const CpPrismFile *file,
                                     const char *const *settings);

/* Resolves a property's condition, which may use the labels "init" and "deadlock". */
const CpPrismExpr *cp_prism_program_condition(CpPrismContext *context, CpPrismProgram *program,
                                              const CpPrismExpr *expr);
/* Resolves the file's rewards of this index. NULL if the context fails. */
const CpPrismRewards *cp_prism_program_rewards(CpPrismContext *context, CpPrismProgram *program, guint index);
