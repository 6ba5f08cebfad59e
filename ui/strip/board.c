/* The board follows the session, lays the scene out and paints it. */
#include "ui/strip/board-private.h"

#include <glib/gi18n.h>
#include <math.h>

#include "core/edit/strategy/strategy-table.h"
#include "core/explore/labels.h"
#include "ui/widgets/style.h"

#define LEAST_CURVE 68.0
#define MAX_ZOOM 64.0
#define ROWS_ALWAYS_SHOWN 3U

G_DEFINE_FINAL_TYPE(CpStripBoard, cp_strip_board, GTK_TYPE_WIDGET)

static guint laid_out_signal;

static void request_curve(CpStripBoard *self, gboolean follows)
{
    const CpStripScene *scene = self->scene;
    if (!gtk_widget_get_mapped(GTK_WIDGET(self)) || gtk_widget_get_width(GTK_WIDGET(self)) == 0)
        return;
    GArray *counters =
        cp_counter_axis_samples(scene->axis, scene->scroll.x, scene->scroll.x + scene->table.width);
    if (self->drag.base && self->drag.held.part == CP_STRIP_CUT) {
        cp_auto_fmpz(below);
        fmpz_sub_ui(below, self->drag.position, 1);
        cp_counters_add(counters, below);
        cp_counters_add(counters, self->drag.position);
    }
    cp_curve_feed_request(self->feed, self->session, counters, follows);
}

static void on_scrolled(CpStripBoard *self)
{
    const double x = gtk_adjustment_get_value(self->across);
    const gboolean moved_across = x != self->scene->scroll.x;
    self->scene->scroll = (CpPoint){x, gtk_adjustment_get_value(self->down)};
    if (moved_across)
        request_curve(self, TRUE);
    gtk_widget_queue_draw(GTK_WIDGET(self));
}

static void fit_adjustment(GtkAdjustment *adjustment, double whole, double shown)
{
    whole = whole < shown + 1 ? shown : whole;
    gtk_adjustment_configure(adjustment, gtk_adjustment_get_value(adjustment), 0, whole, 32, 0.9 * shown,
                             shown);
}

/* With NULL, on an axis made for the scene. */
static void lay_out(CpStripBoard *self, CpCounterAxis *kept_axis)
{
    CpStripScene *scene = self->scene;
    const double width = MAX(gtk_widget_get_width(GTK_WIDGET(self)), 400);
    g_autoptr(CpCounterAxis) axis =
        kept_axis ? cp_counter_axis_ref(kept_axis)
                  : cp_counter_axis_new(scene->model, scene->strategy->partition, self->counter_scale,
                                        self->zoom * cp_strip_scene_axis_room(scene, width));
    cp_strip_scene_lay_out(scene, axis, width, gtk_widget_get_height(GTK_WIDGET(self)), LEAST_CURVE);
    fit_adjustment(self->across, axis->width, scene->table.width);
    fit_adjustment(self->down, scene->n_rows * scene->row_height, scene->table.height);
    scene->scroll = (CpPoint){gtk_adjustment_get_value(self->across), gtk_adjustment_get_value(self->down)};
    gtk_widget_queue_draw(GTK_WIDGET(self));
    g_signal_emit(self, laid_out_signal, 0);
}

char *cp_strip_board_describe(CpStripBoard *self)
{
    const CpStripScene *scene = self->scene;
    const CpModel *model = scene->model;
    const CpPartition *partition = scene->strategy->partition;
    const CpStripSpot focus = self->focus;
    if (focus.part == CP_STRIP_CUT) {
        g_autofree char *below = cp_interval_label(model, partition, focus.index - 1);
        return g_strdup_printf(_("%s after %s %s"),
                               focus.index == partition->n_intervals ? _("End of the period") : _("Cut"),
                               model->counter_name, below);
    }
    if (focus.part != CP_STRIP_CELL)
        return g_strdup(_("Counter strip: no state has a choice"));
    const CpState *state = &model->states[scene->states[focus.row]];
    const CpStripCell *cell = cp_strip_scene_cell(scene, focus.index, focus.row);
    g_autofree char *range = cp_interval_label(model, partition, focus.index);
    g_autofree char *mix =
        cp_mix_label(state, cp_strategy_mix(scene->strategy, focus.index, scene->states[focus.row]));
    const char *blank = cell->kind == CP_CELL_NO_CHOICE ? _("no choice") : _("nothing chosen");
    return g_strdup_printf(
        _("In %s, %s %s%s: %s%s"), state->name, model->counter_name, range,
        partition->repeats && focus.index >= partition->repeat_index ? _(" and its repeats") : "",
        *mix ? mix : blank, cell->is_unreached ? _(" (never reached)") : "");
}

