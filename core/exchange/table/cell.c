#include "core/exchange/table/cell.h"

#include <string.h>

#include "core/exchange/table/tidy.h"

static const char digits[] = "0123456789";

gboolean cp_is_grouped(const char *text, gsize length, char mark)
{
    gsize at = MIN(strspn(text, digits), length);
    if (at < 1 || at > 3 || at == length || *text == '0')
        return FALSE;
    while (at < length && text[at] == mark) {
        const gsize group = strspn(text + at + 1, digits);
        at += 1 + group;
        /* India has pairs before the last three. */
        if (group != 3 && !(group == 2 && mark == ',' && at < length && text[at] == mark))
            return FALSE;
    }
    return at == length;
}

static char *without_currency(const char *text)
{
    if (g_unichar_type(g_utf8_get_char(text)) == G_UNICODE_CURRENCY_SYMBOL)
        return g_strchug(g_strdup(g_utf8_next_char(text)));
    const char *last = g_utf8_find_prev_char(text, text + strlen(text));
    const gboolean follows =
        last != NULL && g_unichar_type(g_utf8_get_char(last)) == G_UNICODE_CURRENCY_SYMBOL;
    return follows ? g_strchomp(g_strndup(text, last - text)) : g_strdup(text);
}

/* The number in plain spelling, if the cell is one with this decimal mark; else NULL. */
static char *respell(const char *cell, char point)
{
    g_autofree char *text = without_currency(cell);
    const gsize sign = g_str_has_prefix(text, "−") ? strlen("−") : *text == '-' || *text == '+';
    const char *whole = text + sign;
    const char marks[] = {point == '.' ? ',' : '.', '\'', ' ', '\0'};
    gsize length = strspn(whole, digits);
    const char mark = whole[length] != '\0' && strchr(marks, whole[length]) != NULL ? whole[length] : '\0';
    while (mark != '\0' && whole[length] == mark && g_ascii_isdigit(whole[length + 1]))
        length += 1 + strspn(whole + length + 1, digits);
    if (length > strspn(whole, digits) && !cp_is_grouped(whole, length, mark))
        return NULL;
    const char *fraction = whole + length + (whole[length] == point);
    const gsize places = whole[length] == point ? strspn(fraction, digits) : 0;
    const char *exponent = fraction + places, *end = exponent;
    if (g_ascii_tolower(*end) == 'e') {
        end += 1 + (end[1] == '+' || end[1] == '-');
        end += strspn(end, digits);
    }
    const gboolean is_percent = g_str_equal(end + strspn(end, " "), "%");
    if (length + places == 0 || (*end != '\0' && !is_percent))
        return NULL;
    GString *plain = g_string_new_len(text, (gssize)sign);
    for (gsize i = 0; i < length; i++)
        if (g_ascii_isdigit(whole[i]))
            g_string_append_c(plain, whole[i]);
    g_string_append_printf(plain, "%s%.*s%.*s%s", places > 0 ? "." : "", (int)places, fraction,
                           (int)(end - exponent), exponent, is_percent ? "/100" : "");
    return g_string_free(plain, FALSE);
}

static gboolean is_missing(const CpCell *cell)
{
    static const char words[] = " nan -nan na n/a n.a. null none inf -inf +inf infinity -infinity ∞ ? ... … ";
    return cp_sheet_error_length(cell->text) > 0 || g_str_has_prefix(cell->text, "###") ||
           g_str_has_prefix(cell->text, "Err:") || cp_cell_is_among(cell, words);
}

/* Which decimal marks some cell can only be read with. */
typedef struct {
    gboolean point, comma;
} Evidence;

static Evidence gather_evidence(const CpSheet *table)
{
    Evidence evidence = {FALSE, FALSE};
    for (guint r = 0; r < table->rows->len; r++) {
        const CpRow *row = cp_sheet_row(table, r);
        for (guint c = 0; c < row->n_cells; c++) {
            if (strpbrk(row->cells[c].text, ".,") == NULL)
                continue;
            g_autofree char *by_point = respell(row->cells[c].text, '.');
            g_autofree char *by_comma = respell(row->cells[c].text, ',');
            evidence.point |= by_point != NULL && by_comma == NULL;
            evidence.comma |= by_comma != NULL && by_point == NULL;
        }
    }
    return evidence;
}

/* For 1,200 and 1.200: the decimal mark, or 0 if nothing tells. */
static char decimal_mark(const char *text, Evidence evidence, gboolean are_integers)
{
    if (evidence.point != evidence.comma)
        return evidence.point ? '.' : ',';
    const gboolean has_comma = strchr(text, ',') != NULL;
    return has_comma == are_integers ? '.' : '\0';
}

static gboolean classify(CpSheet *table, CpCell *cell, Evidence evidence, const CpSheetReading *reading,
                         GError **error)
{
    g_autofree char *by_point = respell(cell->text, '.');
    g_autofree char *by_comma = respell(cell->text, ',');
    const char *expression = by_point != NULL ? by_point : by_comma != NULL ? by_comma : cell->text;
    if (by_point != NULL && by_comma != NULL && !g_str_equal(by_point, by_comma)) {
        const char mark = decimal_mark(cell->text, evidence, reading->are_integers);
        if (mark == '\0')
            return cp_cell_refuse(cell, error,
                                  "is %s with a decimal point and %s with a decimal comma; write it with no "
                                  "mark between thousands, and with fewer or more than three decimals",
                                  by_point, by_comma);
        expression = mark == '.' ? by_point : by_comma;
    }
    cp_auto_fmpq(value);
    if (cp_expression_evaluate(value, expression, reading->constants, NULL, NULL)) {
        cell->kind = CP_CELL_NUMBER;
        cell->expression = g_string_chunk_insert(table->strings, expression);
    } else if (is_missing(cell)) {
        cell->kind = CP_CELL_MISSING;
    }
    return TRUE;
}

gboolean cp_sheet_find_numbers(CpSheet *table, const CpSheetReading *reading, GError **error)
{
    const Evidence evidence = gather_evidence(table);
    for (guint r = 0; r < table->rows->len; r++) {
        const CpRow *row = cp_sheet_row(table, r);
        for (guint c = 0; c < row->n_cells; c++)
            if (row->cells[c].kind == CP_CELL_TEXT &&
                (!cp_control_check(reading->control, error) ||
                 !classify(table, &row->cells[c], evidence, reading, error)))
                return FALSE;
    }
    return TRUE;
}

gboolean cp_cell_refuse_as_number(const CpCell *cell, const CpSheetReading *reading, GError **error)
{
    if (cell->kind == CP_CELL_BLANK)
        return cp_cell_refuse(cell, error, "is empty, but its row needs a number there");
    if (g_str_equal(cell->text, "...") || g_str_equal(cell->text, "…"))
        return cp_cell_refuse(cell, error, "stands for entries that were left out; print or save them all");
    if (cell->kind == CP_CELL_MISSING)
        return cp_cell_refuse(cell, error, "is %s, not a number; mend that cell",
                              *cell->text == '#' ? "a spreadsheet's error" : "a missing or endless value");
    g_autoptr(GError) cause = NULL;
    cp_auto_fmpq(value);
    cp_expression_evaluate(value, cell->text, reading->constants, NULL, &cause);
    return cp_cell_refuse(cell, error, "is not a number%s%s", cause != NULL ? ": " : "",
                          cause != NULL ? cause->message : "");
}
