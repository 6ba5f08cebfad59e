#include "ui/sidebar/sidebar.h"

enum {
    WIDTH = 330
};

GtkWidget *cp_sidebar_new(CpSession *session, GtkWidget *synthesis, GtkWidget *strategies)
{
    GtkWidget *sections = gtk_box_new(GTK_ORIENTATION_VERTICAL, 16);
    gtk_widget_add_css_class(sections, "sections");
    gtk_box_append(GTK_BOX(sections), synthesis);
    gtk_box_append(GTK_BOX(sections), strategies);

    GtkWidget *scroller = g_object_new(GTK_TYPE_SCROLLED_WINDOW, "hscrollbar-policy", GTK_POLICY_NEVER,
                                       "vexpand", TRUE, "child", sections, NULL);
    GtkWidget *sidebar = g_object_new(GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL, "name",
                                      "sidebar", "width-request", WIDTH, "hexpand", FALSE, NULL);
    gtk_box_append(GTK_BOX(sidebar), scroller);
    return sidebar;
}
