#include "ui/chain/canvas.h"

#include <glib/gi18n.h>
#include <math.h>

#include "ui/chain/stepper.h"
#include "ui/widgets/style.h"

static const double WHEEL_ZOOM = 1.35;
static const double DRAG_THRESHOLD = 4;
static const int PAGE_SLOTS = 10;

struct _CpChainCanvas {
    GtkWidget parent;
    CpSession *session;
    CpChainViewer *viewer;
    GtkAdjustment *adjustments[2]; /* by GtkOrientation; may be NULL */
    gboolean is_adjusting;
    gboolean is_panning;
    CpPoint drag_scroll; /* the scroll when the drag began */
    double pinch_scale;
};

G_DEFINE_FINAL_TYPE_WITH_CODE(CpChainCanvas, cp_chain_canvas, GTK_TYPE_WIDGET,
                              G_IMPLEMENT_INTERFACE(GTK_TYPE_SCROLLABLE, NULL))

enum {
    PROP_HADJUSTMENT = 1,
    PROP_VADJUSTMENT,
    PROP_HSCROLL_POLICY,
    PROP_VSCROLL_POLICY,
};

static guint explanation_signal;

static void configure_adjustment(GtkAdjustment *adjustment, double value, double overflow, double page)
{
    if (adjustment)
        gtk_adjustment_configure(adjustment, value, 0, overflow + page, page / 10, page * 0.9, page);
}

static void update_adjustments(CpChainCanvas *self)
{
    const CpPoint scroll = self->viewer ? self->viewer->scroll : (CpPoint){0, 0};
    const CpPoint overflow = self->viewer && self->viewer->stage == CP_STAGE_CHAIN
                                 ? self->viewer->layout->overflow
                                 : (CpPoint){0, 0};
    self->is_adjusting = TRUE;
    configure_adjustment(self->adjustments[GTK_ORIENTATION_HORIZONTAL], scroll.x, overflow.x,
                         gtk_widget_get_width(GTK_WIDGET(self)));
    configure_adjustment(self->adjustments[GTK_ORIENTATION_VERTICAL], scroll.y, overflow.y,
                         gtk_widget_get_height(GTK_WIDGET(self)));
    self->is_adjusting = FALSE;
}

static void redraw(CpChainCanvas *self)
{
    const CpChainPartKind kind = self->viewer ? self->viewer->pointed.kind : CP_CHAIN_PART_NONE;
    const char *cursor = kind == CP_CHAIN_PART_NONE || kind == CP_CHAIN_PART_PIECE ? NULL : "pointer";
    gtk_widget_set_cursor_from_name(GTK_WIDGET(self), self->is_panning ? "grabbing" : cursor);
    gtk_widget_queue_draw(GTK_WIDGET(self));
    g_signal_emit(self, explanation_signal, 0);
}

static void update(CpChainCanvas *self)
{
    update_adjustments(self);
    redraw(self);
}

static void on_adjusted(CpChainCanvas *self)
{
    if (self->is_adjusting || self->viewer == NULL || self->adjustments[0] == NULL ||
        self->adjustments[1] == NULL)
        return;
    cp_chain_viewer_scroll_to(
        self->viewer, (CpPoint){gtk_adjustment_get_value(self->adjustments[GTK_ORIENTATION_HORIZONTAL]),
                                gtk_adjustment_get_value(self->adjustments[GTK_ORIENTATION_VERTICAL])});
    redraw(self);
}

static void on_document_changed(CpChainCanvas *self)
{
    if (self->viewer == NULL)
        return;
    cp_chain_viewer_configure(self->viewer, cp_session_document(self->session));
    update(self);
}

static void toggle_fold(CpChainCanvas *self, guint band)
{
    if (band == CP_NO_INDEX)
        return;
    g_autoptr(GError) error = NULL;
    const CpChain *chain = self->viewer->diagram->chain;
    cp_session_take(self->session,
                    cp_edit_toggle_chain_fold(cp_session_committed(self->session), chain, band, &error),
                    &error);
}

