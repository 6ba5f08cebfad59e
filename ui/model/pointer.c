/* Turns the pointer's events on the canvas into selections, drags and commands. */
#include <glib/gi18n.h>
#include <math.h>

#include "ui/model/canvas-private.h"
#include "ui/widgets/rows.h"

#define DRAG_THRESHOLD 4.0
#define WHEEL_ZOOM 1.15
#define WHEEL_PAN 60.0

static const struct {
    const char *cursor, *hint;
} affordances[] = {
    [CP_HIT_NOTHING] = {NULL, NULL},
    [CP_HIT_STATE] = {"grab", N_("Drag to move · double-click to rename · right-click for start and target")},
    [CP_HIT_RIM] = {"crosshair", N_("Drag to draw an action")},
    [CP_HIT_DOT] = {"grab", N_("Drag to reshape · drag from the ring around it to add an outcome")},
    [CP_HIT_DOT_RIM] = {"crosshair", N_("Drag to add an outcome")},
    [CP_HIT_STEM] = {"grab", N_("Drag to move the dot · double-click to edit")},
    [CP_HIT_CURVE] = {"grab", N_("Drag to reshape · double-click to edit")},
    [CP_HIT_HEAD] = {"crosshair", N_("Drag to lead it to another state")},
    [CP_HIT_TAIL] = {"crosshair", N_("Drag to give the action to another state")},
    [CP_HIT_LABEL] = {"text", N_("Double-click to edit · once selected, + and − step the counter's change")},
    [CP_HIT_TABLE_HEADING] = {"pointer",
                              N_("Click to show all the actions, or only the first · drag to move")},
    [CP_HIT_START] = {"grab", N_("Drag to start in another state · double-click to set the counter")},
};

CpHit cp_canvas_hit(CpCanvas *canvas)
{
    if (isnan(canvas->pointer.x) || canvas->is_waiting)
        return (CpHit){.part = CP_NO_PART};
    const gboolean is_single = cp_board_selection(canvas->board)->len == 1;
    const CpPoint point = cp_viewport_to_world(&canvas->viewport, canvas->pointer);
    CpHit hit = cp_scene_hit(cp_board_scene(canvas->board), point, canvas->viewport.scale,
                             is_single ? cp_board_current(canvas->board).line : CP_NO_LINE);
    /* A label may cover part of the ring, which is still the ring to a pointer that comes from the dot. */
    const gboolean was_at_dot = canvas->hover_kind == CP_HIT_DOT || canvas->hover_kind == CP_HIT_DOT_RIM;
    if (was_at_dot && hit.kind == CP_HIT_LABEL && hit.action && hit.action->form != CP_FORM_ROW &&
        hit.part.line == canvas->hover_part.line &&
        cp_point_distance(hit.action->dot, point) <= cp_scene_dot_reach(canvas->viewport.scale))
        hit = (CpHit){CP_HIT_DOT_RIM, CP_PART(hit.part.line), .action = hit.action};
    return hit;
}

static gboolean is_undeclared(const CpHit *hit)
{
    return hit->state && hit->state->line == CP_NO_LINE;
}

const char *cp_canvas_hint(CpCanvas *canvas)
{
    if (canvas->is_moving)
        return cp_translated(cp_drag_hint(canvas->drag));
    if (canvas->hover_kind != CP_HIT_NOTHING && canvas->hover_part.line == CP_NO_LINE)
        return _("An action mentions this state, but there is none · double-click to add it");
    return cp_translated(affordances[canvas->hover_kind].hint);
}

static void hover(CpCanvas *self, CpPoint pointer)
{
    self->pointer = pointer;
    if (self->drag)
        return;
    const CpHit hit = cp_canvas_hit(self);
    const gboolean is_same = hit.kind == self->hover_kind && cp_part_equal(hit.part, self->hover_part);
    if (!is_same || hit.kind == CP_HIT_RIM || hit.kind == CP_HIT_DOT_RIM)
        gtk_widget_queue_draw(GTK_WIDGET(self));
    if (is_same)
        return;
    self->hover_kind = hit.kind;
    self->hover_part = hit.part;
    gtk_widget_set_cursor_from_name(GTK_WIDGET(self), affordances[hit.kind].cursor);
    g_signal_emit_by_name(self, "hint-changed");
}

