/* Any picture as TikZ, stroke for stroke as Cairo paints it, with its labels in the document's own font. */
#pragma once

#include "ui/draw/common/picture.h"

/* Appends a tikzpicture that needs no library. It is `width` units wide, with the picture in its middle. */
void cp_trace_tikz(GString *out, const CpPicture *picture, const CpTheme *theme, double points_per_unit,
                   double width);
