#include "core/document/operand.h"

#include <string.h>

#include "core/document/limits.h"

enum {
    LARGEST_FACTORIAL = 70000, /* whose value is past the limit on bits already */
};

const char cp_number_too_long[] = "this number is past the limit of 10^6 bits (about 300000 digits)";
static const char division_by_zero[] = "division by zero";
static const char degree_too_high[] =
    "this makes a polynomial of degree above 4 in the counter, which is the limit";
static const char not_polynomial[] = "this is no polynomial in the counter: write one line for each range of "
                                     "the counter, with 'when'";

void cp_operand_init(CpOperand *operand)
{
    fmpq_init(operand->number);
    operand->varies = FALSE;
}

static void become_number(CpOperand *operand)
{
    if (operand->varies)
        fmpq_poly_clear(operand->polynomial);
    operand->varies = FALSE;
}

void cp_operand_clear(CpOperand *operand)
{
    become_number(operand);
    fmpq_clear(operand->number);
}

static void set_polynomial(CpOperand *operand, const fmpq_poly_t polynomial)
{
    become_number(operand);
    fmpq_poly_get_coeff_fmpq(operand->number, polynomial, 0);
    operand->varies = fmpq_poly_degree(polynomial) > 0;
    if (operand->varies) {
        fmpq_poly_init(operand->polynomial);
        fmpq_poly_set(operand->polynomial, polynomial);
    }
}

void cp_operand_set_counter(CpOperand *operand)
{
    cp_auto_fmpq_poly(counter);
    fmpq_poly_set_coeff_ui(counter, 1, 1);
    set_polynomial(operand, counter);
}

void cp_operand_get(fmpq_poly_t polynomial, const CpOperand *operand)
{
    if (operand->varies)
        fmpq_poly_set(polynomial, operand->polynomial);
    else
        fmpq_poly_set_fmpq(polynomial, operand->number);
}

flint_bitcnt_t cp_operand_bits(const CpOperand *operand)
{
    if (!operand->varies)
        return fmpq_height_bits(operand->number);
    const fmpq_poly_struct *polynomial = operand->polynomial;
    const slong bits = _fmpz_vec_max_bits(polynomial->coeffs, polynomial->length);
    return MAX((flint_bitcnt_t)ABS(bits), fmpz_bits(polynomial->den));
}

void cp_operand_negate(CpOperand *operand)
{
    if (operand->varies)
        fmpq_poly_neg(operand->polynomial, operand->polynomial);
    else
        fmpq_neg(operand->number, operand->number);
}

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
        return cp_number_too_long;
    fmpq_pow_si(value, value, fmpz_get_si(exponent));
    return NULL;
}

const char *cp_operand_set_decimal(CpOperand *operand, const char *text, const char *end)
{
    fmpq *value = operand->number;
    /* Families read the same short integers over and over. */
    ulong whole = 0;
    const char *digit = text;
    for (; digit < end && digit - text < 9 && g_ascii_isdigit(*digit); digit++)
        whole = 10 * whole + (ulong)(*digit - '0');
    if (digit == end) {
        fmpz_set_ui(fmpq_numref(value), whole);
        return NULL;
    }
    const gsize n_characters = end - text;
    if (n_characters > CP_MAX_NUMBER_BITS / 3)
        return cp_number_too_long;
    g_autofree char *digits = g_malloc(n_characters + 1);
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

static const char *combine_numbers(fmpq_t value, CpTokenKind operation, const fmpq_t operand)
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
        return raise_to(value, fmpq_numref(operand));
    }
}

static const char *combine_polynomials(fmpq_poly_t value, CpTokenKind operation, const CpOperand *other)
{
    cp_auto_fmpq_poly(operand);
    cp_operand_get(operand, other);
    if (operation == CP_TOKEN_PLUS) {
        fmpq_poly_add(value, value, operand);
    } else if (operation == CP_TOKEN_MINUS) {
        fmpq_poly_sub(value, value, operand);
    } else if (operation == CP_TOKEN_STAR) {
        fmpq_poly_mul(value, value, operand);
    } else if (other->varies || (operation == CP_TOKEN_CARET && fmpq_sgn(other->number) < 0)) {
        return not_polynomial;
    } else if (operation == CP_TOKEN_SLASH) {
        if (fmpq_is_zero(other->number))
            return division_by_zero;
        fmpq_poly_scalar_div_fmpq(value, value, other->number);
    } else {
        if (fmpq_cmp_ui(other->number, CP_MAX_REWARD_DEGREE) > 0)
            return degree_too_high;
        fmpq_poly_pow(value, value, fmpz_get_ui(fmpq_numref(other->number)));
    }
    return fmpq_poly_degree(value) > CP_MAX_REWARD_DEGREE ? degree_too_high : NULL;
}

static gboolean is_integer(const CpOperand *operand)
{
    return !operand->varies && fmpz_is_one(fmpq_denref(operand->number));
}

const char *cp_operand_combine(CpOperand *value, CpTokenKind operation, const CpOperand *other)
{
    if (operation == CP_TOKEN_CARET && !other->varies && !is_integer(other))
        return "an exponent must be an integer, so that every number stays a fraction";
    if (!value->varies && !other->varies)
        return combine_numbers(value->number, operation, other->number);
    cp_auto_fmpq_poly(result);
    cp_operand_get(result, value);
    const char *failure = combine_polynomials(result, operation, other);
    set_polynomial(value, result);
    return failure;
}

