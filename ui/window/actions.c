#include "ui/window/actions.h"

#include <glib/gi18n.h>

#include "ui/explore/explore-view.h"
#include "ui/help/manual.h"
#include "ui/widgets/dialogs.h"
#include "ui/widgets/settings.h"

static CpTab *selected(CpWindow *window)
{
    return cp_tabs_selected(cp_window_tabs(window));
}

void cp_window_finish_typing(CpWindow *window)
{
    GtkWidget *focus = gtk_window_get_focus(GTK_WINDOW(window));
    if (GTK_IS_TEXT(focus) || GTK_IS_TEXT_VIEW(focus))
        gtk_window_set_focus(GTK_WINDOW(window), NULL);
    /* Saving or undoing does not end the writing of a longer text. */
    if (GTK_IS_TEXT_VIEW(focus))
        gtk_widget_grab_focus(focus);
}

static void new_document(CpWindow *window)
{
    g_autoptr(CpDocument) empty = cp_document_new();
    g_autofree char *name = g_strdup(_("Untitled"));
    for (guint number = 2; cp_tabs_have_name(cp_window_tabs(window), name); number++) {
        g_free(name);
        name = g_strdup_printf(_("Untitled %u"), number);
    }
    cp_files_open_document(cp_tab_files(cp_tabs_find_room(cp_window_tabs(window))), empty, name, FALSE);
}

static void new_tab(CpWindow *window)
{
    cp_tabs_find_room(cp_window_tabs(window));
}

static void close_tab(CpWindow *window)
{
    cp_tabs_close_selected(cp_window_tabs(window));
}

static void chosen_to_open(const char *path, gpointer window)
{
    if (path != NULL)
        cp_window_open(window, path);
}

static void choose_and_open(CpWindow *window)
{
    const CpFileType type = {_("Counterpoint and PRISM models"),
                             (const char *const[]){"ocmdp", "prism", "pm", "nm", "sm", NULL}};
    cp_choose_file_to_open(GTK_WIDGET(window), _("Open a Model"), &type, chosen_to_open, window, NULL);
}

static void undo(CpWindow *window)
{
    cp_session_undo(cp_tab_session(selected(window)));
}

static void redo(CpWindow *window)
{
    cp_session_redo(cp_tab_session(selected(window)));
}

/* At the page about what is in sight. */
static void show_help(CpWindow *window)
{
    const char *view = adw_view_stack_get_visible_child_name(cp_tab_workspace(selected(window))->views);
    const gboolean has_drawing = cp_session_model(cp_tab_session(selected(window)))->n_states > 0;
    cp_manual_show(GTK_WINDOW(window), !has_drawing                   ? "tutorial.md"
                                       : g_str_equal(view, "chain")   ? "chain.md"
                                       : g_str_equal(view, "explore") ? "explore.md#the-explore-view"
                                                                      : "editor.md");
}

/* Each has one of the two functions. */
static const struct {
    const char *name;
    void (*on_window)(CpWindow *window);
    void (*on_files)(CpFiles *files);
} PLAIN_ACTIONS[] = {
    {"new", new_document, NULL},
    {"new-tab", new_tab, NULL},
    {"open", choose_and_open, NULL},
    {"close-document", close_tab, NULL},
    {"undo", undo, NULL},
    {"redo", redo, NULL},
    {"help", show_help, NULL},
    {"save", NULL, cp_files_save},
    {"save-as", NULL, cp_files_save_as},
    {"reload", NULL, cp_files_reload},
    {"stop-loading", NULL, cp_files_stop_loading},
    {"keep-own", NULL, cp_files_keep_own},
};

static void plain_action(GSimpleAction *action, GVariant *parameter, gpointer window)
{
    cp_window_finish_typing(window);
    for (guint i = 0; i < G_N_ELEMENTS(PLAIN_ACTIONS); i++) {
        if (!g_str_equal(PLAIN_ACTIONS[i].name, g_action_get_name(G_ACTION(action))))
            continue;
        if (PLAIN_ACTIONS[i].on_window != NULL)
            PLAIN_ACTIONS[i].on_window(window);
        else
            PLAIN_ACTIONS[i].on_files(cp_window_files(window));
    }
}

static void open_path_action(GSimpleAction *action, GVariant *path, gpointer window)
{
    cp_window_open(window, g_variant_get_bytestring(path));
}

static void view_action(GSimpleAction *action, GVariant *name, gpointer window)
{
    adw_view_stack_set_visible_child_name(cp_tab_workspace(selected(window))->views,
                                          g_variant_get_string(name, NULL));
}