static void on_motion(CpCanvas *self, double x, double y)
{
    hover(self, (CpPoint){x, y});
}

static void on_leave(CpCanvas *self)
{
    if (!self->drag)
        hover(self, (CpPoint){NAN, NAN});
}

static GdkModifierType modifiers_of(gpointer controller)
{
    return gtk_event_controller_get_current_event_state(controller);
}

static gboolean extends_selection(gpointer controller)
{
    return (modifiers_of(controller) & (GDK_SHIFT_MASK | GDK_CONTROL_MASK)) != 0;
}

/* Takes the drag out of the canvas, so that what its end sets off finds none under way. */
static CpDrag *release_drag(CpCanvas *self)
{
    if (self->edge_scrolling)
        gtk_widget_remove_tick_callback(GTK_WIDGET(self), self->edge_scrolling);
    self->edge_scrolling = 0;
    self->is_moving = FALSE;
    gtk_widget_queue_draw(GTK_WIDGET(self));
    g_signal_emit_by_name(self, "hint-changed");
    return g_steal_pointer(&self->drag);
}

gboolean cp_canvas_cancel_drag(CpCanvas *canvas)
{
    if (!canvas->drag)
        return FALSE;
    cp_drag_free(release_drag(canvas));
    return TRUE;
}

static void follow_pointer(CpCanvas *self)
{
    cp_drag_move(self->drag, cp_viewport_to_world(&self->viewport, self->pointer), self->snaps);
    gtk_widget_queue_draw(GTK_WIDGET(self));
}

/* How far the pointer lies outside the canvas. */
static CpPoint overshoot(const CpCanvas *self)
{
    const CpPoint inside = {CLAMP(self->pointer.x, 0, self->viewport.width),
                            CLAMP(self->pointer.y, 0, self->viewport.height)};
    return cp_point_sub(self->pointer, inside);
}

static gboolean scroll_at_edge(GtkWidget *widget, GdkFrameClock *clock, gpointer unused)
{
    CpCanvas *self = CP_CANVAS(widget);
    const CpPoint beyond = overshoot(self);
    if (beyond.x == 0 && beyond.y == 0) {
        self->edge_scrolling = 0;
        return G_SOURCE_REMOVE;
    }
    cp_canvas_pan(self, (CpPoint){-CLAMP(beyond.x / 4, -16, 16), -CLAMP(beyond.y / 4, -16, 16)});
    follow_pointer(self);
    return G_SOURCE_CONTINUE;
}

/* Taking the focus ends the editing of a label, which may change the scene; so it comes before the hit. */
static CpHit press(CpCanvas *self, double x, double y)
{
    cp_canvas_cancel_drag(self);
    cp_canvas_forget_menu_spot(self);
    gtk_widget_grab_focus(GTK_WIDGET(self));
    self->is_fitted = FALSE;
    self->pointer = (CpPoint){x, y};
    return cp_canvas_hit(self);
}

static void on_drag_begin(CpCanvas *self, double x, double y, GtkGestureDrag *gesture)
{
    const CpHit hit = press(self, x, y);
    if (extends_selection(gesture) && hit.kind != CP_HIT_NOTHING)
        cp_board_toggle(self->board, hit.part);
    else if (!extends_selection(gesture) && !cp_board_is_selected(self->board, hit.part))
        cp_board_select(self->board, hit.part);
    self->hover_part = hit.part;
    self->drag = cp_drag_new(self->board, &hit, cp_viewport_to_world(&self->viewport, self->pointer),
                             self->viewport.scale);
}

static void on_drag_update(CpCanvas *self, double dx, double dy, GtkGestureDrag *gesture)
{
    if (!self->drag || (!self->is_moving && hypot(dx, dy) < DRAG_THRESHOLD))
        return;
    if (!self->is_moving) {
        self->is_moving = TRUE;
        /* With Shift held from the start, the press may have dropped the very thing that is dragged. */
        if (!cp_board_is_selected(self->board, self->hover_part))
            cp_board_toggle(self->board, self->hover_part);
        g_signal_emit_by_name(self, "hint-changed");
    }
    gtk_gesture_drag_get_start_point(gesture, &self->pointer.x, &self->pointer.y);
    self->pointer = cp_point_add(self->pointer, (CpPoint){dx, dy});
    self->snaps = !(modifiers_of(gesture) & GDK_SHIFT_MASK);
    follow_pointer(self);
    if (!self->edge_scrolling && cp_point_distance(overshoot(self), (CpPoint){0, 0}) > 0)
        self->edge_scrolling = gtk_widget_add_tick_callback(GTK_WIDGET(self), scroll_at_edge, NULL, NULL);
}

