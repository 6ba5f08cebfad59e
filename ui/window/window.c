#include "ui/window/window.h"

#include "ui/draw/common/reading-order.h"
#include "ui/exchange/exchange.h"
#include "ui/widgets/rows.h"
#include "ui/window/built-in.h"
#include "ui/window/recent.h"
#include "ui/window/start-page.h"
#include "ui/window/workspace.h"

enum {
    PATIENCE_MS = 300, /* a file that opens faster than this needs no word about it */
    TOAST_SECONDS = 5,
};

struct _CpWindow {
    AdwApplicationWindow parent_instance;
    CpSession *session;
    CpFiles *files;
    CpWorkspace workspace;
    GMenu *recent_menu;
    AdwToast *toast; /* weak */
    guint patience_timer;
    gboolean is_loading_slowly;

    GMenu *open_menu, *export_menu;
    GtkWidget *switcher, *document_name, *banner, *banner_text, *banner_button, *keep_own, *toasts, *pages;
};

static void host_init(CpHostInterface *interface);

G_DEFINE_FINAL_TYPE_WITH_CODE(CpWindow, cp_window, ADW_TYPE_APPLICATION_WINDOW,
                              G_IMPLEMENT_INTERFACE(CP_TYPE_HOST, host_init))

static void enable(CpWindow *window, const char *action, gboolean is_enabled)
{
    g_simple_action_set_enabled(G_SIMPLE_ACTION(g_action_map_lookup_action(G_ACTION_MAP(window), action)),
                                is_enabled);
}

static void show_title(CpWindow *window)
{
    const char *path = cp_files_path(window->files);
    g_autofree char *name =
        g_strconcat(cp_session_is_dirty(window->session) ? "• " : "", cp_files_name(window->files), NULL);
    g_autofree char *place = path != NULL ? g_filename_display_name(path) : g_strdup("Not saved yet");
    g_autofree char *title = g_strconcat(name, " – Counterpoint", NULL);
    cp_label_set(window->document_name, name);
    gtk_widget_set_tooltip_text(window->document_name, place);
    gtk_window_set_title(GTK_WINDOW(window), cp_files_has_document(window->files) ? title : "Counterpoint");

    enable(window, "undo", cp_session_can_undo(window->session));
    enable(window, "redo", cp_session_can_redo(window->session));
}

static void offer_in_banner(CpWindow *window, const char *text, const char *button, const char *action)
{
    gtk_label_set_text(GTK_LABEL(window->banner_text), text);
    gtk_button_set_label(GTK_BUTTON(window->banner_button), button);
    gtk_actionable_set_action_name(GTK_ACTIONABLE(window->banner_button), action);
    gtk_widget_set_visible(window->keep_own, g_str_equal(action, "win.reload"));
}

static void show_banner(CpWindow *window)
{
    const CpDiskState disk = cp_files_disk_state(window->files);
    if (window->is_loading_slowly) {
        g_autofree char *name = cp_path_display_name(cp_files_loading(window->files));
        g_autofree char *text = g_strdup_printf("Opening “%s”…", name);
        offer_in_banner(window, text, "Stop", "win.stop-loading");
    } else if (disk == CP_DISK_CHANGED) {
        offer_in_banner(window, "Another program has changed this file", "Reload", "win.reload");
    } else if (disk == CP_DISK_MISSING) {
        offer_in_banner(window, "This file has been moved or deleted", "Save Again", "win.save");
    }
    gtk_revealer_set_reveal_child(GTK_REVEALER(window->banner),
                                  window->is_loading_slowly || disk != CP_DISK_UNCHANGED);
}

