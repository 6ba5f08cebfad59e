#include "ui/draw/strip/picture.h"

#include <math.h>

#include "core/explore/labels.h"
#include "core/text/escape.h"
#include "ui/draw/strip/scene.h"

#define MARGIN 8.0
#define LEAST_WIDTH 640.0
#define ROOM_FOR_INTERVAL 90.0

typedef struct {
    CpPicture picture;
    CpStripScene *scene;
} StrategyPicture;

static void paint(const CpPicture *picture, cairo_t *cr, const CpTheme *theme)
{
    cairo_save(cr);
    cairo_translate(cr, 0, MARGIN);
    cp_strip_scene_paint(((const StrategyPicture *)picture)->scene, &(CpStripMarks){0}, cr, theme);
    cairo_restore(cr);
}

/* In mathematics mode. */
static char *latex_counter(const CpModel *model, const fmpz_t counter)
{
    cp_auto_fmpz(shifted);
    fmpz_add(shifted, counter, model->counter_offset);
    g_autofree char *expression = cp_expression_of_integer(shifted);
    g_autoptr(GRegex) power = g_regex_new("\\^([0-9]+)", 0, 0, NULL);
    g_autofree char *raised = g_regex_replace(power, expression, -1, 0, "^{\\1}", 0, NULL);
    GString *text = g_string_new(raised);
    g_string_replace(text, "*", "\\cdot ", 0);
    return g_string_free(text, FALSE);
}

static char *latex_interval(const CpModel *model, const CpPartition *partition, guint interval)
{
    g_autofree char *from = latex_counter(model, partition->starts + interval);
    cp_auto_fmpz(end);
    if (!cp_model_interval_end(end, model, partition, interval))
        return g_strdup_printf("[%s, \\infty)", from);
    g_autofree char *to = latex_counter(model, end);
    return g_str_equal(from, to) ? g_steal_pointer(&from) : g_strdup_printf("[%s, %s]", from, to);
}

/* Returns whether it refers to the note on guards. */
static gboolean write_cell(const CpStripScene *scene, guint interval, guint row, GString *out)
{
    const CpState *state = &scene->model->states[scene->states[row]];
    const CpMix *mix = cp_strategy_mix(scene->strategy, interval, scene->states[row]);
    const CpTheme *theme = cp_theme_get(FALSE);
    const CpColour colour = mix->n_picks == 1 ? cp_palette_colour(scene->palette, theme,
                                                                  state->actions[mix->picks[0].action].name)
                                              : theme->muted;
    const CpColour fill = cp_colour_mix(theme->paper, colour, mix->n_picks > 0 ? 0.22 : 0);
    g_string_append_printf(out, "  \\node[cell, fill={rgb,255:red,%ld;green,%ld;blue,%ld}] at (%u, -%u) {%s",
                           lround(255 * fill.red), lround(255 * fill.green), lround(255 * fill.blue),
                           interval, row + 1, mix->n_picks == 0 ? "--" : "");
    for (guint i = 0; i < mix->n_picks; i++) {
        g_autofree char *name = cp_escape_latex(state->actions[mix->picks[i].action].name);
        g_autofree char *probability = cp_fmpq_text(mix->picks[i].probability);
        if (mix->n_picks > 1)
            g_string_append_printf(out, "%s$%s$:~", i > 0 ? ", " : "", probability);
        g_string_append(out, name);
    }
    const gboolean has_note =
        cp_model_cell_overrules(scene->model, scene->strategy, interval, scene->states[row]);
    g_string_append(out, has_note ? "$^\\dagger$};\n" : "};\n");
    return has_note;
}

/* Columns are equally wide, in points: enough for the longest text. */
static guint column_points(const CpStripScene *scene)
{
    const CpPartition *partition = scene->strategy->partition;
    glong longest = 3;
    for (guint i = 0; i < partition->n_intervals; i++) {
        g_autofree char *heading = cp_interval_label(scene->model, partition, i);
        longest = MAX(longest, g_utf8_strlen(heading, -1) + 2);
        for (guint row = 0; row < scene->n_rows; row++) {
            const guint state = scene->states[row];
            g_autofree char *label =
                cp_mix_label(&scene->model->states[state], cp_strategy_mix(scene->strategy, i, state));
            longest = MAX(longest, g_utf8_strlen(label, -1));
        }
    }
    return 10 + 6 * (guint)MIN(longest, 60);
}

