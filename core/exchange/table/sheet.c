#include "core/exchange/table/sheet.h"

#include <string.h>

#include "core/base/error.h"
#include "core/exchange/table/tidy.h"

enum {
    LONGEST_SHOWN = 60
};

typedef struct {
    CpSheet *table;
    GArray *cells; /* of the row being read */
    guint line;
} Splitter;

/* Excel's first line `sep=;`: its length, or 0. */
static gsize declaration_length(const char *text)
{
    const gsize start = strspn(text, " \n\"");
    if (g_ascii_strncasecmp(text + start, "sep=", 4) != 0 || text[start + 4] == '\0' ||
        strchr(",;\t|", text[start + 4]) == NULL)
        return 0;
    return start + 5;
}

/* The first of `stops` from `at` on that is outside quotes and parentheses; else the end of the line. */
static const char *find_stop(const char *at, const char *end, const char *stops)
{
    guint depth = 0;
    for (char before = ' '; at < end; before = at[-1]) {
        const char *quote_end = strchr(",;\t |[({", before) != NULL ? cp_sheet_quote_end(at) : NULL;
        if (quote_end != NULL && quote_end <= end) {
            at = quote_end;
            continue;
        }
        if (strchr(stops, *at) != NULL && (depth == 0 || (*at != ',' && *at != ' ')))
            break;
        if (*at == '(' && at[1 + strcspn(at + 1, "()\n")] != '\n' && at[1 + strcspn(at + 1, "()\n")] != '\0')
            depth++;
        else if (*at == ')' && depth > 0)
            depth--;
        at++;
    }
    return at;
}

static gboolean line_has(const char *line, const char *end, CpSeparator separator)
{
    const char stops[] = {(char)separator, '\0'};
    const char *found = find_stop(line, end, stops);
    if (separator != CP_SEPARATOR_TAB || found == end)
        return found < end;
    /* Not one that only pads another separator. */
    return found == line || strchr(",;", found[-1]) == NULL;
}

CpSeparator cp_sheet_separator(const char *text)
{
    static const CpSeparator candidates[] = {CP_SEPARATOR_BAR, CP_SEPARATOR_TAB, CP_SEPARATOR_SEMICOLON,
                                             CP_SEPARATOR_COMMA};
    if (declaration_length(text) > 0)
        return (CpSeparator)text[declaration_length(text) - 1];
    const char *text_end = text + strlen(text);
    guint n_lines = 0, counts[G_N_ELEMENTS(candidates)] = {0};
    gboolean is_in_last[G_N_ELEMENTS(candidates)] = {FALSE};
    for (const char *line = text, *end; line < text_end; line = end + 1) {
        end = find_stop(line, text_end, "\n");
        if (line + strspn(line, " \t") >= end)
            continue;
        n_lines++;
        for (gsize i = 0; i < G_N_ELEMENTS(candidates); i++)
            counts[i] += is_in_last[i] = line_has(line, end, candidates[i]);
    }
    /* Titles may outnumber the rows of a small table. */
    for (gsize i = 0; i < G_N_ELEMENTS(candidates); i++)
        if (2 * counts[i] > n_lines || (is_in_last[i] && counts[i] > 1))
            return candidates[i];
    return CP_SEPARATOR_BLANKS;
}

static void add_cell(Splitter *splitter, const char *start, const char *end)
{
    g_autofree char *text = g_strstrip(g_strndup(start, end - start));
    const gsize length = strlen(text);
    const gboolean is_quoted = cp_sheet_quote_end(text) == text + length;
    if (is_quoted) {
        gsize kept = 0;
        for (gsize i = 1; i + 1 < length; i += 1 + (text[i] == '"'))
            text[kept++] = text[i];
        text[kept] = '\0';
    }
    g_strstrip(g_strdelimit(text, "\n\t", ' '));
    const CpCell cell = {.text = g_string_chunk_insert(splitter->table->strings, text),
                         .line = splitter->line,
                         .position = splitter->cells->len + 1,
                         .is_quoted = is_quoted,
                         .kind = *text == '\0' ? CP_CELL_BLANK : CP_CELL_TEXT};
    const gboolean keeps_blanks = splitter->table->separator != CP_SEPARATOR_TYPED;
    if ((keeps_blanks || cell.kind != CP_CELL_BLANK) && splitter->table->n_cells++ < CP_SHEET_MAX_CELLS)
        g_array_append_val(splitter->cells, cell);
}

static void cut_at(Splitter *splitter, const char *at, const char *end, char separator)
{
    const char stops[] = {separator, '\0'};
    for (const char *stop; at <= end && splitter->table->n_cells <= CP_SHEET_MAX_CELLS; at = stop + 1)
        add_cell(splitter, at, stop = find_stop(at, end, stops));
}

/* `1 - p` is one cell, and `1 -p` two. */
static gboolean goes_on(const char *start, const char *stop, const char *next, const char *end)
{
    const gsize minus = strlen("−");
    const gboolean is_open = strchr("+-*/^", stop[-1]) != NULL ||
                             ((gsize)(stop - start) >= minus && strncmp(stop - minus, "−", minus) == 0);
    return next < end && (is_open || strchr("*/^%", *next) != NULL || strncmp(next, "+ ", 2) == 0 ||
                          strncmp(next, "- ", 2) == 0 || strncmp(next, "− ", minus + 1) == 0);
}

