/* The edges of a graph: typed as `a->b, b-c, c d`, or in two columns of a table. */
#pragma once

#include "core/exchange/table/cell.h"

/* Returning FALSE, with an error, ends the reading. */
typedef gboolean (*CpEdgeFunc)(const char *from, const char *to, gboolean is_both_ways, gpointer user_data,
                               GError **error);

gboolean cp_sheet_read_edges(const char *text, const CpSheetReading *reading, CpEdgeFunc take,
                             gpointer user_data, GError **error);
