#include "ui/window/start-page.h"

#include "ui/widgets/built-in.h"
#include "ui/widgets/rows.h"
#include "ui/window/gallery.h"
#include "ui/window/recent.h"

static GtkWidget *recent_row_new(const char *path)
{
    g_autofree char *name = cp_path_display_name(path);
    g_autofree char *folder = cp_path_display_folder(path);
    GtkWidget *place = cp_one_liner_new(folder, "remark");
    gtk_label_set_ellipsize(GTK_LABEL(place), PANGO_ELLIPSIZE_START);
    return g_object_new(GTK_TYPE_LIST_BOX_ROW, "child",
                        cp_column_up(0, cp_one_liner_new(name, NULL), place, NULL), "action-target",
                        g_variant_new_bytestring(path), "action-name", "win.open-path", NULL);
}

static void list_recent(GtkListBox *list)
{
    for (GtkListBoxRow *row; (row = gtk_list_box_get_row_at_index(list, 0)) != NULL;)
        gtk_list_box_remove(list, GTK_WIDGET(row));
    g_auto(GStrv) paths = cp_recent_list();
    for (guint i = 0; paths[i] != NULL; i++)
        gtk_list_box_append(list, recent_row_new(paths[i]));
}

GtkWidget *cp_start_page_new(CpTabs *tabs)
{
    g_autoptr(GtkBuilder) builder = gtk_builder_new_from_resource(CP_RESOURCES "/start-page.ui");
    gtk_box_append(GTK_BOX(gtk_builder_get_object(builder, "examples")), cp_gallery_new(tabs));
    GtkWidget *page = g_object_new(ADW_TYPE_BIN, "child", gtk_builder_get_object(builder, "page"), NULL);
    g_signal_connect_swapped(page, "map", G_CALLBACK(list_recent), gtk_builder_get_object(builder, "recent"));
    return page;
}
