#include "tests/gui/harness.h"

#include <sys/prctl.h>

#include "tests/gui/x11.h"
#include "tests/support/scratch.h"
#include "ui/session/job.h"
#include "ui/widgets/settings.h"
#include "ui/window/application.h"
#include "ui/window/window.h"

enum {
    PATIENCE_SECONDS = 60,
    MOST_DISPATCHES = 200, /* an animation or a running search would keep the main loop busy for ever */
};

static GSubprocess *server;
static GtkApplication *application;
static char *home;

static void die_with_parent(gpointer unused)
{
    prctl(PR_SET_PDEATHSIG, SIGTERM);
}

static void start_server(void)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(GSubprocessLauncher) launcher =
        g_subprocess_launcher_new(G_SUBPROCESS_FLAGS_STDOUT_PIPE | G_SUBPROCESS_FLAGS_STDERR_SILENCE);
    g_subprocess_launcher_set_child_setup(launcher, die_with_parent, NULL, NULL);
    server = g_subprocess_launcher_spawn(launcher, &error, "Xvfb", "-displayfd", "1", "-screen", "0",
                                         "1920x1200x24", "-dpi", "96", "-nolisten", "tcp", "-r", NULL);
    if (server == NULL)
        g_error("this test needs Xvfb (xvfb): %s", error->message);
    g_autoptr(GDataInputStream) output = g_data_input_stream_new(g_subprocess_get_stdout_pipe(server));
    g_filter_input_stream_set_close_base_stream(G_FILTER_INPUT_STREAM(output), FALSE);
    g_autofree char *number = g_data_input_stream_read_line(output, NULL, NULL, &error);
    g_assert_nonnull(number);
    g_autofree char *display = g_strconcat(":", number, NULL);
    g_setenv("DISPLAY", display, TRUE);
}

static void isolate(void)
{
    static const char *const settings[][2] = {
        {"GDK_BACKEND", "x11"},    {"GDK_DEBUG", "gl-disable"},     {"GDK_SCALE", "1"},
        {"GSK_RENDERER", "cairo"}, {"GSETTINGS_BACKEND", "memory"}, {"GTK_A11Y", "none"},
        {"GIO_USE_VFS", "local"},  {"GTK_IM_MODULE", "simple"},     {"DBUS_SESSION_BUS_ADDRESS", "disabled:"},
    };
    for (guint i = 0; i < G_N_ELEMENTS(settings); i++)
        g_setenv(settings[i][0], settings[i][1], TRUE);
    static const char *const folders[] = {"XDG_CACHE_HOME", "XDG_CONFIG_HOME", "XDG_DATA_HOME",
                                          "XDG_STATE_HOME"};
    for (guint i = 0; i < G_N_ELEMENTS(folders); i++)
        g_unsetenv(folders[i]);
    g_autofree char *schemas = g_build_filename(g_getenv("CP_BUILD_DIR"), "data", NULL);
    g_setenv("GSETTINGS_SCHEMA_DIR", schemas, TRUE);
    home = g_dir_make_tmp("counterpoint-XXXXXX", NULL);
    g_assert_nonnull(home);
    g_setenv("HOME", home, TRUE);
}

void gui_test_init(int *argc, char ***argv)
{
    isolate();
    g_test_init(argc, argv, NULL);
    start_server();
    application = GTK_APPLICATION(cp_application_new());
    g_assert_true(g_application_register(G_APPLICATION(application), NULL, NULL));
    g_object_set(gtk_settings_get_default(), "gtk-enable-animations", FALSE, "gtk-cursor-blink", FALSE,
                 "gtk-double-click-time", G_MAXINT, "gtk-font-name", "Cantarell 11",
                 "gtk-recent-files-enabled", FALSE, NULL);
    XAutoRepeatOff(x11_display());

    /* With no compositor, GTK would draw a thick frame in place of a window's shadow. */
    g_autoptr(GtkCssProvider) frameless = gtk_css_provider_new();
    gtk_css_provider_load_from_data(
        frameless, "window.solid-csd:not(.messagedialog) { padding: 0; box-shadow: none; }", -1);
    gtk_style_context_add_provider_for_display(gdk_display_get_default(), GTK_STYLE_PROVIDER(frameless),
                                               GTK_STYLE_PROVIDER_PRIORITY_USER);
}

int gui_test_run(void)
{
    const int status = g_test_run();
    g_assert_true(cp_jobs_drain(PATIENCE_SECONDS));
    scratch_remove(home);
    return status;
}

static void dispatch(void)
{
    gdk_display_sync(gdk_display_get_default());
    for (int i = 0; i < MOST_DISPATCHES || XPending(x11_display()) > 0; i++) {
        if (!g_main_context_iteration(NULL, FALSE))
            break;
    }
}

static void turn_main_loop(void)
{
    if (!g_main_context_iteration(NULL, FALSE))
        g_usleep(2 * G_TIME_SPAN_MILLISECOND);
}

static void await_frame(GtkWidget *window)
{
    if (!gtk_widget_get_mapped(window))
        return;
    g_autoptr(GdkFrameClock) clock = g_object_ref(gtk_widget_get_frame_clock(window));
    const gint64 frame = gdk_frame_clock_get_frame_counter(clock);
    const CpControl patience = cp_control_within(NULL, PATIENCE_SECONDS);
    gdk_frame_clock_request_phase(clock, GDK_FRAME_CLOCK_PHASE_PAINT);
    while (gtk_widget_get_mapped(window) && gdk_frame_clock_get_frame_counter(clock) == frame) {
        g_assert_false(cp_control_stopped(&patience));
        turn_main_loop();
    }
}

