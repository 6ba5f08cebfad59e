#include "core/exchange/prism/language/evaluate.h"

#include "core/exchange/prism/language/inexact.h"
#include "core/exchange/prism/language/quick.h"

void cp_prism_linear_init(CpPrismLinear *value)
{
    fmpq_init(value->slope);
    fmpq_init(value->offset);
    value->is_clamped = FALSE;
}

void cp_prism_linear_clear(CpPrismLinear *value)
{
    fmpq_clear(value->slope);
    fmpq_clear(value->offset);
}

static void set_small(CpPrismLinear *value, slong number)
{
    fmpq_zero(value->slope);
    fmpq_set_si(value->offset, number, 1);
    value->is_clamped = FALSE;
}

static gboolean is_whole(const fmpq_t number)
{
    return fmpz_is_one(fmpq_denref(number));
}

static void value_at(fmpq_t result, const CpPrismLinear *value, const fmpz_t counter)
{
    cp_auto_fmpq(product);
    fmpq_mul_fmpz(product, value->slope, counter);
    fmpq_add(result, product, value->offset);
}

gboolean cp_prism_settle(CpPrismLinear *value, const CpPrismScope *scope)
{
    if (fmpq_is_zero(value->slope))
        return TRUE;
    if (!fmpz_equal(scope->from, scope->to)) {
        cp_auto_fmpz(width);
        fmpz_sub(width, scope->to, scope->from);
        if (scope->singles_left == NULL || fmpz_cmp_ui(width, *scope->singles_left) > 0)
            return FALSE;
        --*scope->singles_left;
        fmpz_set(scope->to, scope->from);
    }
    value_at(value->offset, value, scope->from);
    fmpq_zero(value->slope);
    cp_prism_trace_number(scope->context, value->offset);
    return TRUE;
}

gboolean cp_prism_require_settled(CpPrismLinear *value, const CpPrismExpr *expr, CpPrismScope *scope)
{
    if (cp_prism_ok(scope->context) && !cp_prism_settle(value, scope)) {
        cp_prism_fail(scope->context, expr->place,
                      "this is not linear in the counter %s, which takes too many values to try them one "
                      "by one",
                      scope->counter_name);
        scope->context->failure.is_not_linear = TRUE;
    }
    return cp_prism_ok(scope->context);
}

/* Whether `difference op 0` at the start of the stretch, which is cut where that first changes. */
static gboolean compare_with_zero(const CpPrismLinear *difference, CpPrismOp op, CpPrismScope *scope)
{
    const int rise = fmpq_sgn(difference->slope);
    if (rise == 0)
        return cp_prism_sign_satisfies((int)cp_prism_traced(scope->context, fmpq_sgn(difference->offset)),
                                       op);
    cp_auto_fmpq(root);
    fmpq_div(root, difference->offset, difference->slope);
    fmpq_neg(root, root);
    if (!fmpq_is_pm1(difference->slope))
        cp_prism_trace_number(scope->context, root);
    const int root_side = fmpq_cmp_fmpz(root, scope->from);
    cp_prism_traced(scope->context, (root_side > 0) - (root_side < 0));
    if (root_side < 0)
        return cp_prism_sign_satisfies(rise, op);

    const gboolean truth = cp_prism_sign_satisfies(root_side == 0 ? 0 : -rise, op);
    cp_auto_fmpz(last);
    fmpz_fdiv_q(last, fmpq_numref(root), fmpq_denref(root));
    if (is_whole(root) && cp_prism_sign_satisfies(0, op) != truth)
        fmpz_sub_ui(last, last, 1);
    else if (cp_prism_sign_satisfies(rise, op) == truth)
        return truth;
    if (cp_prism_traced(scope->context, fmpz_cmp(last, scope->to) < 0))
        fmpz_set(scope->to, last);
    return truth;
}

static gboolean compare(const CpPrismLinear *left, CpPrismOp op, const CpPrismLinear *right,
                        CpPrismScope *scope)
{
    cp_auto_linear(difference);
    fmpq_sub(difference.slope, left->slope, right->slope);
    fmpq_sub(difference.offset, left->offset, right->offset);
    return compare_with_zero(&difference, op, scope);
}

