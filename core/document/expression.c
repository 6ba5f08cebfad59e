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
    return cp_refuse(error, "%s", scanner.message);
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
