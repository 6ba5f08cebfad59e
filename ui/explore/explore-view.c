#include "ui/explore/explore-view.h"

#include <glib/gi18n.h>

#include "ui/explore/pages.h"

static const struct {
    GType (*type)(void);
    const char *name, *title;
} PAGES[] = {
    {cp_curves_page_get_type, "curves", N_("Curves")},
    {cp_why_page_get_type, "why", N_("Why")},
    {cp_distribution_page_get_type, "distribution", N_("Long Run")},
    {cp_endings_page_get_type, "endings", N_("Endings")},
    {cp_alternatives_page_get_type, "alternatives", N_("Alternatives")},
    {cp_intervals_page_get_type, "intervals", N_("Intervals")},
    {cp_sweep_page_get_type, "sweep", N_("Sweep")},
    {cp_play_page_get_type, "play", N_("One Play")},
    {cp_estimate_page_get_type, "plays", N_("Many Plays")},
};

/* A page is made when it is first seen, so that a tab opens quickly. */
static void fill_holder(AdwBin *holder, CpSession *session)
{
    GtkStack *stack = GTK_STACK(gtk_widget_get_parent(GTK_WIDGET(holder)));
    for (guint i = 0; i < G_N_ELEMENTS(PAGES) && adw_bin_get_child(holder) == NULL; i++)
        if (gtk_stack_get_child_by_name(stack, PAGES[i].name) == GTK_WIDGET(holder))
            adw_bin_set_child(holder, cp_explore_page_new(PAGES[i].type(), session));
}

GtkWidget *cp_explore_view_new(CpSession *session)
{
    GtkWidget *stack = g_object_new(GTK_TYPE_STACK, "vexpand", TRUE, "hhomogeneous", FALSE, NULL);
    for (guint i = 0; i < G_N_ELEMENTS(PAGES); i++) {
        GtkWidget *holder = adw_bin_new();
        g_signal_connect_object(holder, "map", G_CALLBACK(fill_holder), session, G_CONNECT_AFTER);
        gtk_stack_add_titled(GTK_STACK(stack), holder, PAGES[i].name, _(PAGES[i].title));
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

void cp_explore_view_turn_to(GtkWidget *view, const char *name)
{
    gtk_stack_set_visible_child_name(GTK_STACK(gtk_widget_get_last_child(view)), name);
}
