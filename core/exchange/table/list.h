/* A list of integers: typed in any layout, or one column of a table. */
#pragma once

#include "core/exchange/table/cell.h"

/* Returning FALSE, with an error, ends the reading. */
typedef gboolean (*CpNumberFunc)(const CpCell *cell, gpointer user_data, GError **error);

gboolean cp_sheet_read_list(const char *text, const CpSheetReading *reading, CpNumberFunc take,
                            gpointer user_data, GError **error);
