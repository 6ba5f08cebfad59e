#include "core/exchange/table/edges.h"

#include <string.h>

#include "core/exchange/table/tidy.h"

static const char from_words[] =
    " from source src start origin tail parent u i node1 node_1 vertex1 vertex_1 node_a from_node fromnode "
    "fromnodeid from_id source_id source_node start_node von quelle de origine origen da van ";
static const char to_words[] =
    " to target dst dest end destination head child v j node2 node_2 vertex2 vertex_2 node_b to_node tonode "
    "tonodeid to_id target_id target_node end_node nach ziel vers à cible destino naar ";

typedef struct {
    const CpSheetReading *reading;
    CpEdgeFunc take; /* NULL to check the syntax alone */
    gpointer user_data;
} Taker;

typedef enum {
    LINK_NONE,
    LINK_ONE_WAY,
    LINK_BOTH_WAYS,
} Link;

static Link read_link(const char **at)
{
    static const struct {
        const char *sign;
        Link link;
    } signs[] = {{"<->", LINK_BOTH_WAYS}, {"->", LINK_ONE_WAY},   {"→", LINK_ONE_WAY},
                 {">", LINK_ONE_WAY},     {"--", LINK_BOTH_WAYS}, {"-", LINK_BOTH_WAYS},
                 {"–", LINK_BOTH_WAYS},   {"−", LINK_BOTH_WAYS},  {"↔", LINK_BOTH_WAYS}};
    *at += strspn(*at, " ");
    for (gsize i = 0; i < G_N_ELEMENTS(signs); i++) {
        if (strncmp(*at, signs[i].sign, strlen(signs[i].sign)) == 0) {
            *at += strlen(signs[i].sign);
            return signs[i].link;
        }
    }
    return LINK_NONE;
}

static char *read_name(const char **at)
{
    const char *start = *at += strspn(*at, " ");
    const char *quote_end = cp_sheet_quote_end(start);
    if (quote_end != NULL && quote_end - start > 2) {
        *at = quote_end;
        return g_strndup(start + 1, quote_end - start - 2);
    }
    while (**at == '_' || g_unichar_isalnum(g_utf8_get_char(*at)) || g_unichar_ismark(g_utf8_get_char(*at)))
        *at = g_utf8_next_char(*at);
    return *at > start ? g_strndup(start, *at - start) : NULL;
}

static gboolean take_edge(const Taker *taker, const char *from, const char *to, Link link, GError **error)
{
    return taker->take == NULL || (cp_control_check(taker->reading->control, error) &&
                                   taker->take(from, to, link == LINK_BOTH_WAYS, taker->user_data, error));
}

/* Pairs `a b`, and paths such as `a->b->c`. */
static gboolean take_paths(const Taker *taker, const CpCell *cell, GError **error)
{
    static const char separators[] = " ,;";
    for (const char *at = cell->text + strspn(cell->text, separators); *at != '\0';
         at += strspn(at, separators)) {
        const char *start = at;
        g_autofree char *from = read_name(&at);
        Link link = read_link(&at);
        do {
            char *to = from != NULL ? read_name(&at) : NULL;
            if (to == NULL) {
                g_autofree char *shown = g_strndup(start, strcspn(start, ",;"));
                CpCell place = {.text = shown, .line = cell->line, .position = 1};
                for (const char *before = cell->text; before < start; before++)
                    place.position += *before == ',' || *before == ';';
                return cp_cell_refuse(&place, error,
                                      "is not an edge; write a->b for one way, and a-b for both");
            }
            g_autofree char *previous = from;
            from = to;
            if (!take_edge(taker, previous, to, link, error))
                return FALSE;
            link = read_link(&at);
        } while (link != LINK_NONE);
    }
    return TRUE;
}

static gboolean take_lines(const Taker *taker, const CpSheet *lines, guint first_line, GError **error)
{
    for (guint r = 0; r < lines->rows->len; r++)
        if (cp_sheet_row(lines, r)->line >= first_line &&
            !take_paths(taker, cp_sheet_row(lines, r)->cells, error))
            return FALSE;
    return TRUE;
}

/* The words of the rows from `first` on. */
static GHashTable *words_from(const CpSheet *table, guint first)
{
    GHashTable *words = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    for (guint r = first; r < table->rows->len; r++) {
        const CpRow *row = cp_sheet_row(table, r);
        for (guint c = 0; c < row->n_cells; c++) {
            g_hash_table_add(words, g_strdup(row->cells[c].text));
            for (const char *at = row->cells[c].text; *at != '\0';) {
                char *word = read_name(&at);
                if (word != NULL)
                    g_hash_table_add(words, word);
                else if (*at != '\0')
                    at = g_utf8_next_char(at);
            }
        }
    }
    return words;
}

