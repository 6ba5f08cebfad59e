#include "ui/draw/strip/scene.h"

#include <math.h>

#include "core/edit/strategy/strategy-table.h"
#include "core/explore/labels.h"
#include "core/model/step.h"
#include "ui/draw/common/text.h"

#define RULER_HEIGHT 26.0
#define LANE_HEIGHT 24.0
#define ROW_HEIGHT 32.0
#define TIGHT_ROW_HEIGHT 24.0
#define RIGHT_MARGIN 16.0
#define NARROWEST_REPEAT 7.0
#define CUT_REACH 4.0

CpStripScene *cp_strip_scene_new(const CpModel *model, const CpStrategy *strategy)
{
    CpStripScene *scene = g_new0(CpStripScene, 1);
    scene->model = cp_model_ref(model);
    scene->strategy = cp_strategy_copy(strategy);
    scene->palette = cp_palette_new(model->document);
    scene->columns = g_array_new(FALSE, FALSE, sizeof(CpStripColumn));
    scene->states = g_new(guint, model->n_states);
    for (guint s = 0; s < model->n_states; s++) {
        if (cp_model_state_has_choice(model, s))
            scene->states[scene->n_rows++] = s;
    }
    const CpPartition *partition = strategy->partition;
    scene->cells = g_new0(CpStripCell, (gsize)partition->n_intervals * scene->n_rows);
    for (guint row = 0; row < scene->n_rows; row++) {
        g_autofree gboolean *allowed = g_new(gboolean, model->states[scene->states[row]].n_actions);
        for (guint i = 0; i < partition->n_intervals; i++)
            scene->cells[(gsize)i * scene->n_rows + row].kind =
                cp_model_cell(allowed, model, partition, i, scene->states[row]);
    }
    return scene;
}

void cp_strip_scene_free(CpStripScene *scene)
{
    g_clear_pointer(&scene->axis, cp_counter_axis_unref);
    g_array_unref(scene->columns);
    g_free(scene->cells);
    g_free(scene->states);
    g_strfreev(scene->spellings);
    cp_palette_free(scene->palette);
    cp_strategy_free(scene->strategy);
    cp_model_unref(scene->model);
    g_free(scene);
}

static double gutter_width(const CpStripScene *scene)
{
    const CpTextStyle style = {.size = 13, .is_bold = TRUE};
    double widest = 40;
    for (guint row = 0; row < MIN(scene->n_rows, 200); row++)
        widest = MAX(widest, cp_text_width(scene->model->states[scene->states[row]].name, &style));
    return ceil(MIN(widest, 130)) + 22;
}

double cp_strip_scene_axis_room(const CpStripScene *scene, double width)
{
    return MAX(width - gutter_width(scene) - RIGHT_MARGIN, 1);
}

double cp_strip_scene_height(guint n_rows)
{
    return RULER_HEIGHT + MAX(n_rows, 1) * ROW_HEIGHT + LANE_HEIGHT;
}

static void add_repeats(CpStripScene *scene)
{
    const CpPartition *partition = scene->strategy->partition;
    const CpCounterAxis *axis = scene->axis;
    cp_auto_fmpz(position);
    cp_auto_fmpz(length);
    fmpz_add_ui(position, partition->period_end, 1);
    double left = cp_counter_axis_position_x(axis, position);
    for (guint i = partition->repeat_index; fmpz_cmp(position, cp_counter_axis_extent(axis)) < 0;) {
        cp_partition_end(length, partition, i);
        fmpz_sub(length, length, partition->starts + i);
        fmpz_add_ui(length, length, 1);
        fmpz_add(position, position, length);
        const CpStripColumn column = {i, TRUE, left, cp_counter_axis_position_x(axis, position)};
        if (column.right - left < NARROWEST_REPEAT)
            break;
        g_array_append_val(scene->columns, column);
        left = column.right;
        i = i + 1 < partition->n_intervals ? i + 1 : partition->repeat_index;
    }
    const CpStripColumn rest = {CP_NO_INDEX, TRUE, left, axis->width};
    if (rest.right - left > 1)
        g_array_append_val(scene->columns, rest);
}

