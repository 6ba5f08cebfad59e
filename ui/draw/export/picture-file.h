/* A picture as a file. Any thread may call these. */
#pragma once

#include "ui/draw/common/picture.h"

typedef enum {
    CP_PICTURE_SVG,
    CP_PICTURE_PDF,
    CP_PICTURE_PNG,
    CP_PICTURE_TIKZ, /* LaTeX that compiles alone, and as the \input of a document */
} CpPictureFormat;

/* From "svg", "pdf", "png", and "tikz" or "tex", in any case. FALSE for another word. */
gboolean cp_picture_format_from_name(CpPictureFormat *format, const char *name);

/* The same from the extension of a file name. */
gboolean cp_picture_format_from_path(CpPictureFormat *format, const char *path);

/* A PNG has two pixels to a unit, or down to one where the picture is large. TikZ is never dark. NULL with
 * CP_ERROR_LIMIT for a picture too large for the format, and with CP_ERROR_INVALID for an empty one. */
GBytes *cp_picture_to_bytes(const CpPicture *picture, CpPictureFormat format, const CpTheme *theme,
                            GError **error);

/* A picture at a given size, in the middle of a page that is as high as it and at least as wide. */
typedef struct {
    double points_per_unit; /* 0 leaves it to the format */
    double width;           /* in the picture's units */
} CpPicturePage;

#define CP_PRINT_PIXELS_PER_POINT (600.0 / 72)

/* A PNG of a given size has that many pixels. TikZ of a given size, or in grey, is traced. */
GBytes *cp_picture_to_page(const CpPicture *picture, CpPictureFormat format, const CpTheme *theme,
                           CpPicturePage page, GError **error);

/* The tikzpicture of a TikZ file that these made, to paste into a document. */
GBytes *cp_tikz_picture_alone(GBytes *file);

/* As cp_file_save(). */
gboolean cp_picture_save(const CpPicture *picture, CpPictureFormat format, const CpTheme *theme,
                         const char *path, GError **error);
