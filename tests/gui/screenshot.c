#include "tests/gui/harness.h"
#include "tests/gui/x11.h"

/* From GTK's own drawing and not from the screen, where shadows and corners would be black. */
static void paint(cairo_t *cr, GtkWidget *native)
{
    graphene_rect_t bounds;
    g_assert_true(gtk_widget_compute_bounds(native, native, &bounds));
    g_autoptr(GdkPaintable) paintable = gtk_widget_paintable_new(native);
    GtkSnapshot *snapshot = gtk_snapshot_new();
    gdk_paintable_snapshot(paintable, snapshot, bounds.size.width, bounds.size.height);
    g_autoptr(GskRenderNode) node = gtk_snapshot_free_to_node(snapshot);
    if (node == NULL)
        return;
    const graphene_point_t origin = x11_origin(GTK_NATIVE(native));
    cairo_save(cr);
    cairo_translate(cr, origin.x + bounds.origin.x, origin.y + bounds.origin.y);
    gsk_render_node_draw(node, cr);
    cairo_restore(cr);
}

static void paint_natives(cairo_t *cr, GtkWidget *widget)
{
    if (!gtk_widget_get_mapped(widget))
        return;
    if (GTK_IS_WINDOW(widget) || GTK_IS_POPOVER(widget))
        paint(cr, widget);
    for (GtkWidget *child = gtk_widget_get_first_child(widget); child != NULL;
         child = gtk_widget_get_next_sibling(child))
        paint_natives(cr, child);
}

static cairo_surface_t *capture(const GList *windows)
{
    GdkSurface *surface = gtk_native_get_surface(windows->data);
    cairo_surface_t *image = cairo_image_surface_create(CAIRO_FORMAT_RGB24, gdk_surface_get_width(surface),
                                                        gdk_surface_get_height(surface));
    cairo_t *cr = cairo_create(image);
    for (; windows != NULL; windows = windows->next)
        paint_natives(cr, windows->data);
    cairo_destroy(cr);
    return image;
}

void gui_screenshot_to(const char *path)
{
    gui_settle();
    g_autoptr(GList) windows = x11_mapped_windows();
    if (windows == NULL)
        return;
    cairo_surface_t *image = capture(windows);
    g_assert_cmpint(cairo_surface_write_to_png(image, path), ==, CAIRO_STATUS_SUCCESS);
    cairo_surface_destroy(image);
}

void gui_screenshot(Gui *gui, const char *name)
{
    const char *folder = g_getenv("CP_SCREENSHOTS");
    if (folder == NULL)
        return;
    g_mkdir_with_parents(folder, 0755);
    g_autofree char *path = g_strdup_printf("%s/%s.png", folder, name);
    gui_screenshot_to(path);
}

void gui_set_dark(gboolean dark)
{
    adw_style_manager_set_color_scheme(adw_style_manager_get_default(),
                                       dark ? ADW_COLOR_SCHEME_FORCE_DARK : ADW_COLOR_SCHEME_FORCE_LIGHT);
    gui_settle();
}
