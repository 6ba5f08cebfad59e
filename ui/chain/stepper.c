#include "ui/chain/stepper.h"

#include <glib/gi18n.h>

#include "ui/draw/chain/diagram.h"

void cp_chain_step_stage(CpSession *session, int step)
{
    const int count = CP_STAGE_CHAIN + 1;
    const CpChainStage stage = ((int)cp_chain_stage(cp_session_document(session)) + count + step) % count;
    g_autoptr(GError) error = NULL;
    cp_session_take(session, cp_edit_set_chain_stage(cp_session_committed(session), stage, &error), &error);
}

static void go_back(CpSession *session)
{
    cp_chain_step_stage(session, -1);
}

static void go_on(CpSession *session)
{
    cp_chain_step_stage(session, 1);
}

/* The button that goes on stays where it is, at the end of the bar, so that it can be clicked again and
 * again. */
static void show_stage(GtkWidget *stepper, CpSession *session)
{
    const CpChainStage stage = cp_chain_stage(cp_session_document(session));
    gtk_widget_set_visible(gtk_widget_get_first_child(stepper), stage != CP_STAGE_CHAIN);
    gtk_button_set_label(GTK_BUTTON(gtk_widget_get_last_child(stepper)), stage == CP_STAGE_CHAIN ? _("Stages")
                                                                         : stage == CP_STAGE_JUMPS
                                                                             ? _("Result")
                                                                             : _("Next"));
}

GtkWidget *cp_chain_stepper_new(CpSession *session)
{
    GtkWidget *stepper = g_object_new(GTK_TYPE_BOX, "valign", GTK_ALIGN_CENTER, NULL);
    gtk_widget_add_css_class(stepper, "linked");
    GtkWidget *back = g_object_new(GTK_TYPE_BUTTON, "name", "stage-back", "label", _("Back"), NULL);
    GtkWidget *next = g_object_new(GTK_TYPE_BUTTON, "name", "stage-next", "tooltip-text",
                                   _("See how the chain is made, one stage at a time"), NULL);
    gtk_box_append(GTK_BOX(stepper), back);
    gtk_box_append(GTK_BOX(stepper), next);
    g_signal_connect_object(back, "clicked", G_CALLBACK(go_back), session, G_CONNECT_SWAPPED);
    g_signal_connect_object(next, "clicked", G_CALLBACK(go_on), session, G_CONNECT_SWAPPED);
    g_signal_connect_object(session, "changed", G_CALLBACK(show_stage), stepper, G_CONNECT_SWAPPED);
    show_stage(stepper, session);
    return stepper;
}