static void on_drag_end(CpCanvas *self, double dx, double dy, GtkGestureDrag *gesture)
{
    if (!self->drag)
        return;
    const gboolean has_moved = self->is_moving;
    CpDrag *drag = release_drag(self);
    const gboolean wants_label = has_moved && cp_drag_drop(drag);
    /* A second outcome makes a loop swing out to a dot, which may take its label out of sight. */
    if (has_moved && self->hover_kind == CP_HIT_DOT_RIM)
        cp_canvas_reveal(self, CP_PART(self->hover_part.line));
    cp_drag_free(drag);
    const CpHit hit = cp_canvas_hit(self);
    if (wants_label)
        gtk_widget_activate_action(GTK_WIDGET(self), "model.edit", NULL);
    else if (!has_moved && hit.kind == CP_HIT_TABLE_HEADING)
        gtk_widget_activate_action(GTK_WIDGET(self), "model.unfold", NULL);
    else if (!has_moved && !extends_selection(gesture))
        cp_board_select(self->board, hit.part);
    hover(self, self->pointer);
}

static void on_drag_cancel(CpCanvas *self)
{
    cp_canvas_cancel_drag(self);
}

/* On the release, when the drag of no length that comes with it has begun and can be dropped. */
static void on_click_released(CpCanvas *self, int n_presses)
{
    const CpHit hit = cp_canvas_hit(self);
    if (n_presses != 2 || self->is_moving || hit.kind == CP_HIT_TABLE_HEADING)
        return;
    g_autoptr(CpScene) scene = cp_scene_ref(cp_board_scene(self->board));
    cp_canvas_cancel_drag(self);
    CpPart part = hit.part;
    if (hit.kind == CP_HIT_NOTHING || is_undeclared(&hit)) {
        const CpPoint at = cp_snap_new_state(scene, cp_viewport_to_world(&self->viewport, self->pointer),
                                             self->viewport.scale);
        g_autoptr(CpDrawingEdit) edit = cp_board_edit(self->board);
        part.line =
            hit.state ? cp_declared_state(edit, hit.state) : cp_drawing_add_state(edit, NULL, at.x, at.y);
        cp_board_commit(self->board, edit);
    }
    cp_board_select(self->board, part);
    gtk_widget_activate_action(GTK_WIDGET(self), "model.edit", NULL);
}

/* On the release: a menu opened by the press would swallow it, and leave the gestures waiting. */
static void on_right_click(CpCanvas *self, int n_presses, double x, double y)
{
    const CpHit hit = press(self, x, y);
    if (!cp_board_is_selected(self->board, hit.part))
        cp_board_select(self->board, hit.part);
    self->menu_spot = cp_viewport_to_world(&self->viewport, self->pointer);
    gtk_widget_activate_action(GTK_WIDGET(self), "model.menu", NULL);
}

static void on_pan_begin(CpCanvas *self)
{
    self->panned = (CpPoint){0, 0};
}

static void on_pan_update(CpCanvas *self, double dx, double dy)
{
    cp_canvas_pan(self, cp_point_sub((CpPoint){dx, dy}, self->panned));
    self->panned = (CpPoint){dx, dy};
}

static void on_pinch_begin(CpCanvas *self)
{
    cp_canvas_cancel_drag(self);
    self->pinched = 1;
}

static void on_pinch(CpCanvas *self, double scale, GtkGesture *gesture)
{
    CpPoint centre;
    if (scale > 0 && gtk_gesture_get_bounding_box_center(gesture, &centre.x, &centre.y)) {
        cp_canvas_zoom_at(self, scale / self->pinched, centre);
        self->pinched = scale;
    }
}

