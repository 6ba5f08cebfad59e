#include "core/document/calculator.h"

#include <math.h>
#include <string.h>

#include "core/document/limits.h"
#include "core/document/operand.h"

enum {
    MAX_WORK = 40000000,
};

/* Whatever reads into an operand is handed a new one, which is 0. */
typedef struct {
    CpScanner *scanner;
    CpCalculator *calculator; /* NULL to check the syntax alone */
    const char *counter_name; /* NULL where the value must be a number */
    guint depth;
} Reader;

const char *cp_calculator_exhausted(const CpCalculator *calculator)
{
    if (calculator->work <= MAX_WORK + calculator->allowance + calculator->share)
        return NULL;
    return calculator->allowance > 0
               ? "the document is past the limit on arithmetic with very long numbers and large families"
               : "the document is past the limit on arithmetic with very long numbers";
}

static const char *charge_bits(CpCalculator *calculator, flint_bitcnt_t bits)
{
    const flint_bitcnt_t limbs = bits / 64;
    /* Reducing a fraction costs about this much. */
    if (limbs > 0)
        calculator->work += limbs * (guint64)sqrt((double)limbs);
    return bits > CP_MAX_NUMBER_BITS ? cp_number_too_long : cp_calculator_exhausted(calculator);
}

const char *cp_calculator_charge(CpCalculator *calculator, const fmpq_t value)
{
    return charge_bits(calculator, fmpq_height_bits(value));
}

static gboolean settle(Reader *reader, const CpOperand *value, guint offset, const char *failure)
{
    const char *excess = charge_bits(reader->calculator, cp_operand_bits(value));
    if (failure == NULL)
        failure = excess;
    return failure == NULL || cp_scanner_fail(reader->scanner, offset, "%s", failure);
}

static const fmpq *find_constant(const CpCalculator *calculator, const char *name)
{
    return calculator->constants != NULL ? cp_constants_get(calculator->constants, name) : NULL;
}

static const CpIndex *find_index(CpCalculator *calculator, const char *name)
{
    for (CpIndex *index = calculator->index; index != NULL; index = index->outer) {
        if (strcmp(index->name, name) == 0) {
            index->n_uses++;
            return index;
        }
    }
    return NULL;
}

static gboolean read_name(Reader *reader, CpOperand *value)
{
    CpScanner *scanner = reader->scanner;
    char name[CP_MAX_NAME_BYTES + 1];
    cp_scanner_copy_name(scanner, name);
    const char *counter = reader->counter_name;
    const CpIndex *index = find_index(reader->calculator, name);
    const fmpq *constant = index == NULL ? find_constant(reader->calculator, name) : NULL;
    const gboolean is_counter = counter != NULL && strcmp(name, counter) == 0;
    if (is_counter && (index != NULL || constant != NULL))
        return cp_scanner_fail(scanner, scanner->token.start, "'%s' is both the counter and %s: rename one",
                               name, index != NULL ? "a family's index" : "a constant");
    if (index != NULL)
        fmpz_set(fmpq_numref(value->number), index->value);
    else if (constant != NULL)
        fmpq_set(value->number, constant);
    else if (is_counter || (counter != NULL && strcmp(name, "counter") == 0))
        cp_operand_set_counter(value);
    else if (counter != NULL && strcmp(name, "time") == 0)
        fmpq_one(value->number);
    else if (counter != NULL)
        return cp_scanner_fail(scanner, scanner->token.start,
                               "'%s' has no value here: an amount may use constants, the counter ('%s') and "
                               "the index of a family after 'by'",
                               name, counter);
    else
        return cp_scanner_fail(scanner, scanner->token.start,
                               "'%s' has no value here: define it as a constant before it is used", name);
    return settle(reader, value, scanner->token.start, NULL);
}

static gboolean read_sum(Reader *reader, CpOperand *value);
static gboolean read_factor(Reader *reader, CpOperand *value);

/* Passes the token that opens a level, and reads what is inside. */
static gboolean read_nested(Reader *reader, CpOperand *value, gboolean (*read)(Reader *, CpOperand *))
{
    if (reader->depth == CP_MAX_EXPRESSION_DEPTH)
        return cp_scanner_fail(reader->scanner, reader->scanner->token.start,
                               "this expression is nested past the limit of %d levels",
                               CP_MAX_EXPRESSION_DEPTH);
    cp_scanner_advance(reader->scanner);
    reader->depth++;
    const gboolean sound = read(reader, value);
    reader->depth--;
    return sound;
}

static gboolean apply_function(Reader *reader, const CpFunction *function, CpOperand *value,
                               const CpOperand *other, guint offset)
{
    return reader->calculator == NULL || settle(reader, value, offset, function->apply(value, other));
}

static gboolean is_hidden(const Reader *reader)
{
    char name[CP_MAX_NAME_BYTES + 1];
    cp_scanner_copy_name(reader->scanner, name);
    if (reader->calculator == NULL || find_constant(reader->calculator, name) == NULL)
        return FALSE;
    cp_scanner_fail(reader->scanner, reader->scanner->token.start,
                    "'%s' is a constant here, which hides the function: rename the constant", name);
    return TRUE;
}