static void click(CpChainCanvas *self, CpPoint point)
{
    CpChainViewer *viewer = self->viewer;
    const CpChainPart part = cp_chain_viewer_hit(viewer, point);
    if (part.kind == CP_CHAIN_PART_BAND)
        toggle_fold(self, part.index);
    else if (part.kind == CP_CHAIN_PART_RIBBON &&
             cp_chain_is_folded(viewer->layout, part.configuration.column))
        toggle_fold(self, cp_chain_band_of(viewer->diagram->chain, part.configuration.column));
    else if (part.kind == CP_CHAIN_PART_NODE || part.kind == CP_CHAIN_PART_RIBBON)
        cp_chain_viewer_select(viewer, part.configuration);
    else if (part.kind == CP_CHAIN_PART_JUMP)
        cp_chain_viewer_select(viewer, part.arrow->jump.from);
    else
        cp_chain_viewer_select(viewer, CP_NO_CONFIGURATION);
}

static void on_drag_begin(CpChainCanvas *self)
{
    gtk_widget_grab_focus(GTK_WIDGET(self));
    self->drag_scroll = self->viewer ? self->viewer->scroll : (CpPoint){0, 0};
}

static void on_drag_update(CpChainCanvas *self, double dx, double dy)
{
    self->is_panning |= hypot(dx, dy) > DRAG_THRESHOLD;
    if (self->viewer == NULL || !self->is_panning)
        return;
    cp_chain_viewer_point(self->viewer, NULL);
    cp_chain_viewer_scroll_to(self->viewer, cp_point_sub(self->drag_scroll, (CpPoint){dx, dy}));
    update(self);
}

static void on_drag_end(CpChainCanvas *self, double dx, double dy, GtkGestureDrag *gesture)
{
    CpPoint start = {0, 0};
    gtk_gesture_drag_get_start_point(gesture, &start.x, &start.y);
    if (self->viewer && !self->is_panning &&
        gtk_gesture_single_get_current_button(GTK_GESTURE_SINGLE(gesture)) == GDK_BUTTON_PRIMARY)
        click(self, start);
    self->is_panning = FALSE;
    update(self);
}

static void on_motion(CpChainCanvas *self, double x, double y)
{
    CpChainViewer *viewer = self->viewer;
    /* GTK repeats the last motion after a change of layout, which must not undo what the keys did. */
    if (viewer == NULL || self->is_panning || (viewer->pointer.x == x && viewer->pointer.y == y))
        return;
    cp_chain_viewer_point(viewer, &(CpPoint){x, y});
    redraw(self);
}

static void on_leave(CpChainCanvas *self)
{
    if (self->viewer == NULL)
        return;
    cp_chain_viewer_point(self->viewer, NULL);
    redraw(self);
}

/* The selection is what shows that Tab has brought the focus here. */
static gboolean cp_chain_canvas_focus(GtkWidget *widget, GtkDirectionType direction)
{
    CpChainCanvas *self = CP_CHAIN_CANVAS(widget);
    if (!GTK_WIDGET_CLASS(cp_chain_canvas_parent_class)->focus(widget, direction))
        return FALSE;
    if (self->viewer != NULL && self->viewer->selected.column == CP_NO_INDEX) {
        cp_chain_viewer_step(self->viewer, 0, 0);
        update(self);
    }
    return TRUE;
}

/* Ctrl zooms. Where there is nothing to scroll up and down, the wheel runs along the counter. */
static gboolean on_scroll(CpChainCanvas *self, double dx, double dy, GtkEventController *controller)
{
    CpChainViewer *viewer = self->viewer;
    if (viewer == NULL || viewer->stage != CP_STAGE_CHAIN)
        return FALSE;
    const gboolean is_wheel = gtk_event_controller_scroll_get_unit(GTK_EVENT_CONTROLLER_SCROLL(controller)) ==
                              GDK_SCROLL_UNIT_WHEEL;
    const double pixels_per_notch = 60, notches = is_wheel ? dy : dy / pixels_per_notch;
    if (gtk_event_controller_get_current_event_state(controller) & GDK_CONTROL_MASK)
        cp_chain_viewer_zoom(viewer, pow(WHEEL_ZOOM, -notches), viewer->pointer.x);
    else if (dx == 0 && viewer->layout->overflow.y == 0)
        cp_chain_viewer_scroll_to(viewer, (CpPoint){viewer->scroll.x + notches * pixels_per_notch, 0});
    else
        return FALSE;
    update(self);
    return TRUE;
}

