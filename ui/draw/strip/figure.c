#include "ui/draw/strip/figure.h"

#include <math.h>

#include "core/explore/labels.h"
#include "ui/draw/common/pattern.h"
#include "ui/draw/common/text.h"
#include "ui/draw/strip/scene.h"

static const double TEXT_SIZE = 11, MARGIN = 2, GAP = 8, BLOCK_GAP = 8;
static const double SIDE_PADDING = 16, PADDING = 7, REPEAT_HEIGHT = 22, WIDEST_COLUMN = 190;
static const char NO_CHOICE[] = "No state has a choice, so there is only one strategy.";

enum {
    FEW_INTERVALS = 6
};

typedef struct {
    double left, width;
} Column;

/* The intervals that stand side by side. */
typedef struct {
    guint first, end;
    double top, heading_height, row_height;
} Block;

typedef struct {
    CpPicture picture;
    CpStripScene *scene;
    double gutter;
    Column *columns;
    GArray *blocks;
    const char *family; /* unless NULL, all the cells pick from it, and show only their member's number */
    gboolean has_guard_note;
    char *note; /* may be NULL */
} Figure;

static CpTextStyle within(double width)
{
    return (CpTextStyle){.size = TEXT_SIZE, .max_width = width, .wraps = TRUE};
}

static double text_height(const char *text, CpTextStyle style)
{
    return cp_text_measure(text, (CpPoint){0, 0}, &style).height;
}

static CpTextStyle name_style(const Figure *self)
{
    CpTextStyle style = within(self->gutter - GAP);
    style.is_bold = TRUE;
    style.anchor = CP_ANCHOR_RIGHT;
    return style;
}

/* A cut is the point of the table, so it is never rounded. */
static char *counter_heading(const CpModel *model, const fmpz_t counter)
{
    g_autofree char *label = cp_counter_label(model, counter);
    return g_str_has_prefix(label, "≈") ? cp_counter_text(model, counter) : g_steal_pointer(&label);
}

static char *heading(const CpStripScene *scene, guint interval)
{
    const CpPartition *partition = scene->strategy->partition;
    g_autofree char *from = counter_heading(scene->model, partition->starts + interval);
    cp_auto_fmpz(end);
    const gboolean has_end = cp_model_interval_end(end, scene->model, partition, interval);
    if (has_end && fmpz_cmp(end, partition->starts + interval) <= 0)
        return g_steal_pointer(&from);
    g_autofree char *to = has_end ? counter_heading(scene->model, end) : g_strdup("∞");
    return g_strdup_printf("%s … %s", from, to);
}

/* NULL where there is no choice. */
static const CpMix *mix_of(const CpStripScene *scene, guint interval, guint row)
{
    const CpMix *mix = cp_strategy_mix(scene->strategy, interval, scene->states[row]);
    return cp_strip_scene_cell(scene, interval, row)->kind == CP_CELL_NO_CHOICE || mix->n_picks == 0 ? NULL
                                                                                                     : mix;
}

static gboolean is_overruled(const CpStripScene *scene, guint interval, guint row)
{
    return mix_of(scene, interval, row) != NULL &&
           cp_model_cell_overrules(scene->model, scene->strategy, interval, scene->states[row]);
}

static const char *find_only_family(const CpStripScene *scene)
{
    const char *family = NULL;
    for (guint cell = 0; cell < scene->strategy->partition->n_intervals * scene->n_rows; cell++) {
        const guint row = cell % scene->n_rows;
        const CpMix *mix = mix_of(scene, cell / scene->n_rows, row);
        if (mix == NULL)
            continue;
        const char *own = scene->model->states[scene->states[row]].actions[mix->picks[0].action].family;
        if (mix->n_picks > 1 || own == NULL || (family != NULL && !g_str_equal(own, family)))
            return NULL;
        family = own;
    }
    return family;
}

static char *cell_text(const Figure *self, guint interval, guint row)
{
    const CpStripScene *scene = self->scene;
    const CpMix *mix = mix_of(scene, interval, row);
    if (mix == NULL)
        return g_strdup("–");
    const CpState *state = &scene->model->states[scene->states[row]];
    g_autofree char *label = self->family != NULL ? cp_fmpz_text(state->actions[mix->picks[0].action].index)
                                                  : cp_mix_label(state, mix);
    return g_strconcat(label, is_overruled(scene, interval, row) ? " †" : "", NULL);
}

static double wanted_width(Figure *self, guint interval)
{
    const CpTextStyle style = {.size = TEXT_SIZE};
    g_autofree char *title = heading(self->scene, interval);
    double width = cp_text_width(title, &style) + GAP;
    for (guint row = 0; row < self->scene->n_rows; row++) {
        g_autofree char *text = cell_text(self, interval, row);
        width = fmax(width, cp_text_width(text, &style) + SIDE_PADDING);
        self->has_guard_note |= is_overruled(self->scene, interval, row);
    }
    return ceil(width) + 1;
}

static gboolean has_repeat(const Figure *self, const Block *block)
{
    const CpPartition *partition = self->scene->strategy->partition;
    return partition->repeats && block->end > partition->repeat_index;
}

