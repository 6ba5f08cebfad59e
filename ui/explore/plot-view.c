#include "ui/explore/plot-view.h"

#include <math.h>

#include "ui/widgets/style.h"

struct _CpPlotView {
    GtkDrawingArea parent_instance;
    CpPlot *plot;
    gboolean has_pointer;
    CpPoint pointer; /* the arrow keys move it too */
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

static void on_leave(CpPlotView *self)
{
    self->has_pointer = FALSE;
    gtk_widget_queue_draw(GTK_WIDGET(self));
}

static gboolean on_key(CpPlotView *self, guint key, guint code, GdkModifierType modifiers)
{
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
    g_clear_pointer(&self->plot, cp_plot_free);
    self->plot = plot;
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
    gtk_accessible_update_property(GTK_ACCESSIBLE(self), GTK_ACCESSIBLE_PROPERTY_DESCRIPTION,
                                   "A plot. The arrow keys read its points.", -1);
    cp_follow_theme(GTK_WIDGET(self));
    GtkEventController *motion = gtk_event_controller_motion_new();
    g_signal_connect_swapped(motion, "motion", G_CALLBACK(point_at), self);
    g_signal_connect_swapped(motion, "leave", G_CALLBACK(on_leave), self);
    gtk_widget_add_controller(GTK_WIDGET(self), motion);
    GtkEventController *keys = gtk_event_controller_key_new();
    g_signal_connect_swapped(keys, "key-pressed", G_CALLBACK(on_key), self);
    gtk_widget_add_controller(GTK_WIDGET(self), keys);
}

CpPlotView *cp_plot_view_new(void)
{
    return g_object_new(CP_TYPE_PLOT_VIEW, "name", "plot", "focusable", TRUE, "hexpand", TRUE, "vexpand",
                        TRUE, NULL);
}
