#include "core/exchange/table/list.h"

#include <string.h>

#include "core/base/error.h"
#include "core/exchange/table/tidy.h"

static const char digits[] = "0123456789";

/* How the runs of digits that one mark joins, as in 1,200 or 2,3,5, look all over a text. */
typedef struct {
    guint n_runs, n_grouped, n_other;
    const char *example; /* the first that looks like thousands, or the first that only thousands explain */
    gsize example_length;
    gboolean has_leading_zero;
} Runs;

static Runs study_runs(const char *text, char mark)
{
    Runs runs = {0};
    for (const char *at = text + strcspn(text, "0123456789\""); *at != '\0';
         at += strcspn(at, "0123456789\"")) {
        if (*at == '"') {
            at = cp_sheet_quote_end(at) != NULL ? cp_sheet_quote_end(at) : at + 1;
            continue;
        }
        const char *start = at;
        gboolean has_zero = FALSE;
        for (at += strspn(at, digits); *at == mark && g_ascii_isdigit(at[1]);
             at += 1 + strspn(at + 1, digits))
            has_zero |= at[1] == '0';
        const gboolean is_grouped = cp_is_grouped(start, at - start, mark);
        runs.n_runs++;
        runs.n_grouped += is_grouped;
        runs.n_other += !is_grouped && (memchr(start, mark, at - start) != NULL || at - start > 3);
        if (is_grouped && (runs.example == NULL || (has_zero && !runs.has_leading_zero))) {
            runs.example = start;
            runs.example_length = at - start;
            runs.has_leading_zero = has_zero;
        }
    }
    return runs;
}

/* In a bare list a comma or a space may part two numbers, or the thousands of one. */
static gboolean check_thousands(const char *text, char mark, GError **error)
{
    const Runs runs = study_runs(text, mark);
    if (runs.example == NULL || (!runs.has_leading_zero && (runs.n_other > 0 || runs.n_runs == 1)))
        return TRUE;
    g_autofree char *example = g_strndup(runs.example, runs.example_length);
    CpCell cell = {.text = example, .line = 1, .position = 1};
    for (const char *at = text; at < runs.example; at++) {
        cell.position = *at == '\n' ? 1 : cell.position + (g_ascii_isdigit(*at) && !g_ascii_isdigit(at[1]));
        cell.line += *at == '\n';
    }
    return cp_cell_refuse(&cell, error,
                          "may be one number with a %s between its thousands, or several numbers. Put it in "
                          "quotes or its column under a header, or part the numbers by semicolons",
                          mark == ',' ? "comma" : "space");
}

static gboolean has_digits(const CpRow *row)
{
    for (guint c = 0; c < row->n_cells; c++)
        if (strpbrk(row->cells[c].text, digits) != NULL)
            return TRUE;
    return FALSE;
}

/* x1 is a name, but "about 1200" and 12kg are numbers at fault. */
static gboolean is_header(const CpRow *row)
{
    if (cp_row_count(row, CP_CELL_TEXT) == 0 ||
        cp_row_count(row, CP_CELL_NUMBER) + cp_row_count(row, CP_CELL_MISSING) > 0)
        return FALSE;
    for (guint c = 0; c < row->n_cells && has_digits(row); c++)
        if (g_regex_match_simple("(?<![\\p{L}\\d_(])\\d", row->cells[c].text, 0, 0))
            return FALSE;
    return TRUE;
}

/* The first row below the headings, of which `*header` is the widest. A title above one may hold numbers. */
static guint find_first_row(const CpSheet *table, const CpRow **header)
{
    guint first = 0;
    *header = NULL;
    for (guint r = 0; r < table->rows->len; r++) {
        const CpRow *row = cp_sheet_row(table, r);
        const gboolean is_bare_label = *header != NULL && cp_row_count(*header, CP_CELL_TEXT) > 1 &&
                                       cp_row_count(row, CP_CELL_TEXT) == 1 &&
                                       g_unichar_isalpha(g_utf8_get_char(row->cells[0].text));
        if (is_header(row) && !is_bare_label) {
            first = r + 1;
            if (*header == NULL || cp_row_count(row, CP_CELL_TEXT) >= cp_row_count(*header, CP_CELL_TEXT))
                *header = row;
        } else if (!cp_row_is_blank(row) && (row->cells[0].kind != CP_CELL_TEXT || *header != NULL)) {
            break;
        }
    }
    return first;
}