/* Shares out the spare room, and returns the block's height. */
static double place_block(Figure *self, Block *block, double spare)
{
    const CpStripScene *scene = self->scene;
    block->heading_height = text_height(scene->model->counter_name, within(self->gutter - GAP));
    for (guint row = 0; row < scene->n_rows; row++)
        block->row_height = fmax(
            block->row_height, text_height(scene->model->states[scene->states[row]].name, name_style(self)));
    double left = self->gutter;
    for (guint i = block->first; i < block->end; i++) {
        Column *column = &self->columns[i];
        column->left = left;
        column->width =
            fmax(column->width, fmin(column->width + spare / (block->end - block->first), WIDEST_COLUMN));
        left += column->width;
        g_autofree char *title = heading(scene, i);
        block->heading_height = fmax(block->heading_height, text_height(title, within(column->width - GAP)));
        for (guint row = 0; row < scene->n_rows; row++) {
            g_autofree char *text = cell_text(self, i, row);
            block->row_height =
                fmax(block->row_height, text_height(text, within(column->width - SIDE_PADDING)));
        }
    }
    block->heading_height += 3;
    block->row_height += PADDING + 2;
    self->picture.width = fmax(self->picture.width, left + MARGIN);
    return block->heading_height + scene->n_rows * block->row_height +
           (has_repeat(self, block) ? REPEAT_HEIGHT : 0);
}

static void lay_out(Figure *self, double room)
{
    const CpStripScene *scene = self->scene;
    const guint n_intervals = scene->strategy->partition->n_intervals;
    const CpTextStyle bold = {.size = TEXT_SIZE, .is_bold = TRUE};
    double names = cp_text_width(scene->model->counter_name, &bold);
    for (guint row = 0; row < scene->n_rows; row++)
        names = fmax(names, cp_text_width(scene->model->states[scene->states[row]].name, &bold));
    self->gutter = ceil(fmin(names + 1, room / 3)) + GAP + MARGIN;
    self->family = n_intervals > FEW_INTERVALS ? find_only_family(scene) : NULL;
    const double across = room - self->gutter - MARGIN;
    for (guint i = 0; i < n_intervals; i++)
        self->columns[i].width = fmin(wanted_width(self, i), across);
    double top = MARGIN;
    for (guint next = 0; next < n_intervals;) {
        Block block = {.first = next, .top = top};
        double used = self->columns[next++].width;
        while (next < n_intervals && used + self->columns[next].width <= across)
            used += self->columns[next++].width;
        block.end = next;
        const gboolean is_remainder = block.first > 0 && next == n_intervals;
        top += place_block(self, &block, is_remainder ? 0 : across - used) + BLOCK_GAP;
        g_array_append_val(self->blocks, block);
    }
    self->picture.height = top - BLOCK_GAP + MARGIN;
    if (self->family == NULL && !self->has_guard_note)
        return;
    g_autofree char *members = self->family != NULL ? g_strdup_printf("n stands for %s(n)%s", self->family,
                                                                      self->has_guard_note ? "; " : "")
                                                    : g_strdup("");
    self->note = g_strconcat(members, self->has_guard_note ? "† where its guard offers it" : "", NULL);
    self->picture.height += 3 + text_height(self->note, within(self->picture.width - 2 * MARGIN));
}

static gboolean is_patterned(const CpStripScene *scene, const CpState *state, const CpMix *mix)
{
    return mix != NULL && (mix->n_picks > 1 ||
                           cp_palette_rank(scene->palette, state->actions[mix->picks[0].action].name) > 0);
}

/* A mix has a part of the cell for each action, as wide as that is likely. */
static void paint_cell(const Figure *self, cairo_t *cr, const CpTheme *theme, CpRect rect,
                       const CpState *state, const CpMix *mix)
{
    CpRect part = {rect.x, rect.y, 0, rect.height};
    for (guint i = 0; mix != NULL && i < mix->n_picks; i++) {
        const char *action = state->actions[mix->picks[i].action].name;
        const guint rank = cp_palette_rank(self->scene->palette, action);
        part.x += part.width;
        part.width = rect.width * fmpq_get_d(mix->picks[i].probability);
        const CpColour colour = cp_palette_colour(self->scene->palette, theme, action);
        cp_colour_use(cr, cp_colour_mix(theme->paper, colour, !theme->is_grey ? 0.3 : rank == 0 ? 0.16 : 0));
        cairo_rectangle(cr, part.x, part.y, part.width, part.height);
        cp_fill(cr);
        cp_colour_use(cr, theme->muted);
        cp_paint_pattern(cr, part, theme->is_grey ? rank : 0);
    }
    cp_colour_use(cr, theme->ink);
    cairo_set_line_width(cr, 0.8);
    cairo_rectangle(cr, rect.x, rect.y, rect.width, rect.height);
    cp_stroke(cr);
}

