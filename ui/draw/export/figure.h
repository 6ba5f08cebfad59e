/* A picture made for a page: its width, its font and the size of its labels. Any thread may use this. */
#pragma once

#include "ui/draw/export/picture-file.h"

/* Lengths are in points of 1/72 inch. All zeros is the picture as the screen shows it. */
typedef struct {
    double width, font_size;
    const char *font;
} CpFigure;

static inline gboolean cp_figure_is_sized(const CpFigure *figure)
{
    return figure->width > 0 || figure->font_size > 0;
}

/* Each text may be NULL or empty, and `font` is borrowed. FALSE with CP_ERROR_INVALID. */
gboolean cp_figure_read(CpFigure *figure, const char *width, const char *font, const char *font_size,
                        GError **error);

/* `label_size` is that of a picture's usual labels, in its own units. This gives the width in those units, or
 * 0. */
double cp_figure_room(const CpFigure *figure, double label_size);
/* How wide a picture may be before shrinking it makes its smallest labels too small. */
double cp_figure_widest(const CpFigure *figure, double label_size, double least_size);

/* A picture wider than that room is shrunk, and a narrower one centred. */
CpPicturePage cp_figure_page(const CpFigure *figure, const CpPicture *picture, double label_size);

/* Appends a clause, for g_free(), for each way in which the labels fall short on that page. */
void cp_figure_check(GPtrArray *warnings, const CpPicture *picture, CpPicturePage page);
