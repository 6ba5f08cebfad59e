#include "core/document/calculator.h"

#include <math.h>
#include <string.h>

#include "core/document/limits.h"

enum {
    MAX_WORK = 40000000,
};

static const char too_long[] = "this number is past the limit of 10^6 bits (about 300000 digits)";
static const char division_by_zero[] = "division by zero";

typedef struct {
    CpScanner *scanner;
    CpCalculator *calculator; /* NULL to check the syntax alone */
    guint depth;
} Reader;

const char *cp_calculator_exhausted(const CpCalculator *calculator)
{
    return calculator->work > MAX_WORK ? "the document is past the limit on arithmetic with very long numbers"
                                       : NULL;
}

const char *cp_calculator_charge(CpCalculator *calculator, const fmpq_t value)
{
    const flint_bitcnt_t bits = fmpq_height_bits(value);
    const flint_bitcnt_t limbs = bits / 64;
    /* Reducing a fraction costs about this much. */
    calculator->work += limbs * (guint64)sqrt((double)limbs);
    return bits > CP_MAX_NUMBER_BITS ? too_long : cp_calculator_exhausted(calculator);
}

static gboolean settle(Reader *reader, const fmpq_t value, guint offset, const char *failure)
{
    const char *excess = cp_calculator_charge(reader->calculator, value);
    if (failure == NULL)
        failure = excess;
    return failure == NULL || cp_scanner_fail(reader->scanner, offset, "%s", failure);
}

/* Gives NULL, or what is wrong. */
static const char *raise_to(fmpq_t value, const fmpz_t exponent)
{
    if (fmpq_is_zero(value) && fmpz_sgn(exponent) < 0)
        return division_by_zero;
    const flint_bitcnt_t bits = fmpq_height_bits(value);
    if (bits <= 1) {
        fmpq_pow_si(value, value, fmpz_is_zero(exponent) ? 0 : 2 - fmpz_is_odd(exponent));
        return NULL;
    }
    if (fmpz_bits(exponent) > 30 || (bits - 1) * (guint64)ABS(fmpz_get_si(exponent)) > CP_MAX_NUMBER_BITS)
        return too_long;
    fmpq_pow_si(value, value, fmpz_get_si(exponent));
    return NULL;
}

static const char *read_decimal(fmpq_t value, const char *text, const char *end)
{
    if (end - text > CP_MAX_NUMBER_BITS / 3)
        return too_long;
    g_autofree char *digits = g_malloc(end - text + 1);
    gsize length = 0;
    slong places = 0;
    for (gboolean after_point = FALSE; text < end && g_ascii_tolower(*text) != 'e'; text++) {
        if (*text == '.') {
            after_point = TRUE;
        } else {
            digits[length++] = *text;
            places += after_point;
        }
    }
    digits[length] = '\0';
    fmpq_zero(value);
    if (length <= 9)
        fmpz_set_ui(fmpq_numref(value), g_ascii_strtoull(digits, NULL, 10));
    else
        fmpz_set_str(fmpq_numref(value), digits, 10);
    if (fmpq_is_zero(value) || (text == end && places == 0))
        return NULL;

    cp_auto_fmpz(exponent);
    if (text < end) {
        const char *sign = text + 1;
        fmpz_set_ui(exponent, g_ascii_strtoull(sign + strcspn(sign, "0123456789"), NULL, 10));
        if (!g_ascii_isdigit(*sign) && *sign != '+')
            fmpz_neg(exponent, exponent);
    }
    fmpz_sub_ui(exponent, exponent, places);
    cp_auto_fmpq(scale);
    fmpq_set_si(scale, 10, 1);
    const char *failure = raise_to(scale, exponent);
    fmpq_mul(value, value, scale);
    return failure;
}

static gboolean read_constant(Reader *reader, fmpq_t value)
{
    CpScanner *scanner = reader->scanner;
    char name[CP_MAX_NAME_BYTES + 1];
    cp_scanner_copy_name(scanner, name);
    const CpConstants *constants = reader->calculator->constants;
    const fmpq *known = constants != NULL ? cp_constants_get(constants, name) : NULL;
    if (known == NULL)
        return cp_scanner_fail(scanner, scanner->token.start,
                               "'%s' has no value here: define it as a constant before it is used", name);
    fmpq_set(value, known);
    return settle(reader, value, scanner->token.start, NULL);
}