static void announce(CpStripBoard *self)
{
    g_autofree char *description = cp_strip_board_describe(self);
    gtk_accessible_update_property(GTK_ACCESSIBLE(self), GTK_ACCESSIBLE_PROPERTY_LABEL, description, -1);
    gtk_widget_queue_draw(GTK_WIDGET(self));
}

static void mark_unreached(CpStripBoard *self)
{
    CpStripScene *scene = self->scene;
    const CpStrategy *analysed = cp_session_strategy(self->session);
    const CpPartition *drawn = scene->strategy->partition;
    for (guint i = 0; i < drawn->n_intervals && analysed; i++) {
        const guint interval = cp_partition_locate(analysed->partition, drawn->starts + i);
        for (guint row = 0; row < scene->n_rows; row++) {
            CpStripCell *cell = &scene->cells[(gsize)i * scene->n_rows + row];
            cell->is_unreached = cell->kind == CP_CELL_OPEN &&
                                 cp_session_is_unreached(self->session, interval, scene->states[row]);
        }
    }
    announce(self);
}

static gboolean names_a_constant(const char *text, const CpConstants *constants)
{
    cp_auto_fmpz(number);
    return !cp_expression_integer(number, text, NULL, NULL) &&
           cp_expression_integer(number, text, constants, NULL);
}

static CpStripScene *scene_of(const CpModel *model)
{
    g_autoptr(CpStrategyTable) table = cp_table_new_drawn(model);
    g_autoptr(CpStrategy) strategy = cp_table_strategy(table);
    CpStripScene *scene = cp_strip_scene_new(model, strategy);
    scene->spellings = g_new0(char *, cp_strip_scene_n_cuts(scene) + 1);
    for (guint cut = 1; cut <= cp_strip_scene_n_cuts(scene); cut++) {
        g_autofree char *text = cp_table_cut_text(table, cut);
        scene->spellings[cut - 1] = names_a_constant(text, model->constants)
                                        ? cp_expression_shift(text, model->counter_offset, model->constants)
                                        : g_strdup("");
    }
    return scene;
}

static void keep_focus_in_scene(CpStripBoard *self)
{
    const CpStripScene *scene = self->scene;
    CpStripSpot *focus = &self->focus;
    if (self->drag.base && self->drag.held.part == CP_STRIP_CUT)
        focus->index = cp_strip_scene_find_cut(scene, self->drag.position);
    if (focus->part == CP_STRIP_CUT && cp_strip_scene_n_cuts(scene) > 0) {
        focus->index = CLAMP(focus->index, 1, cp_strip_scene_n_cuts(scene));
        return;
    }
    focus->part = scene->n_rows > 0 ? CP_STRIP_CELL : CP_STRIP_NOTHING;
    focus->index = MIN(focus->index, scene->strategy->partition->n_intervals - 1);
    focus->row = MIN(focus->row, MAX(scene->n_rows, 1) - 1);
}

/* While the model is being compiled the old cells stay, and nothing may edit them. */
static gboolean wait_for_model(CpStripBoard *self)
{
    GtkWidget *widget = GTK_WIDGET(self);
    const gboolean waits = cp_session_is_compiling(self->session);
    if (waits)
        self->had_focus |= gtk_widget_is_focus(widget);
    gtk_widget_set_sensitive(widget, !waits);
    if (!waits && self->had_focus)
        gtk_widget_grab_focus(widget);
    self->had_focus &= waits;
    return waits;
}

