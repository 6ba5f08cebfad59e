#include "ui/draw/common/census.h"

#include <math.h>

CpTextCensus cp_picture_take_census(const CpPicture *picture)
{
    CpTextCensus census = {.boxes = g_array_new(FALSE, FALSE, sizeof(CpRect)), .least_size = INFINITY};
    cairo_surface_t *surface = cairo_recording_surface_create(
        CAIRO_CONTENT_COLOR, &(cairo_rectangle_t){0, 0, picture->width, picture->height});
    cairo_t *cr = cairo_create(surface);
    cp_text_set_census(&census);
    picture->paint(picture, cr, cp_theme_get(FALSE));
    cp_text_set_census(NULL);
    cairo_destroy(cr);
    cairo_surface_destroy(surface);
    return census;
}
