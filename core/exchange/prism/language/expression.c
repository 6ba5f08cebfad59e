#include "core/exchange/prism/language/expression.h"

#include "core/document/expression.h"

CpPrismExpr *cp_prism_expr_new(CpPrismContext *context, CpPrismOp op, CpPrismPlace place,
                               const CpPrismExpr *const *operands, guint n_operands)
{
    CpPrismExpr *expr =
        cp_prism_own(context, g_malloc0(sizeof *expr + n_operands * sizeof expr->operands[0]), g_free);
    expr->op = op;
    expr->place = place;
    expr->n_operands = n_operands;
    expr->is_truth = op == CP_OP_TRUTH || (op >= CP_OP_NOT && op <= CP_OP_AT_LEAST) ||
                     (op == CP_OP_IF && operands[1]->is_truth);
    expr->is_constant = op != CP_OP_VARIABLE;
    expr->depth = expr->n_terms = 1;
    for (guint i = 0; i < n_operands; i++) {
        expr->operands[i] = operands[i];
        expr->is_constant &= operands[i]->is_constant;
        expr->has_constants |= operands[i]->has_constants;
        expr->depth = MAX(expr->depth, operands[i]->depth + 1);
        expr->n_terms = MIN(expr->n_terms + operands[i]->n_terms, CP_PRISM_MAX_TERMS + 1);
    }
    if (expr->depth > CP_PRISM_MAX_DEPTH)
        cp_prism_fail_limit(context, place, "levels of nesting in an expression", CP_PRISM_MAX_DEPTH);
    if (expr->n_terms > CP_PRISM_MAX_TERMS)
        cp_prism_fail_limit(context, place, "terms in an expression, with its formulas written out",
                            CP_PRISM_MAX_TERMS);
    /* Renaming copies whole modules, so the memory is counted as work too. */
    cp_prism_charge(context, place, 20 + n_operands);
    return expr;
}

CpPrismExpr *cp_prism_expr_pair(CpPrismContext *context, CpPrismOp op, const CpPrismExpr *left,
                                const CpPrismExpr *right)
{
    return cp_prism_expr_new(context, op, left->place, (const CpPrismExpr *[]){left, right}, 2);
}

CpPrismExpr *cp_prism_expr_list(CpPrismContext *context, CpPrismOp op, CpPrismPlace place,
                                const GPtrArray *operands)
{
    return cp_prism_expr_new(context, op, place, (const CpPrismExpr *const *)operands->pdata, operands->len);
}

CpPrismExpr *cp_prism_expr_number(CpPrismContext *context, CpPrismPlace place, const fmpq *number)
{
    CpPrismExpr *expr = cp_prism_expr_new(context, CP_OP_NUMBER, place, NULL, 0);
    expr->number = number;
    return expr;
}

CpPrismExpr *cp_prism_expr_small(CpPrismContext *context, CpPrismOp op, CpPrismPlace place, slong number)
{
    fmpq *value = cp_prism_fraction(context);
    fmpq_set_si(value, number, 1);
    CpPrismExpr *expr = cp_prism_expr_new(context, op, place, NULL, 0);
    expr->number = value;
    return expr;
}

void cp_prism_pin(const CpPrismExpr *expr)
{
    for (guint i = 0; i < expr->n_operands && expr->has_constants; i++)
        cp_prism_pin(expr->operands[i]);
    if (expr->constant != NULL && !expr->constant->is_pinned) {
        expr->constant->is_pinned = TRUE;
        cp_prism_pin(expr->constant->definition);
    }
}

typedef const CpPrismExpr *(*Parse)(CpPrismCursor *cursor);

static const CpPrismExpr *placeholder(CpPrismCursor *cursor)
{
    return cp_prism_expr_small(cursor->context, CP_OP_NUMBER, cp_prism_peek(cursor, 0)->place, 0);
}

/* Every recursion goes through here, so that no input can exhaust the stack. */
static const CpPrismExpr *parse_nested(CpPrismCursor *cursor, Parse parse)
{
    if (cursor->depth >= CP_PRISM_MAX_DEPTH)
        cp_prism_fail_limit(cursor->context, cp_prism_peek(cursor, 0)->place,
                            "levels of nesting in an expression", CP_PRISM_MAX_DEPTH);
    if (!cp_prism_ok(cursor->context))
        return placeholder(cursor);
    cursor->depth++;
    const CpPrismExpr *expr = parse(cursor);
    cursor->depth--;
    return expr;
}

