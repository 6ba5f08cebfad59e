/* The colours of every picture, on screen and exported. */
#pragma once

#include <cairo.h>

#include "core/document/document.h"

typedef struct {
    double red, green, blue, alpha;
} CpColour;

enum {
    CP_THEME_N_SERIES = 8
};

typedef struct {
    gboolean is_dark, is_grey;
    CpColour paper, ink;
    CpColour muted; /* secondary text */
    CpColour faint; /* grids and rules */
    CpColour accent, good, warning, error;
    CpColour series[CP_THEME_N_SERIES]; /* actions, and the curves of a plot */
} CpTheme;

const CpTheme *cp_theme_get(gboolean dark);
/* For print. */
const CpTheme *cp_theme_grey(void);

CpColour cp_colour_alpha(CpColour colour, double alpha);
CpColour cp_colour_mix(CpColour from, CpColour to, double share);
void cp_colour_use(cairo_t *cr, CpColour colour);

/* An action has one colour everywhere, which goes by the order in which the document first uses its name. */
typedef struct CpPalette CpPalette;

CpPalette *cp_palette_new(const CpDocument *document);
void cp_palette_free(CpPalette *palette);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CpPalette, cp_palette_free)
CpColour cp_palette_colour(const CpPalette *palette, const CpTheme *theme, const char *action);
/* Its place in that order, which the members of a family share. */
guint cp_palette_rank(const CpPalette *palette, const char *action);
/* In grey, an action's lines have dashes of its own; NULL has none. Call it once the line's width is set. */
void cp_palette_use_dashes(cairo_t *cr, const CpPalette *palette, const CpTheme *theme, const char *action);
