#include "ui/strip/strip.h"

#include <glib/gi18n.h>

#include "ui/strip/board.h"
#include "ui/strip/strategy-menu.h"
#include "ui/widgets/rows.h"
#include "ui/widgets/style.h"

static void on_counter_scale_toggled(GtkToggleButton *button, CpStripBoard *board)
{
    const gboolean wanted = gtk_toggle_button_get_active(button);
    if (wanted != cp_strip_board_scene(board)->axis->is_logarithmic)
        cp_strip_board_set_counter_scale(board, wanted ? CP_SCALE_LOGARITHMIC : CP_SCALE_LINEAR);
}

static void show_counter_scale(CpStripBoard *board, GtkToggleButton *button)
{
    gtk_toggle_button_set_active(button, cp_strip_board_scene(board)->axis->is_logarithmic);
}

static void on_value_scale_toggled(GtkToggleButton *button, CpStripBoard *board)
{
    cp_strip_board_set_logarithmic_values(board, gtk_toggle_button_get_active(button));
}

static GtkWidget *scale_button(const char *label, const char *tooltip, GCallback toggled, CpStripBoard *board)
{
    GtkWidget *text = gtk_label_new(label);
    gtk_widget_add_css_class(text, "caption");
    GtkWidget *button = g_object_new(GTK_TYPE_TOGGLE_BUTTON, "child", text, "has-frame", FALSE, NULL);
    cp_describe(button, tooltip);
    g_signal_connect_object(button, "toggled", toggled, board, 0);
    return button;
}

/* Says what is wrong with the selected strategy, where its cells cannot show it. */
static void show_fault(GtkLabel *label, CpSession *session)
{
    const CpModel *model = cp_session_model(session);
    const CpFault *fault = model->selected == CP_NO_INDEX ? NULL : model->strategies[model->selected].fault;
    cp_label_set(GTK_WIDGET(label), fault ? fault->message : "");
    cp_tooltip_set(GTK_WIDGET(label), fault ? fault->message : NULL);
}

static GtkWidget *new_header(CpSession *session, CpStripBoard *board)
{
    GtkWidget *heading = gtk_label_new(_("Strategy"));
    gtk_widget_add_css_class(heading, "dim-label");
    GtkWidget *fault =
        g_object_new(GTK_TYPE_LABEL, "hexpand", TRUE, "xalign", 0.0, "ellipsize", PANGO_ELLIPSIZE_END, NULL);
    gtk_widget_set_css_classes(fault, (const char *[]){"caption", "error", NULL});
    g_signal_connect_object(session, "meaning-changed", G_CALLBACK(show_fault), fault, G_CONNECT_SWAPPED);
    show_fault(GTK_LABEL(fault), session);
    GtkWidget *counter_scale = scale_button(_("Log counter"), _("Space the counter values logarithmically"),
                                            G_CALLBACK(on_counter_scale_toggled), board);
    g_signal_connect_object(board, "laid-out", G_CALLBACK(show_counter_scale), counter_scale, 0);

    GtkWidget *header =
        g_object_new(GTK_TYPE_BOX, "spacing", 4, "margin-start", 12, "margin-end", 12, "margin-top", 2, NULL);
    gtk_box_append(GTK_BOX(header), heading);
    gtk_box_append(GTK_BOX(header), cp_strategy_menu_new(session));
    gtk_box_append(GTK_BOX(header), fault);
    gtk_box_append(GTK_BOX(header), scale_button(_("Log value"), _("Draw the value on a logarithmic scale"),
                                                 G_CALLBACK(on_value_scale_toggled), board));
    gtk_box_append(GTK_BOX(header), counter_scale);
    return header;
}

/* Hiding it would change the layout in the middle of laying out. */
static void show_if_needed(GtkAdjustment *adjustment, GtkWidget *scrollbar)
{
    const gboolean is_needed =
        gtk_adjustment_get_upper(adjustment) > gtk_adjustment_get_page_size(adjustment);
    gtk_widget_set_opacity(scrollbar, is_needed ? 1 : 0);
    gtk_widget_set_can_target(scrollbar, is_needed);
}

static GtkWidget *new_scrollbar(CpStripBoard *board, GtkOrientation orientation)
{
    GtkAdjustment *adjustment = cp_strip_board_adjustment(board, orientation);
    GtkWidget *scrollbar = gtk_scrollbar_new(orientation, adjustment);
    gtk_widget_add_css_class(scrollbar, "overlay-indicator");
    if (orientation == GTK_ORIENTATION_HORIZONTAL)
        gtk_widget_set_valign(scrollbar, GTK_ALIGN_END);
    else
        gtk_widget_set_halign(scrollbar, GTK_ALIGN_END);
    g_signal_connect_object(adjustment, "changed", G_CALLBACK(show_if_needed), scrollbar, 0);
    show_if_needed(adjustment, scrollbar);
    return scrollbar;
}

GtkWidget *cp_strip_new(CpSession *session)
{
    CpStripBoard *board = cp_strip_board_new(session);
    GtkWidget *overlay = g_object_new(GTK_TYPE_OVERLAY, "child", board, "vexpand", TRUE, NULL);
    gtk_overlay_add_overlay(GTK_OVERLAY(overlay), new_scrollbar(board, GTK_ORIENTATION_HORIZONTAL));
    gtk_overlay_add_overlay(GTK_OVERLAY(overlay), new_scrollbar(board, GTK_ORIENTATION_VERTICAL));
    GtkWidget *strip =
        g_object_new(GTK_TYPE_BOX, "name", "strip", "orientation", GTK_ORIENTATION_VERTICAL, NULL);
    gtk_box_append(GTK_BOX(strip), new_header(session, board));
    gtk_box_append(GTK_BOX(strip), overlay);
    return strip;
}
