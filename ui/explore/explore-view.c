#include "ui/explore/explore-view.h"

#include <glib/gi18n.h>

#include "ui/explore/pages.h"

GtkWidget *cp_explore_view_new(CpSession *session)
{
    const struct {
        GType type;
        const char *title;
    } pages[] = {
        {CP_TYPE_CURVES_PAGE, _("Curves")},
        {CP_TYPE_WHY_PAGE, _("Why")},
        {CP_TYPE_DISTRIBUTION_PAGE, _("Long Run")},
        {CP_TYPE_ENDINGS_PAGE, _("Endings")},
        {CP_TYPE_ALTERNATIVES_PAGE, _("Alternatives")},
        {CP_TYPE_INTERVALS_PAGE, _("Intervals")},
        {CP_TYPE_SWEEP_PAGE, _("Sweep")},
        {CP_TYPE_PLAY_PAGE, _("One Play")},
        {CP_TYPE_ESTIMATE_PAGE, _("Many Plays")},
    };
    GtkWidget *stack = g_object_new(GTK_TYPE_STACK, "vexpand", TRUE, "hhomogeneous", FALSE, NULL);
    for (guint i = 0; i < G_N_ELEMENTS(pages); i++) {
        GtkWidget *page = cp_explore_page_new(pages[i].type, session);
        gtk_stack_add_titled(GTK_STACK(stack), page, CP_EXPLORE_PAGE_GET_CLASS(page)->topic, pages[i].title);
    }
    GtkWidget *switcher = g_object_new(GTK_TYPE_STACK_SWITCHER, "stack", stack, "halign", GTK_ALIGN_CENTER,
                                       "margin-top", 6, NULL);
    /* Equal widths would not fit a small window. */
    GtkWidget *view =
        g_object_new(GTK_TYPE_BOX, "name", "explore", "orientation", GTK_ORIENTATION_VERTICAL, NULL);
    gtk_box_layout_set_homogeneous(GTK_BOX_LAYOUT(gtk_widget_get_layout_manager(switcher)), FALSE);
    gtk_widget_add_css_class(view, "view");

    gtk_box_append(GTK_BOX(view),
                   g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child", switcher, "vscrollbar-policy",
                                GTK_POLICY_NEVER, "hscrollbar-policy", GTK_POLICY_EXTERNAL, NULL));
    gtk_box_append(GTK_BOX(view), stack);
    return view;
}

void cp_explore_view_turn_to(GtkWidget *view, const char *topic)
{
    gtk_stack_set_visible_child_name(GTK_STACK(gtk_widget_get_last_child(view)), topic);
}
