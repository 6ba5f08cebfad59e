#include "ui/draw/common/theme.h"

#include <string.h>

#define RGB(hex)                                                                                             \
    {                                                                                                        \
        (((hex) >> 16) & 255) / 255.0, (((hex) >> 8) & 255) / 255.0, ((hex)&255) / 255.0, 1                  \
    }

static const CpTheme light_theme = {
    .is_dark = FALSE,
    .paper = RGB(0xffffff),
    .ink = RGB(0x241f31),
    .muted = RGB(0x6b6973),
    .faint = RGB(0xdeddda),
    .accent = RGB(0x1c71d8),
    .good = RGB(0x2ec27e),
    .warning = RGB(0xae7b03),
    .error = RGB(0xc01c28),
    .series = {RGB(0x1c71d8), RGB(0xd35400), RGB(0x9141ac), RGB(0x1b8553), RGB(0xc2307a), RGB(0x0b8196),
               RGB(0x865e3c), RGB(0x7c7a00)},
};

static const CpTheme dark_theme = {
    .is_dark = TRUE,
    .paper = RGB(0x1e1e1e),
    .ink = RGB(0xf2f1f0),
    .muted = RGB(0xa3a2a0),
    .faint = RGB(0x414044),
    .accent = RGB(0x78aeed),
    .good = RGB(0x33b579),
    .warning = RGB(0xf8e45c),
    .error = RGB(0xff7b63),
    .series = {RGB(0x78aeed), RGB(0xffa348), RGB(0xdc8add), RGB(0x6fdc9c), RGB(0xff8fb8), RGB(0x5bd0e0),
               RGB(0xcdab8f), RGB(0xd8d45c)},
};

static const CpTheme grey_theme = {
    .is_grey = TRUE,
    .paper = RGB(0xffffff),
    .ink = RGB(0x000000),
    .muted = RGB(0x444444),
    .faint = RGB(0xd8d8d8),
    .accent = RGB(0x222222),
    .good = RGB(0xaaaaaa),
    .warning = RGB(0x555555),
    .error = RGB(0x000000),
    .series = {RGB(0x111111), RGB(0x444444), RGB(0x222222), RGB(0x4d4d4d), RGB(0x111111), RGB(0x444444),
               RGB(0x222222), RGB(0x4d4d4d)},
};

const CpTheme *cp_theme_grey(void)
{
    return &grey_theme;
}

const CpTheme *cp_theme_get(gboolean dark)
{
    return dark ? &dark_theme : &light_theme;
}

CpColour cp_colour_alpha(CpColour colour, double alpha)
{
    colour.alpha *= alpha;
    return colour;
}

CpColour cp_colour_mix(CpColour from, CpColour to, double share)
{
    return (CpColour){from.red + (to.red - from.red) * share, from.green + (to.green - from.green) * share,
                      from.blue + (to.blue - from.blue) * share,
                      from.alpha + (to.alpha - from.alpha) * share};
}

void cp_colour_use(cairo_t *cr, CpColour colour)
{
    cairo_set_source_rgba(cr, colour.red, colour.green, colour.blue, colour.alpha);
}

struct CpPalette {
    GHashTable *ranks; /* action name -> the order of its first use */
};

CpPalette *cp_palette_new(const CpDocument *document)
{
    CpPalette *palette = g_new(CpPalette, 1);
    palette->ranks = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    for (guint i = 0; i < cp_document_n_lines(document); i++) {
        const CpLine *line = cp_document_line(document, i);
        if (line->kind != CP_LINE_ACTION || g_hash_table_contains(palette->ranks, line->action.name.text))
            continue;
        const guint rank = g_hash_table_size(palette->ranks);
        g_hash_table_insert(palette->ranks, g_strdup(line->action.name.text), GUINT_TO_POINTER(rank));
    }
    return palette;
}

void cp_palette_free(CpPalette *palette)
{
    g_hash_table_unref(palette->ranks);
    g_free(palette);
}

guint cp_palette_rank(const CpPalette *palette, const char *action)
{
    g_autofree char *family = g_strdup(action);
    if (!g_hash_table_contains(palette->ranks, family))
        g_strdelimit(family, "(", '\0');
    return GPOINTER_TO_UINT(g_hash_table_lookup(palette->ranks, family));
}

void cp_palette_use_dashes(cairo_t *cr, const CpPalette *palette, const CpTheme *theme, const char *action)
{
    static const struct {
        int count;
        double lengths[6];
    } patterns[] = {{0, {0}},
                    {2, {4.5, 2.5}},
                    {4, {8, 2.5, 1.5, 2.5}},
                    {2, {13, 3.5}},
                    {6, {8, 2.5, 1.5, 2.5, 1.5, 2.5}},
                    {4, {4, 2, 4, 7}},
                    {4, {13, 2.5, 4.5, 2.5}}};
    if (!theme->is_grey)
        return;
    const guint rank = action != NULL ? cp_palette_rank(palette, action) % G_N_ELEMENTS(patterns) : 0;
    /* Round caps eat a line's width of each gap. */
    const double cap = cairo_get_line_cap(cr) == CAIRO_LINE_CAP_BUTT ? 0 : cairo_get_line_width(cr);
    double lengths[G_N_ELEMENTS(patterns->lengths)];
    for (int i = 0; i < patterns[rank].count; i++)
        lengths[i] = patterns[rank].lengths[i] + (i % 2 == 1 ? cap : 0);
    cairo_set_dash(cr, lengths, patterns[rank].count, 0);
}

CpColour cp_palette_colour(const CpPalette *palette, const CpTheme *theme, const char *action)
{
    gpointer rank = NULL;
    const char *bracket = strrchr(action, '(');
    if (g_hash_table_lookup_extended(palette->ranks, action, NULL, &rank) || !bracket)
        return theme->series[GPOINTER_TO_UINT(rank) % CP_THEME_N_SERIES];
    /* The members of a family are shades of its colour, so that neighbours can be told apart. */
    g_autofree char *family = g_strndup(action, bracket - action);
    const CpColour colour =
        theme->series[GPOINTER_TO_UINT(g_hash_table_lookup(palette->ranks, family)) % CP_THEME_N_SERIES];
    return cp_colour_mix(colour, theme->ink, 0.17 * (double)(g_ascii_strtoull(bracket + 1, NULL, 10) % 3));
}
