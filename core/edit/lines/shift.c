#include "core/edit/lines/shift.h"

#include <string.h>

#include "core/base/error.h"

gboolean cp_expression_integer(fmpz_t number, const char *text, const CpConstants *constants, GError **error)
{
    cp_auto_fmpq(value);
    if (!cp_expression_check(text, error) || !cp_expression_evaluate(value, text, constants, NULL, error))
        return FALSE;
    if (!fmpz_is_one(fmpq_denref(value)))
        return cp_refuse(error, "%s is not a whole number", text);
    fmpz_set(number, fmpq_numref(value));
    return TRUE;
}

static char *with_addend(const char *text, const fmpz_t addend)
{
    if (fmpz_is_zero(addend))
        return g_strdup(text);
    g_autofree char *digits = cp_fmpz_text(addend);
    return g_strconcat(text, fmpz_sgn(addend) > 0 ? "+" : "", digits, NULL);
}

char *cp_expression_shift(const char *text, const fmpz_t step, const CpConstants *constants)
{
    cp_auto_fmpz(wanted);
    if (fmpz_is_zero(step) || !cp_expression_integer(wanted, text, constants, NULL))
        return with_addend(text, step);
    fmpz_add(wanted, wanted, step);

    gsize length = strlen(text);
    while (length > 0 && (g_ascii_isdigit(text[length - 1]) || text[length - 1] == ' '))
        length--;
    if (length == 0)
        return cp_fmpz_text(wanted);

    /* Where a sum ends in a number, that number takes the step. */
    if (text[length - 1] == '+' || text[length - 1] == '-') {
        g_autofree char *head = g_strchomp(g_strndup(text, length - 1));
        cp_auto_fmpz(head_value);
        if (cp_expression_integer(head_value, head, constants, NULL)) {
            fmpz_sub(wanted, wanted, head_value);
            return with_addend(head, wanted);
        }
    }
    return with_addend(text, step);
}
