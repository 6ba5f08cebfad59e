/* A square matrix, out of a table that may have a title, labels, remarks and blank cells. */
#pragma once

#include "core/exchange/table/cell.h"

typedef struct {
    guint size;    /* 0 for a text without cells */
    GStrv entries; /* expressions, row by row */
    GStrv labels;  /* of the rows, or else of the columns; NULL unless each has its own */
} CpSheetMatrix;

/* Blank rows and columns count as zeros only as far as it takes to make the matrix square, and as large as
 * `like`, if that can be done. Where both have the same labels, it gets the order of `like`, which may be
 * NULL. A message goes on from the matrix's name, as in " is not square" or ", line 2". */
CpSheetMatrix *cp_sheet_read_matrix(const char *text, const CpSheetMatrix *like,
                                    const CpSheetReading *reading, GError **error);
void cp_sheet_matrix_free(CpSheetMatrix *matrix);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CpSheetMatrix, cp_sheet_matrix_free)