static void on_meaning_changed(CpStripBoard *self)
{
    if (wait_for_model(self))
        return;
    /* Something else, such as Undo or a finished search, has changed what the drag began on. */
    if (!cp_session_is_previewing(self->session)) {
        g_clear_pointer(&self->drag.base, cp_model_unref);
        self->drag.held.part = CP_STRIP_NOTHING;
    }
    g_autoptr(CpStripScene) old = self->scene;
    self->scene = scene_of(cp_session_model(self->session));
    self->scene->scroll = old->scroll;
    self->hover.part = CP_STRIP_NOTHING;
    keep_focus_in_scene(self);
    /* The ruler holds still under a drag. */
    lay_out(self, self->drag.base ? old->axis : NULL);
    if (old->n_rows != self->scene->n_rows)
        gtk_widget_queue_resize(GTK_WIDGET(self));
    request_curve(self, cp_session_is_previewing(self->session));
}

static void on_opened(CpStripBoard *self)
{
    self->zoom = 1;
    self->counter_scale = CP_SCALE_AUTOMATIC;
    self->focus = (CpStripSpot){0};
    gtk_adjustment_set_value(self->across, 0);
    gtk_adjustment_set_value(self->down, 0);
    cp_curve_feed_clear(self->feed, NULL);
}

CpRect cp_strip_board_focus_rect(CpStripBoard *self)
{
    gboolean has_label = FALSE;
    if (self->focus.part == CP_STRIP_CUT)
        return cp_strip_scene_cut_rect(self->scene, self->focus.index, TRUE, &has_label);
    const CpRect table = self->scene->table;
    CpRect cell = cp_strip_scene_cell_rect(self->scene, self->focus.index, self->focus.row);
    const double right = MIN(cell.x + cell.width, table.x + table.width);
    cell.x = MAX(cell.x, table.x);
    cell.width = MAX(right - cell.x, 1);
    return cell;
}

void cp_strip_board_focus(CpStripBoard *self, CpStripSpot spot)
{
    const CpStripScene *scene = self->scene;
    self->focus = spot;
    keep_focus_in_scene(self);
    const gboolean is_cut = self->focus.part == CP_STRIP_CUT;
    const CpStripColumn *column = &g_array_index(scene->columns, CpStripColumn, self->focus.index - is_cut);
    const double left = is_cut ? column->right : column->left;
    if (column->right <= scene->scroll.x || left >= scene->scroll.x + scene->table.width)
        gtk_adjustment_clamp_page(self->across, left - 40, MIN(column->right, left + 200) + 40);
    if (!is_cut)
        gtk_adjustment_clamp_page(self->down, self->focus.row * scene->row_height,
                                  (self->focus.row + 1) * scene->row_height);
    announce(self);
}

/* Goes to the first cell that lacks a choice, if the line is one of the selected strategy's. */
static void on_reveal(CpStripBoard *self, guint line_id)
{
    g_autoptr(CpStrategyTable) table = cp_table_new_drawn(self->scene->model);
    for (guint i = 0; i < table->intervals->len && line_id != CP_NO_LINE; i++) {
        if (cp_table_interval(table, i)->line_id != line_id)
            continue;
        CpStripSpot spot = {.part = CP_STRIP_CELL, .index = i};
        for (guint row = self->scene->n_rows; row-- > 0;) {
            if (cp_strip_scene_cell(self->scene, i, row)->kind != CP_CELL_NO_CHOICE &&
                cp_strategy_mix(self->scene->strategy, i, self->scene->states[row])->n_picks == 0)
                spot.row = row;
        }
        gtk_widget_grab_focus(GTK_WIDGET(self));
        cp_strip_board_focus(self, spot);
    }
}

void cp_strip_board_zoom(CpStripBoard *self, double factor, double x)
{
    const double share = cp_strip_scene_to_axis(self->scene, x) / self->scene->axis->width;
    self->zoom = CLAMP(self->zoom * factor, 1, MAX_ZOOM);
    lay_out(self, NULL);
    gtk_adjustment_set_value(self->across, share * self->scene->axis->width - (x - self->scene->table.x));
    request_curve(self, TRUE);
}

