#include "core/exchange/prism/language/spell.h"

#include <string.h>

#include "core/text/numbers.h"

typedef struct {
    GString *out;
    gboolean is_polynomial;
    CpPrismScope *scope;
} Speller;

gboolean cp_prism_is_symbolic(const CpPrismExpr *expr)
{
    for (guint i = 0; i < expr->n_operands && expr->has_constants; i++)
        if (cp_prism_is_symbolic(expr->operands[i]))
            return TRUE;
    return expr->constant != NULL && !expr->constant->is_pinned;
}

gboolean cp_prism_is_always_zero(const CpPrismExpr *expr, CpPrismScope *scope)
{
    if (expr->op == CP_OP_IF) {
        cp_prism_pin(expr->operands[0]);
        return cp_prism_is_always_zero(expr->operands[cp_prism_holds(expr->operands[0], scope) ? 1 : 2],
                                       scope);
    }
    for (guint i = 0; expr->op == CP_OP_PRODUCT && i < expr->n_operands; i++)
        if (cp_prism_is_always_zero(expr->operands[i], scope))
            return TRUE;
    if (cp_prism_is_symbolic(expr))
        return FALSE;
    cp_auto_linear(value);
    cp_prism_evaluate(&value, expr, scope);
    return cp_prism_settle(&value, scope) && fmpq_is_zero(value.offset);
}

static gboolean holds_counter(const CpPrismExpr *expr, const Speller *speller)
{
    if (!speller->is_polynomial || expr->is_constant)
        return FALSE;
    for (guint i = 0; i < expr->n_operands; i++)
        if (holds_counter(expr->operands[i], speller))
            return TRUE;
    return expr->op == CP_OP_VARIABLE && expr->variable == speller->scope->counter;
}

void cp_prism_append_integer(GString *out, slong number)
{
    char digits[24], *const end = digits + sizeof digits, *first = end;
    for (ulong rest = number < 0 ? -(ulong)number : (ulong)number; rest > 0 || first == end; rest /= 10)
        *--first = (char)('0' + rest % 10);
    if (number < 0)
        *--first = '-';
    g_string_append_len(out, first, end - first);
}

/* Whether people write it as a decimal, as they do 0.028 and 0.5 but not 1/3 or 1/512. */
static gboolean is_decimal(const fmpq_t number)
{
    if (fmpq_height_bits(number) > 30)
        return FALSE;
    const ulong denominator = fmpz_get_ui(fmpq_denref(number));
    return denominator > 1 && (denominator % 5 == 0 ? 1000000000 : 1000) % denominator == 0;
}

void cp_prism_spell_number(GString *out, const fmpq_t number, CpPrismBinding binding)
{
    const gboolean is_whole = fmpz_is_one(fmpq_denref(number)), has_point = is_decimal(number);
    if (!has_point && fmpq_sgn(number) >= 0 && fmpq_height_bits(number) < 20 &&
        (is_whole || binding < CP_BINDS_AS_ATOM)) {
        cp_prism_append_integer(out, fmpz_get_si(fmpq_numref(number)));
        if (!is_whole)
            cp_prism_append_integer(g_string_append_c(out, '/'), fmpz_get_si(fmpq_denref(number)));
        return;
    }
    g_autofree char *text = is_whole || has_point ? cp_expression_of_fraction(number) : cp_fmpq_text(number);
    const CpPrismBinding own = strpbrk(text, "+-") != NULL    ? CP_BINDS_AS_SUM
                               : strpbrk(text, "*/^") != NULL ? CP_BINDS_AS_PRODUCT
                                                              : CP_BINDS_AS_ATOM;
    g_string_append(out, own < binding ? "(" : "");
    g_string_append(out, text);
    g_string_append(out, own < binding ? ")" : "");
}

/* These give the degree in the counter. */
static guint spell(const Speller *speller, const CpPrismExpr *expr, CpPrismBinding binding);

static guint spell_value(const Speller *speller, const CpPrismExpr *expr, CpPrismBinding binding)
{
    cp_prism_pin(expr);
    cp_auto_linear(value);
    cp_prism_evaluate(&value, expr, speller->scope);
    if (!speller->is_polynomial || fmpq_is_zero(value.slope)) {
        cp_prism_require_settled(&value, expr, speller->scope);
        cp_prism_spell_number(speller->out, value.offset, binding);
        return 0;
    }
    const gboolean is_bare = fmpq_is_one(value.slope) && fmpq_is_zero(value.offset);
    g_string_append(speller->out, is_bare ? "" : "(");
    if (!fmpq_is_one(value.slope)) {
        cp_prism_spell_number(speller->out, value.slope, CP_BINDS_AS_PRODUCT);
        g_string_append_c(speller->out, '*');
    }
    g_string_append(speller->out, CP_PRISM_COUNTER_MARK);
    if (!fmpq_is_zero(value.offset)) {
        g_string_append(speller->out, fmpq_sgn(value.offset) > 0 ? " + " : " - ");
        fmpq_abs(value.offset, value.offset);
        cp_prism_spell_number(speller->out, value.offset, CP_BINDS_AS_PRODUCT);
    }
    g_string_append(speller->out, is_bare ? "" : ")");
    return 1;
}

