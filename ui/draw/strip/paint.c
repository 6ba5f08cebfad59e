/* Painting the strip's ruler, cuts and repeat handle. */
#include "ui/draw/strip/scene.h"

#include <glib/gi18n.h>
#include <math.h>

#include "core/explore/labels.h"
#include "ui/draw/common/text.h"

static void paint_line(cairo_t *cr, double x, double top, double bottom, double width, CpColour colour)
{
    cp_colour_use(cr, colour);
    cairo_rectangle(cr, x - width / 2, top, width, bottom - top);
    cairo_fill(cr);
}

static void paint_pill(cairo_t *cr, CpRect rect, const char *label, CpColour fill, CpColour ink)
{
    cp_path_rounded(cr, rect, MIN(rect.width, rect.height) / 2);
    cp_colour_use(cr, fill);
    cairo_fill(cr);
    if (label)
        cp_text_paint(cr, label, cp_rect_centre(rect),
                      &(CpTextStyle){.size = 11, .colour = ink, .is_bold = TRUE, .max_width = 180});
}

static gboolean is_in_view(const CpStripScene *scene, double x)
{
    return x >= scene->table.x - 1 && x <= scene->table.x + scene->table.width + 1;
}

static gboolean cut_is_in_view(const CpStripScene *scene, guint cut)
{
    const CpStripColumn *below = &g_array_index(scene->columns, CpStripColumn, cut - 1);
    return is_in_view(scene, cp_strip_scene_to_screen(scene, below->right));
}

/* Paints the text unless it would touch something that is there already. */
static gboolean paint_if_free(cairo_t *cr, GArray *taken, const char *text, CpPoint at,
                              const CpTextStyle *style)
{
    const CpRect box = cp_rect_grow(cp_text_measure(text, at, style), 2);
    for (guint i = 0; i < taken->len; i++) {
        if (cp_rect_overlaps(box, g_array_index(taken, CpRect, i)))
            return FALSE;
    }
    g_array_append_val(taken, box);
    cp_text_paint(cr, text, at, style);
    return TRUE;
}

static void paint_ruler(const CpStripScene *scene, const CpStripMarks *marks, cairo_t *cr,
                        const CpTheme *theme)
{
    const CpRect ruler = scene->ruler;
    const CpModel *model = scene->model;
    const double y = ruler.y + 12;
    cp_path_rounded(cr, (CpRect){ruler.x + 1.5, ruler.y + 2, ruler.width - 3, 20}, 4);
    cp_colour_use(cr, cp_colour_alpha(theme->ink, marks->hover.part == CP_STRIP_RULER ? 0.1 : 0.05));
    cairo_fill(cr);

    g_autoptr(GArray) taken = g_array_new(FALSE, FALSE, sizeof(CpRect));
    for (guint cut = 1; cut <= cp_strip_scene_n_cuts(scene); cut++) {
        gboolean has_label = FALSE;
        if (!cut_is_in_view(scene, cut))
            continue;
        const CpRect grip = cp_strip_scene_cut_rect(scene, cut, FALSE, &has_label);
        if (has_label)
            g_array_append_val(taken, grip);
    }
    CpTextStyle style = {
        .size = 11, .colour = theme->muted, .anchor = CP_ANCHOR_RIGHT, .max_width = ruler.x - 12};
    paint_if_free(cr, taken, model->counter_name, (CpPoint){ruler.x - 10, y}, &style);
    style.max_width = 0;
    const double end = cp_strip_scene_to_screen(scene, scene->axis->width);
    cp_auto_fmpz(last);
    fmpz_sub_ui(last, cp_counter_axis_extent(scene->axis), 1);
    g_autofree char *end_label = scene->axis->is_open ? g_strdup("… ∞") : cp_counter_label(model, last);
    const double last_x = cp_strip_scene_to_screen(scene, cp_counter_axis_value_x(scene->axis, last));
    if (is_in_view(scene, end) && (scene->axis->is_open || end - last_x < 6))
        paint_if_free(cr, taken, end_label, (CpPoint){end - 7, y}, &style);

    style.anchor = CP_ANCHOR_CENTRE;
    g_autoptr(GArray) ticks =
        cp_counter_axis_ticks(scene->axis, scene->scroll.x, scene->scroll.x + ruler.width);
    for (guint i = 0; i < ticks->len; i++) {
        const fmpz *value = &g_array_index(ticks, fmpz, i);
        const double x = cp_strip_scene_to_screen(scene, cp_counter_axis_value_x(scene->axis, value));
        if (!is_in_view(scene, x))
            continue;
        g_autofree char *label = cp_counter_label(model, value);
        if (paint_if_free(cr, taken, label, (CpPoint){x, y}, &style))
            paint_line(cr, floor(x) + 0.5, ruler.y, ruler.y + 4, 1, cp_colour_alpha(theme->muted, 0.6));
    }
}

