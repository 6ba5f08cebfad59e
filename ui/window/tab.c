#include "ui/window/tab.h"

#include <glib/gi18n.h>

#include "ui/widgets/built-in.h"
#include "ui/window/recent.h"

enum {
    PATIENCE_MS = 300 /* a file that opens faster than this needs no word about it */
};

struct _CpTab {
    GtkBox parent_instance;
    CpSession *session;
    CpFiles *files;
    CpWorkspace workspace;
    guint patience_timer, warm_idle;
    gboolean is_loading_slowly;
    GtkWidget *banner, *banner_text, *banner_button, *keep_own;
};

G_DEFINE_FINAL_TYPE(CpTab, cp_tab, GTK_TYPE_BOX)

static guint changed_signal;

static void announce(CpTab *tab)
{
    g_signal_emit(tab, changed_signal, 0);
}

static void offer_in_banner(CpTab *tab, const char *text, const char *button, const char *action)
{
    gtk_label_set_text(GTK_LABEL(tab->banner_text), text);
    gtk_button_set_label(GTK_BUTTON(tab->banner_button), button);
    gtk_actionable_set_action_name(GTK_ACTIONABLE(tab->banner_button), action);
    gtk_widget_set_visible(tab->keep_own, g_str_equal(action, "win.reload"));
}

static void show_banner(CpTab *tab)
{
    const CpDiskState disk = cp_files_disk_state(tab->files);
    if (tab->is_loading_slowly) {
        g_autofree char *name = cp_path_display_name(cp_files_loading(tab->files));
        g_autofree char *text = g_strdup_printf(_("Opening “%s”…"), name);
        offer_in_banner(tab, text, _("Stop"), "win.stop-loading");
    } else if (disk == CP_DISK_CHANGED) {
        offer_in_banner(tab, _("Another program has changed this file"), _("Reload"), "win.reload");
    } else if (disk == CP_DISK_MISSING) {
        offer_in_banner(tab, _("This file has been moved or deleted"), _("Save Again"), "win.save");
    }
    gtk_revealer_set_reveal_child(GTK_REVEALER(tab->banner),
                                  tab->is_loading_slowly || disk != CP_DISK_UNCHANGED);
}

static void lose_patience(gpointer data)
{
    CpTab *tab = data;
    tab->patience_timer = 0;
    tab->is_loading_slowly = TRUE;
    show_banner(tab);
}

static gboolean paint_once_laid_out(GtkWidget *workspace, GdkFrameClock *clock, gpointer unused)
{
    if (gtk_widget_get_width(workspace) == 0)
        return G_SOURCE_CONTINUE;
    gtk_widget_set_opacity(workspace, 1);
    return G_SOURCE_REMOVE;
}

static void files_changed(CpTab *tab)
{
    GtkWidget *workspace = tab->workspace.widget;
    /* The first layout and the first painting are each slow, so each gets a frame of its own. */
    if (cp_files_has_document(tab->files) && !gtk_widget_get_visible(workspace)) {
        gtk_widget_set_opacity(workspace, 0);
        gtk_widget_add_tick_callback(workspace, paint_once_laid_out, NULL, NULL);
    }
    gtk_widget_set_visible(workspace, cp_files_has_document(tab->files));
    g_clear_handle_id(&tab->patience_timer, g_source_remove);
    if (cp_files_loading(tab->files) == NULL)
        tab->is_loading_slowly = FALSE;
    else
        tab->patience_timer = g_timeout_add_once(PATIENCE_MS, lose_patience, tab);
    show_banner(tab);
    announce(tab);
}

static void show_model_view(CpTab *tab)
{
    adw_view_stack_set_visible_child_name(tab->workspace.views, "model");
}

static void reveal(CpTab *tab, CpLineId line_id)
{
    const CpLine *line = cp_document_find(cp_session_document(tab->session), line_id);
    if (line != NULL && (line->kind == CP_LINE_STATE || line->kind == CP_LINE_ACTION))
        show_model_view(tab);
}

