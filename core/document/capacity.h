/* How large a document may be. Version 1 has the sizes of limits.h, and version 2 has room for large imports.
 * docs/format.md states both. */
#pragma once

#include "core/document/limits.h"

enum {
    CP_MAX_FILE_BYTES_2 = 512 << 20,
    CP_MAX_LINE_BYTES_2 = 32 << 20,
    CP_MAX_LINES_2 = 20000000,
    CP_MAX_LIST_ITEMS_2 = 20000000,
    CP_MAX_STATES_2 = 2000000,
};

typedef enum {
    CP_SIZE_BYTES,
    CP_SIZE_LONGEST_LINE,
    CP_SIZE_LINES,
    CP_SIZE_UNFOLDABLE_LINES, /* see folding.h */
    CP_SIZE_LIST_ITEMS,
    CP_SIZE_STATES,
    CP_N_SIZES,
} CpSize;

typedef struct {
    gsize of[CP_N_SIZES];
} CpSizes;

/* NULL, or the limit of this version that is passed, as a message. */
const char *cp_capacity_objection(const CpSizes *sizes, guint version);

/* The most bytes that a document may have, given its first ones. */
gsize cp_capacity_in_bytes(const char *bytes, gsize length);