static gboolean comparison_holds(const CpPrismExpr *expr, CpPrismScope *scope)
{
    const CpPrismExpr *first = expr->operands[0], *second = expr->operands[1];
    /* Nearly every guard begins so, and is tried in every state. */
    if (first->op == CP_OP_VARIABLE && first->variable != scope->counter && second->op == CP_OP_NUMBER &&
        is_whole(second->number) && !COEFF_IS_MPZ(*fmpq_numref(second->number)) &&
        !scope->context->is_trial) {
        const slong one = scope->values[first->variable], other = *fmpq_numref(second->number);
        return cp_prism_sign_satisfies((one > other) - (one < other), expr->op);
    }
    if (first->op == CP_OP_VARIABLE && second->op == CP_OP_VARIABLE && first->variable != scope->counter &&
        second->variable != scope->counter) {
        const slong one = scope->values[first->variable], other = scope->values[second->variable];
        return cp_prism_sign_satisfies((one > other) - (one < other), expr->op);
    }
    slong truth;
    if (cp_prism_evaluate_quickly(&truth, expr, scope))
        return truth != 0;
    cp_auto_linear(left);
    cp_auto_linear(right);
    cp_prism_evaluate(&left, first, scope);
    cp_prism_evaluate(&right, second, scope);
    return compare(&left, expr->op, &right, scope);
}

gboolean cp_prism_holds(const CpPrismExpr *expr, CpPrismScope *scope)
{
    if (++scope->context->work >= scope->context->next_check &&
        !cp_prism_charge(scope->context, expr->place, 0))
        return FALSE;
    const CpPrismExpr *const *operands = expr->operands;
    switch (expr->op) {
    case CP_OP_TRUTH:
        return !fmpq_is_zero(expr->number);
    case CP_OP_VARIABLE:
        return scope->values[expr->variable] != 0;
    case CP_OP_IF:
        return cp_prism_holds(operands[cp_prism_holds(operands[0], scope) ? 1 : 2], scope);
    case CP_OP_NOT:
        return !cp_prism_holds(operands[0], scope);
    case CP_OP_AND:
    case CP_OP_OR:
        for (guint i = 0; i < expr->n_operands; i++)
            if (cp_prism_holds(operands[i], scope) == (expr->op == CP_OP_OR))
                return expr->op == CP_OP_OR;
        return expr->op == CP_OP_AND;
    case CP_OP_IMPLIES:
        return !cp_prism_holds(operands[0], scope) || cp_prism_holds(operands[1], scope);
    case CP_OP_IFF:
        return cp_prism_holds(operands[0], scope) == cp_prism_holds(operands[1], scope);
    default:
        return comparison_holds(expr, scope);
    }
}

static void swap(CpPrismLinear *a, CpPrismLinear *b)
{
    const CpPrismLinear kept = *a;
    *a = *b;
    *b = kept;
}

static void multiply(CpPrismLinear *value, CpPrismLinear *other, const CpPrismExpr *expr, CpPrismScope *scope)
{
    if (fmpq_is_zero(value->slope))
        swap(value, other);
    if (!cp_prism_require_settled(other, expr, scope))
        return;
    fmpq_mul(value->slope, value->slope, other->offset);
    fmpq_mul(value->offset, value->offset, other->offset);
}

static void take_extreme(CpPrismLinear *value, CpPrismLinear *other, CpPrismOp op, CpPrismScope *scope)
{
    /* A tie goes to the one that moves with the counter, so that min(x+1, N) is a step up to x = N-1. */
    if (fmpq_is_zero(value->slope))
        swap(value, other);
    const gboolean moved = !fmpq_is_zero(value->slope);
    if (!compare(value, op == CP_OP_MIN ? CP_OP_AT_MOST : CP_OP_AT_LEAST, other, scope)) {
        swap(value, other);
        value->is_clamped |= moved;
    }
}

