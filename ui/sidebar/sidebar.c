#include "ui/sidebar/sidebar.h"

#include "ui/sidebar/sections.h"
#include "ui/widgets/rows.h"

enum {
    WIDTH = 330
};

static void scroll_to_top(GtkScrolledWindow *scroller)
{
    gtk_adjustment_set_value(gtk_scrolled_window_get_vadjustment(scroller), 0);
}

GtkWidget *cp_sidebar_new(CpSession *session, GtkWidget *synthesis)
{
    GtkWidget *sections = cp_column_up(
        16, cp_fault_list_new(session), cp_question_section_new(session), synthesis,
        cp_strategy_list_new(session), cp_constants_section_new(session), cp_rewards_section_new(session),
        cp_play_section_new(session), cp_description_section_new(session), NULL);
    gtk_widget_add_css_class(sections, "sections");

    GtkWidget *viewport = g_object_new(GTK_TYPE_VIEWPORT, "child", sections, "scroll-to-focus", TRUE, NULL);
    GtkWidget *scroller = g_object_new(GTK_TYPE_SCROLLED_WINDOW, "hscrollbar-policy", GTK_POLICY_NEVER,
                                       "vexpand", TRUE, "child", viewport, NULL);
    g_signal_connect_object(session, "opened", G_CALLBACK(scroll_to_top), scroller, G_CONNECT_SWAPPED);

    GtkWidget *column = cp_column_up(0, cp_result_card_new(session), scroller, NULL);
    /* The clamp keeps the width from following the texts inside. */
    return g_object_new(ADW_TYPE_CLAMP, "name", "sidebar", "child", column, "maximum-size", WIDTH,
                        "tightening-threshold", WIDTH, "width-request", WIDTH, "hexpand", FALSE, NULL);
}