static gboolean read_sum(Reader *reader, fmpq_t value);
static gboolean read_factor(Reader *reader, fmpq_t value);

/* Passes the token that opens a level, and reads what is inside. */
static gboolean read_nested(Reader *reader, fmpq_t value, gboolean (*read)(Reader *, fmpq_t))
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

static gboolean read_atom(Reader *reader, fmpq_t value)
{
    CpScanner *scanner = reader->scanner;
    const CpToken token = scanner->token;
    if (token.kind == CP_TOKEN_OPEN)
        return read_nested(reader, value, read_sum) &&
               (cp_scanner_accept(scanner, CP_TOKEN_CLOSE) || cp_scanner_expected(scanner, "')'"));
    if (token.kind != CP_TOKEN_NUMBER && !cp_scanner_at_name(scanner))
        return cp_scanner_expected(scanner, "a number or a constant");

    gboolean sound = TRUE;
    if (reader->calculator != NULL && token.kind == CP_TOKEN_NUMBER)
        sound = settle(reader, value, token.start,
                       read_decimal(value, scanner->text + token.start, scanner->text + token.end));
    else if (reader->calculator != NULL)
        sound = read_constant(reader, value);
    cp_scanner_advance(scanner);
    return sound;
}

/* Gives NULL, or what is wrong. */
static const char *apply(fmpq_t value, CpTokenKind operation, const fmpq_t operand)
{
    switch (operation) {
    case CP_TOKEN_PLUS:
        fmpq_add(value, value, operand);
        return NULL;
    case CP_TOKEN_MINUS:
        fmpq_sub(value, value, operand);
        return NULL;
    case CP_TOKEN_STAR:
        fmpq_mul(value, value, operand);
        return NULL;
    case CP_TOKEN_SLASH:
        if (fmpq_is_zero(operand))
            return division_by_zero;
        fmpq_div(value, value, operand);
        return NULL;
    default:
        if (!fmpz_is_one(fmpq_denref(operand)))
            return "an exponent must be an integer, so that every number stays a fraction";
        return raise_to(value, fmpq_numref(operand));
    }
}

static gboolean combine(Reader *reader, fmpq_t value, CpToken operation, const fmpq_t operand)
{
    return reader->calculator == NULL ||
           settle(reader, value, operation.start, apply(value, operation.kind, operand));
}

static gboolean read_factor(Reader *reader, fmpq_t value)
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
        cp_auto_fmpq(exponent);
        if (!read_nested(reader, exponent, read_factor) || !combine(reader, value, operation, exponent))
            return FALSE;
    }
    if (negative)
        fmpq_neg(value, value);
    return TRUE;
}

static gboolean read_series(Reader *reader, fmpq_t value, gboolean (*read)(Reader *, fmpq_t), CpTokenKind one,
                            CpTokenKind other)
{
    if (!read(reader, value))
        return FALSE;
    while (reader->scanner->token.kind == one || reader->scanner->token.kind == other) {
        const CpToken operation = reader->scanner->token;
        cp_scanner_advance(reader->scanner);
        cp_auto_fmpq(operand);
        if (!read(reader, operand) || !combine(reader, value, operation, operand))
            return FALSE;
    }
    return TRUE;
}

static gboolean read_product(Reader *reader, fmpq_t value)
{
    return read_series(reader, value, read_factor, CP_TOKEN_STAR, CP_TOKEN_SLASH);
}

static gboolean read_sum(Reader *reader, fmpq_t value)
{
    return read_series(reader, value, read_product, CP_TOKEN_PLUS, CP_TOKEN_MINUS);
}

gboolean cp_calculator_read(fmpq_t value, CpCalculator *calculator, CpScanner *scanner)
{
    Reader reader = {.scanner = scanner, .calculator = calculator};
    return read_sum(&reader, value);
}

gboolean cp_calculator_skip(CpScanner *scanner)
{
    cp_auto_fmpq(unused);
    return cp_calculator_read(unused, NULL, scanner);
}