static void note_rounding(CpPrismContext *context, const CpPrismExpr *expr, const char *what)
{
    cp_prism_note(context, expr->place, "this %s is approximated, by a fraction with %d significant digits",
                  what, CP_PRISM_DIGITS_KEPT);
}

static void raise_to(fmpq_t base, const fmpq_t exponent, const CpPrismExpr *expr, CpPrismContext *context)
{
    if (!is_whole(exponent)) {
        gboolean is_exact;
        if (!cp_prism_power(base, exponent, &is_exact))
            cp_prism_fail(context, expr->place, "this power is not a real number of a usable size");
        else if (!is_exact)
            note_rounding(context, expr, "power");
        cp_prism_charge(context, expr->place, 2000);
    } else if (fmpq_is_zero(base) && fmpq_sgn(exponent) < 0) {
        cp_prism_fail(context, expr->place, "this divides by zero");
    } else if (fmpz_bits(fmpq_numref(exponent)) > 30 ||
               (fmpq_height_bits(base) - 1) * (ulong)ABS(fmpz_get_si(fmpq_numref(exponent))) >
                   CP_PRISM_MAX_BITS) {
        cp_prism_fail_limit(context, expr->place, "bits in a number", CP_PRISM_MAX_BITS);
    } else {
        fmpq_pow_si(base, base, fmpz_get_si(fmpq_numref(exponent)));
    }
}

static void take_remainder(fmpq_t number, const fmpq_t modulus, const CpPrismExpr *expr,
                           CpPrismContext *context)
{
    if (!is_whole(number) || !is_whole(modulus) || fmpq_sgn(modulus) <= 0)
        cp_prism_fail(context, expr->place, "mod takes an integer and a positive integer");
    else
        fmpz_mod(fmpq_numref(number), fmpq_numref(number), fmpq_numref(modulus));
}

/* An irrational logarithm has no exact value, but its floor and its ceiling have: with `inside` one of those,
 * the result is a half-integer that rounds the same way. */
static void take_logarithm(fmpq_t number, const fmpq_t base, const CpPrismExpr *expr, CpPrismOp inside,
                           CpPrismContext *context)
{
    if (is_whole(number) && fmpq_sgn(number) > 0 && is_whole(base) && fmpq_cmp_ui(base, 1) > 0) {
        const slong below = fmpz_flog(fmpq_numref(number), fmpq_numref(base));
        const slong above = fmpz_clog(fmpq_numref(number), fmpq_numref(base));
        if (below == above || inside == CP_OP_FLOOR || inside == CP_OP_CEIL) {
            fmpq_set_si(number, below + above, 2);
            return;
        }
    }
    gboolean is_exact;
    if (!cp_prism_logarithm(number, base, &is_exact))
        cp_prism_fail(context, expr->place, "a logarithm takes two positive numbers, and its base is not 1");
    else if (!is_exact)
        note_rounding(context, expr, "logarithm");
    cp_prism_charge(context, expr->place, 2000);
}

static void combine(CpPrismLinear *value, CpPrismLinear *other, const CpPrismExpr *expr, CpPrismOp inside,
                    CpPrismScope *scope)
{
    if (expr->op == CP_OP_SUM) {
        fmpq_add(value->slope, value->slope, other->slope);
        fmpq_add(value->offset, value->offset, other->offset);
        value->is_clamped |= other->is_clamped;
    } else if (expr->op == CP_OP_PRODUCT) {
        multiply(value, other, expr, scope);
    } else if (expr->op == CP_OP_MIN || expr->op == CP_OP_MAX) {
        take_extreme(value, other, expr->op, scope);
    } else if (cp_prism_require_settled(value, expr, scope) && cp_prism_require_settled(other, expr, scope)) {
        if (expr->op == CP_OP_POWER)
            raise_to(value->offset, other->offset, expr, scope->context);
        else if (expr->op == CP_OP_MOD)
            take_remainder(value->offset, other->offset, expr, scope->context);
        else
            take_logarithm(value->offset, other->offset, expr, inside, scope->context);
    }
}

