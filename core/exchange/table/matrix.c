#include "core/exchange/table/matrix.h"

#include <string.h>

#include "core/base/error.h"
#include "core/exchange/table/tidy.h"

/* The rows or the columns of a table that may belong to the matrix. */
typedef struct {
    guint index;
    gboolean is_filled;
} Lane;

typedef struct {
    const CpSheet *table;
    GArray *rows, *columns; /* of Lane */
    const CpRow *header;    /* the last row of text above the numbers, or NULL */
    guint header_shift;     /* 1 where blanks leave no cell for its corner */
    gint label_column;      /* or -1 */
} Layout;

static void layout_clear(Layout *layout)
{
    g_array_unref(layout->rows);
    g_array_unref(layout->columns);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Layout, layout_clear)

static Lane *lane(const GArray *lanes, guint index)
{
    return &g_array_index(lanes, Lane, index);
}

static const CpRow *row_of(const Layout *layout, guint index)
{
    return cp_sheet_row(layout->table, lane(layout->rows, index)->index);
}

static guint count_filled(const GArray *lanes)
{
    guint count = 0;
    for (guint i = 0; i < lanes->len; i++)
        count += lane(lanes, i)->is_filled;
    return count;
}

static guint extent(const GArray *lanes)
{
    guint length = lanes->len;
    while (length > 0 && !lane(lanes, length - 1)->is_filled)
        length--;
    return length;
}

static gboolean is_integer(const CpCell *cell, guint number)
{
    g_autofree char *text = g_strdup_printf("%u", number);
    return g_str_equal(cell->text, text);
}

/* How many cells from `first` on count up from 0 or 1, if nothing else follows them. */
static guint counting_cells(const CpRow *row, guint first)
{
    const guint base = is_integer(cp_row_cell(row, first), 1);
    guint count = 0;
    while (is_integer(cp_row_cell(row, first + count), base + count))
        count++;
    for (guint c = first + count; c < row->n_cells; c++)
        if (row->cells[c].kind == CP_CELL_NUMBER)
            return 0;
    return count;
}

static gboolean first_column_counts(const Layout *layout, guint first_row)
{
    guint next = first_row < layout->rows->len && is_integer(cp_row_cell(row_of(layout, first_row), 0), 1);
    for (guint r = first_row; r < layout->rows->len; r++)
        if (!cp_row_is_blank(row_of(layout, r)) && !is_integer(cp_row_cell(row_of(layout, r), 0), next++))
            return FALSE;
    return next > 0;
}

static guint count_written_rows(const Layout *layout)
{
    guint count = 0;
    for (guint r = 0; r < layout->rows->len; r++)
        count += !cp_row_is_blank(row_of(layout, r));
    return count;
}

static gboolean is_heading(const CpRow *row)
{
    return cp_row_count(row, CP_CELL_TEXT) > 0 &&
           cp_row_count(row, CP_CELL_NUMBER) + cp_row_count(row, CP_CELL_MISSING) == 0;
}

static gboolean names_row(const CpRow *header, const CpRow *row)
{
    for (guint c = 0; header != NULL && cp_row_count(row, CP_CELL_TEXT) == 1 && c < header->n_cells; c++)
        if (row->cells[0].kind == CP_CELL_TEXT && g_str_equal(header->cells[c].text, row->cells[0].text))
            return TRUE;
    return FALSE;
}

/* Leaves out the title and the header above the numbers, and a total or a footnote below. */
static void find_rows(Layout *layout, guint wanted)
{
    const CpSheet *table = layout->table;
    guint first = 0, past = table->rows->len, widest = 0;
    gboolean has_numbers = FALSE;
    for (guint r = 0; r < past; r++) {
        const CpRow *row = cp_sheet_row(table, r);
        const guint n_texts = cp_row_count(row, CP_CELL_TEXT);
        /* A label with nothing beside it is a row of zeros. */
        if (is_heading(row) &&
            !(widest > 1 && n_texts == 1 && (names_row(layout->header, row) || has_numbers)) &&
            (!has_numbers || (layout->header == NULL && n_texts > 1 && r + 1 < past))) {
            first = r + 1;
            has_numbers = FALSE;
            if (n_texts >= widest &&
                (layout->header == NULL || !g_str_equal(row->cells[row->n_cells - 1].text, "-")))
                layout->header = row;
            widest = MAX(widest, n_texts);
        }
        has_numbers |= cp_row_count(row, CP_CELL_NUMBER) > 0;
    }
    while (first > 0 && widest == 1 && first < past && past - first > wanted &&
           cp_row_is_blank(cp_sheet_row(table, first)))
        first++;
    for (guint r = past; r-- > first + 1;) {
        const CpRow *row = cp_sheet_row(table, r);
        const gboolean is_footnote = is_heading(row) && cp_row_count(row, CP_CELL_TEXT) == 1 &&
                                     cp_sheet_row(table, first)->cells[0].kind != CP_CELL_TEXT;
        if (cp_row_is_total(row) || is_footnote)
            past = r;
        else if (!cp_row_is_blank(row))
            break;
    }
    for (guint r = first; r < past; r++)
        g_array_append_val(layout->rows, ((Lane){r, FALSE}));
}

