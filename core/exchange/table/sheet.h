/* Text cut into rows and cells, as people type tables and as spreadsheets and programs save them. The readers
 * of matrices, lists and edges say what the cells mean. */
#pragma once

#include "core/document/fault.h"

typedef enum {
    /* As typed: rows end at semicolons and brackets too, and each is cut at commas or else at blanks. */
    CP_SEPARATOR_TYPED,
    CP_SEPARATOR_NONE = '\n',
    CP_SEPARATOR_BLANKS = ' ',
    CP_SEPARATOR_TAB = '\t',
    CP_SEPARATOR_COMMA = ',',
    CP_SEPARATOR_SEMICOLON = ';',
    CP_SEPARATOR_BAR = '|',
} CpSeparator;

typedef enum {
    CP_CELL_BLANK,
    CP_CELL_TEXT,
    CP_CELL_NUMBER,
    CP_CELL_MISSING, /* stands where a number should: an error, NaN, n/a */
} CpCellKind;

typedef struct {
    const char *text;     /* without quotes and outer blanks */
    guint line, position; /* both from 1 */
    gboolean is_quoted;
    /* Until cp_sheet_find_numbers(), a cell is blank or text. */
    CpCellKind kind;
    const char *expression; /* of a number, as a document spells it */
} CpCell;

typedef struct {
    guint line, n_cells;
    CpCell *cells;
} CpRow;

typedef struct {
    CpSeparator separator;
    GArray *rows; /* of CpRow; an empty line has none, but one of bare separators has */
    guint n_cells;
    GStringChunk *strings;
} CpSheet;

enum {
    CP_SHEET_MAX_CELLS = 2000000
};

/* Both take the result of cp_sheet_tidy(). The first gives the separator that the text declares or that most
 * of its lines have. */
CpSeparator cp_sheet_separator(const char *text);
CpSheet *cp_sheet_split(const char *text, CpSeparator separator, GError **error);
void cp_sheet_free(CpSheet *table);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CpSheet, cp_sheet_free)

CpRow *cp_sheet_row(const CpSheet *table, guint index);
/* A blank one past the row's end. */
const CpCell *cp_row_cell(const CpRow *row, guint index);
guint cp_row_count(const CpRow *row, CpCellKind kind);
gboolean cp_row_is_blank(const CpRow *row);
/* Whether a cell of it is a word such as Total. */
gboolean cp_row_is_total(const CpRow *row);

/* `words` is in lower case, each with a space on both sides. */
gboolean cp_cell_is_among(const CpCell *cell, const char *words);
/* Sets CP_ERROR_INVALID to the cell's place, its text and the cause. Returns FALSE. */
gboolean cp_cell_refuse(const CpCell *cell, GError **error, const char *format, ...) G_GNUC_PRINTF(3, 4);
/* The same words as a warning. `warnings` may be NULL. */
void cp_cell_warn(const CpCell *cell, CpFaults *warnings, const char *cause);
