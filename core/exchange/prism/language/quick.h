/* Most expressions of a model are about small integers and do not read the counter. Machine words work those
 * out some twenty times faster than fractions do. */
#pragma once

#include "core/exchange/prism/language/evaluate.h"

/* FALSE, with no other effect than counting the work, for any other expression and for any fault. */
gboolean cp_prism_evaluate_quickly(slong *value, const CpPrismExpr *expr, const CpPrismScope *scope);

/* Whether a difference of this sign passes a comparison. */
static inline gboolean cp_prism_sign_satisfies(int sign, CpPrismOp op)
{
    if (sign == 0)
        return op == CP_OP_EQUAL || op == CP_OP_AT_MOST || op == CP_OP_AT_LEAST;
    if (op == CP_OP_EQUAL || op == CP_OP_UNEQUAL)
        return op == CP_OP_UNEQUAL;
    return (sign < 0) == (op == CP_OP_LESS || op == CP_OP_AT_MOST);
}