/* Labels that are numbers, as pandas and R write them, show only by counting and by being one too many. */
static void find_counted_labels(Layout *layout, guint wanted)
{
    const guint height = count_written_rows(layout);
    if (height < 3)
        return;
    const CpRow *top = row_of(layout, 0), *next = row_of(layout, 1);
    const gboolean has_corner = top->cells[0].kind != CP_CELL_NUMBER;
    const gboolean is_short = top->n_cells + 1 == next->n_cells;
    const gboolean has_labels = first_column_counts(layout, 1) || next->cells[0].kind == CP_CELL_TEXT;
    if (counting_cells(top, has_corner) == height - 1 && (wanted != height || top->n_cells < height) &&
        (has_labels || !(has_corner || is_short))) {
        layout->header = top;
        g_array_remove_index(layout->rows, 0);
    }
}

static void find_columns(Layout *layout, guint wanted)
{
    guint width = 0;
    for (guint r = 0; r < layout->rows->len; r++)
        width = MAX(width, row_of(layout, r)->n_cells);
    const CpRow *header = layout->header;
    layout->header_shift = header != NULL && header->n_cells + 1 == width;
    for (guint c = 0; c < width; c++) {
        guint counts[CP_CELL_MISSING + 1] = {0};
        for (guint r = 0; r < layout->rows->len; r++)
            counts[cp_row_cell(row_of(layout, r), c)->kind]++;
        const gboolean is_total =
            header != NULL && c >= layout->header_shift && c - layout->header_shift < header->n_cells &&
            cp_row_is_total(&(CpRow){header->line, 1, &header->cells[c - layout->header_shift]});
        if (counts[CP_CELL_TEXT] > 0 && counts[CP_CELL_NUMBER] == 0)
            layout->label_column = layout->label_column < 0 ? (gint)c : layout->label_column;
        else if (!is_total)
            g_array_append_val(layout->columns, ((Lane){c, counts[CP_CELL_BLANK] < layout->rows->len}));
    }
    const guint height = MAX(count_written_rows(layout), wanted);
    if (header != NULL && layout->label_column != 0 && layout->columns->len > height &&
        lane(layout->columns, 0)->index == 0 && first_column_counts(layout, 0) &&
        (count_filled(layout->columns) > height || cp_row_cell(header, 0)->kind == CP_CELL_BLANK)) {
        g_array_remove_index(layout->columns, 0);
        layout->label_column = 0;
    }
    for (guint r = 0; r < layout->rows->len; r++) {
        const CpRow *row = row_of(layout, r);
        gboolean is_filled =
            layout->label_column >= 0 && cp_row_cell(row, layout->label_column)->kind != CP_CELL_BLANK;
        for (guint c = 0; c < layout->columns->len && !is_filled; c++)
            is_filled = cp_row_cell(row, lane(layout->columns, c)->index)->kind != CP_CELL_BLANK;
        lane(layout->rows, r)->is_filled = is_filled;
    }
}

/* Blank lanes that do not pair up as a row and its column are zeros, and not margins. */
static guint smallest_size(const Layout *layout)
{
    const guint reach = MAX(extent(layout->rows), extent(layout->columns));
    if (reach <= MIN(layout->rows->len, layout->columns->len) &&
        extent(layout->columns) > count_filled(layout->columns))
        for (guint i = 0; i < reach; i++)
            if (lane(layout->rows, i)->is_filled != lane(layout->columns, i)->is_filled)
                return reach;
    return MAX(count_filled(layout->rows), count_filled(layout->columns));
}

static gboolean can_fit(const GArray *lanes, guint size)
{
    return count_filled(lanes) == size || (extent(lanes) <= size && size <= lanes->len);
}

