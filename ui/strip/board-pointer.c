/* The board under the pointer. */
#include "ui/strip/board-private.h"

#include <math.h>

#include "core/edit/strategy/intervals.h"

#define DRAG_THRESHOLD 4.0
#define SNAP_REACH 2.0
#define ZOOM_PER_NOTCH 1.25
#define PIXELS_PER_NOTCH 32.0

static void hover_at(CpStripBoard *self, double x, double y)
{
    static const char *const cursors[] = {[CP_STRIP_RULER] = "crosshair",
                                          [CP_STRIP_CUT] = "col-resize",
                                          [CP_STRIP_CELL] = "pointer",
                                          [CP_STRIP_LANE] = "pointer"};
    if (self->drag.base)
        return;
    self->hover = cp_strip_scene_hit(self->scene, (CpPoint){x, y});
    gtk_widget_set_cursor_from_name(GTK_WIDGET(self), cursors[self->hover.part]);
    gtk_widget_queue_draw(GTK_WIDGET(self));
}

static void on_leave(CpStripBoard *self)
{
    self->hover.part = CP_STRIP_NOTHING;
    gtk_widget_queue_draw(GTK_WIDGET(self));
}

static gboolean is_repeat_handle(const CpStripScene *scene, CpStripSpot spot)
{
    const CpPartition *partition = scene->strategy->partition;
    return spot.part == CP_STRIP_LANE && partition->repeats && spot.index == partition->repeat_index;
}

static void hold_cut(CpStripBoard *self, guint cut, double x)
{
    const CpStripScene *scene = self->scene;
    CpStripDrag *drag = &self->drag;
    cp_strip_scene_cut_position(drag->position, scene, cut);
    fmpz_set(drag->origin, drag->position);
    drag->grip_shift = cp_strip_scene_position_x(scene, drag->position) - x;
    fmpz_add_ui(drag->low, scene->strategy->partition->starts + cut - 1, 1);
    fmpz_set(drag->high, cp_counter_axis_extent(scene->axis));
    if (cut < cp_strip_scene_n_cuts(scene))
        cp_strip_scene_cut_position(drag->high, scene, cut + 1);
    fmpz_sub_ui(drag->high, drag->high, 1);
}

static void on_drag_begin(GtkGestureDrag *gesture, double x, double y, CpStripBoard *self)
{
    const CpStripSpot spot = cp_strip_scene_hit(self->scene, (CpPoint){x, y});
    gtk_widget_grab_focus(GTK_WIDGET(self));
    self->drag.held = spot;
    if (spot.part == CP_STRIP_CUT) {
        cp_strip_board_focus(self, spot);
        hold_cut(self, spot.index, x);
    }
}

static CpDocument *dragged_cut(CpStripBoard *self, double x)
{
    CpStripDrag *drag = &self->drag;
    cp_auto_fmpz(position);
    cp_counter_axis_snap(position, self->scene->axis,
                         cp_strip_scene_to_axis(self->scene, x + drag->grip_shift), SNAP_REACH);
    if (fmpz_cmp(position, drag->low) < 0)
        fmpz_set(position, drag->low);
    if (fmpz_cmp(position, drag->high) > 0)
        fmpz_set(position, drag->high);
    if (fmpz_equal(position, drag->position))
        return NULL;
    fmpz_set(drag->position, position);
    /* Back where it was, the cut keeps its spelling. */
    if (fmpz_equal(position, drag->origin))
        return cp_document_ref(drag->base->document);
    g_autofree char *text = cp_expression_of_integer(position);
    return cp_edit_move_cut(drag->base, drag->held.index, text, NULL);
}

static CpDocument *dragged_repeat(CpStripBoard *self, double x)
{
    const guint interval = cp_strip_scene_interval_at(self->scene, x);
    g_autoptr(CpPartition) before = cp_drawn_partition(self->drag.base);
    if (interval == self->scene->strategy->partition->repeat_index || interval >= before->n_intervals)
        return NULL;
    return cp_edit_set_repeat(self->drag.base, interval, NULL);
}

static void on_drag_update(GtkGestureDrag *gesture, double dx, double dy, CpStripBoard *self)
{
    CpStripDrag *drag = &self->drag;
    if (!drag->base) {
        if (fabs(dx) < DRAG_THRESHOLD ||
            (drag->held.part != CP_STRIP_CUT && !is_repeat_handle(self->scene, drag->held)))
            return;
        drag->base = cp_model_ref(cp_session_model(self->session));
        self->hover.part = CP_STRIP_NOTHING;
    }
    const double x = drag->held.x + dx;
    g_autoptr(CpDocument) edited =
        drag->held.part == CP_STRIP_CUT ? dragged_cut(self, x) : dragged_repeat(self, x);
    if (edited)
        cp_session_preview(self->session, edited);
}

static void click(CpStripBoard *self, CpStripSpot spot)
{
    cp_auto_fmpz(position);
    if (spot.part == CP_STRIP_RULER && cp_strip_scene_new_cut(position, self->scene, spot.x)) {
        cp_strip_board_cut_at(self, position);
    } else if (spot.part == CP_STRIP_CELL) {
        cp_strip_board_focus(self, spot);
        cp_strip_board_edit(self);
    } else if (spot.part == CP_STRIP_LANE) {
        cp_strip_board_focus(
            self, (CpStripSpot){.part = CP_STRIP_CELL, .index = spot.index, .row = self->focus.row});
        cp_strip_board_toggle_repeat(self);
    }
}

