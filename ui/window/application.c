#include "ui/window/application.h"

#include <glib/gi18n.h>

#include "config.h"
#include "ui/help/shortcuts.h"
#include "ui/session/job.h"
#include "ui/text/source.h"
#include "ui/widgets/built-in.h"
#include "ui/widgets/dialogs.h"
#include "ui/widgets/settings.h"
#include "ui/window/preferences.h"
#include "ui/window/window.h"

struct _CpApplication {
    AdwApplication parent_instance;
    CpRunner *finder;
    GPtrArray *left_behind; /* the safety copies that are yet to be offered */
};

G_DEFINE_FINAL_TYPE(CpApplication, cp_application, ADW_TYPE_APPLICATION)

static const struct {
    const char *action, *keys;
} SHORTCUTS[] = {
    {"win.new", "<Control>n"},
    {"win.new-tab", "<Control>t"},
    {"app.new-window", "<Control><Shift>n"},
    {"win.open", "<Control>o"},
    {"win.save", "<Control>s"},
    {"win.save-as", "<Control><Shift>s"},
    {"win.import", "<Control>i"},
    {"win.export::model", "<Control>e"},
    {"win.close-document", "<Control>w"},
    {"app.quit", "<Control>q"},
    {"win.view::model", "<Alt>1"},
    {"win.view::chain", "<Alt>2"},
    {"win.view::explore", "<Alt>3"},
    {"win.in-model::visit-outline", "F9"},
    {"win.in-model::visit-text", "<Control>u"},
    {"win.in-model::find", "<Control>f"},
    {"win.shows-strip", "F8"},
    {"win.shows-sidebar", "F7"},
    {"win.help", "F1"},
    {"app.preferences", "<Control>comma"},
    {"app.shortcuts", "<Control>question"},
};

static CpWindow *present_window(CpApplication *application)
{
    CpWindow *window = cp_window_new(GTK_APPLICATION(application));
    gtk_window_present(GTK_WINDOW(window));
    return window;
}

static CpWindow *active_window(CpApplication *application)
{
    for (GList *item = gtk_application_get_windows(GTK_APPLICATION(application)); item != NULL;
         item = item->next) {
        if (CP_IS_WINDOW(item->data))
            return item->data;
    }
    return NULL;
}

/* The tab that has the same file with nothing unsaved, or else a free one. */
static CpFiles *files_for(CpApplication *application, const CpOrigin *origin)
{
    CpTabs *tabs = cp_window_tabs(active_window(application));
    CpTab *tab = origin->path != NULL ? cp_tabs_select_file(tabs, origin->path) : NULL;
    return cp_tab_files(tab != NULL && !cp_session_is_dirty(cp_tab_session(tab)) ? tab
                                                                                 : cp_tabs_find_room(tabs));
}

static void offer_recovery(CpApplication *application);

static void recovery_answered(guint answer, gpointer data)
{
    CpApplication *application = data;
    CpSafetyCopy *copy = g_ptr_array_steal_index(application->left_behind, 0);
    if (answer == 0)
        cp_safety_copy_unref(copy);
    else if (answer == 1)
        cp_safety_copy_delete(copy);
    else
        cp_files_recover(files_for(application, cp_safety_copy_origin(copy)), copy);
    offer_recovery(application);
}

static void offer_recovery(CpApplication *application)
{
    if (application->left_behind->len == 0 || active_window(application) == NULL)
        return;
    const CpSafetyCopy *copy = application->left_behind->pdata[0];
    g_autoptr(GDateTime) time = cp_safety_copy_time(copy);
    g_autofree char *when = time != NULL ? g_date_time_format(time, "%F at %R") : NULL;
    g_autofree char *body =
        g_strdup_printf(_("Counterpoint ended before “%s” was saved. It kept a copy on %s."),
                        cp_safety_copy_origin(copy)->name, when != NULL ? when : "disk");
    const CpInquiry question = {
        .heading = _("Recover unsaved work?"),
        .body = body,
        .answers = {{_("_Later"), ADW_RESPONSE_DEFAULT},
                    {_("_Discard"), ADW_RESPONSE_DESTRUCTIVE},
                    {_("_Recover"), ADW_RESPONSE_SUGGESTED}},
    };
    cp_ask(GTK_WIDGET(active_window(application)), &question, recovery_answered, application, NULL);
}

static gpointer find_copies(CpJob *job, gconstpointer request)
{
    return cp_safety_copies_find(cp_job_control(job));
}

static void copies_found(gpointer owner, gpointer copies, gconstpointer request)
{
    CpApplication *application = owner;
    g_clear_pointer(&application->left_behind, g_ptr_array_unref);
    application->left_behind = copies;
    offer_recovery(application);
}

static const CpJobKind FIND = {
    .work = find_copies,
    .done = copies_found,
    .free_result = (GDestroyNotify)g_ptr_array_unref,
};

static void new_window_action(GSimpleAction *action, GVariant *parameter, gpointer application)
{
    present_window(application);
}

static void quit_action(GSimpleAction *action, GVariant *parameter, gpointer application)
{
    g_autolist(GtkWindow) windows = NULL;
    for (GList *item = gtk_application_get_windows(application); item != NULL; item = item->next)
        windows = g_list_prepend(windows, g_object_ref(item->data));
    for (GList *item = windows; item != NULL; item = item->next)
        gtk_window_close(item->data);
}