static void fit(GArray *lanes, guint size)
{
    guint kept = 0;
    if (count_filled(lanes) == size)
        for (guint i = 0; i < lanes->len; i++)
            if (lane(lanes, i)->is_filled)
                *lane(lanes, kept++) = *lane(lanes, i);
    g_array_set_size(lanes, size);
}

static gboolean refuse_shape(guint height, guint row, guint width, GError **error)
{
    return cp_refuse(error,
                     " is not square: it is %u high, and row %u is %u wide. On one line, rows are apart by "
                     "semicolons, and decimals take a point, not a comma",
                     height, row, width);
}

/* Where the cells are square as they stand, what looked like labels are entries at fault. */
static gboolean refuse_misfit(const Layout *layout, const CpSheetReading *reading, GError **error)
{
    const CpSheet *table = layout->table;
    const CpCell *culprit = NULL;
    gboolean is_square = TRUE;
    for (guint r = table->rows->len; r-- > 0;) {
        const CpRow *row = cp_sheet_row(table, r);
        is_square &= row->n_cells == table->rows->len;
        for (guint c = row->n_cells; c-- > 0;)
            if (row->cells[c].kind == CP_CELL_TEXT || row->cells[c].kind == CP_CELL_MISSING)
                culprit = &row->cells[c];
    }
    if (culprit == NULL || (!is_square && count_filled(layout->columns) > 0))
        return refuse_shape(count_filled(layout->rows), 1, count_filled(layout->columns), error);
    cp_cell_refuse_as_number(culprit, reading, error);
    g_prefix_error(error, ", ");
    return FALSE;
}

static gboolean check_cells(const Layout *layout, const CpSheetReading *reading, GError **error)
{
    for (guint r = 0; r < layout->rows->len; r++) {
        for (guint c = 0; c < layout->columns->len; c++) {
            const CpCell *cell = cp_row_cell(row_of(layout, r), lane(layout->columns, c)->index);
            if (cell->kind == CP_CELL_TEXT || cell->kind == CP_CELL_MISSING) {
                cp_cell_refuse_as_number(cell, reading, error);
                g_prefix_error(error, ", ");
                return FALSE;
            }
        }
    }
    const guint width = extent(layout->columns), height = count_filled(layout->rows);
    for (guint r = 0; r < layout->rows->len && width > 0; r++) {
        const CpRow *row = row_of(layout, r);
        if (lane(layout->rows, r)->is_filled && row->n_cells <= lane(layout->columns, width - 1)->index)
            return refuse_shape(height, r + 1, cp_row_count(row, CP_CELL_NUMBER), error);
    }
    return TRUE;
}

/* NULL unless each has a label of its own. */
static GStrv labels_of(const Layout *layout, gboolean of_rows)
{
    if (of_rows ? layout->label_column < 0 : layout->header == NULL)
        return NULL;
    g_autoptr(GStrvBuilder) labels = g_strv_builder_new();
    g_autoptr(GHashTable) seen = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    for (guint i = 0; i < layout->rows->len; i++) {
        const CpCell *cell =
            of_rows ? cp_row_cell(row_of(layout, i), layout->label_column)
                    : cp_row_cell(layout->header, lane(layout->columns, i)->index - layout->header_shift);
        char *label = g_utf8_casefold(cell->text, -1);
        g_strv_builder_add(labels, label);
        if (!g_hash_table_add(seen, label) || cell->kind == CP_CELL_BLANK)
            return NULL;
    }
    return g_strv_builder_end(labels);
}

/* Puts the lanes in the order of `wanted`, if that has the same labels. */
static gboolean reorder(GArray *lanes, GStrv labels, GStrv wanted)
{
    if (labels == NULL || wanted == NULL || g_strv_length(wanted) != lanes->len)
        return FALSE;
    g_autofree Lane *sorted = g_new(Lane, lanes->len);
    for (guint i = 0; i < lanes->len; i++) {
        guint found = 0;
        while (found < lanes->len && !g_str_equal(labels[found], wanted[i]))
            found++;
        if (found == lanes->len)
            return FALSE;
        sorted[i] = *lane(lanes, found);
    }
    memcpy(lanes->data, sorted, lanes->len * sizeof *sorted);
    return TRUE;
}