static const char *hint(CpStripBoard *self)
{
    const CpStripScene *scene = self->scene;
    const CpStripSpot hover = self->hover;
    if (scene->n_rows == 0)
        return NULL;
    if (hover.part == CP_STRIP_CUT)
        return _("Drag to move · double-click to type a position · click, then Delete to merge");
    if (hover.part == CP_STRIP_LANE)
        return NULL;
    if (hover.part == CP_STRIP_CELL && cp_strip_scene_cell(scene, hover.index, hover.row)->is_unreached)
        return _("Hatched: the start never reaches this cell, so its choice does not matter");
    if (hover.part != CP_STRIP_NOTHING || !gtk_widget_has_visible_focus(GTK_WIDGET(self)))
        return _("Click the ruler to cut · drag a cut to move it · click a cell to choose");
    return self->focus.part == CP_STRIP_CUT
               ? _("Enter types a position · Shift+arrows move it · Delete merges")
               : _("Enter or Space chooses · C cuts · R repeats from here · ↑ goes to the cuts");
}

static void cp_strip_board_snapshot(GtkWidget *widget, GtkSnapshot *snapshot)
{
    CpStripBoard *self = CP_STRIP_BOARD(widget);
    const gboolean shows_focus =
        self->focus.part == CP_STRIP_CUT ? gtk_widget_is_focus(widget) : gtk_widget_has_visible_focus(widget);
    const CpStripMarks marks = {
        .hover = self->hover,
        .focus = shows_focus ? self->focus : (CpStripSpot){0},
        .hint = hint(self),
        .curve = self->feed->curve,
        .curve_note = self->feed->note,
        .curve_is_stale = self->feed->is_stale,
        .curve_is_logarithmic = self->has_logarithmic_values,
    };
    cairo_t *cr = gtk_snapshot_append_cairo(
        snapshot, &GRAPHENE_RECT_INIT(0, 0, gtk_widget_get_width(widget), gtk_widget_get_height(widget)));
    cp_strip_scene_paint(self->scene, &marks, cr, cp_current_theme());
    cairo_destroy(cr);
}

static void cp_strip_board_measure(GtkWidget *widget, GtkOrientation orientation, int for_size, int *minimum,
                                   int *natural, int *minimum_baseline, int *natural_baseline)
{
    const guint n_rows = MIN(CP_STRIP_BOARD(widget)->scene->n_rows, ROWS_ALWAYS_SHOWN);
    *minimum = *natural =
        orientation == GTK_ORIENTATION_HORIZONTAL ? 400 : (int)(cp_strip_scene_height(n_rows) + LEAST_CURVE);
}

static void cp_strip_board_size_allocate(GtkWidget *widget, int width, int height, int baseline)
{
    CpStripBoard *self = CP_STRIP_BOARD(widget);
    const double old_width = self->scene->table.width;
    lay_out(self, self->drag.base ? self->scene->axis : NULL);
    if (self->scene->table.width != old_width || (!self->feed->curve && !self->feed->note))
        request_curve(self, TRUE);
    for (GtkWidget *child = gtk_widget_get_first_child(widget); child;
         child = gtk_widget_get_next_sibling(child))
        gtk_popover_present(GTK_POPOVER(child));
}

static void cp_strip_board_map(GtkWidget *widget)
{
    GTK_WIDGET_CLASS(cp_strip_board_parent_class)->map(widget);
    request_curve(CP_STRIP_BOARD(widget), FALSE);
}

static void cp_strip_board_dispose(GObject *object)
{
    CpStripBoard *self = CP_STRIP_BOARD(object);
    g_clear_pointer(&self->feed, cp_curve_feed_free);
    G_OBJECT_CLASS(cp_strip_board_parent_class)->dispose(object);
}