static const CpPrismExpr *parse_number(CpPrismCursor *cursor)
{
    const CpPrismToken *token = cp_prism_take(cursor);
    fmpq *value = cp_prism_fraction(cursor->context);
    if (!cp_expression_evaluate(value, token->text, NULL, NULL, NULL) ||
        fmpq_height_bits(value) > CP_PRISM_MAX_BITS)
        cp_prism_fail_limit(cursor->context, token->place, "bits in a number", CP_PRISM_MAX_BITS);
    cp_prism_charge(cursor->context, token->place, fmpq_height_bits(value) / 4);
    return cp_prism_expr_number(cursor->context, token->place, value);
}

static const struct {
    const char *name;
    CpPrismOp op;
    guint n_operands; /* 0 for any number */
} functions[] = {
    {"min", CP_OP_MIN, 0},     {"max", CP_OP_MAX, 0},   {"floor", CP_OP_FLOOR, 1}, {"ceil", CP_OP_CEIL, 1},
    {"round", CP_OP_ROUND, 1}, {"pow", CP_OP_POWER, 2}, {"mod", CP_OP_MOD, 2},     {"log", CP_OP_LOG, 2},
};

static gboolean sees_function(const CpPrismCursor *cursor, guint ahead, gsize *index)
{
    for (*index = 0; *index < G_N_ELEMENTS(functions); ++*index)
        if (cp_prism_sees(cursor, ahead, functions[*index].name))
            return TRUE;
    return FALSE;
}

/* After `name(`, or the older `func(name,`. */
static const CpPrismExpr *parse_arguments(CpPrismCursor *cursor, CpPrismPlace place, gsize function)
{
    g_autoptr(GPtrArray) operands = g_ptr_array_new();
    do
        g_ptr_array_add(operands, (gpointer)cp_prism_parse_expr(cursor));
    while (cp_prism_accept(cursor, ","));
    cp_prism_expect(cursor, ")");
    const guint wanted = functions[function].n_operands;
    if (wanted != 0 && operands->len != wanted)
        cp_prism_fail(cursor->context, place, "%s takes %s", functions[function].name,
                      wanted == 1 ? "one argument" : "two arguments");
    return cp_prism_expr_list(cursor->context, functions[function].op, place, operands);
}

static const CpPrismExpr *parse_atom(CpPrismCursor *cursor)
{
    const CpPrismToken *token = cp_prism_peek(cursor, 0);
    if (token->kind == CP_TOKEN_NUMBER)
        return parse_number(cursor);
    if (cp_prism_accept(cursor, "(")) {
        const CpPrismExpr *inner = cp_prism_parse_expr(cursor);
        cp_prism_expect(cursor, ")");
        return inner;
    }
    gsize function;
    const guint skipped = cp_prism_sees(cursor, 0, "func") ? 2 : 0;
    if (cp_prism_sees(cursor, 1, "(") && sees_function(cursor, skipped, &function)) {
        cursor->next += skipped + 1;
        cp_prism_expect(cursor, skipped > 0 ? "," : "(");
        return parse_arguments(cursor, token->place, function);
    }
    if (token->kind != CP_TOKEN_WORD && token->kind != CP_TOKEN_STRING) {
        cp_prism_fail_expecting(cursor, "a number, a name or '('");
        return placeholder(cursor);
    }
    CpPrismExpr *expr = cp_prism_expr_new(
        cursor->context, token->kind == CP_TOKEN_WORD ? CP_OP_NAME : CP_OP_LABEL, token->place, NULL, 0);
    expr->name = cp_prism_take(cursor)->text;
    return expr;
}

static const CpPrismExpr *parse_prefixed(CpPrismCursor *cursor, const char *sign, CpPrismOp op, Parse again,
                                         Parse tighter)
{
    const CpPrismPlace place = cp_prism_peek(cursor, 0)->place;
    if (!cp_prism_accept(cursor, sign))
        return tighter(cursor);
    const CpPrismExpr *operand = parse_nested(cursor, again);
    return cp_prism_expr_new(cursor->context, op, place, &operand, 1);
}

/* In PRISM the minus sign binds tighter than a power. */
static const CpPrismExpr *parse_negation(CpPrismCursor *cursor)
{
    return parse_prefixed(cursor, "-", CP_OP_NEGATE, parse_negation, parse_atom);
}