static CpSheetMatrix *extract(Layout *layout, const CpSheetMatrix *like)
{
    g_auto(GStrv) of_rows = labels_of(layout, TRUE);
    g_auto(GStrv) of_columns = labels_of(layout, FALSE);
    /* With labels on one side alone, the other side is taken to be in the same order. */
    const gboolean is_matched = reorder(layout->columns, of_columns, of_rows);
    GStrv labels = of_rows != NULL ? of_rows : of_columns;
    if (like != NULL && (is_matched || of_rows == NULL || of_columns == NULL) &&
        reorder(layout->rows, labels, like->labels)) {
        reorder(layout->columns, labels, like->labels);
        labels = like->labels;
    }
    const guint size = layout->rows->len;
    CpSheetMatrix *matrix = g_new(CpSheetMatrix, 1);
    *matrix =
        (CpSheetMatrix){size, g_new0(char *, (gsize)size *size + 1), size > 0 ? g_strdupv(labels) : NULL};
    for (guint r = 0; r < size; r++) {
        for (guint c = 0; c < size; c++) {
            const CpCell *cell = cp_row_cell(row_of(layout, r), lane(layout->columns, c)->index);
            matrix->entries[r * size + c] = g_strdup(cell->kind == CP_CELL_NUMBER ? cell->expression : "0");
        }
    }
    return matrix;
}

static CpSheetMatrix *read_table(const CpSheet *table, const CpSheetMatrix *like,
                                 const CpSheetReading *reading, GError **error)
{
    g_auto(Layout) layout = {.table = table,
                             .rows = g_array_new(FALSE, FALSE, sizeof(Lane)),
                             .columns = g_array_new(FALSE, FALSE, sizeof(Lane)),
                             .label_column = -1};
    const guint wanted = like != NULL ? like->size : 0;
    find_rows(&layout, wanted);
    find_counted_labels(&layout, wanted);
    find_columns(&layout, wanted);
    if (!check_cells(&layout, reading, error))
        return NULL;
    const gboolean takes_wanted =
        wanted > 0 && can_fit(layout.rows, wanted) && can_fit(layout.columns, wanted);
    const guint size = takes_wanted ? wanted : smallest_size(&layout);
    if (!can_fit(layout.rows, size) || !can_fit(layout.columns, size) ||
        (size == 0 && layout.header != NULL)) {
        refuse_misfit(&layout, reading, error);
        return NULL;
    }
    fit(layout.rows, size);
    fit(layout.columns, size);
    return extract(&layout, like);
}

static gboolean is_plain_square(const CpSheet *table, guint wanted)
{
    for (guint r = 0; r < table->rows->len; r++) {
        const CpRow *row = cp_sheet_row(table, r);
        if (row->n_cells != table->rows->len || cp_row_count(row, CP_CELL_NUMBER) != row->n_cells)
            return FALSE;
    }
    return table->rows->len >= wanted;
}

static gboolean matches(const char *pattern, const char *text)
{
    return g_regex_match_simple(pattern, text, G_REGEX_RAW | G_REGEX_MULTILINE, 0);
}

/* The typed form comes first wherever it makes sense, since it reads semicolons otherwise than a sheet. */
static CpSheet *split(const char *text, guint wanted, const CpSheetReading *reading, GError **error)
{
    const gboolean is_typed = matches("\\A\\s*+[\\[{]", text) || !matches("\\S[ \\t]*+\\n\\s*+\\S", text);
    g_autoptr(CpSheet) typed = cp_sheet_split(text, CP_SEPARATOR_TYPED, error);
    if (typed == NULL || (is_typed && !cp_sheet_find_numbers(typed, reading, error)))
        return NULL;
    const gboolean has_blank_cells = matches("^[,;]|,,|;;", text);
    if (is_typed ||
        (!has_blank_cells && cp_sheet_find_numbers(typed, reading, NULL) && is_plain_square(typed, wanted)))
        return g_steal_pointer(&typed);
    g_autoptr(CpSheet) sheet = cp_sheet_split(text, cp_sheet_separator(text), error);
    return sheet != NULL && cp_sheet_find_numbers(sheet, reading, error) ? g_steal_pointer(&sheet) : NULL;
}

CpSheetMatrix *cp_sheet_read_matrix(const char *text, const CpSheetMatrix *like,
                                    const CpSheetReading *reading, GError **error)
{
    g_autofree char *tidy = cp_sheet_tidy(text);
    g_autoptr(CpSheet) table = split(tidy, like != NULL ? like->size : 0, reading, error);
    if (table != NULL)
        return read_table(table, like, reading, error);
    g_prefix_error(error, ", ");
    return NULL;
}

void cp_sheet_matrix_free(CpSheetMatrix *matrix)
{
    g_strfreev(matrix->entries);
    g_strfreev(matrix->labels);
    g_free(matrix);
}