static void paint_repeat(const Figure *self, cairo_t *cr, const CpTheme *theme, const Block *block)
{
    const CpPartition *partition = self->scene->strategy->partition;
    const Column *last = &self->columns[block->end - 1];
    const double left = self->columns[MAX(block->first, partition->repeat_index)].left,
                 right = last->left + last->width;
    const double y = block->top + block->heading_height + self->scene->n_rows * block->row_height + 6;
    cp_colour_use(cr, theme->ink);
    cairo_set_line_width(cr, 0.9);
    cairo_move_to(cr, left, block->first <= partition->repeat_index ? y - 4 : y);
    cairo_line_to(cr, left, y);
    cairo_line_to(cr, right, y);
    cairo_line_to(cr, right, block->end == partition->n_intervals ? y - 4 : y);
    cp_stroke(cr);
    cp_auto_fmpz(period);
    fmpz_sub(period, partition->period_end, partition->starts + partition->repeat_index);
    fmpz_add_ui(period, period, 1);
    g_autofree char *length = cp_integer_label(period);
    g_autofree char *text = g_strdup_printf("repeats with period %s", length);
    const CpTextStyle style = {.size = TEXT_SIZE, .colour = theme->ink, .anchor = CP_ANCHOR_TOP};
    const char *shown = cp_text_width(text, &style) <= self->picture.width - 2 * MARGIN ? text : "repeats";
    const double half = cp_text_width(shown, &style) / 2 + MARGIN;
    cp_text_paint(cr, shown, (CpPoint){CLAMP((left + right) / 2, half, self->picture.width - half), y + 1},
                  &style);
}

static void paint_block(const Figure *self, cairo_t *cr, const CpTheme *theme, const Block *block)
{
    const CpStripScene *scene = self->scene;
    const double top = block->top + block->heading_height, names_x = self->gutter - GAP;
    CpTextStyle style = within(names_x);
    style.colour = theme->muted;
    style.anchor = CP_ANCHOR_BOTTOM_RIGHT;
    cp_text_paint(cr, scene->model->counter_name, (CpPoint){names_x, top - 3}, &style);
    style = name_style(self);
    style.colour = theme->ink;
    for (guint row = 0; row < scene->n_rows; row++)
        cp_text_paint(cr, scene->model->states[scene->states[row]].name,
                      (CpPoint){names_x, top + (row + 0.5) * block->row_height}, &style);
    for (guint i = block->first; i < block->end; i++) {
        const Column *column = &self->columns[i];
        g_autofree char *title = heading(scene, i);
        style = within(column->width - GAP);
        style.colour = theme->ink;
        style.anchor = CP_ANCHOR_BOTTOM;
        cp_text_paint(cr, title, (CpPoint){column->left + column->width / 2, top - 3}, &style);
        style.anchor = CP_ANCHOR_CENTRE;
        style.max_width = column->width - SIDE_PADDING;
        for (guint row = 0; row < scene->n_rows; row++) {
            const CpRect rect = {column->left, top + row * block->row_height, column->width,
                                 block->row_height};
            const CpMix *mix = mix_of(scene, i, row);
            g_autofree char *text = cell_text(self, i, row);
            const CpState *state = &scene->model->states[scene->states[row]];
            paint_cell(self, cr, theme, rect, state, mix);
            style.halo = cp_colour_alpha(theme->paper, theme->is_grey && is_patterned(scene, state, mix));
            cp_text_paint(cr, text, cp_rect_centre(rect), &style);
        }
    }
    if (has_repeat(self, block))
        paint_repeat(self, cr, theme, block);
}

static void paint(const CpPicture *picture, cairo_t *cr, const CpTheme *theme)
{
    const Figure *self = (const Figure *)picture;
    for (guint i = 0; i < self->blocks->len; i++)
        paint_block(self, cr, theme, &g_array_index(self->blocks, Block, i));
    CpTextStyle style = within(picture->width - 2 * MARGIN);
    style.colour = theme->ink;
    style.anchor = CP_ANCHOR_BOTTOM_RIGHT;
    if (self->note != NULL)
        cp_text_paint(cr, self->note, (CpPoint){picture->width - MARGIN, picture->height - MARGIN}, &style);
}

static void free_figure(CpPicture *picture)
{
    Figure *self = (Figure *)picture;
    cp_strip_scene_free(self->scene);
    g_array_unref(self->blocks);
    g_free(self->columns);
    g_free(self->note);
    g_free(self);
}

CpPicture *cp_strategy_figure_new(const CpModel *model, const CpStrategy *strategy, double room)
{
    Figure *self = g_new(Figure, 1);
    *self = (Figure){.picture = {.paint = paint, .free = free_figure},
                     .scene = cp_strip_scene_new(model, strategy),
                     .columns = g_new(Column, strategy->partition->n_intervals),
                     .blocks = g_array_new(FALSE, FALSE, sizeof(Block))};
    if (self->scene->n_rows > 0) {
        lay_out(self, room);
        return &self->picture;
    }
    self->note = g_strdup(NO_CHOICE);
    self->picture.width =
        fmin(room, ceil(cp_text_width(NO_CHOICE, &(CpTextStyle){.size = TEXT_SIZE})) + 2 * MARGIN + 1);
    self->picture.height = text_height(NO_CHOICE, within(self->picture.width - 2 * MARGIN)) + 2 * MARGIN;
    return &self->picture;
}
