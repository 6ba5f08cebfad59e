#include "core/decide/terms.h"

/* A term is written out wherever it is used, so one that grows past these is given a name. */
enum {
    MAX_TERM_SIZE = 80,
    MAX_FRACTION_BITS = 2000
};

typedef struct {
    const CpTerm *term;
    guint size; /* its variables and numbers, counted with their repeats */
} Number;

static CpTermArith *terms_of(CpArith *arith)
{
    return (CpTermArith *)arith;
}

const CpTerm *cp_number_term(const CpNumber *number)
{
    return ((const Number *)number)->term;
}

static void define(CpArith *arith, const CpTerm *variable, const CpTerm *left, CpRelation relation,
                   const CpTerm *right)
{
    const CpTermArith *self = terms_of(arith);
    cp_equations_define(self->equations, variable, cp_term_relate(self->formula, left, relation, right));
}

static Number new_variable(CpArith *arith, char letter)
{
    return (Number){cp_term_variable(terms_of(arith)->formula, letter, NULL), 1};
}

static Number keep_small(CpArith *arith, const CpTerm *term, guint size)
{
    const fmpq *value = cp_term_value(term);
    if (value != NULL ? fmpz_bits(fmpq_numref(value)) + fmpz_bits(fmpq_denref(value)) <= MAX_FRACTION_BITS
                      : size <= MAX_TERM_SIZE)
        return (Number){term, value != NULL ? 1 : size};
    const Number name = new_variable(arith, 'x');
    define(arith, name.term, name.term, CP_TERM_EQUAL, term);
    return name;
}

static Number sum_of(CpArith *arith, Number a, Number b)
{
    return keep_small(arith, cp_term_add(terms_of(arith)->formula, a.term, b.term), a.size + b.size);
}

static Number product_of(CpArith *arith, Number a, Number b)
{
    if (a.term == NULL || b.term == NULL)
        return (Number){NULL, 0};
    return keep_small(arith, cp_term_multiply(terms_of(arith)->formula, a.term, b.term), a.size + b.size);
}

static Number integer(CpArith *arith, slong value)
{
    return (Number){cp_term_integer(terms_of(arith)->formula, value), 1};
}

static gboolean goes_on(CpArith *arith)
{
    if (cp_arith_spend(arith, 1000) && !cp_equations_check(terms_of(arith)->equations, NULL))
        cp_arith_fail(arith, CP_FAILURE_WORK);
    return cp_arith_failure(arith) == CP_FAILURE_NONE;
}

static gboolean is_zero(const CpNumber *number)
{
    return cp_number_term(number) == NULL;
}

static void set_fraction(CpArith *arith, CpNumber *number, const fmpq_t fraction)
{
    *(Number *)number = (Number){cp_term_number(terms_of(arith)->formula, fraction), 1};
}

static void add(CpArith *arith, CpNumber *sum, const CpNumber *term)
{
    if (!is_zero(term) && cp_arith_failure(arith) == CP_FAILURE_NONE)
        *(Number *)sum = sum_of(arith, *(Number *)sum, *(const Number *)term);
}

static void add_product(CpArith *arith, CpWindow sum, CpWindow left, CpWindow right)
{
    for (guint i = 0; i < sum.n_rows; i++)
        for (guint k = 0; k < left.n_columns && goes_on(arith); k++)
            for (guint j = 0; j < sum.n_columns; j++) {
                const Number product = product_of(arith, ((const Number *)left.first)[i * left.stride + k],
                                                  ((const Number *)right.first)[k * right.stride + j]);
                add(arith, cp_number_at(arith, sum.first, i * sum.stride + j), (const CpNumber *)&product);
            }
}

/* The divisor is known to be positive, so its inverse has one value. */
static void divide(CpArith *arith, Number *row, guint count, Number divisor)
{
    if (!goes_on(arith))
        return;
    Number inverse;
    if (cp_term_value(divisor.term) != NULL) {
        cp_auto_fmpq(value);
        fmpq_inv(value, cp_term_value(divisor.term));
        set_fraction(arith, (CpNumber *)&inverse, value);
    } else {
        inverse = new_variable(arith, 'x');
        define(arith, inverse.term, product_of(arith, inverse, divisor).term, CP_TERM_EQUAL,
               integer(arith, 1).term);
    }
    for (guint j = 0; j < count; j++)
        row[j] = product_of(arith, row[j], inverse);
}

static void normalise(CpArith *arith, CpNumber *row, guint n_summed, guint count)
{
    Number total = {NULL, 0};
    for (guint j = 0; j < n_summed; j++)
        add(arith, (CpNumber *)&total, cp_number_at(arith, row, j));
    divide(arith, (Number *)row, count, total);
}

static void repeat(CpArith *arith, CpNumber *row, guint count, const CpNumber *loop)
{
    const Number negated = product_of(arith, integer(arith, -1), *(const Number *)loop);
    divide(arith, (Number *)row, count, sum_of(arith, integer(arith, 1), negated));
}

static void set_unknown(CpArith *arith, CpNumber *number)
{
    const Number unknown = new_variable(arith, 'g');
    define(arith, unknown.term, NULL, CP_TERM_LESS, unknown.term);
    *(Number *)number = unknown;
}

static void equate(CpArith *arith, const CpNumber *unknown, const CpNumber *left, const CpNumber *right)
{
    define(arith, cp_number_term(unknown), cp_number_term(left), CP_TERM_EQUAL, cp_number_term(right));
}

CpTermArith cp_arith_terms(CpFormula *formula, CpEquations *equations, const CpControl *control)
{
    static const CpArithOps ops = {.is_zero = is_zero,
                                   .set_fraction = set_fraction,
                                   .add = add,
                                   .add_product = add_product,
                                   .normalise = normalise,
                                   .repeat = repeat,
                                   .set_unknown = set_unknown,
                                   .equate = equate};
    const CpArith arith = {
        .kind = CP_ARITH_SYMBOLIC, .ops = &ops, .size = sizeof(Number), .control = control};
    return (CpTermArith){arith, formula, equations};
}