static void on_pinch_begin(CpChainCanvas *self)
{
    self->pinch_scale = 1;
}

static void on_pinch(CpChainCanvas *self, double scale, GtkGesture *gesture)
{
    CpPoint centre = {0, 0};
    if (self->viewer == NULL || !gtk_gesture_get_bounding_box_center(gesture, &centre.x, &centre.y))
        return;
    cp_chain_viewer_zoom(self->viewer, scale / self->pinch_scale, centre.x);
    self->pinch_scale = scale;
    update(self);
}

static gboolean handle_zoom_key(CpChainCanvas *self, guint key)
{
    if (key == GDK_KEY_plus || key == GDK_KEY_equal || key == GDK_KEY_KP_Add)
        cp_chain_canvas_zoom(self, CP_CHAIN_ZOOM_STEP);
    else if (key == GDK_KEY_minus || key == GDK_KEY_KP_Subtract)
        cp_chain_canvas_zoom(self, 1 / CP_CHAIN_ZOOM_STEP);
    else if (key == GDK_KEY_0 || key == GDK_KEY_KP_0)
        cp_chain_canvas_zoom(self, 0);
    else
        return FALSE;
    return TRUE;
}

static gboolean handle_selection_key(CpChainCanvas *self, guint key, gboolean is_shifted)
{
    CpChainViewer *viewer = self->viewer;
    const CpChain *chain = viewer->diagram->chain;
    if (key == GDK_KEY_Left || key == GDK_KEY_Right)
        cp_chain_viewer_step(viewer, key == GDK_KEY_Left ? -1 : 1, 0);
    else if (key == GDK_KEY_Up || key == GDK_KEY_Down)
        cp_chain_viewer_step(viewer, 0, key == GDK_KEY_Up ? -1 : 1);
    else if (key == GDK_KEY_Page_Up || key == GDK_KEY_Page_Down)
        cp_chain_viewer_step(viewer, key == GDK_KEY_Page_Up ? -PAGE_SLOTS : PAGE_SLOTS, 0);
    else if (key == GDK_KEY_Home)
        cp_chain_viewer_select(viewer, cp_chain_start(chain));
    else if (key == GDK_KEY_space)
        cp_chain_viewer_step_jump(viewer, is_shifted ? -1 : 1);
    else if (key == GDK_KEY_Return || key == GDK_KEY_KP_Enter)
        cp_chain_viewer_follow_jump(viewer);
    else if (key == GDK_KEY_f || key == GDK_KEY_F)
        toggle_fold(self, cp_chain_band_of(chain, viewer->selected.column));
    else if (key == GDK_KEY_Escape && viewer->selected.column != CP_NO_INDEX)
        cp_chain_viewer_select(viewer, CP_NO_CONFIGURATION);
    else
        return FALSE;
    /* Folding commits, and any commit may leave no chain to show. */
    if (self->viewer)
        cp_chain_viewer_point(self->viewer, NULL);
    update(self);
    return TRUE;
}

static gboolean handle_stage_key(const CpChainCanvas *self, guint key)
{
    const gboolean is_staged = self->viewer->stage != CP_STAGE_CHAIN;
    const int step = key == GDK_KEY_s || (is_staged && key == GDK_KEY_Right)  ? 1
                     : key == GDK_KEY_S || (is_staged && key == GDK_KEY_Left) ? -1
                                                                              : 0;
    if (step == 0 || self->viewer->diagram->lesson == NULL)
        return FALSE;
    cp_chain_step_stage(self->session, step);
    return TRUE;
}

static gboolean on_key(CpChainCanvas *self, guint key, guint code, GdkModifierType state)
{
    if (self->viewer == NULL || (state & GDK_ALT_MASK))
        return FALSE;
    if (!(state & GDK_CONTROL_MASK) && handle_stage_key(self, key))
        return TRUE;
    if (self->viewer->stage != CP_STAGE_CHAIN)
        return FALSE;
    return handle_zoom_key(self, key) ||
           (!(state & GDK_CONTROL_MASK) && handle_selection_key(self, key, (state & GDK_SHIFT_MASK) != 0));
}