static void lose_patience(gpointer data)
{
    CpWindow *window = data;
    window->patience_timer = 0;
    window->is_loading_slowly = TRUE;
    show_banner(window);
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

static void files_changed(CpWindow *window)
{
    static const char *const document_actions[] = {"save",    "save-as", "close-document", "view",
                                                   "sidebar", "strip",   "export"};
    const gboolean has_document = cp_files_has_document(window->files);
    for (guint i = 0; i < G_N_ELEMENTS(document_actions); i++)
        enable(window, document_actions[i], has_document);
    gtk_widget_set_visible(window->switcher, has_document);
    gtk_stack_set_visible_child_name(GTK_STACK(window->pages), has_document ? "workspace" : "start");

    g_clear_handle_id(&window->patience_timer, g_source_remove);
    if (cp_files_loading(window->files) == NULL)
        window->is_loading_slowly = FALSE;
    else
        window->patience_timer = g_timeout_add_once(PATIENCE_MS, lose_patience, window);
    show_banner(window);
    show_title(window);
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

static void show_model_view(CpWindow *window)
{
    adw_view_stack_set_visible_child_name(window->workspace.views, "model");
}

static void reveal(CpWindow *window, CpLineId line_id)
{
    const CpLine *line = cp_document_find(cp_session_document(window->session), line_id);
    if (line != NULL && (line->kind == CP_LINE_STATE || line->kind == CP_LINE_ACTION))
        show_model_view(window);
}

/* An entry commits what it holds when it loses the focus. */
static void finish_typing(CpWindow *window)
{
    GtkWidget *focus = gtk_window_get_focus(GTK_WINDOW(window));
    if (GTK_IS_TEXT(focus) || GTK_IS_TEXT_VIEW(focus))
        gtk_window_set_focus(GTK_WINDOW(window), NULL);
    /* Saving or undoing does not end the writing of a longer text. */
    if (GTK_IS_TEXT_VIEW(focus))
        gtk_widget_grab_focus(focus);
}

static void new_document(CpFiles *files)
{
    g_autoptr(CpDocument) empty = cp_document_new();
    cp_files_open_document(files, empty, "Untitled", FALSE);
}

static const struct {
    const char *name;
    void (*run)(CpFiles *files);
} FILE_ACTIONS[] = {
    {"new", new_document},           {"open", cp_files_choose_and_open},
    {"save", cp_files_save},         {"save-as", cp_files_save_as},
    {"reload", cp_files_reload},     {"stop-loading", cp_files_stop_loading},
    {"keep-own", cp_files_keep_own}, {"close-document", cp_files_close_document},
};

static void file_action(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    CpWindow *window = data;
    finish_typing(window);
    for (guint i = 0; i < G_N_ELEMENTS(FILE_ACTIONS); i++) {
        if (g_str_equal(FILE_ACTIONS[i].name, g_action_get_name(G_ACTION(action))))
            FILE_ACTIONS[i].run(window->files);
    }
}

static void open_path_action(GSimpleAction *action, GVariant *path, gpointer window)
{
    cp_files_open(CP_WINDOW(window)->files, g_variant_get_bytestring(path));
}

static void undo_action(GSimpleAction *action, GVariant *parameter, gpointer window)
{
    cp_session_undo(CP_WINDOW(window)->session);
}

static void redo_action(GSimpleAction *action, GVariant *parameter, gpointer window)
{
    cp_session_redo(CP_WINDOW(window)->session);
}

static void view_action(GSimpleAction *action, GVariant *name, gpointer window)
{
    adw_view_stack_set_visible_child_name(CP_WINDOW(window)->workspace.views,
                                          g_variant_get_string(name, NULL));
}

static void toggle_part(GSimpleAction *action, GVariant *state, gpointer data)
{
    const CpWorkspace *workspace = &CP_WINDOW(data)->workspace;
    const gboolean is_strip = g_str_equal(g_action_get_name(G_ACTION(action)), "strip");
    gtk_widget_set_visible(is_strip ? workspace->strip : workspace->sidebar, g_variant_get_boolean(state));
    g_simple_action_set_state(action, state);
}

static void add_actions(CpWindow *window)
{
    static const GActionEntry entries[] = {
        {.name = "open-path", .activate = open_path_action, .parameter_type = "ay"},
        {.name = "undo", .activate = undo_action},
        {.name = "redo", .activate = redo_action},
        {.name = "view", .activate = view_action, .parameter_type = "s"},
        {.name = "sidebar", .state = "true", .change_state = toggle_part},
        {.name = "strip", .state = "true", .change_state = toggle_part},
    };
    g_action_map_add_action_entries(G_ACTION_MAP(window), entries, G_N_ELEMENTS(entries), window);
    for (guint i = 0; i < G_N_ELEMENTS(FILE_ACTIONS); i++) {
        const GActionEntry entry = {.name = FILE_ACTIONS[i].name, .activate = file_action};
        g_action_map_add_action_entries(G_ACTION_MAP(window), &entry, 1, window);
    }
}

/* An editor that floats over a view keeps these keys for its own text, which an accelerator would not allow.
 */
static gboolean history_key(GtkWidget *widget, GVariant *action, gpointer unused)
{
    CpWindow *window = CP_WINDOW(widget);
    GtkWidget *focus = gtk_window_get_focus(GTK_WINDOW(window));
    if (GTK_IS_TEXT(focus) && !gtk_widget_is_ancestor(focus, window->workspace.sidebar))
        return FALSE;
    finish_typing(window);
    return gtk_widget_activate_action(widget, g_variant_get_string(action, NULL), NULL);
}

static gboolean next_part(GtkWidget *widget, GVariant *unused, gpointer user_data)
{
    return cp_workspace_focus_next(&CP_WINDOW(widget)->workspace);
}

static void add_keys(CpWindow *window)
{
    static const char *const keys[][2] = {
        {"<Control>z", "win.undo"}, {"<Control><Shift>z", "win.redo"}, {"<Control>y", "win.redo"}};
    GtkEventController *controller = gtk_shortcut_controller_new();
    gtk_event_controller_set_propagation_phase(controller, GTK_PHASE_CAPTURE);
    for (guint i = 0; i < G_N_ELEMENTS(keys); i++)
        gtk_shortcut_controller_add_shortcut(
            GTK_SHORTCUT_CONTROLLER(controller),
            gtk_shortcut_new_with_arguments(gtk_shortcut_trigger_parse_string(keys[i][0]),
                                            gtk_callback_action_new(history_key, NULL, NULL), "s",
                                            keys[i][1]));
    gtk_shortcut_controller_add_shortcut(GTK_SHORTCUT_CONTROLLER(controller),
                                         gtk_shortcut_new(gtk_keyval_trigger_new(GDK_KEY_F6, 0),
                                                          gtk_callback_action_new(next_part, NULL, NULL)));
    gtk_widget_add_controller(GTK_WIDGET(window), controller);
}

static gboolean dropped(GtkDropTarget *target, const GValue *value, double x, double y, CpWindow *window)
{
    const char *path = g_file_peek_path(g_value_get_object(value));
    if (path == NULL)
        cp_session_say(window->session, "Only a file on this computer can be opened");
    else
        cp_files_open(window->files, path);
    return path != NULL;
}

static gboolean cp_window_close_request(GtkWindow *window)
{
    finish_typing(CP_WINDOW(window));
    cp_files_close_window(CP_WINDOW(window)->files);
    return GDK_EVENT_STOP;
}

static void cp_window_dispose(GObject *object)
{
    CpWindow *window = CP_WINDOW(object);
    if (window->files != NULL)
        g_signal_handlers_disconnect_by_data(window->session, window);
    g_clear_handle_id(&window->patience_timer, g_source_remove);
    g_clear_weak_pointer(&window->toast);
    g_clear_object(&window->recent_menu);
    g_clear_object(&window->files);
    G_OBJECT_CLASS(cp_window_parent_class)->dispose(object);
}

static void cp_window_finalize(GObject *object)
{
    g_object_unref(CP_WINDOW(object)->session);
    G_OBJECT_CLASS(cp_window_parent_class)->finalize(object);
}

static void cp_window_class_init(CpWindowClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->dispose = cp_window_dispose;
    G_OBJECT_CLASS(class)->finalize = cp_window_finalize;
    GTK_WINDOW_CLASS(class)->close_request = cp_window_close_request;

    gtk_widget_class_set_template_from_resource(widget_class, CP_RESOURCES "/window.ui");
    gtk_widget_class_bind_template_child(widget_class, CpWindow, open_menu);
    gtk_widget_class_bind_template_child(widget_class, CpWindow, export_menu);
    gtk_widget_class_bind_template_child(widget_class, CpWindow, switcher);
    gtk_widget_class_bind_template_child(widget_class, CpWindow, document_name);
    gtk_widget_class_bind_template_child(widget_class, CpWindow, banner);
    gtk_widget_class_bind_template_child(widget_class, CpWindow, banner_text);
    gtk_widget_class_bind_template_child(widget_class, CpWindow, banner_button);
    gtk_widget_class_bind_template_child(widget_class, CpWindow, keep_own);
    gtk_widget_class_bind_template_child(widget_class, CpWindow, toasts);
    gtk_widget_class_bind_template_child(widget_class, CpWindow, pages);
}

static void cp_window_init(CpWindow *window)
{
    gtk_widget_init_template(GTK_WIDGET(window));
    window->session = cp_session_new();
    window->files = cp_files_new(GTK_WINDOW(window), window->session);
    add_actions(window);
    add_keys(window);

    /* Before the views connect, so that the one that is to reveal a line is in sight by then. */
    g_signal_connect_swapped(window->session, "reveal", G_CALLBACK(reveal), window);
    g_signal_connect_swapped(window->session, "opened", G_CALLBACK(show_model_view), window);
    g_signal_connect_swapped(window->session, "message", G_CALLBACK(show_message), window);
    g_signal_connect_swapped(window->session, "history-changed", G_CALLBACK(show_title), window);
    g_signal_connect_swapped(window->files, "changed", G_CALLBACK(files_changed), window);

    window->workspace = cp_workspace_new(window->session);
    adw_view_switcher_set_stack(ADW_VIEW_SWITCHER(window->switcher), window->workspace.views);
    gtk_stack_add_named(GTK_STACK(window->pages), cp_start_page_new(window->files), "start");
    gtk_stack_add_named(GTK_STACK(window->pages), window->workspace.widget, "workspace");

    cp_exchange_attach(CP_HOST(window));

    window->recent_menu = g_menu_new();
    g_menu_append_section(window->open_menu, "Recent", G_MENU_MODEL(window->recent_menu));
    g_signal_connect_swapped(window->files, "changed", G_CALLBACK(list_recent), window);
    list_recent(window);

    GtkDropTarget *drop = gtk_drop_target_new(G_TYPE_FILE, GDK_ACTION_COPY);
    g_signal_connect(drop, "drop", G_CALLBACK(dropped), window);
    gtk_widget_add_controller(window->toasts, GTK_EVENT_CONTROLLER(drop));
    files_changed(window);
}

static CpSession *host_session(CpHost *host)
{
    return CP_WINDOW(host)->session;
}

static GMenu *host_menu(CpHost *host, CpMenuId menu)
{
    const CpWindow *window = CP_WINDOW(host);
    return menu == CP_MENU_OPEN ? window->open_menu : window->export_menu;
}

static const char *host_path(CpHost *host)
{
    return cp_files_path(CP_WINDOW(host)->files);
}

static const char *host_name(CpHost *host)
{
    return cp_files_name(CP_WINDOW(host)->files);
}

static void host_open_unsaved(CpHost *host, const CpDocument *document, const char *name)
{
    cp_files_open_document(CP_WINDOW(host)->files, document, name, TRUE);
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
    return g_object_new(CP_TYPE_WINDOW, "application", application, NULL);
}

CpFiles *cp_window_files(CpWindow *window)
{
    return window->files;
}
