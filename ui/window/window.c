#include "ui/window/window.h"

#include <glib/gi18n.h>

#include "ui/draw/common/reading-order.h"
#include "ui/exchange/exchange.h"
#include "ui/widgets/built-in.h"
#include "ui/widgets/rows.h"
#include "ui/widgets/settings.h"
#include "ui/window/actions.h"
#include "ui/window/recent.h"
#include "ui/window/start-page.h"

enum {
    TOAST_SECONDS = 5
};

struct _CpWindow {
    AdwApplicationWindow parent_instance;
    CpTabs *tabs;
    GMenu *recent_menu;
    AdwToast *toast; /* weak */
    GtkWidget *start_page;

    GMenu *open_menu, *export_menu;
    AdwTabView *tab_view;
    GtkWidget *switcher, *document_name, *toasts, *pages;
};

static void host_init(CpHostInterface *interface);

G_DEFINE_FINAL_TYPE_WITH_CODE(CpWindow, cp_window, ADW_TYPE_APPLICATION_WINDOW,
                              G_IMPLEMENT_INTERFACE(CP_TYPE_HOST, host_init))

static void show_selected(CpWindow *window)
{
    CpTab *tab = cp_tabs_selected(window->tabs);
    const gboolean has_document = cp_files_has_document(cp_tab_files(tab));
    g_autofree char *name = cp_tab_title(tab), *place = cp_tab_place(tab);
    g_autofree char *title = g_strconcat(name, " – Counterpoint", NULL);
    cp_label_set(window->document_name, name);
    gtk_widget_set_tooltip_text(window->document_name, place);
    gtk_window_set_title(GTK_WINDOW(window), has_document ? title : "Counterpoint");
    adw_view_switcher_set_stack(ADW_VIEW_SWITCHER(window->switcher), cp_tab_workspace(tab)->views);
    gtk_widget_set_visible(window->switcher, has_document);
    gtk_widget_set_visible(window->start_page, cp_tab_is_free(tab));
    cp_window_update_actions(window);
}

static void list_recent(CpWindow *window)
{
    g_menu_remove_all(window->recent_menu);
    g_auto(GStrv) paths = cp_recent_list();
    for (guint i = 0; paths[i] != NULL; i++) {
        g_autofree char *name = cp_path_display_name(paths[i]);
        g_autoptr(GString) label = g_string_new(name);
        g_string_replace(label, "_", "__", 0);
        g_autoptr(GMenuItem) item = g_menu_item_new(label->str, NULL);
        g_menu_item_set_action_and_target_value(item, "win.open-path", g_variant_new_bytestring(paths[i]));
        g_menu_append_item(window->recent_menu, item);
    }
}

static void show_message(CpWindow *window, const char *text)
{
    if (window->toast != NULL)
        adw_toast_dismiss(window->toast);
    g_autofree char *capitalised = g_strdup(text);
    capitalised[0] = g_ascii_toupper(capitalised[0]);
    g_autofree char *ordered = cp_reading_order(capitalised);
    AdwToast *toast = adw_toast_new("");
    adw_toast_set_custom_title(toast,
                               g_object_new(GTK_TYPE_LABEL, "label", ordered, "wrap", TRUE, "wrap-mode",
                                            PANGO_WRAP_WORD_CHAR, "max-width-chars", 80, NULL));
    adw_toast_set_timeout(toast, TOAST_SECONDS);
    g_set_weak_pointer(&window->toast, toast);
    adw_toast_overlay_add_toast(ADW_TOAST_OVERLAY(window->toasts), toast);
}

static gboolean dropped(GtkDropTarget *target, const GValue *value, double x, double y, CpWindow *window)
{
    const char *path = g_file_peek_path(g_value_get_object(value));
    if (path == NULL)
        show_message(window, _("Only a file on this computer can be opened"));
    else
        cp_window_open(window, path);
    return path != NULL;
}

/* For a tab that is dragged out. */
static AdwTabView *create_window(CpWindow *window)
{
    CpWindow *other =
        g_object_new(CP_TYPE_WINDOW, "application", gtk_window_get_application(GTK_WINDOW(window)), NULL);
    gtk_window_present(GTK_WINDOW(other));
    return other->tab_view;
}

static void restore_size(GtkWindow *window)
{
    int width = 0, height = 0;
    g_settings_get(cp_settings(), "window-size", "(ii)", &width, &height);
    gtk_window_set_default_size(window, MAX(width, 1), MAX(height, 1));
    if (g_settings_get_boolean(cp_settings(), "window-maximised"))
        gtk_window_maximize(window);
}

static void close_for_good(GtkWindow *window)
{
    int width = 0, height = 0;
    gtk_window_get_default_size(window, &width, &height);
    g_settings_set(cp_settings(), "window-size", "(ii)", width, height);
    g_settings_set_boolean(cp_settings(), "window-maximised", gtk_window_is_maximized(window));
    gtk_window_destroy(window);
}