/* At the function's name. */
static gboolean read_call(Reader *reader, CpOperand *value, const CpFunction *function)
{
    CpScanner *scanner = reader->scanner;
    const guint start = scanner->token.start;
    if (is_hidden(reader))
        return FALSE;
    scanner->n_calls++;
    cp_scanner_advance(scanner);
    if (!read_nested(reader, value, read_sum))
        return FALSE;
    guint count = 1;
    for (; scanner->token.kind == CP_TOKEN_COMMA && count < function->most_arguments; count++) {
        g_auto(CpOperand) other;
        cp_operand_init(&other);
        if (!read_nested(reader, &other, read_sum) || !apply_function(reader, function, value, &other, start))
            return FALSE;
    }
    if (scanner->token.kind == CP_TOKEN_COMMA ||
        (scanner->token.kind == CP_TOKEN_CLOSE && count < function->least_arguments))
        return cp_scanner_fail(scanner, start, "'%s' has too %s arguments: write it as in %s", function->name,
                               count < function->least_arguments ? "few" : "many", function->example);
    return (cp_scanner_accept(scanner, CP_TOKEN_CLOSE) || cp_scanner_expected(scanner, "')'")) &&
           (count > 1 || apply_function(reader, function, value, NULL, start));
}

static gboolean read_atom(Reader *reader, CpOperand *value)
{
    CpScanner *scanner = reader->scanner;
    const CpToken token = scanner->token;
    if (token.kind == CP_TOKEN_OPEN)
        return read_nested(reader, value, read_sum) &&
               (cp_scanner_accept(scanner, CP_TOKEN_CLOSE) || cp_scanner_expected(scanner, "')'"));
    if (token.kind != CP_TOKEN_NUMBER && !cp_scanner_at_name(scanner))
        return cp_scanner_expected(scanner, "a number or a constant");
    if (token.kind == CP_TOKEN_WORD && cp_scanner_peek(scanner).kind == CP_TOKEN_OPEN) {
        const CpFunction *function = cp_function_at(scanner);
        if (function != NULL)
            return read_call(reader, value, function);
        return cp_scanner_fail(
            scanner, token.start,
            "'%.*s' is no function: put '*' before '(', or use min, max, floor, ceil, binomial or factorial",
            (int)(token.end - token.start), scanner->text + token.start);
    }

    gboolean sound = TRUE;
    if (reader->calculator != NULL && token.kind == CP_TOKEN_NUMBER)
        sound = settle(reader, value, token.start,
                       cp_operand_set_decimal(value, scanner->text + token.start, scanner->text + token.end));
    else if (reader->calculator != NULL)
        sound = read_name(reader, value);
    cp_scanner_advance(scanner);
    return sound;
}

static gboolean combine(Reader *reader, CpOperand *value, CpToken operation, const CpOperand *operand)
{
    return reader->calculator == NULL ||
           settle(reader, value, operation.start, cp_operand_combine(value, operation.kind, operand));
}

static gboolean read_factor(Reader *reader, CpOperand *value)
{
    CpScanner *scanner = reader->scanner;
    gboolean negative = FALSE;
    for (; scanner->token.kind == CP_TOKEN_PLUS || scanner->token.kind == CP_TOKEN_MINUS;
         cp_scanner_advance(scanner))
        negative ^= scanner->token.kind == CP_TOKEN_MINUS;
    if (!read_atom(reader, value))
        return FALSE;
    const CpToken operation = scanner->token;
    if (operation.kind == CP_TOKEN_CARET) {
        g_auto(CpOperand) exponent;
        cp_operand_init(&exponent);
        if (!read_nested(reader, &exponent, read_factor) || !combine(reader, value, operation, &exponent))
            return FALSE;
    }
    if (negative)
        cp_operand_negate(value);
    return TRUE;
}

static gboolean read_series(Reader *reader, CpOperand *value, gboolean (*read)(Reader *, CpOperand *),
                            CpTokenKind one, CpTokenKind other)
{
    if (!read(reader, value))
        return FALSE;
    while (reader->scanner->token.kind == one || reader->scanner->token.kind == other) {
        const CpToken operation = reader->scanner->token;
        cp_scanner_advance(reader->scanner);
        g_auto(CpOperand) operand;
        cp_operand_init(&operand);
        if (!read(reader, &operand) || !combine(reader, value, operation, &operand))
            return FALSE;
    }
    return TRUE;
}

static gboolean read_product(Reader *reader, CpOperand *value)
{
    return read_series(reader, value, read_factor, CP_TOKEN_STAR, CP_TOKEN_SLASH);
}

static gboolean read_sum(Reader *reader, CpOperand *value)
{
    return read_series(reader, value, read_product, CP_TOKEN_PLUS, CP_TOKEN_MINUS);
}

gboolean cp_calculator_read(fmpq_t value, CpCalculator *calculator, CpScanner *scanner)
{
    Reader reader = {.scanner = scanner, .calculator = calculator};
    g_auto(CpOperand) result;
    cp_operand_init(&result);
    const gboolean sound = read_sum(&reader, &result);
    fmpq_swap(value, result.number);
    return sound;
}

gboolean cp_calculator_read_polynomial(fmpq_poly_t value, CpCalculator *calculator, CpScanner *scanner,
                                       const char *counter_name)
{
    Reader reader = {.scanner = scanner, .calculator = calculator, .counter_name = counter_name};
    g_auto(CpOperand) result;
    cp_operand_init(&result);
    const gboolean sound = read_sum(&reader, &result);
    cp_operand_get(value, &result);
    return sound;
}

gboolean cp_calculator_skip(CpScanner *scanner)
{
    cp_auto_fmpq(unused);
    return cp_calculator_read(unused, NULL, scanner);
}