static void cp_strip_board_finalize(GObject *object)
{
    CpStripBoard *self = CP_STRIP_BOARD(object);
    g_clear_pointer(&self->drag.base, cp_model_unref);
    fmpz_clear(self->drag.origin);
    fmpz_clear(self->drag.position);
    fmpz_clear(self->drag.low);
    fmpz_clear(self->drag.high);
    cp_strip_scene_free(self->scene);
    g_object_unref(self->across);
    g_object_unref(self->down);
    g_object_unref(self->session);
    G_OBJECT_CLASS(cp_strip_board_parent_class)->finalize(object);
}

static void cp_strip_board_class_init(CpStripBoardClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->dispose = cp_strip_board_dispose;
    G_OBJECT_CLASS(class)->finalize = cp_strip_board_finalize;
    widget_class->snapshot = cp_strip_board_snapshot;
    widget_class->measure = cp_strip_board_measure;
    widget_class->size_allocate = cp_strip_board_size_allocate;
    widget_class->map = cp_strip_board_map;
    gtk_widget_class_set_accessible_role(widget_class, GTK_ACCESSIBLE_ROLE_GRID);
    cp_strip_board_install_commands(widget_class);
    laid_out_signal =
        g_signal_new("laid-out", CP_TYPE_STRIP_BOARD, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
}

static GtkAdjustment *new_adjustment(CpStripBoard *self)
{
    GtkAdjustment *adjustment = g_object_ref_sink(gtk_adjustment_new(0, 0, 0, 0, 0, 0));
    g_signal_connect_object(adjustment, "value-changed", G_CALLBACK(on_scrolled), self, G_CONNECT_SWAPPED);
    return adjustment;
}

static void cp_strip_board_init(CpStripBoard *self)
{
    self->zoom = 1;
    self->feed = cp_curve_feed_new(GTK_WIDGET(self));
    self->across = new_adjustment(self);
    self->down = new_adjustment(self);
    gtk_accessible_update_property(
        GTK_ACCESSIBLE(self), GTK_ACCESSIBLE_PROPERTY_DESCRIPTION,
        _("Counter strip. Arrows move among cells, and up to the cuts. Enter edits, "
          "C cuts, Delete merges, R repeats."),
        -1);
    g_signal_connect(self, "state-flags-changed", G_CALLBACK(gtk_widget_queue_draw), NULL);
    cp_follow_theme(GTK_WIDGET(self));
    cp_strip_board_add_pointer(self);
    cp_strip_board_add_keys(self);
}

CpStripBoard *cp_strip_board_new(CpSession *session)
{
    CpStripBoard *self = g_object_new(CP_TYPE_STRIP_BOARD, "name", "strip-board", "focusable", TRUE,
                                      "hexpand", TRUE, "vexpand", TRUE, NULL);
    self->session = g_object_ref(session);
    self->scene = scene_of(cp_session_model(session));
    keep_focus_in_scene(self);
    lay_out(self, NULL);
    mark_unreached(self);
    g_signal_connect_object(session, "opened", G_CALLBACK(on_opened), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(session, "meaning-changed", G_CALLBACK(on_meaning_changed), self,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(session, "analysis-changed", G_CALLBACK(mark_unreached), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(session, "reveal", G_CALLBACK(on_reveal), self, G_CONNECT_SWAPPED);
    return self;
}

const CpStripScene *cp_strip_board_scene(CpStripBoard *self)
{
    return self->scene;
}

const CpValueCurve *cp_strip_board_curve(CpStripBoard *self)
{
    return cp_runner_is_busy(self->feed->runner) ? NULL : self->feed->curve;
}

GtkAdjustment *cp_strip_board_adjustment(CpStripBoard *self, GtkOrientation orientation)
{
    return orientation == GTK_ORIENTATION_HORIZONTAL ? self->across : self->down;
}

void cp_strip_board_set_counter_scale(CpStripBoard *self, CpScale scale)
{
    self->counter_scale = scale;
    lay_out(self, NULL);
    request_curve(self, TRUE);
}

void cp_strip_board_set_logarithmic_values(CpStripBoard *self, gboolean is_logarithmic)
{
    self->has_logarithmic_values = is_logarithmic;
    gtk_widget_queue_draw(GTK_WIDGET(self));
}