void gui_settle(void)
{
    do {
        /* GTK holds pointer motion back until a frame, and what it changes is drawn in the next. */
        for (int round = 0; round < 2; round++) {
            dispatch();
            g_autolist(GtkWidget) windows = x11_mapped_windows();
            for (const GList *window = windows; window != NULL; window = window->next)
                g_object_ref(window->data);
            for (const GList *window = windows; window != NULL; window = window->next)
                await_frame(window->data);
        }
    } while (x11_manage_windows());
}

void gui_wait_step(gint64 since, const char *what)
{
    const char *asked = g_getenv("CP_PATIENCE");
    const gint64 seconds = asked != NULL ? g_ascii_strtoll(asked, NULL, 10) : PATIENCE_SECONDS;
    if (g_get_monotonic_time() - since > seconds * G_TIME_SPAN_SECOND) {
        g_autofree char *path = g_build_filename(home, "failure.png", NULL);
        gui_screenshot_to(path);
        g_error("Waited in vain for %s; see %s", what, path);
    }
    turn_main_loop();
}

void gui_wait_analysed(Gui *gui)
{
    GUI_WAIT(!cp_session_is_stale(gui->session) && !cp_session_is_analysing(gui->session) &&
             !cp_session_is_compiling(gui->session));
    gui_settle();
}

void gui_wait_idle(void)
{
    gui_settle();
    g_assert_true(cp_jobs_drain(PATIENCE_SECONDS));
    gui_settle();
}

char *gui_path(const char *name)
{
    return g_build_filename(home, name, NULL);
}

static void follow_tab(CpTabs *tabs, Gui *gui)
{
    g_set_object(&gui->session, cp_tab_session(cp_tabs_selected(tabs)));
}

static Gui *gui_of(GtkWindow *window)
{
    Gui *gui = g_new0(Gui, 1);
    g_set_weak_pointer(&gui->window, window);
    CpTabs *tabs = cp_window_tabs(CP_WINDOW(window));
    g_signal_connect(tabs, "changed", G_CALLBACK(follow_tab), gui);
    follow_tab(tabs, gui);
    return gui;
}

Gui *gui_start(void)
{
    g_assert_null(gtk_application_get_windows(application));
    g_application_activate(G_APPLICATION(application));
    return gui_of(gtk_application_get_windows(application)->data);
}

Gui *gui_open(const char *path)
{
    CpWindow *window = cp_window_new(application);
    Gui *gui = gui_of(GTK_WINDOW(window));
    gtk_window_present(gui->window);
    if (path != NULL) {
        cp_window_open(window, path);
        GUI_WAIT(cp_files_loading(cp_window_files(window)) == NULL);
    }
    gui_settle();
    return gui;
}

Gui *gui_open_empty(void)
{
    Gui *gui = gui_open(NULL);
    gui_key("ctrl+n");
    return gui;
}

static Gui *open_written(const char *name, const char *bytes, gssize length)
{
    g_autofree char *file_name = g_strconcat(name, ".ocmdp", NULL);
    g_autofree char *path = gui_path(file_name);
    g_assert_true(g_file_set_contents(path, bytes, length, NULL));
    return gui_open(path);
}

Gui *gui_open_case(const char *name)
{
    g_autofree char *path = fixture_path(name);
    g_autofree char *bytes = NULL;
    gsize length = 0;
    g_assert_true(g_file_get_contents(path, &bytes, &length, NULL));
    return open_written(name, bytes, (gssize)length);
}

Gui *gui_open_text(const char *text)
{
    return open_written("model", text, -1);
}

static void reset_settings(void)
{
    g_autoptr(GSettingsSchema) schema = NULL;
    g_object_get(cp_settings(), "settings-schema", &schema, NULL);
    g_auto(GStrv) keys = g_settings_schema_list_keys(schema);
    for (guint i = 0; keys[i] != NULL; i++)
        g_settings_reset(cp_settings(), keys[i]);
}

void gui_close(Gui *gui)
{
    GtkWindow *window = gui->window;
    g_clear_weak_pointer(&gui->window);
    if (window != NULL) {
        g_signal_handlers_disconnect_by_data(cp_window_tabs(CP_WINDOW(window)), gui);
        gtk_window_destroy(window);
    }
    if (gtk_application_get_windows(application) == NULL)
        reset_settings();
    g_object_unref(gui->session);
    g_free(gui);
    gui_settle();
}

void gui_resize(Gui *gui, int width, int height)
{
    GtkWidget *window = GTK_WIDGET(gui->window);
    XResizeWindow(x11_display(), x11_window(GTK_NATIVE(window)), width, height);
    gui_settle();
    GUI_WAIT(gtk_widget_get_allocated_width(window) == width &&
             gtk_widget_get_allocated_height(window) == height);
    gui_settle();
}

char *gui_save(Gui *gui)
{
    CpFiles *files = cp_window_files(CP_WINDOW(gui->window));
    g_assert_nonnull(cp_files_path(files));
    gui_key("ctrl+s");
    GUI_WAIT(!cp_files_is_saving(files));
    g_assert_false(cp_session_is_dirty(gui->session));
    char *text = NULL;
    g_assert_true(g_file_get_contents(cp_files_path(files), &text, NULL, NULL));
    return text;
}