static void round_to_whole(fmpq_t number, CpPrismOp op)
{
    if (op == CP_OP_ROUND) {
        cp_auto_fmpq(half);
        fmpq_set_si(half, 1, 2);
        fmpq_add(number, number, half);
    }
    if (op == CP_OP_CEIL)
        fmpz_cdiv_q(fmpq_numref(number), fmpq_numref(number), fmpq_denref(number));
    else
        fmpz_fdiv_q(fmpq_numref(number), fmpq_numref(number), fmpq_denref(number));
    fmpz_one(fmpq_denref(number));
}

static void apply_unary(CpPrismLinear *value, const CpPrismExpr *expr, CpPrismScope *scope)
{
    if (expr->op == CP_OP_NEGATE) {
        fmpq_neg(value->slope, value->slope);
        fmpq_neg(value->offset, value->offset);
    } else if (expr->op == CP_OP_INVERT && cp_prism_require_settled(value, expr, scope)) {
        if (fmpq_is_zero(value->offset))
            cp_prism_fail(scope->context, expr->place, "this divides by zero");
        else
            fmpq_inv(value->offset, value->offset);
    } else if (expr->op == CP_OP_FLOOR || expr->op == CP_OP_CEIL || expr->op == CP_OP_ROUND) {
        if (is_whole(value->slope) || cp_prism_require_settled(value, expr, scope))
            round_to_whole(value->offset, expr->op);
    }
}

static gboolean charge_for(const CpPrismLinear *value, const CpPrismExpr *expr, CpPrismContext *context)
{
    const gboolean is_short =
        !COEFF_IS_MPZ(*fmpq_numref(value->slope)) && !COEFF_IS_MPZ(*fmpq_denref(value->slope)) &&
        !COEFF_IS_MPZ(*fmpq_numref(value->offset)) && !COEFF_IS_MPZ(*fmpq_denref(value->offset));
    const guint64 bits = is_short ? 0 : MAX(fmpq_height_bits(value->slope), fmpq_height_bits(value->offset));
    if (bits > CP_PRISM_MAX_BITS)
        cp_prism_fail_limit(context, expr->place, "bits in a number", CP_PRISM_MAX_BITS);
    return cp_prism_charge(context, expr->place, 8 + bits / 2);
}

static void evaluate_inside(CpPrismLinear *value, const CpPrismExpr *expr, CpPrismOp inside,
                            CpPrismScope *scope)
{
    set_small(value, 0);
    if (expr->is_truth) {
        set_small(value, cp_prism_holds(expr, scope));
    } else if (expr->op == CP_OP_NUMBER) {
        fmpq_set(value->offset, expr->number);
    } else if (expr->op == CP_OP_VARIABLE && expr->variable == scope->counter) {
        fmpq_one(value->slope);
    } else if (expr->op == CP_OP_VARIABLE) {
        set_small(value, scope->values[expr->variable]);
    } else if (expr->op == CP_OP_IF) {
        cp_prism_evaluate(value, expr->operands[cp_prism_holds(expr->operands[0], scope) ? 1 : 2], scope);
    } else {
        evaluate_inside(value, expr->operands[0], expr->op, scope);
        cp_auto_linear(other);
        for (guint i = 1; i < expr->n_operands && charge_for(value, expr, scope->context); i++) {
            cp_prism_evaluate(&other, expr->operands[i], scope);
            combine(value, &other, expr, inside, scope);
        }
        apply_unary(value, expr, scope);
    }
    charge_for(value, expr, scope->context);
}

void cp_prism_evaluate(CpPrismLinear *value, const CpPrismExpr *expr, CpPrismScope *scope)
{
    slong small;
    if (cp_prism_evaluate_quickly(&small, expr, scope)) {
        set_small(value, small);
        cp_prism_charge(scope->context, expr->place, 1);
    } else {
        evaluate_inside(value, expr, CP_OP_SUM, scope);
    }
}
