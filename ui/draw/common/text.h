/* Plain text, never markup. Safe on any thread; layouts are cached for each thread, so measuring and painting
 * the same text in every frame is cheap. A measure holds at every zoom and on every surface. */
#pragma once

#include "ui/draw/common/shapes.h"

/* Which point of the text's box is put on the given point. */
typedef enum {
    CP_ANCHOR_CENTRE,
    CP_ANCHOR_LEFT,
    CP_ANCHOR_RIGHT,
    CP_ANCHOR_TOP,
    CP_ANCHOR_BOTTOM,
    CP_ANCHOR_TOP_LEFT,
    CP_ANCHOR_TOP_RIGHT,
    CP_ANCHOR_BOTTOM_LEFT,
    CP_ANCHOR_BOTTOM_RIGHT,
} CpAnchor;

/* Only the size and the colour need be given. */
typedef struct {
    double size; /* of the font, in the units of the drawing */
    CpColour colour;
    CpAnchor anchor;
    gboolean is_bold;
    CpColour halo;    /* unless transparent, a patch behind the text that hides lines passing there */
    double max_width; /* unless 0, a longer line ends in an ellipsis... */
    gboolean wraps;   /* ...or is broken between words */
} CpTextStyle;

/* The box that the text would take. */
CpRect cp_text_measure(const char *text, CpPoint at, const CpTextStyle *style);
double cp_text_width(const char *text, const CpTextStyle *style);

/* Returns the box that the text took. Changes the source and clears the path. */
CpRect cp_text_paint(cairo_t *cr, const char *text, CpPoint at, const CpTextStyle *style);

gboolean cp_text_has_font(const char *family);

/* What has been painted. */
typedef struct {
    GArray *boxes; /* of CpRect, in the surface's coordinates */
    double least_size;
    gboolean has_cut; /* some text ends in an ellipsis for want of room */
    guint n_left_out;
} CpTextCensus;

/* Both hold for this thread, until they are called with NULL. */
void cp_text_set_font(const char *family);
void cp_text_set_census(CpTextCensus *census);
/* Tells the census, if there is one, of a label that there was no room for. */
void cp_text_leave_out(void);
