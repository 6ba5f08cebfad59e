/* What the names of a PRISM file stand for. Resolving writes formulas out, renames, puts in the values of
 * constants and checks types. A constant is looked at only when something needs it. */
#pragma once

#include "core/exchange/prism/language/syntax.h"

typedef struct CpPrismNames CpPrismNames;

/* `settings` is as CpPrismOptions.constants. */
CpPrismNames *cp_prism_names_new(CpPrismContext *context, const CpPrismFile *file,
                                 const char *const *settings);

/* Of CpPrismConstant: those that were needed so far, each after those that it uses. */
const GPtrArray *cp_prism_names_constants(const CpPrismNames *names);
gboolean cp_prism_names_has(const CpPrismNames *names, const char *name);

/* Returns the expression that stands for it. */
const CpPrismExpr *cp_prism_names_add_variable(CpPrismNames *names, const char *name, CpPrismPlace place,
                                               CpPrismType type, guint index);

/* A label that the file does not define, such as "init". `value` is resolved. */
void cp_prism_names_add_label(CpPrismNames *names, const char *name, const CpPrismExpr *value);

/* `module` may be NULL. Never NULL, but meaningless once the context has failed. */
const CpPrismExpr *cp_prism_resolve(CpPrismNames *names, const CpPrismExpr *expr, const CpPrismModule *module,
                                    CpPrismType type);

/* The value of an expression that may use no variable; a truth is 0 or 1. */
const fmpq *cp_prism_resolve_constant(CpPrismNames *names, const CpPrismExpr *expr,
                                      const CpPrismModule *module, CpPrismType type);

/* Whether a constant that was spelled has been pinned since, so that the spelling must be done again. */
gboolean cp_prism_names_are_stale(const CpPrismNames *names);