static gboolean has_link(const char *text)
{
    return strpbrk(text, "->") != NULL || strstr(text, "→") != NULL || strstr(text, "–") != NULL ||
           strstr(text, "−") != NULL || strstr(text, "↔") != NULL;
}

/* As 7, a or v12: nobody calls a column so and its vertices likewise. */
static gboolean is_short_name(const char *name)
{
    const char *rest = *name != '\0' ? g_utf8_next_char(name) : name;
    return rest[strspn(rest, g_ascii_isdigit(*name) ? "0123456789.eE+" : "0123456789")] == '\0';
}

typedef struct {
    guint first_row;
    gboolean has_header;
    guint columns[2]; /* from, to */
} Layout;

static gboolean find_word(const CpRow *row, const char *words, guint *column)
{
    for (*column = 0; *column < row->n_cells; ++*column)
        if (cp_cell_is_among(&row->cells[*column], words))
            return TRUE;
    return FALSE;
}

static gboolean is_used_below(const CpRow *row, GHashTable *below)
{
    for (guint c = 0; c < row->n_cells; c++)
        if (row->cells[c].kind != CP_CELL_BLANK && g_hash_table_contains(below, row->cells[c].text))
            return TRUE;
    return FALSE;
}

static gboolean most_are_short(GHashTable *words)
{
    guint count = 0;
    GHashTableIter iterator;
    gpointer word;
    g_hash_table_iter_init(&iterator, words);
    while (g_hash_table_iter_next(&iterator, &word, NULL))
        count += is_short_name(word) || has_link(word);
    return 2 * count > g_hash_table_size(words);
}

/* A first row of two names that come nowhere else is a header, or an edge apart from all the others. */
static gboolean judge_lone_row(gboolean *is_heading, const CpSheet *table, guint index, GHashTable *below,
                               const CpSheetReading *reading, GError **error)
{
    const CpRow *row = cp_sheet_row(table, index), *next = cp_sheet_row(table, index + 1);
    const CpCell *cell = row->cells;
    const gboolean is_short = is_short_name(cell->text) && is_short_name(cp_row_cell(row, 1)->text);
    *is_heading = !is_short && (most_are_short(below) || next->line > row->line + 1 || cp_row_is_blank(next));
    if (*is_heading)
        cp_cell_warn(cell, reading->warnings, "begins a heading, which is left out");
    if (*is_heading || is_short || table->rows->len - index < 3)
        return TRUE;
    if (table->separator != CP_SEPARATOR_BLANKS)
        return cp_cell_refuse(cell, error,
                              "may begin a header, or an edge that meets no other. Call the columns "
                              "from and to, in place of this row or above it");
    cp_cell_warn(cell, reading->warnings,
                 "begins an edge that meets no other; if it is a header, put # before it");
    return TRUE;
}

/* Its names come nowhere else, and have no letter or digit, or stand above vertices that are all numbers. */
static gboolean is_row_of_units(const CpSheet *table, const Layout *layout)
{
    const CpRow *row = cp_sheet_row(table, layout->first_row);
    gboolean are_numbers = TRUE, are_signs = TRUE;
    for (guint side = 0; side < 2; side++) {
        const CpCell *cell = cp_row_cell(row, layout->columns[side]);
        are_numbers &= !g_ascii_isdigit(*cell->text);
        are_signs &= !g_unichar_isalnum(g_utf8_get_char(cell->text)) && *cell->text != '#';
        for (guint r = layout->first_row + 1; r < table->rows->len; r++) {
            for (guint other = 0; other < 2; other++) {
                const char *name = cp_row_cell(cp_sheet_row(table, r), layout->columns[other])->text;
                if (g_str_equal(name, cell->text))
                    return FALSE;
                are_numbers &= g_ascii_isdigit(*name) || *name == '\0';
            }
        }
    }
    return are_numbers || are_signs;
}