static void cp_chain_canvas_snapshot(GtkWidget *widget, GtkSnapshot *snapshot)
{
    CpChainCanvas *self = CP_CHAIN_CANVAS(widget);
    const CpTheme *theme = cp_current_theme();
    const graphene_rect_t bounds =
        GRAPHENE_RECT_INIT(0, 0, gtk_widget_get_width(widget), gtk_widget_get_height(widget));
    gtk_snapshot_append_color(
        snapshot, &(GdkRGBA){theme->paper.red, theme->paper.green, theme->paper.blue, 1}, &bounds);
    if (self->viewer == NULL)
        return;
    cairo_t *cr = gtk_snapshot_append_cairo(snapshot, &bounds);
    cp_chain_viewer_paint(self->viewer, cr, theme);
    cairo_destroy(cr);
}

static void cp_chain_canvas_size_allocate(GtkWidget *widget, int width, int height, int baseline)
{
    CpChainCanvas *self = CP_CHAIN_CANVAS(widget);
    if (self->viewer)
        cp_chain_viewer_resize(self->viewer, width, height);
    update_adjustments(self);
}

static void set_adjustment(CpChainCanvas *self, GtkOrientation orientation, GtkAdjustment *adjustment)
{
    if (self->adjustments[orientation])
        g_signal_handlers_disconnect_by_data(self->adjustments[orientation], self);
    g_clear_object(&self->adjustments[orientation]);
    if (adjustment == NULL)
        return;
    self->adjustments[orientation] = g_object_ref_sink(adjustment);
    g_signal_connect_swapped(adjustment, "value-changed", G_CALLBACK(on_adjusted), self);
}

static void cp_chain_canvas_set_property(GObject *object, guint id, const GValue *value, GParamSpec *spec)
{
    if (id == PROP_HADJUSTMENT || id == PROP_VADJUSTMENT)
        set_adjustment(CP_CHAIN_CANVAS(object), id - PROP_HADJUSTMENT, g_value_get_object(value));
}

static void cp_chain_canvas_get_property(GObject *object, guint id, GValue *value, GParamSpec *spec)
{
    if (id == PROP_HADJUSTMENT || id == PROP_VADJUSTMENT)
        g_value_set_object(value, CP_CHAIN_CANVAS(object)->adjustments[id - PROP_HADJUSTMENT]);
    else
        g_value_set_enum(value, GTK_SCROLL_MINIMUM);
}

static void cp_chain_canvas_dispose(GObject *object)
{
    CpChainCanvas *self = CP_CHAIN_CANVAS(object);
    set_adjustment(self, GTK_ORIENTATION_HORIZONTAL, NULL);
    set_adjustment(self, GTK_ORIENTATION_VERTICAL, NULL);
    if (self->session)
        g_signal_handlers_disconnect_by_data(self->session, self);
    g_clear_object(&self->session);
    g_clear_pointer(&self->viewer, cp_chain_viewer_free);
    G_OBJECT_CLASS(cp_chain_canvas_parent_class)->dispose(object);
}

static void cp_chain_canvas_class_init(CpChainCanvasClass *class)
{
    GObjectClass *object_class = G_OBJECT_CLASS(class);
    object_class->dispose = cp_chain_canvas_dispose;
    object_class->set_property = cp_chain_canvas_set_property;
    object_class->get_property = cp_chain_canvas_get_property;
    g_object_class_override_property(object_class, PROP_HADJUSTMENT, "hadjustment");
    g_object_class_override_property(object_class, PROP_VADJUSTMENT, "vadjustment");
    g_object_class_override_property(object_class, PROP_HSCROLL_POLICY, "hscroll-policy");
    g_object_class_override_property(object_class, PROP_VSCROLL_POLICY, "vscroll-policy");
    GTK_WIDGET_CLASS(class)->focus = cp_chain_canvas_focus;
    GTK_WIDGET_CLASS(class)->snapshot = cp_chain_canvas_snapshot;
    GTK_WIDGET_CLASS(class)->size_allocate = cp_chain_canvas_size_allocate;
    gtk_widget_class_set_accessible_role(GTK_WIDGET_CLASS(class), GTK_ACCESSIBLE_ROLE_IMG);
    explanation_signal = g_signal_new("explanation-changed", CP_TYPE_CHAIN_CANVAS, G_SIGNAL_RUN_LAST, 0, NULL,
                                      NULL, NULL, G_TYPE_NONE, 0);
}