static const CpPrismExpr *parse_power(CpPrismCursor *cursor)
{
    const CpPrismExpr *base = parse_negation(cursor);
    if (!cp_prism_accept(cursor, "^"))
        return base;
    return cp_prism_expr_pair(cursor->context, CP_OP_POWER, base, parse_nested(cursor, parse_power));
}

/* A long chain is one node, so that its length is not depth. */
typedef struct {
    const char *sign;
    CpPrismOp op;
    const char *inverse_sign; /* may be NULL */
    CpPrismOp inverse;
} Chain;

static const CpPrismExpr *parse_chain(CpPrismCursor *cursor, Chain chain, Parse tighter)
{
    const CpPrismExpr *first = tighter(cursor);
    g_autoptr(GPtrArray) operands = NULL;
    for (;;) {
        const gboolean is_inverse = chain.inverse_sign != NULL && cp_prism_accept(cursor, chain.inverse_sign);
        if (!is_inverse && !cp_prism_accept(cursor, chain.sign))
            break;
        if (operands == NULL) {
            operands = g_ptr_array_new();
            g_ptr_array_add(operands, (gpointer)first);
        }
        const CpPrismExpr *next = tighter(cursor);
        if (is_inverse)
            next = cp_prism_expr_new(cursor->context, chain.inverse, next->place, &next, 1);
        g_ptr_array_add(operands, (gpointer)next);
    }
    return operands == NULL ? first : cp_prism_expr_list(cursor->context, chain.op, first->place, operands);
}

static const CpPrismExpr *parse_product(CpPrismCursor *cursor)
{
    return parse_chain(cursor, (Chain){"*", CP_OP_PRODUCT, "/", CP_OP_INVERT}, parse_power);
}

static const CpPrismExpr *parse_sum(CpPrismCursor *cursor)
{
    return parse_chain(cursor, (Chain){"+", CP_OP_SUM, "-", CP_OP_NEGATE}, parse_product);
}

/* `signs` ends with NULL, and names the operators from `first_op` on. */
static const CpPrismExpr *parse_pairs(CpPrismCursor *cursor, const char *const *signs, CpPrismOp first_op,
                                      Parse tighter)
{
    const CpPrismExpr *left = tighter(cursor);
    guint i = 0;
    while (signs[i] != NULL) {
        if (cp_prism_accept(cursor, signs[i])) {
            left = cp_prism_expr_pair(cursor->context, first_op + i, left, tighter(cursor));
            i = 0;
        } else {
            i++;
        }
    }
    return left;
}

static const CpPrismExpr *parse_order(CpPrismCursor *cursor)
{
    return parse_pairs(cursor, (const char *[]){"<", "<=", ">", ">=", NULL}, CP_OP_LESS, parse_sum);
}

static const CpPrismExpr *parse_equality(CpPrismCursor *cursor)
{
    return parse_pairs(cursor, (const char *[]){"=", "!=", NULL}, CP_OP_EQUAL, parse_order);
}

static const CpPrismExpr *parse_not(CpPrismCursor *cursor)
{
    return parse_prefixed(cursor, "!", CP_OP_NOT, parse_not, parse_equality);
}

static const CpPrismExpr *parse_and(CpPrismCursor *cursor)
{
    return parse_chain(cursor, (Chain){.sign = "&", .op = CP_OP_AND}, parse_not);
}

static const CpPrismExpr *parse_or(CpPrismCursor *cursor)
{
    return parse_chain(cursor, (Chain){.sign = "|", .op = CP_OP_OR}, parse_and);
}

static const CpPrismExpr *parse_implication(CpPrismCursor *cursor)
{
    const CpPrismExpr *left = parse_pairs(cursor, (const char *[]){"<=>", NULL}, CP_OP_IFF, parse_or);
    if (!cp_prism_accept(cursor, "=>"))
        return left;
    return cp_prism_expr_pair(cursor->context, CP_OP_IMPLIES, left, parse_nested(cursor, parse_implication));
}

static const CpPrismExpr *parse_conditional(CpPrismCursor *cursor)
{
    const CpPrismExpr *operands[3] = {parse_implication(cursor)};
    if (!cp_prism_accept(cursor, "?"))
        return operands[0];
    operands[1] = cp_prism_parse_expr(cursor);
    cp_prism_expect(cursor, ":");
    operands[2] = cp_prism_parse_expr(cursor);
    return cp_prism_expr_new(cursor->context, CP_OP_IF, operands[0]->place, operands, 3);
}

const CpPrismExpr *cp_prism_parse_expr(CpPrismCursor *cursor)
{
    return parse_nested(cursor, parse_conditional);
}
