#include "core/document/capacity.h"

#include <string.h>

#include "core/document/line.h"

typedef struct {
    gsize most;
    const char *objection;
} Limit;

#define MORE_ROOM "; 'ocmdp 2' has more room"

static const Limit limits[CP_N_SIZES][2] = {
    [CP_SIZE_BYTES] = {{CP_MAX_FILE_BYTES, "in UTF-8 the document is past the limit of 64 MiB" MORE_ROOM},
                       {CP_MAX_FILE_BYTES_2, "in UTF-8 the document is past the limit of 512 MiB"}},
    [CP_SIZE_LONGEST_LINE] = {{CP_MAX_LINE_BYTES, "this line is past the limit of 4 MiB" MORE_ROOM},
                              {CP_MAX_LINE_BYTES_2, "this line is past the limit of 32 MiB"}},
    [CP_SIZE_LINES] = {{CP_MAX_LINES, "the file is past the limit of 10^6 lines" MORE_ROOM},
                       {CP_MAX_LINES_2, "the file is past the limit of 2*10^7 lines"}},
    [CP_SIZE_UNFOLDABLE_LINES] =
        {{G_MAXSIZE, NULL},
         {CP_MAX_LINES,
          "the file is past the limit of 10^6 lines beside states, plain actions and comments"}},
    [CP_SIZE_LIST_ITEMS] =
        {{CP_MAX_LIST_ITEMS,
          "the document is past the limit of 2*10^6 outcomes, picks, targets and intervals" MORE_ROOM},
         {CP_MAX_LIST_ITEMS_2,
          "the document is past the limit of 2*10^7 outcomes, picks, targets and intervals"}},
    [CP_SIZE_STATES] = {{CP_MAX_STATES, "the document is past the limit of 10^5 states" MORE_ROOM},
                        {CP_MAX_STATES_2, "the document is past the limit of 2*10^6 states"}},
};

const char *cp_capacity_objection(const CpSizes *sizes, guint version)
{
    for (CpSize size = 0; size < CP_N_SIZES; size++)
        if (sizes->of[size] > limits[size][version == 2].most)
            return limits[size][version == 2].objection;
    return NULL;
}

gsize cp_capacity_in_bytes(const char *bytes, gsize length)
{
    const char *end = bytes + MIN(length, CP_MAX_FILE_BYTES), *line_end = NULL;
    CpLineKind kind = CP_LINE_BLANK;
    guint version = 1;
    for (; kind == CP_LINE_BLANK && (line_end = memchr(bytes, '\n', end - bytes)) != NULL;
         bytes = line_end + 1) {
        g_autofree char *text = g_strchomp(g_strndup(bytes, line_end - bytes));
        const CpLine *line = cp_line_parse(text, CP_NO_LINE, 1, NULL);
        if (line == NULL)
            break;
        kind = line->kind;
        version = line->version;
        cp_line_unref(line);
    }
    return kind == CP_LINE_HEADER && version == 2 ? CP_MAX_FILE_BYTES_2 : CP_MAX_FILE_BYTES;
}