static void about_action(GSimpleAction *action, GVariant *parameter, gpointer application)
{
    adw_show_about_window(
        GTK_WINDOW(active_window(application)), "application-name", "Counterpoint", "application-icon",
        CP_APP_ID, "version", CP_VERSION, "license-type", GTK_LICENSE_MIT_X11, "developer-name",
        _("Certified answers for one-counter Markov decision processes"), "comments",
        _("Draw a model, choose a strategy or have one found, and read its probability with "
          "every digit certain."),
        NULL);
}

static void shortcuts_action(GSimpleAction *action, GVariant *parameter, gpointer application)
{
    cp_shortcuts_show(GTK_WINDOW(active_window(application)));
}

static void preferences_action(GSimpleAction *action, GVariant *parameter, gpointer application)
{
    cp_preferences_show(GTK_WINDOW(active_window(application)));
}

static void add_actions(CpApplication *application)
{
    static const GActionEntry entries[] = {
        {.name = "new-window", .activate = new_window_action},
        {.name = "quit", .activate = quit_action},
        {.name = "preferences", .activate = preferences_action},
        {.name = "shortcuts", .activate = shortcuts_action},
        {.name = "about", .activate = about_action},
    };
    g_action_map_add_action_entries(G_ACTION_MAP(application), entries, G_N_ELEMENTS(entries), application);
    for (guint i = 0; i < G_N_ELEMENTS(SHORTCUTS); i++)
        gtk_application_set_accels_for_action(GTK_APPLICATION(application), SHORTCUTS[i].action,
                                              (const char *[]){SHORTCUTS[i].keys, NULL});
}

/* With no compositor, as on many remote displays, shadows and round corners would be painted black. */
static void suit_display(GdkDisplay *display)
{
    if (gdk_display_is_composited(display))
        return;
    g_autoptr(GtkCssProvider) style = gtk_css_provider_new();
    gtk_css_provider_load_from_resource(style, CP_RESOURCES "/opaque.css");
    gtk_style_context_add_provider_for_display(display, GTK_STYLE_PROVIDER(style),
                                               GTK_STYLE_PROVIDER_PRIORITY_APPLICATION);
}

static void cp_application_startup(GApplication *application)
{
    G_APPLICATION_CLASS(cp_application_parent_class)->startup(application);
    g_autoptr(GError) error = NULL;
    if (!cp_settings_open(application, &error)) {
        g_printerr("counterpoint: %s\n", error->message);
        exit(EXIT_FAILURE);
    }
    g_settings_bind(cp_settings(), "style", adw_style_manager_get_default(), "color-scheme",
                    G_SETTINGS_BIND_GET);
    cp_source_prepare();
    suit_display(gdk_display_get_default());
    gtk_window_set_default_icon_name(CP_APP_ID);
    add_actions(CP_APPLICATION(application));
}

static void cp_application_activate(GApplication *application)
{
    present_window(CP_APPLICATION(application));
    cp_runner_submit(CP_APPLICATION(application)->finder, NULL);
}

static void cp_application_open(GApplication *application, GFile **files, int n_files, const char *hint)
{
    CpWindow *window = present_window(CP_APPLICATION(application));
    for (int i = 0; i < n_files; i++) {
        g_autofree char *name = g_file_get_parse_name(files[i]);
        const char *path = g_file_peek_path(files[i]);
        cp_window_open(window, path != NULL ? path : name);
    }
    cp_runner_submit(CP_APPLICATION(application)->finder, NULL);
}

static int cp_application_handle_local_options(GApplication *application, GVariantDict *options)
{
    if (!g_variant_dict_contains(options, "version"))
        return -1;
    g_print("counterpoint %s\n", CP_VERSION);
    return EXIT_SUCCESS;
}

static void cp_application_dispose(GObject *object)
{
    CpApplication *application = CP_APPLICATION(object);
    g_clear_pointer(&application->finder, cp_runner_free);
    g_clear_pointer(&application->left_behind, g_ptr_array_unref);
    G_OBJECT_CLASS(cp_application_parent_class)->dispose(object);
}

static void cp_application_class_init(CpApplicationClass *class)
{
    G_OBJECT_CLASS(class)->dispose = cp_application_dispose;
    G_APPLICATION_CLASS(class)->startup = cp_application_startup;
    G_APPLICATION_CLASS(class)->activate = cp_application_activate;
    G_APPLICATION_CLASS(class)->open = cp_application_open;
    G_APPLICATION_CLASS(class)->handle_local_options = cp_application_handle_local_options;
    cp_get_resource();
}

static void cp_application_init(CpApplication *application)
{
    application->finder = cp_runner_new(&FIND, application);
    g_application_add_main_option(G_APPLICATION(application), "version", 0, G_OPTION_FLAG_NONE,
                                  G_OPTION_ARG_NONE, _("Show the version"), NULL);
    g_application_set_option_context_parameter_string(G_APPLICATION(application), "[FILE...]");
    g_application_set_option_context_summary(G_APPLICATION(application),
                                             _("Draw and analyse one-counter Markov decision processes."));
}

CpApplication *cp_application_new(void)
{
    /* Each start is a process of its own, so that the end of one takes no other's work along. */
    return g_object_new(CP_TYPE_APPLICATION, "application-id", CP_APP_ID, "flags",
                        G_APPLICATION_HANDLES_OPEN | G_APPLICATION_NON_UNIQUE, NULL);
}
