#include "tests/gui/x11.h"

Display *x11_display(void)
{
    return gdk_x11_display_get_xdisplay(gdk_display_get_default());
}

Window x11_window(GtkNative *native)
{
    return gdk_x11_surface_get_xid(gtk_native_get_surface(native));
}

graphene_point_t x11_origin(GtkNative *native)
{
    int x = 0, y = 0;
    Window child = None;
    XTranslateCoordinates(x11_display(), x11_window(native), DefaultRootWindow(x11_display()), 0, 0, &x, &y,
                          &child);
    double inset_x = 0, inset_y = 0;
    gtk_native_get_surface_transform(native, &inset_x, &inset_y);
    return (graphene_point_t){(float)(x + inset_x), (float)(y + inset_y)};
}

GList *x11_mapped_windows(void)
{
    GList *windows = NULL;
    GListModel *all = gtk_window_get_toplevels();
    for (guint i = 0; i < g_list_model_get_n_items(all); i++) {
        g_autoptr(GtkWidget) window = g_list_model_get_item(all, i);
        if (gtk_widget_get_mapped(window))
            windows = g_list_append(windows, window);
    }
    return windows;
}

/* The size is the server's, since GDK may not have heard of it yet. */
static void centre(GtkWindow *dialog, const XWindowAttributes *size, GtkWindow *parent)
{
    GdkSurface *outer = gtk_native_get_surface(GTK_NATIVE(parent));
    XMoveWindow(x11_display(), x11_window(GTK_NATIVE(dialog)),
                MAX(0, (gdk_surface_get_width(outer) - size->width) / 2),
                MAX(0, (gdk_surface_get_height(outer) - size->height) / 2));
}

gboolean x11_manage_windows(void)
{
    static Window focused = None;
    g_autoptr(GList) windows = x11_mapped_windows();
    if (windows == NULL)
        return FALSE;
    GtkWindow *top = g_list_last(windows)->data;
    const Window wanted = x11_window(GTK_NATIVE(top));
    XWindowAttributes attributes;
    if (wanted == focused || !XGetWindowAttributes(x11_display(), wanted, &attributes) ||
        attributes.map_state != IsViewable)
        return FALSE;

    GtkWindow *parent = gtk_window_get_transient_for(top);
    if (parent != NULL && gtk_widget_get_mapped(GTK_WIDGET(parent)))
        centre(top, &attributes, parent);
    XSetInputFocus(x11_display(), wanted, RevertToPointerRoot, CurrentTime);
    focused = wanted;
    return TRUE;
}
