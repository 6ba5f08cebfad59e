#include "ui/explore/plot-view.h"

#include <glib/gi18n.h>
#include <math.h>

#include "ui/draw/plot/frame.h"
#include "ui/widgets/style.h"

#define ZOOM_STEP 1.4
#define PAN_STEP 80.0
#define NARROWEST_WINDOW 1e-3

struct _CpPlotView {
    GtkDrawingArea parent_instance;
    CpPlot *plot;
    CpPlotWindow window; /* it outlasts a plot, which is made anew as samples come */
    double dragged;
    gboolean has_pointer;
    CpPoint pointer; /* the arrow keys move it too */
    CpPoint mouse;
};

G_DEFINE_FINAL_TYPE(CpPlotView, cp_plot_view, GTK_TYPE_DRAWING_AREA)

const CpPlot *cp_plot_view_plot(CpPlotView *self)
{
    return self->plot;
}

CpRect cp_plot_view_area(CpPlotView *self)
{
    return (CpRect){0, 0, gtk_widget_get_width(GTK_WIDGET(self)), gtk_widget_get_height(GTK_WIDGET(self))};
}

char *cp_plot_view_readout(CpPlotView *self)
{
    return self->plot && self->has_pointer
               ? cp_plot_readout(self->plot, cp_plot_view_area(self), self->pointer)
               : NULL;
}

static void draw(GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer unused)
{
    CpPlotView *self = CP_PLOT_VIEW(area);
    if (self->plot)
        cp_plot_paint(self->plot, cr, cp_current_theme(), cp_plot_view_area(self),
                      self->has_pointer ? &self->pointer : NULL);
}

static void point_at(CpPlotView *self, double x, double y)
{
    self->has_pointer = TRUE;
    self->pointer = (CpPoint){x, y};
    gtk_widget_queue_draw(GTK_WIDGET(self));
}

static void on_motion(CpPlotView *self, double x, double y)
{
    /* GTK repeats the last motion after a change of layout, which must not undo what the keys did. */
    if (self->has_pointer && self->mouse.x == x && self->mouse.y == y)
        return;
    self->mouse = (CpPoint){x, y};
    point_at(self, x, y);
}

static void on_leave(CpPlotView *self)
{
    self->has_pointer = FALSE;
    gtk_widget_queue_draw(GTK_WIDGET(self));
}

static void show_window(CpPlotView *self, double from, double width)
{
    width = CLAMP(width, NARROWEST_WINDOW, 1);
    from = CLAMP(from, 0, 1 - width);
    self->plot->window = self->window = (CpPlotWindow){from, from + width};
    gtk_widget_queue_draw(GTK_WIDGET(self));
}

static gboolean can_zoom(const CpPlotView *self)
{
    return self->plot && !self->plot->has_bars;
}

/* About the pointer, or else the middle. */
static void zoom(CpPlotView *self, double factor)
{
    const CpPlotScale x = cp_plot_frame(self->plot, cp_plot_view_area(self)).x;
    const double share = self->has_pointer ? CLAMP((self->pointer.x - x.from) / (x.to - x.from), 0, 1) : 0.5;
    const double width = self->window.to - self->window.from,
                 narrower = CLAMP(width / factor, NARROWEST_WINDOW, 1);
    show_window(self, self->window.from + share * (width - narrower), narrower);
}

static void pan(CpPlotView *self, double pixels)
{
    const CpPlotScale x = cp_plot_frame(self->plot, cp_plot_view_area(self)).x;
    const double width = self->window.to - self->window.from;
    show_window(self, self->window.from - width * pixels / (x.to - x.from), width);
}

void cp_plot_view_show_all(CpPlotView *self)
{
    self->window = (CpPlotWindow){0, 1};
    if (self->plot)
        show_window(self, 0, 1);
}

static gboolean on_scroll(CpPlotView *self, double dx, double dy)
{
    if (can_zoom(self))
        zoom(self, pow(ZOOM_STEP, -CLAMP(dy, -3, 3)));
    return can_zoom(self);
}

static void on_drag_begin(CpPlotView *self)
{
    self->dragged = 0;
    gtk_widget_grab_focus(GTK_WIDGET(self));
}

static void on_drag_update(CpPlotView *self, double dx, double dy)
{
    if (can_zoom(self))
        pan(self, dx - self->dragged);
    self->dragged = dx;
}

static void on_pressed(CpPlotView *self, int n_presses)
{
    if (n_presses == 2)
        cp_plot_view_show_all(self);
}

static gboolean on_view_key(CpPlotView *self, guint key, GdkModifierType modifiers)
{
    if (key == GDK_KEY_plus || key == GDK_KEY_equal || key == GDK_KEY_KP_Add)
        zoom(self, ZOOM_STEP);
    else if (key == GDK_KEY_minus || key == GDK_KEY_KP_Subtract)
        zoom(self, 1 / ZOOM_STEP);
    else if (key == GDK_KEY_0 || key == GDK_KEY_Home)
        cp_plot_view_show_all(self);
    else if ((modifiers & GDK_SHIFT_MASK) && (key == GDK_KEY_Left || key == GDK_KEY_Right))
        pan(self, key == GDK_KEY_Left ? PAN_STEP : -PAN_STEP);
    else
        return FALSE;
    return TRUE;
}

