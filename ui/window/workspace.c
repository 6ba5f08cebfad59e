#include "ui/window/workspace.h"

#include <glib/gi18n.h>

#include "ui/chain/view.h"
#include "ui/explore/explore-view.h"
#include "ui/model/model-view.h"
#include "ui/sidebar/sidebar.h"
#include "ui/strip/strip.h"
#include "ui/synthesis/panel.h"
#include "ui/widgets/rows.h"
#include "ui/window/note-bar.h"

static AdwViewStack *new_views(CpSession *session)
{
    AdwViewStack *views = ADW_VIEW_STACK(adw_view_stack_new());
    adw_view_stack_add_titled_with_icon(views, cp_model_view_new(session), "model", _("Model"),
                                        "cp-model-symbolic");
    adw_view_stack_add_titled_with_icon(views, cp_chain_view_new(session), "chain", _("Chain"),
                                        "cp-chain-symbolic");
    adw_view_stack_add_titled_with_icon(views, cp_explore_view_new(session), "explore", _("Explore"),
                                        "cp-explore-symbolic");
    adw_view_stack_set_hhomogeneous(views, FALSE);
    adw_view_stack_set_vhomogeneous(views, FALSE);
    return views;
}

CpWorkspace cp_workspace_new(CpSession *session)
{
    const CpWorkspace workspace = {
        .widget = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 0),
        .views = new_views(session),
        .strip = cp_strip_new(session),
        .sidebar = cp_sidebar_new(session, cp_synthesis_panel_new(session)),
    };
    GtkWidget *panes =
        g_object_new(GTK_TYPE_PANED, "orientation", GTK_ORIENTATION_VERTICAL, "hexpand", TRUE, "vexpand",
                     TRUE, "start-child", workspace.views, "shrink-start-child", FALSE, "end-child",
                     workspace.strip, "resize-end-child", FALSE, "shrink-end-child", FALSE, NULL);
    gtk_box_append(GTK_BOX(workspace.widget), cp_column_up(0, cp_note_bar_new(session), panes, NULL));
    gtk_box_append(GTK_BOX(workspace.widget), workspace.sidebar);
    return workspace;
}

gboolean cp_workspace_focus_next(const CpWorkspace *workspace)
{
    GtkWidget *const parts[] = {GTK_WIDGET(workspace->views), workspace->strip, workspace->sidebar};
    guint next = 0;
    for (guint i = 0; i < G_N_ELEMENTS(parts); i++)
        if (gtk_widget_get_state_flags(parts[i]) & GTK_STATE_FLAG_FOCUS_WITHIN)
            next = i + 1;
    for (guint i = 0; i < G_N_ELEMENTS(parts); i++) {
        GtkWidget *part = parts[(next + i) % G_N_ELEMENTS(parts)];
        /* The cells come last in the strip. */
        if (gtk_widget_get_mapped(part) &&
            gtk_widget_child_focus(part,
                                   part == workspace->strip ? GTK_DIR_TAB_BACKWARD : GTK_DIR_TAB_FORWARD))
            return TRUE;
    }
    return FALSE;
}