static const char *keep_extreme(CpOperand *value, const CpOperand *other, int sign)
{
    if (value->varies || other->varies)
        return not_polynomial;
    if (sign * fmpq_cmp(other->number, value->number) > 0)
        fmpq_set(value->number, other->number);
    return NULL;
}

static const char *apply_min(CpOperand *value, const CpOperand *other)
{
    return keep_extreme(value, other, -1);
}

static const char *apply_max(CpOperand *value, const CpOperand *other)
{
    return keep_extreme(value, other, 1);
}

static const char *round_by(CpOperand *value, void (*divide)(fmpz_t, const fmpz_t, const fmpz_t))
{
    if (value->varies)
        return not_polynomial;
    divide(fmpq_numref(value->number), fmpq_numref(value->number), fmpq_denref(value->number));
    fmpz_one(fmpq_denref(value->number));
    return NULL;
}

static const char *apply_floor(CpOperand *value, const CpOperand *other)
{
    return round_by(value, fmpz_fdiv_q);
}

static const char *apply_ceil(CpOperand *value, const CpOperand *other)
{
    return round_by(value, fmpz_cdiv_q);
}

static const char *apply_factorial(CpOperand *value, const CpOperand *other)
{
    if (value->varies)
        return not_polynomial;
    fmpz *n = fmpq_numref(value->number);
    if (!is_integer(value) || fmpz_sgn(n) < 0)
        return "'factorial' takes an integer that is not negative";
    if (fmpz_cmp_ui(n, LARGEST_FACTORIAL) > 0)
        return cp_number_too_long;
    fmpz_fac_ui(n, fmpz_get_ui(n));
    return NULL;
}

static const char *choose_from_polynomial(CpOperand *value, const fmpz_t k)
{
    if (fmpz_cmp_ui(k, CP_MAX_REWARD_DEGREE / fmpq_poly_degree(value->polynomial)) > 0)
        return degree_too_high;
    cp_auto_fmpq_poly(product);
    cp_auto_fmpq_poly(factor);
    fmpq_poly_set_si(product, fmpz_sgn(k) >= 0);
    for (slong i = 0; fmpz_cmp_si(k, i) > 0; i++) {
        fmpq_poly_sub_si(factor, value->polynomial, i);
        fmpq_poly_mul(product, product, factor);
        fmpq_poly_scalar_div_si(product, product, i + 1);
    }
    set_polynomial(value, product);
    return NULL;
}

/* Replaces n, which is not negative. */
static const char *choose_from_natural(fmpz_t n, const fmpz_t k)
{
    cp_auto_fmpz(fewer);
    fmpz_sub(fewer, n, k);
    if (fmpz_cmp(k, fewer) < 0)
        fmpz_set(fewer, k);
    if (fmpz_sgn(fewer) < 0) {
        fmpz_zero(n);
        return NULL;
    }
    /* The result is at least (n / fewer)^fewer, and n / fewer is at least 2. */
    const flint_bitcnt_t bits_each = MAX(fmpz_bits(n) - fmpz_bits(fewer), 2) - 1;
    if (fmpz_cmp_ui(fewer, CP_MAX_NUMBER_BITS / bits_each) > 0)
        return cp_number_too_long;
    mpz_t result;
    mpz_init(result);
    fmpz_get_mpz(result, n);
    mpz_bin_ui(result, result, fmpz_get_ui(fewer));
    fmpz_set_mpz(n, result);
    mpz_clear(result);
    return NULL;
}

static const char *apply_binomial(CpOperand *value, const CpOperand *other)
{
    if (other->varies)
        return not_polynomial;
    if (!is_integer(other) || (!value->varies && !is_integer(value)))
        return "'binomial' takes integers";
    const fmpz *k = fmpq_numref(other->number);
    if (value->varies)
        return choose_from_polynomial(value, k);
    fmpz *n = fmpq_numref(value->number);
    if (fmpz_sgn(n) >= 0)
        return choose_from_natural(n, k);
    /* n (n - 1) ... (n - k + 1) / k!, as for a polynomial. */
    fmpz_sub(n, k, n);
    fmpz_sub_ui(n, n, 1);
    if (fmpz_sgn(k) < 0)
        fmpz_zero(n);
    const char *failure = choose_from_natural(n, k);
    if (fmpz_is_odd(k))
        fmpz_neg(n, n);
    return failure;
}

const CpFunction *cp_function_at(const CpScanner *scanner)
{
    static const CpFunction functions[] = {
        {"min", "min(2, 3)", 2, G_MAXUINT, apply_min},
        {"max", "max(2, 3)", 2, G_MAXUINT, apply_max},
        {"floor", "floor(2.5)", 1, 1, apply_floor},
        {"ceil", "ceil(2.5)", 1, 1, apply_ceil},
        {"binomial", "binomial(5, 2)", 2, 2, apply_binomial},
        {"factorial", "factorial(5)", 1, 1, apply_factorial},
    };
    for (guint i = 0; i < G_N_ELEMENTS(functions); i++)
        if (cp_scanner_is_keyword(scanner, scanner->token, functions[i].name))
            return &functions[i];
    return NULL;
}