static gboolean is_index(const CpSheet *table, guint first, guint past, guint column, const CpCell *heading)
{
    if (heading->kind != CP_CELL_BLANK && !cp_cell_is_among(heading, " # id i index no no. nr nr. row item "))
        return FALSE;
    guint next = g_str_equal(cp_row_cell(cp_sheet_row(table, first), column)->text, "1");
    for (guint r = first; r < past; r++) {
        g_autofree char *expected = g_strdup_printf("%u", next);
        if (cp_row_is_blank(cp_sheet_row(table, r)))
            continue;
        if (!g_str_equal(cp_row_cell(cp_sheet_row(table, r), column)->text, expected))
            return FALSE;
        next++;
    }
    return TRUE;
}

typedef struct {
    const CpSheetReading *reading;
    CpNumberFunc take;
    gpointer user_data;
} Taker;

static gboolean take_cell(const Taker *taker, const CpCell *cell, GError **error)
{
    return cell->kind == CP_CELL_NUMBER ? taker->take(cell, taker->user_data, error)
                                        : cp_cell_refuse_as_number(cell, taker->reading, error);
}

static gboolean take_all(const Taker *taker, const CpSheet *table, guint first, guint skipped, GError **error)
{
    for (guint r = first; r < table->rows->len; r++) {
        const CpRow *row = cp_sheet_row(table, r);
        for (guint c = skipped; c < row->n_cells; c++)
            if (row->cells[c].kind != CP_CELL_BLANK && !take_cell(taker, &row->cells[c], error))
                return FALSE;
    }
    return TRUE;
}

/* 12 kg and $12k too, so that their column is refused and no other is read in its place. */
static gboolean looks_like_number(const CpCell *cell)
{
    return cell->kind == CP_CELL_NUMBER || g_ascii_isdigit(*cell->text) ||
           g_unichar_type(g_utf8_get_char(cell->text)) == G_UNICODE_CURRENCY_SYMBOL;
}

/* The one column that holds numbers, beside an index. */
static gboolean find_column(guint *found, const CpSheet *table, guint first, guint past, const CpRow *header,
                            GError **error)
{
    g_autoptr(GPtrArray) examples = g_ptr_array_new();
    for (guint r = first; r < past; r++) {
        const CpRow *row = cp_sheet_row(table, r);
        g_ptr_array_set_size(examples, (gint)MAX(examples->len, row->n_cells));
        for (guint c = 0; c < row->n_cells; c++)
            if (examples->pdata[c] == NULL &&
                (row->cells[c].kind == CP_CELL_NUMBER ||
                 (looks_like_number(&row->cells[c]) &&
                  looks_like_number(cp_row_cell(cp_sheet_row(table, first + past - 1 - r), c)))))
                examples->pdata[c] = &row->cells[c];
    }
    guint n_found = 0;
    *found = 0;
    for (guint c = 0; c < examples->len; c++) {
        if (examples->pdata[c] == NULL)
            continue;
        if (n_found > 0 &&
            (header == NULL || !is_index(table, first, past, *found, cp_row_cell(header, *found))))
            return cp_cell_refuse(examples->pdata[c], error,
                                  "is in a second column of numbers; keep only the column that is meant");
        *found = c;
        n_found++;
    }
    return TRUE;
}

static gboolean take_column(const Taker *taker, const CpSheet *table, GError **error)
{
    const CpRow *header;
    const guint first = find_first_row(table, &header);
    guint past = table->rows->len, column;
    while (past > first && cp_row_is_blank(cp_sheet_row(table, past - 1)))
        past--;
    if (past == first + 1 && header == NULL) {
        const CpRow *row = cp_sheet_row(table, first);
        return take_all(taker, table, first, row->n_cells > 1 && row->cells[0].kind == CP_CELL_TEXT, error);
    }
    if (past > first + 1 && cp_row_is_total(cp_sheet_row(table, past - 1)))
        cp_cell_warn(cp_sheet_row(table, --past)->cells, taker->reading->warnings,
                     "begins a row of totals, which is left out");
    if (!find_column(&column, table, first, past, header, error))
        return FALSE;
    for (guint r = first; r < past; r++) {
        const CpRow *row = cp_sheet_row(table, r);
        const CpCell *cell = column < row->n_cells ? &row->cells[column] : row->cells;
        if (!cp_row_is_blank(row) && !take_cell(taker, cell, error))
            return FALSE;
    }
    return TRUE;
}