void cp_strip_scene_lay_out(CpStripScene *scene, CpCounterAxis *axis, double width, double height,
                            double least_curve)
{
    cp_counter_axis_ref(axis);
    g_clear_pointer(&scene->axis, cp_counter_axis_unref);
    scene->axis = axis;

    const CpPartition *partition = scene->strategy->partition;
    g_array_set_size(scene->columns, 0);
    cp_auto_fmpz(end);
    for (guint i = 0; i < partition->n_intervals; i++) {
        CpStripColumn column = {i, FALSE, cp_counter_axis_position_x(axis, partition->starts + i),
                                axis->width};
        if (cp_partition_end(end, partition, i)) {
            fmpz_add_ui(end, end, 1);
            column.right = cp_counter_axis_position_x(axis, end);
        }
        g_array_append_val(scene->columns, column);
    }
    if (partition->repeats)
        add_repeats(scene);

    const guint n_rows = MAX(scene->n_rows, 1);
    const double room = MAX(height - RULER_HEIGHT - LANE_HEIGHT - least_curve, TIGHT_ROW_HEIGHT);
    scene->row_height = floor(CLAMP(room / n_rows, TIGHT_ROW_HEIGHT, ROW_HEIGHT));
    const double table_height = MIN(room, n_rows * scene->row_height);
    const double curve_height = MAX(height - RULER_HEIGHT - LANE_HEIGHT - table_height, 0);
    const double x = gutter_width(scene);
    const double shown = cp_strip_scene_axis_room(scene, width);
    scene->curve = (CpRect){x, 0, shown, curve_height};
    scene->ruler = (CpRect){x, curve_height, shown, RULER_HEIGHT};
    scene->table = (CpRect){x, curve_height + RULER_HEIGHT, shown, table_height};
    scene->lane = (CpRect){x, scene->table.y + table_height, shown, LANE_HEIGHT};
}

guint cp_strip_scene_n_cuts(const CpStripScene *scene)
{
    const CpPartition *partition = scene->strategy->partition;
    return partition->n_intervals - (partition->repeats ? 0 : 1);
}

void cp_strip_scene_cut_position(fmpz_t position, const CpStripScene *scene, guint cut)
{
    const CpPartition *partition = scene->strategy->partition;
    if (cut < partition->n_intervals)
        fmpz_set(position, partition->starts + cut);
    else
        fmpz_add_ui(position, partition->period_end, 1);
}

guint cp_strip_scene_find_cut(const CpStripScene *scene, const fmpz_t position)
{
    cp_auto_fmpz(candidate);
    for (guint cut = 1; cut <= cp_strip_scene_n_cuts(scene); cut++) {
        cp_strip_scene_cut_position(candidate, scene, cut);
        if (fmpz_equal(candidate, position))
            return cut;
    }
    return 0;
}

const CpStripCell *cp_strip_scene_cell(const CpStripScene *scene, guint interval, guint row)
{
    return &scene->cells[(gsize)interval * scene->n_rows + row];
}

char *cp_strip_position_label(const CpModel *model, const fmpz_t position)
{
    g_autofree char *above = cp_counter_label(model, position);
    if (fmpz_cmp_ui(position, 1000) >= 0)
        return g_steal_pointer(&above);
    cp_auto_fmpz(last);
    fmpz_sub_ui(last, position, 1);
    g_autofree char *below = cp_counter_label(model, last);
    return g_strconcat(below, " | ", above, NULL);
}

char *cp_strip_scene_cut_label(const CpStripScene *scene, guint cut)
{
    cp_auto_fmpz(position);
    cp_strip_scene_cut_position(position, scene, cut);
    if (!scene->spellings || !*scene->spellings[cut - 1])
        return cp_strip_position_label(scene->model, position);
    g_autofree char *value = cp_counter_label(scene->model, position);
    return g_strconcat(scene->spellings[cut - 1], " = ", value, NULL);
}

double cp_strip_scene_to_screen(const CpStripScene *scene, double axis_x)
{
    return axis_x + scene->table.x - scene->scroll.x;
}

double cp_strip_scene_to_axis(const CpStripScene *scene, double x)
{
    return x - scene->table.x + scene->scroll.x;
}

double cp_strip_scene_position_x(const CpStripScene *scene, const fmpz_t position)
{
    return cp_strip_scene_to_screen(scene, cp_counter_axis_position_x(scene->axis, position));
}

static const CpStripColumn *column_at(const CpStripScene *scene, guint index)
{
    return &g_array_index(scene->columns, CpStripColumn, index);
}

CpRect cp_strip_scene_cell_rect(const CpStripScene *scene, guint column, guint row)
{
    const double left = round(cp_strip_scene_to_screen(scene, column_at(scene, column)->left));
    const double right = round(cp_strip_scene_to_screen(scene, column_at(scene, column)->right));
    return (CpRect){left, scene->table.y + row * scene->row_height - round(scene->scroll.y), right - left,
                    scene->row_height};
}