/* Styles and fonts are looked up while the start page is read, and not in the frame that opens a document. */
static void warm_up(gpointer data)
{
    CpTab *tab = data;
    tab->warm_idle = 0;
    for (GtkWidget *part = gtk_widget_get_first_child(tab->workspace.widget); part != NULL;
         part = gtk_widget_get_next_sibling(part)) {
        GtkRequisition size;
        gtk_widget_get_preferred_size(part, &size, NULL);
    }
}

/* A tab can be dragged to another window. */
static void cp_tab_root(GtkWidget *widget)
{
    GTK_WIDGET_CLASS(cp_tab_parent_class)->root(widget);
    cp_files_set_window(CP_TAB(widget)->files, GTK_WINDOW(gtk_widget_get_root(widget)));
    if (CP_TAB(widget)->warm_idle == 0)
        CP_TAB(widget)->warm_idle = g_idle_add_once(warm_up, widget);
}

static void cp_tab_dispose(GObject *object)
{
    CpTab *tab = CP_TAB(object);
    g_signal_handlers_disconnect_by_data(tab->session, tab);
    g_clear_handle_id(&tab->patience_timer, g_source_remove);
    g_clear_handle_id(&tab->warm_idle, g_source_remove);
    g_clear_object(&tab->files);
    G_OBJECT_CLASS(cp_tab_parent_class)->dispose(object);
}

static void cp_tab_finalize(GObject *object)
{
    g_object_unref(CP_TAB(object)->session);
    G_OBJECT_CLASS(cp_tab_parent_class)->finalize(object);
}

static void cp_tab_class_init(CpTabClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->dispose = cp_tab_dispose;
    G_OBJECT_CLASS(class)->finalize = cp_tab_finalize;
    widget_class->root = cp_tab_root;
    changed_signal =
        g_signal_new("changed", CP_TYPE_TAB, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);

    gtk_widget_class_set_template_from_resource(widget_class, CP_RESOURCES "/tab.ui");
    gtk_widget_class_bind_template_child(widget_class, CpTab, banner);
    gtk_widget_class_bind_template_child(widget_class, CpTab, banner_text);
    gtk_widget_class_bind_template_child(widget_class, CpTab, banner_button);
    gtk_widget_class_bind_template_child(widget_class, CpTab, keep_own);
}

static void cp_tab_init(CpTab *tab)
{
    gtk_widget_init_template(GTK_WIDGET(tab));
    tab->session = cp_session_new();
    tab->files = cp_files_new(tab->session);

    /* Before the views connect, so that the one that is to reveal a line is in sight by then. */
    g_signal_connect_swapped(tab->session, "reveal", G_CALLBACK(reveal), tab);
    g_signal_connect_swapped(tab->session, "opened", G_CALLBACK(show_model_view), tab);
    g_signal_connect_swapped(tab->session, "history-changed", G_CALLBACK(announce), tab);
    g_signal_connect_object(tab->files, "changed", G_CALLBACK(files_changed), tab, G_CONNECT_SWAPPED);

    tab->workspace = cp_workspace_new(tab->session);
    gtk_box_append(GTK_BOX(tab), tab->workspace.widget);
    files_changed(tab);
}

CpTab *cp_tab_new(void)
{
    return g_object_new(CP_TYPE_TAB, NULL);
}

CpSession *cp_tab_session(CpTab *tab)
{
    return tab->session;
}

CpFiles *cp_tab_files(CpTab *tab)
{
    return tab->files;
}

const CpWorkspace *cp_tab_workspace(CpTab *tab)
{
    return &tab->workspace;
}

char *cp_tab_title(CpTab *tab)
{
    if (cp_files_has_document(tab->files))
        return g_strconcat(cp_session_is_dirty(tab->session) ? "• " : "", cp_files_name(tab->files), NULL);
    return cp_tab_is_free(tab) ? g_strdup(_("Start")) : cp_path_display_name(cp_files_loading(tab->files));
}

char *cp_tab_place(CpTab *tab)
{
    const char *path = cp_files_path(tab->files);
    return path != NULL ? g_filename_display_name(path) : g_strdup(_("Not saved yet"));
}

gboolean cp_tab_is_free(CpTab *tab)
{
    return !cp_files_has_document(tab->files) && cp_files_loading(tab->files) == NULL;
}
