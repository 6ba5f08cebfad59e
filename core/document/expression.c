#include "core/document/expression.h"

#include <string.h>

#include "core/base/error.h"
#include "core/document/calculator.h"

struct CpConstants {
    GHashTable *values;
};

static void fraction_free(gpointer fraction)
{
    fmpq_clear(fraction);
    g_free(fraction);
}

CpConstants *cp_constants_new(void)
{
    CpConstants *constants = g_new(CpConstants, 1);
    constants->values = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, fraction_free);
    return constants;
}

void cp_constants_free(CpConstants *constants)
{
    if (constants == NULL)
        return;
    g_hash_table_unref(constants->values);
    g_free(constants);
}

void cp_constants_set(CpConstants *constants, const char *name, const fmpq_t value)
{
    fmpq *copy = g_new(fmpq, 1);
    fmpq_init(copy);
    fmpq_set(copy, value);
    g_hash_table_insert(constants->values, g_strdup(name), copy);
}

const fmpq *cp_constants_get(const CpConstants *constants, const char *name)
{
    return g_hash_table_lookup(constants->values, name);
}

/* With no calculator, checks the syntax alone. */
static gboolean read_whole(fmpq_t value, CpCalculator *calculator, const char *text, guint *offset,
                           GError **error)
{
    const char *valid_end = NULL;
    const gboolean is_text = g_utf8_validate(text, -1, &valid_end);
    g_auto(CpScanner) scanner;
    cp_scanner_init(&scanner, is_text ? text : "");
    if (!is_text)
        cp_scanner_fail(&scanner, valid_end - text, "this is not UTF-8 text");
    else if (!cp_calculator_read(value, calculator, &scanner) || scanner.token.kind != CP_TOKEN_END)
        cp_scanner_expected(&scanner, "an operator or the end");
    else if (text[scanner.token.start] == '#')
        cp_scanner_fail(&scanner, scanner.token.start, "an expression cannot hold '#'");
    if (scanner.message == NULL)
        return TRUE;
    if (offset != NULL)
        *offset = scanner.failure_offset;
    g_set_error_literal(error, CP_ERROR, CP_ERROR_INVALID, scanner.message);
    return FALSE;
}

gboolean cp_expression_check(const char *text, GError **error)
{
    cp_auto_fmpq(unused);
    return read_whole(unused, NULL, text, NULL, error);
}

gboolean cp_expression_evaluate(fmpq_t value, const char *text, const CpConstants *constants, guint *offset,
                                GError **error)
{
    CpCalculator calculator = {.constants = constants};
    return read_whole(value, &calculator, text, offset, error);
}

/* Replaces `*best` if the number is a multiple of a power of the base, give or take a little, and that is
 * much shorter to write. */
static void try_power(char **best, const fmpz_t number, ulong base, ulong modulus)
{
    slong rest = (slong)fmpz_fdiv_ui(number, modulus);
    if (rest > (slong)modulus / 2)
        rest -= (slong)modulus;
    cp_auto_fmpz(factor);
    cp_auto_fmpz(radix);
    fmpz_sub_si(factor, number, rest);
    fmpz_set_ui(radix, base);
    const slong exponent = fmpz_remove(factor, factor, radix);
    if (fmpz_bits(factor) > (base == 2 ? 4 : 14))
        return;

    GString *text = g_string_new(fmpz_sgn(factor) < 0 ? "-" : "");
    if (!fmpz_is_pm1(factor))
        g_string_append_printf(text, "%ld*", (long)ABS(fmpz_get_si(factor)));
    g_string_append_printf(text, "%lu^%ld", (unsigned long)base, (long)exponent);
    if (rest != 0)
        g_string_append_printf(text, "%+ld", (long)rest);
    if (text->len + 1 < strlen(*best)) {
        g_free(*best);
        *best = g_strdup(text->str);
    }
    g_string_free(text, TRUE);
}

char *cp_expression_of_integer(const fmpz_t number)
{
    char *best = cp_fmpz_text(number);
    if (fmpz_bits(number) >= 20) {
        try_power(&best, number, 10, 100000);
        try_power(&best, number, 2, 1 << 16);
    }
    return best;
}