CpRect cp_strip_scene_cut_rect(const CpStripScene *scene, guint cut, gboolean forced, gboolean *has_label)
{
    const CpStripColumn *below = column_at(scene, cut - 1);
    double room = below->right - below->left;
    if (cut < cp_strip_scene_n_cuts(scene))
        room = MIN(room, column_at(scene, cut)->right - below->right);
    double width = 0;
    if (forced || room > 40) {
        g_autofree char *label = cp_strip_scene_cut_label(scene, cut);
        width = 14 + cp_text_width(label, &(CpTextStyle){.size = 11, .is_bold = TRUE, .max_width = 180});
    }
    *has_label = forced || (width > 0 && width + 4 <= room);
    const double x = round(cp_strip_scene_to_screen(scene, below->right));
    if (*has_label)
        return cp_rect_around((CpPoint){x, scene->ruler.y + 12}, width, 18);
    return cp_rect_around((CpPoint){x, scene->ruler.y + 20}, 5, 9);
}

CpRect cp_strip_scene_repeat_rect(const CpStripScene *scene, guint interval)
{
    const double left = round(cp_strip_scene_to_screen(scene, column_at(scene, interval)->left));
    return (CpRect){left + 1, scene->lane.y + 3, 62, 18};
}

guint cp_strip_scene_interval_at(const CpStripScene *scene, double x)
{
    guint interval = 0;
    while (interval + 1 < scene->strategy->partition->n_intervals &&
           column_at(scene, interval)->right <= cp_strip_scene_to_axis(scene, x))
        interval++;
    return interval;
}

static guint cut_near(const CpStripScene *scene, CpPoint point)
{
    const guint interval = cp_strip_scene_interval_at(scene, point.x);
    for (guint cut = MAX(interval, 1); cut <= MIN(interval + 1, cp_strip_scene_n_cuts(scene)); cut++) {
        gboolean has_label = FALSE;
        const CpRect grip = cp_strip_scene_cut_rect(scene, cut, FALSE, &has_label);
        if (fabs(cp_rect_centre(grip).x - point.x) <= CUT_REACH ||
            cp_rect_contains(cp_rect_grow(grip, 2), point))
            return cut;
    }
    return 0;
}

CpStripSpot cp_strip_scene_hit(const CpStripScene *scene, CpPoint point)
{
    const CpStripSpot nothing = {CP_STRIP_NOTHING, 0, 0, point.x};
    const guint interval = cp_strip_scene_interval_at(scene, point.x);
    if (cp_rect_contains(scene->lane, point) && scene->n_rows > 0) {
        const CpPartition *partition = scene->strategy->partition;
        if (partition->repeats &&
            cp_rect_contains(cp_strip_scene_repeat_rect(scene, partition->repeat_index), point))
            return (CpStripSpot){CP_STRIP_LANE, partition->repeat_index, 0, point.x};
        return (CpStripSpot){CP_STRIP_LANE, interval, 0, point.x};
    }
    if (!cp_rect_contains(cp_rect_union(scene->curve, scene->table), point))
        return nothing;
    const guint cut = cut_near(scene, point);
    if (cut > 0)
        return (CpStripSpot){CP_STRIP_CUT, cut, 0, point.x};
    if (point.y < scene->ruler.y)
        return (CpStripSpot){CP_STRIP_CURVE, 0, 0, point.x};
    if (scene->n_rows == 0)
        return nothing;
    if (point.y < scene->table.y)
        return (CpStripSpot){CP_STRIP_RULER, 0, 0, point.x};

    const guint row = (guint)((point.y - scene->table.y + scene->scroll.y) / scene->row_height);
    for (guint i = 0; i < scene->columns->len && row < scene->n_rows; i++) {
        const CpStripColumn *column = column_at(scene, i);
        if (cp_strip_scene_to_axis(scene, point.x) < column->right && column->interval != CP_NO_INDEX)
            return (CpStripSpot){CP_STRIP_CELL, column->interval, row, point.x};
    }
    return nothing;
}

gboolean cp_strip_scene_new_cut(fmpz_t position, const CpStripScene *scene, double x)
{
    const CpModel *model = scene->model;
    cp_counter_axis_snap(position, scene->axis, cp_strip_scene_to_axis(scene, x), CUT_REACH);
    if (!cp_is_below_ceiling(model, position))
        cp_counter_axis_snap(position, scene->axis, scene->axis->width - 2 * CUT_REACH, CUT_REACH);
    if (!cp_is_below_ceiling(model, position))
        cp_model_highest(position, model);
    if (fmpz_cmp_ui(position, cp_model_lowest(model)) <= 0)
        fmpz_set_ui(position, cp_model_lowest(model) + 1);
    return cp_is_below_ceiling(model, position) && cp_strip_scene_find_cut(scene, position) == 0;
}