static void write_tikz(const CpPicture *picture, GString *out)
{
    const CpStripScene *scene = ((const StrategyPicture *)picture)->scene;
    const CpPartition *partition = scene->strategy->partition;
    const guint width = column_points(scene);
    /* TeX has no lengths above 16383 points, so a long strategy is broken into blocks. */
    const guint per_block = MAX(440 / width, 2);
    g_string_append_printf(
        out,
        "\\begin{tikzpicture}[x=%upt, y=20pt, font=\\small, cell/.style={draw=black!40, "
        "rounded corners=2pt,\n    inner sep=0pt, minimum width=%upt, minimum height=17pt}]\n",
        width, width - 3);
    g_autofree char *counter = cp_escape_latex(scene->model->counter_name);
    gboolean has_note = FALSE;
    for (guint first = 0; first < partition->n_intervals; first += per_block) {
        g_string_append_printf(out, "\\begin{scope}[shift={(-%u, -%u)}]\n", first,
                               first / per_block * (scene->n_rows + 2));
        g_string_append_printf(out, "  \\node[left] at (%u - 0.5, 0) {\\itshape %s};\n", first, counter);
        for (guint row = 0; row < scene->n_rows; row++) {
            g_autofree char *name = cp_escape_latex(scene->model->states[scene->states[row]].name);
            g_string_append_printf(out, "  \\node[left] at (%u - 0.5, -%u) {%s};\n", first, row + 1, name);
        }
        for (guint i = first; i < MIN(first + per_block, partition->n_intervals); i++) {
            g_autofree char *heading = latex_interval(scene->model, partition, i);
            g_string_append_printf(out, "  \\node at (%u, 0) {$%s$};\n", i, heading);
            for (guint row = 0; row < scene->n_rows; row++)
                has_note |= write_cell(scene, i, row, out);
            if (partition->repeats && i >= partition->repeat_index)
                g_string_append_printf(
                    out, "  \\draw[thick] (%u - 0.5, -%u.7) -- +(1, 0)%s;\n", i, scene->n_rows,
                    i == partition->repeat_index ? " node[at start, below right] {repeat}" : "");
        }
        g_string_append(out, "\\end{scope}\n");
    }
    if (has_note)
        g_string_append(out, "\\node[below right] at (current bounding box.south west) {\\footnotesize "
                             "$^\\dagger$ where its guard offers it};\n");
    g_string_append(out, "\\end{tikzpicture}\n");
}

static void picture_free(CpPicture *picture)
{
    cp_strip_scene_free(((StrategyPicture *)picture)->scene);
    g_free(picture);
}

CpPicture *cp_strategy_picture_new(const CpModel *model, const CpStrategy *strategy)
{
    StrategyPicture *self = g_new(StrategyPicture, 1);
    self->scene = cp_strip_scene_new(model, strategy);
    const double wanted =
        CLAMP(ROOM_FOR_INTERVAL * strategy->partition->n_intervals, LEAST_WIDTH, 2 * LEAST_WIDTH);
    g_autoptr(CpCounterAxis) axis =
        cp_counter_axis_new(model, strategy->partition, CP_SCALE_AUTOMATIC, wanted);
    const double width = ceil(axis->width + wanted - cp_strip_scene_axis_room(self->scene, wanted));
    const double height = cp_strip_scene_height(self->scene->n_rows);
    cp_strip_scene_lay_out(self->scene, axis, width, height, 0);
    const double used = strategy->partition->repeats ? height : self->scene->lane.y;
    self->picture = (CpPicture){width, used + 2 * MARGIN, paint, write_tikz, picture_free};
    return &self->picture;
}