static gboolean find_layout(Layout *layout, const CpSheet *table, const CpSheetReading *reading,
                            GError **error)
{
    enum {
        MOST_HEADINGS = 10
    };
    *layout = (Layout){.columns = {0, 1}};
    for (guint r = 0; r < MIN(table->rows->len, MOST_HEADINGS); r++) {
        const CpRow *row = cp_sheet_row(table, r);
        guint from, to;
        if (!find_word(row, from_words, &from) || !find_word(row, to_words, &to) ||
            (r + 1 == table->rows->len && strlen(row->cells[from].text) < 4))
            continue;
        g_autoptr(GHashTable) below = words_from(table, r + 1);
        const gboolean is_letter = strlen(row->cells[from].text) == 1;
        if (g_hash_table_contains(below, row->cells[from].text) ||
            g_hash_table_contains(below, row->cells[to].text) ||
            (r > 0 && (is_letter || is_used_below(cp_sheet_row(table, r - 1), below))))
            break;
        if (is_letter)
            cp_cell_warn(&row->cells[from], reading->warnings, "begins a heading, which is left out");
        *layout = (Layout){r + 1, TRUE, {from, to}};
        if (r + 2 < table->rows->len && is_row_of_units(table, layout))
            cp_cell_warn(cp_sheet_row(table, layout->first_row++)->cells, reading->warnings,
                         "begins a row of units, which is left out");
        return TRUE;
    }
    for (guint r = 0; r + 1 < table->rows->len && r < MOST_HEADINGS; r++) {
        const CpRow *row = cp_sheet_row(table, r);
        const guint n_filled = cp_row_count(row, CP_CELL_TEXT);
        g_autoptr(GHashTable) below = words_from(table, r + 1);
        if (is_used_below(row, below) || (n_filled > 0 && has_link(row->cells[0].text)) ||
            (n_filled > 1 && has_link(row->cells[1].text)))
            break;
        gboolean is_heading = n_filled < 2 && !(n_filled == 1 && is_short_name(row->cells[0].text));
        if (!is_heading && !judge_lone_row(&is_heading, table, r, below, reading, error))
            return FALSE;
        if (!is_heading)
            break;
        layout->first_row = r + 1;
        if (n_filled > 1 && table->separator != CP_SEPARATOR_BLANKS) {
            const guint index = row->cells[0].kind == CP_CELL_BLANK;
            *layout = (Layout){r + 1, TRUE, {index, index + 1}};
        }
    }
    return TRUE;
}

static gboolean check_vertex(const CpRow *row, guint column, GError **error)
{
    const CpCell *cell = cp_row_cell(row, column);
    if (cp_sheet_error_length(cell->text) > 0)
        return cp_cell_refuse(cell, error, "is a spreadsheet's error, not a vertex; mend that cell");
    if (cp_cell_is_among(cell, " nan n/a "))
        return cp_cell_refuse(cell, error, "is a missing value, not a vertex; mend that cell");
    if (cell->kind == CP_CELL_BLANK)
        return cp_cell_refuse(&(CpCell){.text = "", .line = row->line, .position = column + 1}, error,
                              "is empty, but an edge needs both its ends");
    return TRUE;
}

/* Further columns are weights or remarks, unless they could be more vertices. */
static gboolean check_further_columns(const CpSheet *table, guint first, const CpSheetReading *reading,
                                      GError **error)
{
    g_autoptr(GHashTable) vertices = g_hash_table_new(g_str_hash, g_str_equal);
    for (guint r = first; r < table->rows->len; r++)
        for (guint c = 0; c < 2; c++)
            g_hash_table_add(vertices, (gpointer)cp_row_cell(cp_sheet_row(table, r), c)->text);
    const CpCell *example = NULL;
    gboolean are_vertices = TRUE;
    for (guint r = first; r < table->rows->len; r++) {
        const CpCell *cell = cp_row_cell(cp_sheet_row(table, r), 2);
        if (cell->kind == CP_CELL_BLANK)
            continue;
        example = example != NULL ? example : cell;
        are_vertices &= g_hash_table_contains(vertices, cell->text);
    }
    if (example != NULL && (are_vertices || table->rows->len == first + 1))
        return cp_cell_refuse(example, error,
                              "may be a weight or another vertex. Give one edge a row, and put "
                              "a header such as from,to,weight above them");
    if (example != NULL)
        cp_cell_warn(example, reading->warnings, "is in a third column, which is left out");
    return TRUE;
}

/* Python's quotes, and the zeros of a whole number that was saved as a double, are no part of a name. */
static char *vertex_name(const CpCell *cell)
{
    const gsize length = strlen(cell->text), whole = strspn(cell->text, "0123456789");
    if (length > 2 && *cell->text == '\'' && cell->text[length - 1] == '\'')
        return g_strndup(cell->text + 1, length - 2);
    cp_auto_fmpq(value);
    if (whole > 0 && whole < length && strspn(cell->text, "0123456789.eE+") == length &&
        strpbrk(cell->text, ".+") != NULL && cp_expression_evaluate(value, cell->text, NULL, NULL, NULL) &&
        fmpz_is_one(fmpq_denref(value)))
        return cp_fmpq_text(value);
    return g_strndup(cell->text, whole > 0 && g_str_equal(cell->text + whole, ".") ? whole : length);
}

