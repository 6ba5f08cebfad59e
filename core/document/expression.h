/* Exact arithmetic on the expressions of the format. */
#pragma once

#include "core/text/numbers.h"

/* Constants by name. */
typedef struct CpConstants CpConstants;

CpConstants *cp_constants_new(void);
void cp_constants_free(CpConstants *constants);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CpConstants, cp_constants_free)
void cp_constants_set(CpConstants *constants, const char *name, const fmpq_t value);
/* NULL for an unknown name. */
const fmpq *cp_constants_get(const CpConstants *constants, const char *name);

/* Whether the whole text is one expression. Check what a user typed before putting it into a line, so that
 * "1, 2" or "1 # x" cannot change what the rest of the line means. */
gboolean cp_expression_check(const char *text, GError **error);

/* `constants` may be NULL. On failure `*offset`, unless NULL, is the byte of `text` at fault. */
gboolean cp_expression_evaluate(fmpq_t value, const char *text, const CpConstants *constants, guint *offset,
                                GError **error);