/* Lets go of what was held, and lets the ruler, which stood still, fit the cuts again. */
static gboolean end_drag(CpStripBoard *self)
{
    const gboolean was_dragging = self->drag.base != NULL;
    g_clear_pointer(&self->drag.base, cp_model_unref);
    self->drag.held.part = CP_STRIP_NOTHING;
    if (was_dragging)
        cp_strip_board_set_counter_scale(self, self->counter_scale);
    return was_dragging;
}

gboolean cp_strip_board_cancel_drag(CpStripBoard *self)
{
    const gboolean was_dragging = end_drag(self);
    if (was_dragging)
        cp_session_cancel_preview(self->session);
    return was_dragging;
}

static void on_drag_end(GtkGestureDrag *gesture, double dx, double dy, CpStripBoard *self)
{
    const CpStripSpot held = self->drag.held;
    if (end_drag(self)) {
        g_autoptr(CpDocument) shown = cp_document_ref(cp_session_document(self->session));
        cp_session_commit(self->session, shown);
    } else if (hypot(dx, dy) < 2 * DRAG_THRESHOLD) {
        click(self, held);
    }
}

static void on_released(GtkGestureClick *gesture, int n_presses, double x, double y, CpStripBoard *self)
{
    if (n_presses != 2 || self->drag.base || self->drag.held.part != CP_STRIP_CUT)
        return;
    cp_strip_board_edit(self);
}

static void on_secondary(GtkGestureClick *gesture, int n_presses, double x, double y, CpStripBoard *self)
{
    CpStripSpot spot = cp_strip_scene_hit(self->scene, (CpPoint){x, y});
    if (self->scene->n_rows == 0 || self->drag.base)
        return;
    if (spot.part != CP_STRIP_CUT && spot.part != CP_STRIP_CELL)
        spot = (CpStripSpot){CP_STRIP_CELL, cp_strip_scene_interval_at(self->scene, x), self->focus.row, x};
    gtk_widget_grab_focus(GTK_WIDGET(self));
    cp_strip_board_focus(self, spot);
    cp_strip_board_open_menu(self, (CpRect){x, y, 1, 1});
}

static gboolean on_scroll(GtkEventControllerScroll *controller, double dx, double dy, CpStripBoard *self)
{
    const GdkModifierType modifiers =
        gtk_event_controller_get_current_event_state(GTK_EVENT_CONTROLLER(controller));
    if (self->drag.base)
        return TRUE;
    const double unit =
        gtk_event_controller_scroll_get_unit(controller) == GDK_SCROLL_UNIT_WHEEL ? PIXELS_PER_NOTCH : 1;
    if (modifiers & GDK_CONTROL_MASK) {
        cp_strip_board_zoom(self, pow(ZOOM_PER_NOTCH, -dy * unit / PIXELS_PER_NOTCH), self->hover.x);
        return TRUE;
    }
    if ((modifiers & GDK_SHIFT_MASK) ||
        gtk_adjustment_get_upper(self->down) <= gtk_adjustment_get_page_size(self->down)) {
        dx += 2 * dy;
        dy = 0;
    }
    gtk_adjustment_set_value(self->across, gtk_adjustment_get_value(self->across) + dx * unit);
    gtk_adjustment_set_value(self->down, gtk_adjustment_get_value(self->down) + dy * unit);
    on_leave(self);
    return TRUE;
}

void cp_strip_board_add_pointer(CpStripBoard *self)
{
    GtkWidget *widget = GTK_WIDGET(self);
    GtkEventController *motion = gtk_event_controller_motion_new();
    g_signal_connect_swapped(motion, "motion", G_CALLBACK(hover_at), self);
    g_signal_connect_swapped(motion, "leave", G_CALLBACK(on_leave), self);
    gtk_widget_add_controller(widget, motion);

    GtkGesture *drag = gtk_gesture_drag_new();
    g_signal_connect(drag, "drag-begin", G_CALLBACK(on_drag_begin), self);
    g_signal_connect(drag, "drag-update", G_CALLBACK(on_drag_update), self);
    g_signal_connect(drag, "drag-end", G_CALLBACK(on_drag_end), self);
    g_signal_connect_swapped(drag, "cancel", G_CALLBACK(cp_strip_board_cancel_drag), self);
    gtk_widget_add_controller(widget, GTK_EVENT_CONTROLLER(drag));

    /* The controller added last hears an event first, so this one still finds what the drag holds. */
    GtkGesture *primary = gtk_gesture_click_new();
    g_signal_connect(primary, "released", G_CALLBACK(on_released), self);
    gtk_widget_add_controller(widget, GTK_EVENT_CONTROLLER(primary));

    GtkGesture *secondary = gtk_gesture_click_new();
    gtk_gesture_single_set_button(GTK_GESTURE_SINGLE(secondary), GDK_BUTTON_SECONDARY);
    g_signal_connect(secondary, "released", G_CALLBACK(on_secondary), self);
    gtk_widget_add_controller(widget, GTK_EVENT_CONTROLLER(secondary));

    GtkEventController *scroll = gtk_event_controller_scroll_new(GTK_EVENT_CONTROLLER_SCROLL_BOTH_AXES);
    g_signal_connect(scroll, "scroll", G_CALLBACK(on_scroll), self);
    gtk_widget_add_controller(widget, scroll);
}
