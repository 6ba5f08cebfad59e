/* Expressions of the PRISM language, as parsed (with names) and as resolved (with variables). */
#pragma once

#include "core/exchange/prism/language/lexer.h"

typedef enum {
    CP_OP_NUMBER,
    CP_OP_TRUTH, /* its number is 0 or 1 */
    CP_OP_NAME,
    CP_OP_LABEL,
    CP_OP_VARIABLE,
    CP_OP_IF,
    /* From truths to a truth. */
    CP_OP_NOT,
    CP_OP_AND,
    CP_OP_OR,
    CP_OP_IMPLIES,
    CP_OP_IFF,
    /* From two of a kind to a truth. */
    CP_OP_EQUAL,
    CP_OP_UNEQUAL,
    /* From numbers to a truth. */
    CP_OP_LESS,
    CP_OP_AT_MOST,
    CP_OP_GREATER,
    CP_OP_AT_LEAST,
    /* From numbers to a number. */
    CP_OP_NEGATE,
    CP_OP_INVERT,
    CP_OP_SUM,
    CP_OP_PRODUCT,
    CP_OP_MIN,
    CP_OP_MAX,
    CP_OP_FLOOR,
    CP_OP_CEIL,
    CP_OP_ROUND,
    CP_OP_POWER,
    CP_OP_MOD,
    CP_OP_LOG,
} CpPrismOp;

typedef struct CpPrismExpr CpPrismExpr;

typedef struct {
    const char *name;
    const CpPrismExpr *definition; /* resolved */
    const fmpz *value;             /* NULL unless it is an integer */
    gboolean is_given;             /* by a setting */
    gboolean is_pinned;            /* the document holds only for its present value, and so lacks it */
    gboolean is_spelled;           /* the document names it */
} CpPrismConstant;

/* Resolved expressions share their formulas, so `n_terms` may be far above the memory that they take. */
struct CpPrismExpr {
    CpPrismOp op;
    CpPrismPlace place;
    union {
        const fmpq *number; /* NUMBER, TRUTH */
        const char *name;   /* NAME, LABEL */
        guint variable;
    };
    CpPrismConstant *constant; /* of which this NUMBER or TRUTH is the value, or NULL */
    gboolean has_constants;
    gboolean is_truth;    /* only once resolved */
    gboolean is_constant; /* likewise */
    guint depth, n_terms;
    guint n_operands;
    const CpPrismExpr *operands[];
};

/* Fails the context past the limits on depth and size, but always gives a node. */
CpPrismExpr *cp_prism_expr_new(CpPrismContext *context, CpPrismOp op, CpPrismPlace place,
                               const CpPrismExpr *const *operands, guint n_operands);
CpPrismExpr *cp_prism_expr_pair(CpPrismContext *context, CpPrismOp op, const CpPrismExpr *left,
                                const CpPrismExpr *right);
CpPrismExpr *cp_prism_expr_list(CpPrismContext *context, CpPrismOp op, CpPrismPlace place,
                                const GPtrArray *operands);
/* `number` must live as long as the context. */
CpPrismExpr *cp_prism_expr_number(CpPrismContext *context, CpPrismPlace place, const fmpq *number);
CpPrismExpr *cp_prism_expr_small(CpPrismContext *context, CpPrismOp op, CpPrismPlace place, slong number);

/* Pins the constants in it, and those that they are defined by. */
void cp_prism_pin(const CpPrismExpr *expr);

/* Never NULL, but meaningless once the context has failed. */
const CpPrismExpr *cp_prism_parse_expr(CpPrismCursor *cursor);
