/* Numbers as the cells of a table spell them: 1,200 and 1'200, 0,25 and 25%, 0. and 1 - p. */
#pragma once

#include "core/base/control.h"
#include "core/document/expression.h"
#include "core/exchange/table/sheet.h"

typedef struct {
    const CpConstants *constants; /* may be NULL */
    gboolean are_integers;        /* so 1,200 is not 1.2, and 2.000 may be two thousand */
    const CpControl *control;
    CpFaults *warnings; /* may be NULL */
} CpSheetReading;

/* Gives each cell its kind. Fails on a number that the rest of the table leaves open to two readings. */
gboolean cp_sheet_find_numbers(CpSheet *table, const CpSheetReading *reading, GError **error);

/* Says why the cell is no number, and returns FALSE. */
gboolean cp_cell_refuse_as_number(const CpCell *cell, const CpSheetReading *reading, GError **error);

/* Whether the text is an integer with this mark between its thousands. */
gboolean cp_is_grouped(const char *text, gsize length, char mark);