static guint spell_chain(const Speller *speller, const CpPrismExpr *expr)
{
    const gboolean is_sum = expr->op == CP_OP_SUM;
    guint degree = 0;
    for (guint i = 0; i < expr->n_operands; i++) {
        const CpPrismExpr *operand = expr->operands[i];
        const gboolean is_inverse = i > 0 && operand->op == (is_sum ? CP_OP_NEGATE : CP_OP_INVERT) &&
                                    (is_sum || !holds_counter(operand, speller));
        if (i > 0)
            g_string_append(speller->out, is_sum ? (is_inverse ? " - " : " + ") : (is_inverse ? "/" : "*"));
        const CpPrismBinding binding = is_sum && i == 0        ? CP_BINDS_AS_SUM
                                       : is_sum || !is_inverse ? CP_BINDS_AS_PRODUCT
                                                               : CP_BINDS_AS_ATOM;
        const guint own = spell(speller, is_inverse ? operand->operands[0] : operand, binding);
        degree = is_sum ? MAX(degree, own) : degree + own;
    }
    return degree;
}

/* The exponent, if it is a whole number that a document takes there; else -1 - CP_MAX_UPDATE. */
static slong small_exponent(const Speller *speller, const CpPrismExpr *expr)
{
    cp_prism_pin(expr->operands[1]);
    cp_auto_linear(exponent);
    cp_prism_evaluate(&exponent, expr->operands[1], speller->scope);
    const slong most = holds_counter(expr->operands[0], speller) ? CP_MAX_REWARD_DEGREE : CP_MAX_UPDATE;
    const gboolean fits = fmpq_is_zero(exponent.slope) && fmpz_is_one(fmpq_denref(exponent.offset)) &&
                          fmpq_cmp_si(exponent.offset, most) <= 0 &&
                          fmpq_cmp_si(exponent.offset, most == CP_MAX_UPDATE ? -most : 0) >= 0;
    return fits ? fmpz_get_si(fmpq_numref(exponent.offset)) : -1 - CP_MAX_UPDATE;
}

static void spell_call(const Speller *speller, const CpPrismExpr *expr)
{
    static const char *const names[] = {"min", "max", "floor", "ceil"};
    g_string_append_printf(speller->out, "%s(", names[expr->op - CP_OP_MIN]);
    for (guint i = 0; i < expr->n_operands; i++) {
        g_string_append(speller->out, i > 0 ? ", " : "");
        spell(speller, expr->operands[i], CP_BINDS_AS_SUM);
    }
    g_string_append_c(speller->out, ')');
}

static gboolean has_inexact_part(const CpPrismExpr *expr)
{
    for (guint i = 0; i < expr->n_operands; i++)
        if (has_inexact_part(expr->operands[i]))
            return TRUE;
    return expr->op == CP_OP_LOG || expr->op == CP_OP_POWER;
}

static guint spell_operation(const Speller *speller, const CpPrismExpr *expr, CpPrismBinding binding)
{
    const slong exponent = expr->op == CP_OP_POWER ? small_exponent(speller, expr) : 0;
    if (exponent < -CP_MAX_UPDATE)
        return spell_value(speller, expr, binding);
    const CpPrismBinding own =
        expr->op == CP_OP_PRODUCT || expr->op == CP_OP_POWER ? CP_BINDS_AS_PRODUCT : CP_BINDS_AS_SUM;
    g_string_append(speller->out, own < binding ? "(" : "");
    guint degree;
    if (expr->op == CP_OP_NEGATE) {
        g_string_append_c(speller->out, '-');
        degree = spell(speller, expr->operands[0], CP_BINDS_AS_PRODUCT);
    } else if (expr->op == CP_OP_POWER) {
        degree = spell(speller, expr->operands[0], CP_BINDS_AS_ATOM) * (guint)MAX(exponent, 0);
        g_string_append_printf(speller->out, "^%ld", (long)exponent);
    } else {
        degree = spell_chain(speller, expr);
    }
    g_string_append(speller->out, own < binding ? ")" : "");
    return MIN(degree, CP_MAX_REWARD_DEGREE + 1);
}

static guint spell(const Speller *speller, const CpPrismExpr *expr, CpPrismBinding binding)
{
    if (!cp_prism_charge(speller->scope->context, expr->place, expr->n_terms) ||
        (!cp_prism_is_symbolic(expr) && !holds_counter(expr, speller)))
        return spell_value(speller, expr, binding);
    if (expr->constant != NULL) {
        expr->constant->is_spelled = TRUE;
        cp_append_name(speller->out, expr->constant->name);
        return 0;
    }
    if (expr->op == CP_OP_IF) {
        cp_prism_pin(expr->operands[0]);
        return spell(speller, expr->operands[cp_prism_holds(expr->operands[0], speller->scope) ? 1 : 2],
                     binding);
    }
    if (expr->op == CP_OP_SUM || expr->op == CP_OP_PRODUCT || expr->op == CP_OP_NEGATE ||
        expr->op == CP_OP_POWER)
        return spell_operation(speller, expr, binding);
    if (expr->op < CP_OP_MIN || expr->op > CP_OP_CEIL || !expr->is_constant || has_inexact_part(expr) ||
        (expr->op <= CP_OP_MAX && expr->n_operands < 2))
        return spell_value(speller, expr, binding);
    spell_call(speller, expr);
    return 0;
}

void cp_prism_spell(GString *out, const CpPrismExpr *expr, CpPrismBinding binding, gboolean is_polynomial,
                    CpPrismScope *scope)
{
    const gsize start = out->len;
    if (spell(&(Speller){out, is_polynomial, scope}, expr, binding) <= CP_MAX_REWARD_DEGREE)
        return;
    g_string_truncate(out, start);
    spell_value(&(Speller){out, FALSE, scope}, expr, binding);
}