/* A command of the Model view, from whichever view is in sight. */
static void in_model_action(GSimpleAction *action, GVariant *command, gpointer window)
{
    AdwViewStack *views = cp_tab_workspace(selected(window))->views;
    g_autofree char *name = g_strconcat("model.", g_variant_get_string(command, NULL), NULL);
    adw_view_stack_set_visible_child_name(views, "model");
    gtk_widget_activate_action(adw_view_stack_get_visible_child(views), name, NULL);
}

static void explore_action(GSimpleAction *action, GVariant *page, gpointer window)
{
    AdwViewStack *views = cp_tab_workspace(selected(window))->views;
    cp_explore_view_turn_to(adw_view_stack_get_child_by_name(views, "explore"),
                            g_variant_get_string(page, NULL));
    adw_view_stack_set_visible_child_name(views, "explore");
}

/* The action is named as its setting, which only new windows read. */
static void toggle_part(GSimpleAction *action, GVariant *state, gpointer window)
{
    g_simple_action_set_state(action, state);
    g_settings_set_value(cp_settings(), g_action_get_name(G_ACTION(action)), state);
    cp_window_update_actions(window);
}

/* An editor that floats over a view keeps these keys for its own text, which an accelerator would not allow.
 */
static gboolean history_key(GtkWidget *widget, GVariant *action, gpointer unused)
{
    CpWindow *window = CP_WINDOW(widget);
    GtkWidget *focus = gtk_window_get_focus(GTK_WINDOW(window));
    if (GTK_IS_TEXT(focus) && !gtk_widget_is_ancestor(focus, cp_tab_workspace(selected(window))->sidebar))
        return FALSE;
    /* That may be what there is to undo. */
    cp_window_finish_typing(window);
    return gtk_widget_activate_action(widget, g_variant_get_string(action, NULL), NULL);
}

static gboolean next_part(GtkWidget *widget, GVariant *unused, gpointer user_data)
{
    return cp_workspace_focus_next(cp_tab_workspace(selected(CP_WINDOW(widget))));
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

void cp_window_add_actions(CpWindow *window)
{
    const GActionEntry entries[] = {
        {.name = "open-path", .activate = open_path_action, .parameter_type = "ay"},
        {.name = "view", .activate = view_action, .parameter_type = "s"},
        {.name = "in-model", .activate = in_model_action, .parameter_type = "s"},
        {.name = "explore", .activate = explore_action, .parameter_type = "s"},
        {.name = "shows-sidebar",
         .state = g_settings_get_boolean(cp_settings(), "shows-sidebar") ? "true" : "false",
         .change_state = toggle_part},
        {.name = "shows-strip",
         .state = g_settings_get_boolean(cp_settings(), "shows-strip") ? "true" : "false",
         .change_state = toggle_part},
    };
    g_action_map_add_action_entries(G_ACTION_MAP(window), entries, G_N_ELEMENTS(entries), window);
    for (guint i = 0; i < G_N_ELEMENTS(PLAIN_ACTIONS); i++) {
        const GActionEntry entry = {.name = PLAIN_ACTIONS[i].name, .activate = plain_action};
        g_action_map_add_action_entries(G_ACTION_MAP(window), &entry, 1, window);
    }
    add_keys(window);
}

static void enable(CpWindow *window, const char *action, gboolean is_enabled)
{
    g_simple_action_set_enabled(G_SIMPLE_ACTION(g_action_map_lookup_action(G_ACTION_MAP(window), action)),
                                is_enabled);
}

static gboolean is_on(CpWindow *window, const char *action)
{
    g_autoptr(GVariant) state = g_action_group_get_action_state(G_ACTION_GROUP(window), action);
    return g_variant_get_boolean(state);
}

void cp_window_update_actions(CpWindow *window)
{
    static const char *const document_actions[] = {"save",        "save-as", "view",    "shows-sidebar",
                                                   "shows-strip", "export",  "in-model"};
    CpTab *tab = selected(window);
    for (guint i = 0; i < G_N_ELEMENTS(document_actions); i++)
        enable(window, document_actions[i], cp_files_has_document(cp_tab_files(tab)));
    enable(window, "undo", cp_session_can_undo(cp_tab_session(tab)));
    enable(window, "redo", cp_session_can_redo(cp_tab_session(tab)));
    gtk_widget_set_visible(cp_tab_workspace(tab)->sidebar, is_on(window, "shows-sidebar"));
    gtk_widget_set_visible(cp_tab_workspace(tab)->strip, is_on(window, "shows-strip"));
}