static gboolean on_key(CpPlotView *self, guint key, guint code, GdkModifierType modifiers)
{
    if (can_zoom(self) && on_view_key(self, key, modifiers))
        return TRUE;
    const gboolean goes_back = key == GDK_KEY_Left || key == GDK_KEY_Up;
    if (!self->plot || (!goes_back && key != GDK_KEY_Right && key != GDK_KEY_Down))
        return FALSE;
    const CpPoint next = cp_plot_next_point(self->plot, cp_plot_view_area(self),
                                            self->has_pointer ? &self->pointer : NULL, goes_back);
    point_at(self, next.x, next.y);
    GtkWidget *scroller = gtk_widget_get_ancestor(GTK_WIDGET(self), GTK_TYPE_SCROLLED_WINDOW);
    gtk_adjustment_clamp_page(gtk_scrolled_window_get_vadjustment(GTK_SCROLLED_WINDOW(scroller)), next.y - 40,
                              next.y + 40);
    g_autofree char *readout = cp_plot_view_readout(self);
    if (readout)
        gtk_accessible_update_property(GTK_ACCESSIBLE(self), GTK_ACCESSIBLE_PROPERTY_LABEL, readout, -1);
    return TRUE;
}

void cp_plot_view_show(CpPlotView *self, CpPlot *plot)
{
    if (!self->plot || !g_str_equal(self->plot->title, plot->title))
        gtk_accessible_update_property(GTK_ACCESSIBLE(self), GTK_ACCESSIBLE_PROPERTY_LABEL, plot->title, -1);
    if (!self->plot || !g_str_equal(self->plot->x.label, plot->x.label) ||
        self->plot->x.is_logarithmic != plot->x.is_logarithmic)
        self->window = plot->window;
    g_clear_pointer(&self->plot, cp_plot_free);
    self->plot = plot;
    plot->window = self->window;
    gtk_drawing_area_set_content_height(GTK_DRAWING_AREA(self), (int)ceil(cp_plot_least_height(plot)));
    gtk_widget_queue_draw(GTK_WIDGET(self));
}

static void cp_plot_view_finalize(GObject *object)
{
    g_clear_pointer(&CP_PLOT_VIEW(object)->plot, cp_plot_free);
    G_OBJECT_CLASS(cp_plot_view_parent_class)->finalize(object);
}

static void cp_plot_view_class_init(CpPlotViewClass *class)
{
    G_OBJECT_CLASS(class)->finalize = cp_plot_view_finalize;
    gtk_widget_class_set_accessible_role(GTK_WIDGET_CLASS(class), GTK_ACCESSIBLE_ROLE_IMG);
}

static void cp_plot_view_init(CpPlotView *self)
{
    gtk_drawing_area_set_draw_func(GTK_DRAWING_AREA(self), draw, NULL, NULL);
    gtk_accessible_update_property(
        GTK_ACCESSIBLE(self), GTK_ACCESSIBLE_PROPERTY_DESCRIPTION,
        _("A plot. The arrow keys read its points, plus and minus zoom, and 0 shows all."), -1);
    cp_follow_theme(GTK_WIDGET(self));
    GtkEventController *motion = gtk_event_controller_motion_new();
    g_signal_connect_swapped(motion, "motion", G_CALLBACK(on_motion), self);
    g_signal_connect_swapped(motion, "leave", G_CALLBACK(on_leave), self);
    gtk_widget_add_controller(GTK_WIDGET(self), motion);
    GtkEventController *keys = gtk_event_controller_key_new();
    g_signal_connect_swapped(keys, "key-pressed", G_CALLBACK(on_key), self);
    gtk_widget_add_controller(GTK_WIDGET(self), keys);
    GtkEventController *wheel = gtk_event_controller_scroll_new(GTK_EVENT_CONTROLLER_SCROLL_VERTICAL);
    g_signal_connect_swapped(wheel, "scroll", G_CALLBACK(on_scroll), self);
    gtk_widget_add_controller(GTK_WIDGET(self), wheel);
    GtkGesture *drag = gtk_gesture_drag_new(), *click = gtk_gesture_click_new();
    g_signal_connect_swapped(drag, "drag-begin", G_CALLBACK(on_drag_begin), self);
    g_signal_connect_swapped(drag, "drag-update", G_CALLBACK(on_drag_update), self);
    g_signal_connect_swapped(click, "pressed", G_CALLBACK(on_pressed), self);
    gtk_widget_add_controller(GTK_WIDGET(self), GTK_EVENT_CONTROLLER(drag));
    gtk_widget_add_controller(GTK_WIDGET(self), GTK_EVENT_CONTROLLER(click));
}

CpPlotView *cp_plot_view_new(void)
{
    return g_object_new(CP_TYPE_PLOT_VIEW, "name", "plot", "focusable", TRUE, "hexpand", TRUE, "vexpand",
                        TRUE, NULL);
}