static void paint_cut(const CpStripScene *scene, guint cut, gboolean is_marked, cairo_t *cr,
                      const CpTheme *theme)
{
    gboolean has_label = FALSE;
    const CpRect grip = cp_strip_scene_cut_rect(scene, cut, is_marked, &has_label);
    const CpColour colour = is_marked ? theme->accent : theme->ink;
    const double x = cp_rect_centre(grip).x;
    if (has_label && scene->curve.height > 0)
        paint_line(cr, x, scene->curve.y + 6, grip.y, is_marked ? 2 : 1, cp_colour_alpha(colour, 0.6));
    if (has_label)
        paint_line(cr, x, grip.y, scene->lane.y, 2, colour);
    g_autofree char *label = has_label ? cp_strip_scene_cut_label(scene, cut) : NULL;
    paint_pill(cr, grip, label, has_label ? colour : theme->muted, theme->paper);
}

static void paint_cuts(const CpStripScene *scene, const CpStripMarks *marks, cairo_t *cr,
                       const CpTheme *theme)
{
    for (guint cut = 1; cut <= cp_strip_scene_n_cuts(scene); cut++) {
        if (cut_is_in_view(scene, cut))
            paint_cut(scene, cut, FALSE, cr, theme);
    }
    const CpStripSpot spots[] = {marks->focus, marks->hover};
    for (guint i = 0; i < G_N_ELEMENTS(spots); i++) {
        if (spots[i].part == CP_STRIP_CUT && cut_is_in_view(scene, spots[i].index))
            paint_cut(scene, spots[i].index, TRUE, cr, theme);
    }

    cp_auto_fmpz(position);
    if (marks->hover.part == CP_STRIP_RULER && cp_strip_scene_new_cut(position, scene, marks->hover.x)) {
        const double x = round(cp_strip_scene_position_x(scene, position));
        g_autofree char *label = cp_strip_position_label(scene->model, position);
        const double width = 14 + cp_text_width(label, &(CpTextStyle){.size = 11, .is_bold = TRUE});
        const CpColour colour = cp_colour_mix(theme->paper, theme->ink, 0.6);
        paint_line(cr, x, scene->ruler.y + 12, scene->lane.y, 2, colour);
        paint_pill(cr, cp_rect_around((CpPoint){x, scene->ruler.y + 12}, width, 18), label, colour,
                   theme->paper);
    }
}

/* Returns where what it painted ends. */
static double paint_repeat(const CpStripScene *scene, guint interval, CpColour colour, cairo_t *cr,
                           const CpTheme *theme)
{
    const CpRect handle = cp_strip_scene_repeat_rect(scene, interval);
    const CpRect last = cp_strip_scene_cell_rect(scene, scene->strategy->partition->n_intervals - 1, 0);
    const double y = cp_rect_centre(handle).y;
    const double end = last.x + last.width;
    cairo_save(cr);
    cairo_rectangle(cr, scene->lane.x, scene->lane.y, scene->lane.width + 16, scene->lane.height);
    cairo_clip(cr);
    cp_colour_use(cr, colour);
    cairo_set_line_width(cr, 2);
    cairo_move_to(cr, handle.x + 4, y);
    cairo_line_to(cr, end, y);
    cairo_line_to(cr, end, scene->lane.y);
    cairo_stroke(cr);
    paint_pill(cr, handle, _("↻ repeat"), colour, theme->paper);
    cairo_restore(cr);
    return MAX(end, handle.x + handle.width);
}

static void paint_lane(const CpStripScene *scene, const CpStripMarks *marks, cairo_t *cr,
                       const CpTheme *theme)
{
    const CpPartition *partition = scene->strategy->partition;
    const gboolean is_hovered = marks->hover.part == CP_STRIP_LANE;
    double taken = scene->lane.x - 10;
    if (is_hovered)
        taken =
            paint_repeat(scene, marks->hover.index, cp_colour_mix(theme->paper, theme->ink, 0.5), cr, theme);
    if (partition->repeats && scene->n_rows > 0) {
        const gboolean is_held = is_hovered && marks->hover.index == partition->repeat_index;
        const double end =
            paint_repeat(scene, partition->repeat_index, is_held ? theme->accent : theme->ink, cr, theme);
        taken = MAX(taken, end);
    }
    const double left = MAX(taken + 12, scene->lane.x);
    const double room = scene->lane.x + scene->lane.width - left;
    if (marks->hint && room > 120)
        cp_text_paint(
            cr, marks->hint, (CpPoint){left, cp_rect_centre(scene->lane).y},
            &(CpTextStyle){.size = 11, .colour = theme->muted, .anchor = CP_ANCHOR_LEFT, .max_width = room});
}

void cp_strip_scene_paint(const CpStripScene *scene, const CpStripMarks *marks, cairo_t *cr,
                          const CpTheme *theme)
{
    cp_strip_paint_curve(scene, marks, cr, theme);
    paint_ruler(scene, marks, cr, theme);
    cp_strip_paint_table(scene, marks, cr, theme);
    paint_lane(scene, marks, cr, theme);
    paint_cuts(scene, marks, cr, theme);
    cp_strip_paint_readout(scene, marks, cr, theme);
}
