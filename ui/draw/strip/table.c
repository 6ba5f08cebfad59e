/* Painting the strip's cells. */
#include <glib/gi18n.h>

#include "ui/draw/strip/scene.h"

#include "core/explore/labels.h"
#include "ui/draw/common/text.h"

#define CELL_RADIUS 4.0
#define NARROWEST_PART 5.0

typedef struct {
    const CpStripScene *scene;
    cairo_t *cr;
    const CpTheme *theme;
} Painter;

static void hatch(cairo_t *cr, CpRect rect, CpColour colour)
{
    cp_colour_use(cr, colour);
    cairo_set_line_width(cr, 1.2);
    for (int step = 0; step * 7 < rect.width + rect.height; step++) {
        cairo_move_to(cr, rect.x + step * 7, rect.y);
        cairo_rel_line_to(cr, -rect.height, rect.height);
    }
    cairo_stroke(cr);
}

/* What tells an action from the state's others: "25" of "stake25" or of "stake(25)", for a narrow cell. */
static char *distinctive_part(const CpState *state, const CpAction *action)
{
    if (action->family)
        return cp_fmpz_text(action->index);
    const char *name = action->name;
    gsize common = strlen(name);
    for (guint a = 0; a < state->n_actions && common > 0; a++) {
        gsize same = 0;
        while (same < common && state->actions[a].name[same] == name[same])
            same++;
        common = same;
    }
    while (common > 0 &&
           (!name[common] || (name[common] & 0xc0) == 0x80 || g_ascii_isdigit(name[common - 1])))
        common--;
    return g_strdup(name + common);
}

static void paint_label(cairo_t *cr, CpRect rect, const char *text, const char *short_text, CpTextStyle style)
{
    if (cp_text_width(text, &style) > rect.width - 6) {
        text = short_text;
        style.size = MIN(style.size, 10);
    }
    g_autofree char *initial = g_utf8_substring(text, 0, MIN(g_utf8_strlen(text, -1), 1));
    if (rect.width < 30 && cp_text_width(text, &style) > rect.width - 1)
        text = initial;
    style.max_width = rect.width < 30 ? 0 : rect.width - 4;
    if (rect.width >= 9)
        cp_text_paint(cr, text, cp_rect_centre(rect), &style);
}

static void paint_mix(const Painter *painter, CpRect rect, const CpState *state, const CpMix *mix,
                      gboolean is_pale, gboolean is_hatched)
{
    cairo_t *cr = painter->cr;
    const CpTheme *theme = painter->theme;
    g_autofree char *whole = cp_mix_label(state, mix);
    g_auto(GStrv) parts = g_strsplit(whole, ", ", -1);
    const gboolean labels_bands = mix->n_picks == 2 && g_strv_length(parts) == 2;
    CpTextStyle style = {.size = mix->n_picks == 1 ? 12 : MIN(11, rect.height / 2 - 2),
                         .colour = is_pale ? cp_colour_alpha(theme->ink, 0.75) : theme->paper,
                         .is_bold = !is_pale};
    cairo_save(cr);
    cp_path_rounded(cr, rect, MIN(CELL_RADIUS, rect.width / 2));
    cairo_clip(cr);
    CpRect band = {rect.x, rect.y, rect.width, 0};
    for (guint i = 0; i < mix->n_picks; i++) {
        const char *name = state->actions[mix->picks[i].action].name;
        const CpColour colour = cp_palette_colour(painter->scene->palette, theme, name);
        band.y += band.height;
        band.height = rect.height * (labels_bands ? 0.5 : fmpq_get_d(mix->picks[i].probability));
        cp_colour_use(cr, is_pale ? cp_colour_mix(theme->paper, colour, 0.22) : colour);
        cairo_rectangle(cr, band.x, band.y, band.width, band.height);
        cairo_fill(cr);
        if (is_hatched)
            hatch(cr, band, cp_colour_alpha(colour, 0.4));
        g_autofree char *brief =
            labels_bands ? distinctive_part(state, &state->actions[mix->picks[i].action]) : NULL;
        if (labels_bands)
            paint_label(cr, band, parts[i], brief, style);
    }
    cairo_restore(cr);
    g_autofree char *brief =
        mix->n_picks == 1 ? distinctive_part(state, &state->actions[mix->picks[0].action]) : g_strdup("mix");
    if (!labels_bands)
        paint_label(cr, rect, whole, brief, style);
}

static void paint_blank(const Painter *painter, CpRect rect, CpColour colour, const char *text,
                        const char *short_text)
{
    cp_path_rounded(painter->cr, rect, MIN(CELL_RADIUS, rect.width / 2));
    cp_colour_use(painter->cr, cp_colour_alpha(colour, 0.1));
    cairo_fill(painter->cr);
    paint_label(painter->cr, rect, text, short_text, (CpTextStyle){.size = 11, .colour = colour});
}

static void paint_cell(const Painter *painter, const CpStripColumn *column, guint row, CpRect rect)
{
    const CpStripScene *scene = painter->scene;
    if (column->interval == CP_NO_INDEX) {
        paint_blank(painter, rect, painter->theme->muted, _("and so on"), "…");
        return;
    }
    const guint state = scene->states[row];
    const CpStripCell *cell = cp_strip_scene_cell(scene, column->interval, row);
    const CpMix *mix = cp_strategy_mix(scene->strategy, column->interval, state);
    if (cell->kind == CP_CELL_NO_CHOICE)
        paint_blank(painter, rect, painter->theme->muted, _("no choice"), "–");
    else if (mix->n_picks == 0)
        paint_blank(painter, rect,
                    scene->model->n_strategies > 0 ? painter->theme->error : painter->theme->accent,
                    _("click to choose"), "?");
    else
        paint_mix(painter, rect, &scene->model->states[state], mix, column->is_repeat || cell->is_unreached,
                  cell->is_unreached);
}