static gboolean take_columns(const Taker *taker, const CpSheet *table, const Layout *layout, GError **error)
{
    if (!layout->has_header && !check_further_columns(table, layout->first_row, taker->reading, error))
        return FALSE;
    for (guint r = layout->first_row; r < table->rows->len; r++) {
        const CpRow *row = cp_sheet_row(table, r);
        const CpCell *from = cp_row_cell(row, layout->columns[0]), *to = cp_row_cell(row, layout->columns[1]);
        if (cp_row_is_blank(row))
            continue;
        if (r + 1 == table->rows->len && cp_row_is_total(row)) {
            g_autoptr(GHashTable) above = g_hash_table_new(g_str_hash, g_str_equal);
            for (guint k = 0; k < r; k++)
                for (guint c = 0; c < 2; c++)
                    g_hash_table_add(above,
                                     (gpointer)cp_row_cell(cp_sheet_row(table, k), layout->columns[c])->text);
            if (!g_hash_table_contains(above, row->cells[0].text)) {
                cp_cell_warn(row->cells, taker->reading->warnings,
                             "begins a row of totals, which is left out");
                break;
            }
        }
        if (!check_vertex(row, layout->columns[0], error) || !check_vertex(row, layout->columns[1], error))
            return FALSE;
        g_autofree char *from_name = vertex_name(from), *to_name = vertex_name(to);
        if (!take_edge(taker, from_name, to_name, LINK_ONE_WAY, error))
            return FALSE;
    }
    return TRUE;
}

/* Whether the cells are edges in themselves, as a->b is, and not names that may hold a hyphen. */
static gboolean cells_are_edges(const CpSheet *table, guint first)
{
    guint n_links = 0, n_cells = 0;
    for (guint r = first; r < table->rows->len; r++) {
        const CpRow *row = cp_sheet_row(table, r);
        for (guint c = 0; c < row->n_cells; c++) {
            if (strstr(row->cells[c].text, "->") != NULL || strstr(row->cells[c].text, "→") != NULL)
                return TRUE;
            n_links += has_link(row->cells[c].text);
            n_cells += row->cells[c].kind != CP_CELL_BLANK;
        }
    }
    return 2 * n_links >= n_cells;
}

static gboolean has_names_with_blanks(const CpSheet *table, guint first)
{
    for (guint r = first; r < table->rows->len; r++) {
        const CpRow *row = cp_sheet_row(table, r);
        for (guint c = 0; c < row->n_cells && cp_row_count(row, CP_CELL_TEXT) > 1; c++)
            if (row->cells[c].is_quoted || (table->separator == CP_SEPARATOR_TAB && table->rows->len > 1 &&
                                            strchr(row->cells[c].text, ' ') != NULL))
                return TRUE;
    }
    return FALSE;
}

static gboolean take_cells(const Taker *taker, const CpSheet *table, guint first, GError **error)
{
    for (guint r = first; r < table->rows->len; r++)
        for (guint c = 0; c < cp_sheet_row(table, r)->n_cells; c++)
            if (!take_paths(taker, &cp_sheet_row(table, r)->cells[c], error))
                return FALSE;
    return TRUE;
}

gboolean cp_sheet_read_edges(const char *text, const CpSheetReading *reading, CpEdgeFunc take,
                             gpointer user_data, GError **error)
{
    const Taker taker = {reading, take, user_data}, checker = {reading, NULL, NULL};
    g_autofree char *unnormalised = cp_sheet_tidy(text);
    g_autofree char *tidy = g_utf8_normalize(unnormalised, -1, G_NORMALIZE_NFC);
    const gboolean is_bracketed = g_regex_match_simple("\\A\\s*+[\\[{(]", tidy, G_REGEX_RAW, 0);
    if (is_bracketed)
        g_strdelimit(g_strdelimit(tidy, "(", '['), ")", ']');
    g_autoptr(CpSheet) lines = cp_sheet_split(tidy, CP_SEPARATOR_NONE, error);
    if (lines == NULL)
        return FALSE;
    const gboolean is_typed = is_bracketed || (lines->rows->len == 1 && strchr(tidy, ',') != NULL);
    g_autoptr(CpSheet) table =
        cp_sheet_split(tidy, is_typed ? CP_SEPARATOR_TYPED : cp_sheet_separator(tidy), error);
    Layout layout = {.columns = {0, 1}};
    if (table == NULL || (!is_bracketed && (!is_typed || table->rows->len == 1) &&
                          !find_layout(&layout, table, reading, error)))
        return FALSE;
    if (layout.first_row == table->rows->len)
        return TRUE;
    const guint first_line = cp_sheet_row(table, layout.first_row)->line;
    const gboolean are_edges = cells_are_edges(table, layout.first_row);
    if (layout.has_header && !(are_edges && table->separator == CP_SEPARATOR_BLANKS))
        return take_columns(&taker, table, &layout, error);
    if (has_names_with_blanks(table, layout.first_row) &&
        take_cells(&checker, table, layout.first_row, NULL) && are_edges)
        return take_cells(&taker, table, layout.first_row, error);
    if (!are_edges &&
        (has_names_with_blanks(table, layout.first_row) || !take_lines(&checker, lines, first_line, NULL)))
        return take_columns(&taker, table, &layout, error);
    return is_bracketed ? take_cells(&taker, table, 0, error) : take_lines(&taker, lines, first_line, error);
}