static void cut_at_blanks(Splitter *splitter, const char *at, const char *end)
{
    static const char blanks[] = " \t\n";
    for (at += strspn(at, blanks); at < end && splitter->table->n_cells <= CP_SHEET_MAX_CELLS;) {
        const char *start = at, *stop;
        do {
            stop = find_stop(at, end, blanks);
            at = stop + strspn(stop, blanks);
        } while (goes_on(start, stop, at, end));
        add_cell(splitter, start, stop);
    }
}

static void cut_row(Splitter *splitter, const char *at, const char *end)
{
    const CpSeparator separator = splitter->table->separator;
    if (at + strspn(at, separator == CP_SEPARATOR_TAB ? " " : " \t") >= end)
        return;
    if (separator == CP_SEPARATOR_BAR) {
        if (at + strspn(at, "|-: ") >= end && memchr(at, '-', end - at) != NULL)
            return; /* the rule under a header in Markdown */
        at += *at == '|';
    }
    if (separator == CP_SEPARATOR_TYPED && find_stop(at, end, ",") < end)
        cut_at(splitter, at, end, ',');
    else if (separator == CP_SEPARATOR_TYPED || separator == CP_SEPARATOR_BLANKS)
        cut_at_blanks(splitter, at, end);
    else
        cut_at(splitter, at, end, (char)separator);
    if (splitter->cells->len == 0)
        return;
    const CpRow row = {splitter->line, splitter->cells->len,
                       g_memdup2(splitter->cells->data, splitter->cells->len * sizeof(CpCell))};
    g_array_append_val(splitter->table->rows, row);
    g_array_set_size(splitter->cells, 0);
}

/* Where each row has its own brackets, a long one may be wrapped. */
static const char *row_ends(const char *text, CpSeparator separator)
{
    if (separator != CP_SEPARATOR_TYPED)
        return "\n";
    const gboolean is_nested = g_regex_match_simple("[\\]}][\\s,]*+[\\[{]", text, G_REGEX_RAW, 0);
    return is_nested ? ";[]{}" : ";[]{}\n";
}

static void clear_row(gpointer row)
{
    g_free(((CpRow *)row)->cells);
}

CpSheet *cp_sheet_split(const char *text, CpSeparator separator, GError **error)
{
    g_autoptr(CpSheet) table = g_new(CpSheet, 1);
    *table = (CpSheet){separator, g_array_new(FALSE, FALSE, sizeof(CpRow)), 0, g_string_chunk_new(4096)};
    g_array_set_clear_func(table->rows, clear_row);
    g_autoptr(GArray) cells = g_array_new(FALSE, FALSE, sizeof(CpCell));
    Splitter splitter = {table, cells, 1};
    const char *stops = row_ends(text, separator), *text_end = text + strlen(text);
    const char *declared = text + declaration_length(text);
    for (const char *at = text; at < text_end && table->n_cells <= CP_SHEET_MAX_CELLS;) {
        const char *end = at < declared ? declared + strcspn(declared, "\n") : find_stop(at, text_end, stops);
        if (at >= declared)
            cut_row(&splitter, at, end);
        for (; at <= end; at++)
            splitter.line += *at == '\n';
    }
    if (table->n_cells <= CP_SHEET_MAX_CELLS)
        return g_steal_pointer(&table);
    g_set_error(error, CP_ERROR, CP_ERROR_INVALID, "a table is limited to %d cells", CP_SHEET_MAX_CELLS);
    return NULL;
}

void cp_sheet_free(CpSheet *table)
{
    g_array_unref(table->rows);
    g_string_chunk_free(table->strings);
    g_free(table);
}

CpRow *cp_sheet_row(const CpSheet *table, guint index)
{
    return &g_array_index(table->rows, CpRow, index);
}

const CpCell *cp_row_cell(const CpRow *row, guint index)
{
    static const CpCell blank = {.text = ""};
    return index < row->n_cells ? &row->cells[index] : &blank;
}

guint cp_row_count(const CpRow *row, CpCellKind kind)
{
    guint count = 0;
    for (guint i = 0; i < row->n_cells; i++)
        count += row->cells[i].kind == kind;
    return count;
}

gboolean cp_row_is_blank(const CpRow *row)
{
    return cp_row_count(row, CP_CELL_BLANK) == row->n_cells;
}

gboolean cp_row_is_total(const CpRow *row)
{
    static const char words[] = " total totals total: sum sum: summe gesamt somme totale totaal suma итого ";
    for (guint i = 0; i < row->n_cells; i++)
        if (row->cells[i].kind == CP_CELL_TEXT && cp_cell_is_among(&row->cells[i], words))
            return TRUE;
    return FALSE;
}

gboolean cp_cell_is_among(const CpCell *cell, const char *words)
{
    g_autofree char *lower = g_utf8_strdown(cell->text, -1);
    g_autofree char *spaced = g_strconcat(" ", g_strdelimit(lower, " ", '_'), " ", NULL);
    return strstr(words, spaced) != NULL;
}

static char *describe(const CpCell *cell, const char *cause)
{
    g_autofree char *shown =
        g_utf8_substring(cell->text, 0, MIN(g_utf8_strlen(cell->text, -1), LONGEST_SHOWN));
    return g_strdup_printf("line %u, cell %u: '%s' %s", cell->line, cell->position, shown, cause);
}

gboolean cp_cell_refuse(const CpCell *cell, GError **error, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *cause = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    g_autofree char *message = describe(cell, cause);
    return cp_refuse(error, "%s", message);
}

void cp_cell_warn(const CpCell *cell, CpFaults *warnings, const char *cause)
{
    g_autofree char *message = describe(cell, cause);
    if (warnings != NULL)
        cp_faults_add(warnings, CP_FAULT_WARNING, CP_NO_LINE, 0, 0, "%s", message);
}