static gboolean cp_window_close_request(GtkWindow *window)
{
    cp_window_finish_typing(CP_WINDOW(window));
    cp_tabs_close_all(CP_WINDOW(window)->tabs);
    return GDK_EVENT_STOP;
}

static void cp_window_dispose(GObject *object)
{
    CpWindow *window = CP_WINDOW(object);
    if (window->tabs != NULL)
        g_signal_handlers_disconnect_by_data(window->tabs, window);
    g_clear_weak_pointer(&window->toast);
    g_clear_object(&window->recent_menu);
    g_clear_object(&window->tabs);
    G_OBJECT_CLASS(cp_window_parent_class)->dispose(object);
}

static void cp_window_class_init(CpWindowClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->dispose = cp_window_dispose;
    GTK_WINDOW_CLASS(class)->close_request = cp_window_close_request;

    gtk_widget_class_set_template_from_resource(widget_class, CP_RESOURCES "/window.ui");
    gtk_widget_class_bind_template_child(widget_class, CpWindow, open_menu);
    gtk_widget_class_bind_template_child(widget_class, CpWindow, export_menu);
    gtk_widget_class_bind_template_child(widget_class, CpWindow, tab_view);
    gtk_widget_class_bind_template_child(widget_class, CpWindow, switcher);
    gtk_widget_class_bind_template_child(widget_class, CpWindow, document_name);
    gtk_widget_class_bind_template_child(widget_class, CpWindow, toasts);
    gtk_widget_class_bind_template_child(widget_class, CpWindow, pages);
    gtk_widget_class_bind_template_callback(widget_class, create_window);
}

static void cp_window_init(CpWindow *window)
{
    gtk_widget_init_template(GTK_WIDGET(window));
    restore_size(GTK_WINDOW(window));
    window->tabs = cp_tabs_new(window->tab_view);
    g_signal_connect_swapped(window->tabs, "changed", G_CALLBACK(show_selected), window);
    g_signal_connect_swapped(window->tabs, "message", G_CALLBACK(show_message), window);
    g_signal_connect_swapped(window->tabs, "emptied", G_CALLBACK(close_for_good), window);
    cp_window_add_actions(window);
    cp_exchange_attach(CP_HOST(window));

    window->start_page = cp_start_page_new(window->tabs);
    gtk_overlay_add_overlay(GTK_OVERLAY(window->pages), window->start_page);
    gtk_overlay_set_measure_overlay(GTK_OVERLAY(window->pages), window->start_page, TRUE);

    window->recent_menu = g_menu_new();
    g_menu_append_section(window->open_menu, _("Recent"), G_MENU_MODEL(window->recent_menu));
    g_signal_connect_swapped(window->tabs, "files-changed", G_CALLBACK(list_recent), window);
    list_recent(window);

    GtkDropTarget *drop = gtk_drop_target_new(G_TYPE_FILE, GDK_ACTION_COPY);
    g_signal_connect(drop, "drop", G_CALLBACK(dropped), window);
    gtk_widget_add_controller(window->toasts, GTK_EVENT_CONTROLLER(drop));
}

static CpSession *host_session(CpHost *host)
{
    return cp_tab_session(cp_tabs_selected(CP_WINDOW(host)->tabs));
}

static GMenu *host_menu(CpHost *host, CpMenuId menu)
{
    const CpWindow *window = CP_WINDOW(host);
    return menu == CP_MENU_OPEN ? window->open_menu : window->export_menu;
}

static const char *host_path(CpHost *host)
{
    return cp_files_path(cp_window_files(CP_WINDOW(host)));
}

static const char *host_name(CpHost *host)
{
    return cp_files_name(cp_window_files(CP_WINDOW(host)));
}

static void host_open_unsaved(CpHost *host, const CpDocument *document, const char *name)
{
    cp_files_open_document(cp_tab_files(cp_tabs_find_room(CP_WINDOW(host)->tabs)), document, name, TRUE);
}

static void host_init(CpHostInterface *interface)
{
    interface->session = host_session;
    interface->menu = host_menu;
    interface->path = host_path;
    interface->name = host_name;
    interface->open_unsaved = host_open_unsaved;
}

CpWindow *cp_window_new(GtkApplication *application)
{
    CpWindow *window = g_object_new(CP_TYPE_WINDOW, "application", application, NULL);
    cp_tabs_add(window->tabs);
    return window;
}

CpTabs *cp_window_tabs(CpWindow *window)
{
    return window->tabs;
}

CpFiles *cp_window_files(CpWindow *window)
{
    return cp_tab_files(cp_tabs_selected(window->tabs));
}

void cp_window_open(CpWindow *window, const char *path)
{
    if (cp_exchange_is_prism(path))
        g_action_group_activate_action(G_ACTION_GROUP(window), "import-path", g_variant_new_bytestring(path));
    else
        cp_tabs_open(window->tabs, path);
}
