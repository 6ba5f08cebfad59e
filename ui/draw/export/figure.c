#include "ui/draw/export/figure.h"

#include <math.h>
#include <string.h>

#include "core/base/error.h"
#include "core/document/expression.h"
#include "ui/draw/common/census.h"

static const double POINTS_PER_CM = 72 / 2.54;
static const double LEAST_POINTS = 6, USUAL_POINTS = 7;
static const double PAGE_HEIGHT = 25; /* in cm */
static const double LEADING = 1.5;    /* the box of a text is about this much larger than its letters */

/* With no unit, `plain_unit` points; if that is 0, a unit is required. */
static gboolean read_length(double *points, const char *text, double plain_unit)
{
    static const struct {
        const char *name;
        double points;
    } units[] = {{"cm", 72 / 2.54}, {"mm", 72 / 25.4}, {"in", 72}, {"pt", 1}};
    g_autofree char *number = g_strstrip(g_strdup(text));
    double unit = plain_unit;
    for (guint i = 0; i < G_N_ELEMENTS(units); i++) {
        if (g_str_has_suffix(number, units[i].name)) {
            number[strlen(number) - strlen(units[i].name)] = '\0';
            unit = units[i].points;
            break;
        }
    }
    cp_auto_fmpq(value);
    if (unit == 0 || !cp_expression_evaluate(value, number, NULL, NULL, NULL))
        return FALSE;
    *points = fmpq_get_d(value) * unit;
    return TRUE;
}

static gboolean is_given(const char *text)
{
    return text != NULL && *text != '\0';
}

gboolean cp_figure_read(CpFigure *figure, const char *width, const char *font, const char *font_size,
                        GError **error)
{
    *figure = (CpFigure){.font = is_given(font) ? font : NULL};
    if (is_given(width) && !(read_length(&figure->width, width, 0) && figure->width >= 2 * POINTS_PER_CM &&
                             figure->width <= 200 * POINTS_PER_CM))
        g_set_error(
            error, CP_ERROR, CP_ERROR_INVALID,
            "the width '%s' is not a length from 2cm to 200cm: write it like 8.5cm, 85mm, 3.3in or 240pt",
            width);
    else if (is_given(font_size) && !(read_length(&figure->font_size, font_size, 1) &&
                                      figure->font_size >= 4 && figure->font_size <= 72))
        g_set_error(error, CP_ERROR, CP_ERROR_INVALID,
                    "the font size '%s' is not a number of points from 4 to 72", font_size);
    else if (figure->font != NULL && !cp_text_has_font(font))
        g_set_error(error, CP_ERROR, CP_ERROR_INVALID,
                    "no font '%s' is installed: name a family, such as Serif", font);
    else
        return TRUE;
    return FALSE;
}

/* Points to a unit; 0 where nothing is asked. */
static double asked_scale(const CpFigure *figure, double label_size)
{
    return (figure->font_size > 0 ? figure->font_size : figure->width > 0 ? USUAL_POINTS : 0) / label_size;
}

double cp_figure_room(const CpFigure *figure, double label_size)
{
    return figure->width > 0 ? figure->width / asked_scale(figure, label_size) : 0;
}

double cp_figure_widest(const CpFigure *figure, double label_size, double least_size)
{
    return fmax(cp_figure_room(figure, label_size), figure->width * least_size / LEAST_POINTS);
}

CpPicturePage cp_figure_page(const CpFigure *figure, const CpPicture *picture, double label_size)
{
    const double width = fmax(cp_figure_room(figure, label_size), picture->width);
    return (CpPicturePage){figure->width > 0 ? figure->width / width : asked_scale(figure, label_size),
                           width};
}

static int compare_lefts(gconstpointer first, gconstpointer second)
{
    const CpRect *a = first, *b = second;
    return (a->x > b->x) - (a->x < b->x);
}

static gboolean has_overlap(GArray *boxes)
{
    g_array_sort(boxes, compare_lefts);
    const CpRect *all = (const CpRect *)boxes->data;
    for (guint i = 0; i < boxes->len; i++)
        for (guint j = i + 1; j < boxes->len && all[j].x < all[i].x + all[i].width; j++)
            if (cp_rect_overlaps(cp_rect_grow(all[i], -LEADING), cp_rect_grow(all[j], -LEADING)))
                return TRUE;
    return FALSE;
}

static gboolean all_lie_within(const GArray *boxes, CpRect page)
{
    for (guint i = 0; i < boxes->len; i++) {
        const CpRect box = g_array_index(boxes, CpRect, i);
        if (!cp_rect_contains(page, (CpPoint){box.x, box.y}) ||
            !cp_rect_contains(page, (CpPoint){box.x + box.width, box.y + box.height}))
            return FALSE;
    }
    return TRUE;
}

void cp_figure_check(GPtrArray *warnings, const CpPicture *picture, CpPicturePage page)
{
    const CpRect whole = {0, 0, picture->width, picture->height};
    const CpTextCensus census = cp_picture_take_census(picture);
    g_autoptr(GArray) boxes = census.boxes;

    const double least = census.least_size * page.points_per_unit;
    if (least < LEAST_POINTS - 1e-9) {
        char size[G_ASCII_DTOSTR_BUF_SIZE];
        g_ascii_formatd(size, sizeof size, "%.1f", floor(10 * least) / 10);
        const double needed = ceil(picture->width * LEAST_POINTS / census.least_size / POINTS_PER_CM);
        g_ptr_array_add(warnings,
                        g_strdup_printf("the smallest labels are %s pt; at 6 pt this picture is %.0f cm wide",
                                        size, needed));
    }
    const double height = picture->height * page.points_per_unit / POINTS_PER_CM;
    if (height > PAGE_HEIGHT && picture->height > page.width)
        g_ptr_array_add(warnings,
                        g_strdup_printf("the figure is %.0f cm high, more than a page", ceil(height)));
    if (census.has_cut)
        g_ptr_array_add(warnings, g_strdup("some labels are cut short"));
    if (census.n_left_out > 0)
        g_ptr_array_add(warnings, g_strdup_printf("%u label%s left out for want of room", census.n_left_out,
                                                  census.n_left_out == 1 ? " is" : "s are"));
    if (has_overlap(boxes))
        g_ptr_array_add(warnings, g_strdup("some labels overlap"));
    if (!all_lie_within(boxes, cp_rect_grow(whole, LEADING)))
        g_ptr_array_add(warnings, g_strdup("some labels leave the page"));
}
