/* Something that can be painted whole: the model, a strategy, the chain or a plot, ready for export. */
#pragma once

#include "ui/draw/common/theme.h"

typedef struct CpPicture CpPicture;

/* Each kind of picture begins with this struct. A picture owns its data, so a worker may paint it. */
struct CpPicture {
    double width, height;
    /* Paints on [0, width] x [0, height], over a background that is already the theme's paper. */
    void (*paint)(const CpPicture *picture, cairo_t *cr, const CpTheme *theme);
    /* Appends a tikzpicture with named nodes, to edit by hand; NULL for a kind that is always traced. */
    void (*write_tikz)(const CpPicture *picture, GString *out);
    void (*free)(CpPicture *picture);
};

static inline void cp_picture_free(CpPicture *picture)
{
    picture->free(picture);
}
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CpPicture, cp_picture_free)