static GtkEventController *add_controller(CpChainCanvas *self, GtkEventController *controller,
                                          const char *signal, GCallback handler)
{
    g_signal_connect_swapped(controller, signal, handler, self);
    gtk_widget_add_controller(GTK_WIDGET(self), controller);
    return controller;
}

static void cp_chain_canvas_init(CpChainCanvas *self)
{
    gtk_widget_set_focusable(GTK_WIDGET(self), TRUE);
    cp_follow_theme(GTK_WIDGET(self));
    gtk_accessible_update_property(
        GTK_ACCESSIBLE(self), GTK_ACCESSIBLE_PROPERTY_DESCRIPTION,
        _("Arrow keys move between configurations. Space goes through the jumps of one, "
          "and Enter follows a jump. F folds the interval, and S goes through the stages of compression."),
        -1);

    GtkEventController *drag = add_controller(self, GTK_EVENT_CONTROLLER(gtk_gesture_drag_new()),
                                              "drag-begin", G_CALLBACK(on_drag_begin));
    gtk_gesture_single_set_button(GTK_GESTURE_SINGLE(drag), 0);
    g_signal_connect_swapped(drag, "drag-update", G_CALLBACK(on_drag_update), self);
    g_signal_connect_swapped(drag, "drag-end", G_CALLBACK(on_drag_end), self);
    GtkEventController *motion =
        add_controller(self, gtk_event_controller_motion_new(), "motion", G_CALLBACK(on_motion));
    g_signal_connect_swapped(motion, "enter", G_CALLBACK(on_motion), self);
    g_signal_connect_swapped(motion, "leave", G_CALLBACK(on_leave), self);
    GtkEventController *pinch = add_controller(self, GTK_EVENT_CONTROLLER(gtk_gesture_zoom_new()),
                                               "scale-changed", G_CALLBACK(on_pinch));
    g_signal_connect_swapped(pinch, "begin", G_CALLBACK(on_pinch_begin), self);
    add_controller(self, gtk_event_controller_scroll_new(GTK_EVENT_CONTROLLER_SCROLL_BOTH_AXES), "scroll",
                   G_CALLBACK(on_scroll));
    add_controller(self, gtk_event_controller_key_new(), "key-pressed", G_CALLBACK(on_key));
}

GtkWidget *cp_chain_canvas_new(CpSession *session)
{
    CpChainCanvas *self = g_object_new(CP_TYPE_CHAIN_CANVAS, "name", "chain-canvas", NULL);
    self->session = g_object_ref(session);
    g_signal_connect_swapped(session, "changed", G_CALLBACK(on_document_changed), self);
    return GTK_WIDGET(self);
}

void cp_chain_canvas_show(CpChainCanvas *self, CpChainDiagram *diagram)
{
    g_autoptr(CpChainViewer) earlier = g_steal_pointer(&self->viewer);
    if (diagram)
        self->viewer = cp_chain_viewer_new(diagram, cp_session_document(self->session),
                                           gtk_widget_get_width(GTK_WIDGET(self)),
                                           gtk_widget_get_height(GTK_WIDGET(self)));
    if (diagram && earlier)
        cp_chain_viewer_continue(self->viewer, earlier);
    update(self);
}

const CpChainViewer *cp_chain_canvas_viewer(CpChainCanvas *self)
{
    return self->viewer;
}

void cp_chain_canvas_zoom(CpChainCanvas *self, double factor)
{
    CpChainViewer *viewer = self->viewer;
    if (viewer == NULL)
        return;
    double x = (viewer->layout->gutter + viewer->layout->width) / 2;
    if (viewer->selected.column != CP_NO_INDEX)
        x = CLAMP(cp_chain_centre(viewer->layout, viewer->selected).x - viewer->scroll.x,
                  viewer->layout->gutter, viewer->layout->width);
    cp_chain_viewer_zoom(viewer, factor, x);
    update(self);
}
