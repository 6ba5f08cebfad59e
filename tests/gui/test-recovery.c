#include <signal.h>
#include <sys/prctl.h>

#include "tests/gui/coin.h"
#include "tests/gui/harness.h"
#include "tests/gui/x11.h"
#include "ui/window/recovery.h"

static gboolean a_copy_holds(const char *expected)
{
    g_autofree char *path = gui_path(".local/state/counterpoint/recovery");
    g_autoptr(GDir) folder = g_dir_open(path, 0, NULL);
    for (const char *name; folder != NULL && (name = g_dir_read_name(folder)) != NULL;) {
        g_autofree char *file = g_build_filename(path, name, NULL);
        g_autofree char *text = NULL;
        if (g_str_has_suffix(name, ".ocmdp") && g_file_get_contents(file, &text, NULL, NULL) &&
            g_str_equal(text, expected))
            return TRUE;
    }
    return FALSE;
}

static guint count_left_behind(void)
{
    g_autoptr(GPtrArray) copies = cp_safety_copies_find(NULL);
    return copies->len;
}

/* A window of any program that is on the screen, and whose title starts so. */
static Window window_titled(const char *start)
{
    Window root, parent, found = None, *children = NULL;
    guint n_children = 0;
    gdk_x11_display_error_trap_push(gdk_display_get_default());
    XQueryTree(x11_display(), DefaultRootWindow(x11_display()), &root, &parent, &children, &n_children);
    for (guint i = 0; i < n_children; i++) {
        XTextProperty title = {0};
        XWindowAttributes attributes;
        if (XGetTextProperty(x11_display(), children[i], &title,
                             XInternAtom(x11_display(), "_NET_WM_NAME", False)) &&
            title.value != NULL && g_str_has_prefix((const char *)title.value, start) &&
            XGetWindowAttributes(x11_display(), children[i], &attributes) &&
            attributes.map_state == IsViewable)
            found = children[i];
        XFree(title.value);
    }
    XFree(children);
    gdk_x11_display_error_trap_pop_ignored(gdk_display_get_default());
    return found;
}

static void die_with_parent(gpointer unused)
{
    prctl(PR_SET_PDEATHSIG, SIGKILL);
}

/* Starts the real program on a file, changes the bound to 77, and kills it before it is saved. */
static void edit_and_crash(void)
{
    /* A window of our own shows where to point. */
    Gui *gui = gui_open_text(COIN "bound 4\n");
    gui_find_label("1/4");
    gui_click_widget(gui_find("bound"));
    gui_close(gui);

    g_autofree char *program = fixture_program("counterpoint");
    g_autofree char *path = gui_path("model.ocmdp");
    g_autoptr(GSubprocessLauncher) launcher = g_subprocess_launcher_new(G_SUBPROCESS_FLAGS_NONE);
    g_subprocess_launcher_set_child_setup(launcher, die_with_parent, NULL, NULL);
    g_autoptr(GSubprocess) process = g_subprocess_launcher_spawn(launcher, NULL, program, path, NULL);
    g_assert_nonnull(process);
    GUI_WAIT(window_titled("model") != None);
    XSetInputFocus(x11_display(), window_titled("model"), RevertToPointerRoot, CurrentTime);

    /* There is no telling from here when its first frame is drawn, so type until the title shows an edit. */
    for (const gint64 since = g_get_monotonic_time(); window_titled("• model") == None;) {
        gui_press(GDK_BUTTON_PRIMARY);
        gui_release(GDK_BUTTON_PRIMARY);
        gui_key("ctrl+a 7 7 Tab");
        const CpControl pause = cp_control_within(NULL, 1);
        while (!cp_control_stopped(&pause) && window_titled("• model") == None)
            gui_wait_step(since, "the program to take an edit");
    }
    GUI_WAIT(a_copy_holds(COIN "bound 77\n"));
    g_assert_cmpuint(count_left_behind(), ==, 0);

    g_subprocess_send_signal(process, SIGKILL);
    g_assert_true(g_subprocess_wait(process, NULL, NULL));
    g_assert_cmpint(g_subprocess_get_term_sig(process), ==, SIGKILL);
}

static Gui *start_again(const char *answer)
{
    Gui *gui = gui_start();
    gui_find_label("Recover unsaved work?");
    gui_screenshot(gui, "recover");
    gui_click_widget(gui_find_label(answer));
    return gui;
}

static void test_kill_and_recover(void)
{
    edit_and_crash();
    gui_close(start_again("Later"));

    g_autoptr(Gui) gui = start_again("Recover");
    gui_find_label("1/77");
    g_assert_true(cp_session_is_dirty(gui->session));
    g_assert_true(a_copy_holds(COIN "bound 77\n"));
    g_autofree char *text = gui_save(gui);
    g_assert_cmpstr(text, ==, COIN "bound 77\n");
    g_assert_false(a_copy_holds(COIN "bound 77\n"));
}

static void test_kill_and_discard(void)
{
    edit_and_crash();
    g_autoptr(Gui) gui = start_again("Discard");
    gui_find("gallery");
    g_assert_false(a_copy_holds(COIN "bound 77\n"));
}

static void test_file_changed_since(void)
{
    edit_and_crash();
    g_autofree char *path = gui_path("model.ocmdp");
    g_assert_true(g_file_set_contents(path, COIN "bound 5\n", -1, NULL));
    g_autoptr(Gui) gui = start_again("Recover");
    gui_find_label("1/77");
    gui_find_label("Another program has changed this file");
}

static void test_copy_follows_the_work(void)
{
    g_autoptr(Gui) gui = gui_open_text(COIN "bound 4\n");
    gui_fill(gui_find("bound"), "5");
    GUI_WAIT(a_copy_holds(COIN "bound 5\n"));
    gui_key("ctrl+z");
    g_assert_false(a_copy_holds(COIN "bound 5\n"));

    gui_fill(gui_find("bound"), "6");
    GUI_WAIT(a_copy_holds(COIN "bound 6\n"));
    gui_key("ctrl+q");
    gui_click_widget(gui_find_label("Discard"));
    GUI_WAIT(gui->window == NULL);
    g_assert_false(a_copy_holds(COIN "bound 6\n"));
}

int main(int argc, char **argv)
{
    gui_test_init(&argc, &argv);
    g_test_add_func("/recovery/kill-and-recover", test_kill_and_recover);
    g_test_add_func("/recovery/kill-and-discard", test_kill_and_discard);
    g_test_add_func("/recovery/file-changed-since", test_file_changed_since);
    g_test_add_func("/recovery/copy-follows-the-work", test_copy_follows_the_work);
    return gui_test_run();
}
