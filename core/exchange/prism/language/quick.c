#include "core/exchange/prism/language/quick.h"

static gboolean combine(slong *value, CpPrismOp op, slong other)
{
    switch (op) {
    case CP_OP_SUM:
        return !__builtin_add_overflow(*value, other, value);
    case CP_OP_PRODUCT:
        return !__builtin_mul_overflow(*value, other, value);
    case CP_OP_MIN:
        *value = MIN(*value, other);
        return TRUE;
    case CP_OP_MAX:
        *value = MAX(*value, other);
        return TRUE;
    case CP_OP_MOD:
        if (other <= 0 || *value < 0)
            return FALSE;
        *value %= other;
        return TRUE;
    default:
        *value = cp_prism_sign_satisfies((*value > other) - (*value < other), op);
        return op >= CP_OP_EQUAL && op <= CP_OP_AT_LEAST;
    }
}

static gboolean evaluate(slong *value, const CpPrismExpr *expr, const CpPrismScope *scope)
{
    scope->context->work++;
    if (expr->op == CP_OP_VARIABLE) {
        *value = expr->variable != scope->counter ? scope->values[expr->variable] : 0;
        return expr->variable != scope->counter;
    }
    if (expr->op == CP_OP_NUMBER || expr->op == CP_OP_TRUTH) {
        *value = *fmpq_numref(expr->number);
        return !COEFF_IS_MPZ(*value) && fmpz_is_one(fmpq_denref(expr->number));
    }
    if (expr->n_operands == 0 || !evaluate(value, expr->operands[0], scope))
        return FALSE;
    switch (expr->op) {
    case CP_OP_IF:
        return evaluate(value, expr->operands[*value != 0 ? 1 : 2], scope);
    case CP_OP_NOT:
        *value = *value == 0;
        return TRUE;
    case CP_OP_NEGATE:
        return combine(value, CP_OP_PRODUCT, -1);
    case CP_OP_INVERT:
        return FALSE;
    case CP_OP_AND:
    case CP_OP_OR:
        for (guint i = 1; i < expr->n_operands && (*value != 0) == (expr->op == CP_OP_AND); i++)
            if (!evaluate(value, expr->operands[i], scope))
                return FALSE;
        return TRUE;
    default:
        for (guint i = 1; i < expr->n_operands; i++) {
            slong other;
            if (!evaluate(&other, expr->operands[i], scope) || !combine(value, expr->op, other))
                return FALSE;
        }
        return TRUE;
    }
}

gboolean cp_prism_evaluate_quickly(slong *value, const CpPrismExpr *expr, const CpPrismScope *scope)
{
    /* A trial traces every comparison. */
    return !scope->context->is_trial && evaluate(value, expr, scope);
}