static gboolean on_scroll(CpCanvas *self, double dx, double dy, GtkEventControllerScroll *controller)
{
    const double step =
        gtk_event_controller_scroll_get_unit(controller) == GDK_SCROLL_UNIT_WHEEL ? WHEEL_PAN : 1;
    if (modifiers_of(controller) & GDK_CONTROL_MASK)
        cp_canvas_zoom_at(self, pow(WHEEL_ZOOM, -dy * step / WHEEL_PAN),
                          cp_viewport_to_screen(&self->viewport, cp_canvas_spot(self)));
    else if (modifiers_of(controller) & GDK_SHIFT_MASK)
        cp_canvas_pan(self, (CpPoint){-dy * step, -dx * step});
    else
        cp_canvas_pan(self, (CpPoint){-dx * step, -dy * step});
    return GDK_EVENT_STOP;
}

/* A fault, or else a name that is cut short. */
static gboolean on_query_tooltip(CpCanvas *self, int x, int y, gboolean by_keyboard, GtkTooltip *tooltip)
{
    if (by_keyboard || self->drag)
        return FALSE;
    const CpHit hit = cp_canvas_hit(self);
    const CpFault *fault = cp_scene_part_fault(cp_board_scene(self->board), hit.part);
    g_autofree char *complaint = fault ? cp_sentence(fault->message) : NULL;
    if (fault && (hit.kind == CP_HIT_STATE || hit.kind == CP_HIT_LABEL || hit.kind == CP_HIT_START))
        gtk_tooltip_set_text(tooltip, complaint);
    else if (hit.kind == CP_HIT_STATE && hit.state->name_style.max_width > 0)
        gtk_tooltip_set_text(tooltip, hit.state->name);
    else
        return FALSE;
    return TRUE;
}

static gpointer add_controller(CpCanvas *self, gpointer controller, guint button)
{
    if (button)
        gtk_gesture_single_set_button(controller, button);
    gtk_widget_add_controller(GTK_WIDGET(self), controller);
    return controller;
}

void cp_canvas_listen(CpCanvas *canvas)
{
    gpointer motion = add_controller(canvas, gtk_event_controller_motion_new(), 0);
    g_signal_connect_swapped(motion, "enter", G_CALLBACK(on_motion), canvas);
    g_signal_connect_swapped(motion, "motion", G_CALLBACK(on_motion), canvas);
    g_signal_connect_swapped(motion, "leave", G_CALLBACK(on_leave), canvas);

    gpointer drag = add_controller(canvas, gtk_gesture_drag_new(), GDK_BUTTON_PRIMARY);
    g_signal_connect_swapped(drag, "drag-begin", G_CALLBACK(on_drag_begin), canvas);
    g_signal_connect_swapped(drag, "drag-update", G_CALLBACK(on_drag_update), canvas);
    g_signal_connect_swapped(drag, "drag-end", G_CALLBACK(on_drag_end), canvas);
    g_signal_connect_swapped(drag, "cancel", G_CALLBACK(on_drag_cancel), canvas);
    g_signal_connect_swapped(add_controller(canvas, gtk_gesture_click_new(), GDK_BUTTON_PRIMARY), "released",
                             G_CALLBACK(on_click_released), canvas);
    g_signal_connect_swapped(add_controller(canvas, gtk_gesture_click_new(), GDK_BUTTON_SECONDARY),
                             "released", G_CALLBACK(on_right_click), canvas);

    gpointer pan = add_controller(canvas, gtk_gesture_drag_new(), GDK_BUTTON_MIDDLE);
    g_signal_connect_swapped(pan, "drag-begin", G_CALLBACK(on_pan_begin), canvas);
    g_signal_connect_swapped(pan, "drag-update", G_CALLBACK(on_pan_update), canvas);
    gpointer pinch = add_controller(canvas, gtk_gesture_zoom_new(), 0);
    g_signal_connect_swapped(pinch, "begin", G_CALLBACK(on_pinch_begin), canvas);
    g_signal_connect_swapped(pinch, "scale-changed", G_CALLBACK(on_pinch), canvas);
    g_signal_connect_swapped(
        add_controller(canvas, gtk_event_controller_scroll_new(GTK_EVENT_CONTROLLER_SCROLL_BOTH_AXES), 0),
        "scroll", G_CALLBACK(on_scroll), canvas);

    gtk_widget_set_has_tooltip(GTK_WIDGET(canvas), TRUE);
    g_signal_connect(canvas, "query-tooltip", G_CALLBACK(on_query_tooltip), NULL);
}