/* A choice holds only where guards leave one, so the rest of its cell is drawn as having none. */
static void paint_parts(const Painter *painter, const CpStripColumn *column, guint row, CpRect rect)
{
    const CpStripScene *scene = painter->scene;
    const CpState *state = &scene->model->states[scene->states[row]];
    const double end = rect.x + rect.width;
    double done = rect.x;
    cp_auto_fmpz(past);
    for (guint i = 0; i < state->n_choice_spans && done < end; i++) {
        const CpCounterSpan *span = &state->choice_spans[i];
        fmpz_add_ui(past, span->to, 1);
        double left = MAX(cp_strip_scene_position_x(scene, span->from) + 1.5, done);
        double right = span->has_end ? MIN(cp_strip_scene_position_x(scene, past) - 1.5, end) : end;
        if (right < done - 3 || left > end)
            continue;
        /* What is too narrow to see goes with its neighbour. */
        left = left - done < NARROWEST_PART ? done : left;
        right = end - right < NARROWEST_PART ? end : MAX(right, left + 1);
        if (left > done)
            paint_blank(painter, (CpRect){done, rect.y, left - done - 3, rect.height}, painter->theme->muted,
                        _("no choice"), "–");
        if (right - left > 1 || right == end || left > done)
            paint_cell(painter, column, row, (CpRect){left, rect.y, right - left, rect.height});
        done = right - left > 1 || left > done ? right + 3 : done;
    }
    if (done < end)
        paint_blank(painter, (CpRect){done, rect.y, end - done, rect.height}, painter->theme->muted,
                    _("no choice"), "–");
}

static gboolean marks_cell(CpStripSpot spot, guint column, guint row)
{
    return spot.part == CP_STRIP_CELL && spot.index == column && spot.row == row;
}

static void paint_row(const Painter *painter, const CpStripMarks *marks, guint row)
{
    const CpStripScene *scene = painter->scene;
    cairo_t *cr = painter->cr;
    for (guint i = 0; i < scene->columns->len; i++) {
        const CpRect whole = cp_strip_scene_cell_rect(scene, i, row);
        if (!cp_rect_overlaps(whole, scene->table))
            continue;
        /* A label stays in sight however far its cell is scrolled. */
        const double left = MAX(whole.x, scene->table.x - 6);
        const double right = MIN(whole.x + whole.width, scene->table.x + scene->table.width + 6);
        const CpRect rect = {left + 1.5, whole.y + 2, MAX(right - left - 3, 0.5), whole.height - 4};
        const CpStripColumn *column = &g_array_index(scene->columns, CpStripColumn, i);
        const gboolean is_whole =
            column->interval == CP_NO_INDEX || rect.width < 2 * NARROWEST_PART ||
            cp_strip_scene_cell(scene, column->interval, row)->kind == CP_CELL_NO_CHOICE;
        (is_whole ? paint_cell : paint_parts)(painter, column, row, rect);
        if (marks_cell(marks->hover, i, row)) {
            cp_path_rounded(cr, rect, CELL_RADIUS);
            cp_colour_use(cr, cp_colour_alpha(painter->theme->paper, 0.15));
            cairo_fill(cr);
        }
        if (marks_cell(marks->focus, i, row)) {
            cp_path_rounded(cr, cp_rect_grow(rect, 0.5), CELL_RADIUS);
            cp_colour_use(cr, painter->theme->ink);
            cairo_set_line_width(cr, 2);
            cairo_stroke(cr);
        }
    }
}

void cp_strip_paint_table(const CpStripScene *scene, const CpStripMarks *marks, cairo_t *cr,
                          const CpTheme *theme)
{
    const Painter painter = {scene, cr, theme};
    const CpRect table = scene->table;
    if (scene->n_rows == 0) {
        paint_blank(&painter, cp_rect_grow(table, -2), theme->muted,
                    _("No state has a choice. Give one a second action, and choose between them here."),
                    _("No state has a choice"));
        return;
    }
    const CpTextStyle name_style = {.size = 13,
                                    .colour = theme->ink,
                                    .anchor = CP_ANCHOR_RIGHT,
                                    .is_bold = TRUE,
                                    .max_width = table.x - 18};
    for (guint row = 0; row < scene->n_rows; row++) {
        const CpRect first = cp_strip_scene_cell_rect(scene, 0, row);
        if (first.y + first.height <= table.y || first.y >= table.y + table.height)
            continue;
        cairo_save(cr);
        cairo_rectangle(cr, 0, table.y, table.x + table.width, table.height);
        cairo_clip(cr);
        cp_text_paint(cr, scene->model->states[scene->states[row]].name,
                      (CpPoint){table.x - 10, first.y + first.height / 2}, &name_style);
        cairo_rectangle(cr, table.x, table.y, table.width, table.height);
        cairo_clip(cr);
        paint_row(&painter, marks, row);
        cairo_restore(cr);
    }
}