static CpSheet *split(const char *text, CpSeparator separator, const CpSheetReading *reading, GError **error)
{
    g_autoptr(CpSheet) table = cp_sheet_split(text, separator, error);
    return table != NULL && cp_sheet_find_numbers(table, reading, error) ? g_steal_pointer(&table) : NULL;
}

/* Numbers in any layout, with any of the separators between them. */
static gboolean take_typed(const Taker *taker, const char *text, GError **error)
{
    const gboolean is_bracketed = strpbrk(text, "[{") != NULL;
    if (!is_bracketed && (!check_thousands(text, ',', error) || !check_thousands(text, ' ', error)))
        return FALSE;
    g_autofree char *spaced = g_strdup(text);
    guint depth = 0;
    for (char *at = spaced; *at != '\0'; at++) {
        depth += (*at == '(') - (*at == ')' && depth > 0);
        if (cp_sheet_quote_end(at) != NULL)
            at += cp_sheet_quote_end(at) - at - 1;
        else if (strchr(depth == 0 ? ",;[]{}" : ";[]{}", *at) != NULL)
            *at = '\t';
    }
    g_autoptr(CpSheet) table = split(spaced, CP_SEPARATOR_BLANKS, taker->reading, error);
    return table != NULL && take_all(taker, table, 0, 0, error);
}

/* Under a header of one cell, a line is one cell. */
static gboolean is_single_column(const CpSheet *lines)
{
    const CpRow *header;
    const guint first = find_first_row(lines, &header);
    if (header == NULL || first == lines->rows->len)
        return FALSE;
    const CpCell *heading = cp_sheet_row(lines, first - 1)->cells;
    guint n_numbers = 0;
    for (guint r = first; r < lines->rows->len; r++)
        n_numbers += cp_row_count(cp_sheet_row(lines, r), CP_CELL_NUMBER);
    return n_numbers > 0 && (heading->is_quoted || strpbrk(heading->text, ",;") == NULL) &&
           2 * n_numbers > lines->rows->len - first;
}

static gboolean has_words(const CpSheet *table)
{
    for (guint r = 0; r < table->rows->len; r++) {
        const CpRow *row = cp_sheet_row(table, r);
        for (guint c = 0; c < row->n_cells; c++)
            if (row->cells[c].kind == CP_CELL_TEXT &&
                g_regex_match_simple("\\p{L}(?<!\\d[eE])", row->cells[c].text, 0, 0))
                return TRUE;
    }
    return FALSE;
}

gboolean cp_sheet_read_list(const char *text, const CpSheetReading *reading, CpNumberFunc take,
                            gpointer user_data, GError **error)
{
    const Taker taker = {reading, take, user_data};
    g_autofree char *tidy = cp_sheet_tidy(text);
    const CpSeparator separator = cp_sheet_separator(tidy);
    const gboolean is_sheet = separator != CP_SEPARATOR_BLANKS && separator != CP_SEPARATOR_COMMA;
    g_autoptr(CpSheet) lines = is_sheet ? NULL : split(tidy, CP_SEPARATOR_NONE, reading, NULL);
    if (lines != NULL && is_single_column(lines))
        return take_column(&taker, lines, error);
    g_autoptr(CpSheet) table =
        split(tidy, separator == CP_SEPARATOR_BLANKS ? CP_SEPARATOR_NONE : separator, reading, error);
    if (table == NULL)
        return FALSE;
    const CpRow *header;
    const guint first = find_first_row(table, &header);
    /* Below a title, a list may still be typed. */
    if (header != NULL && first < table->rows->len && cp_row_count(header, CP_CELL_TEXT) == 1 &&
        (header->n_cells == 1 || separator == CP_SEPARATOR_BLANKS)) {
        char *at = tidy;
        for (guint line = 1; line < cp_sheet_row(table, first)->line; at++) {
            line += *at == '\n';
            *at = *at == '\n' ? '\n' : ' ';
        }
        return take_typed(&taker, tidy, error);
    }
    if (separator == CP_SEPARATOR_BAR || (separator != CP_SEPARATOR_BLANKS && has_words(table)))
        return take_column(&taker, table, error);
    return take_typed(&taker, tidy, error);
}
