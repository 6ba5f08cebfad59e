#include <glib/gstdio.h>
#include <signal.h>
#include <sys/resource.h>
#include <unistd.h>

#include "tests/gui/coin.h"
#include "tests/gui/harness.h"

static void write_model(const char *name, const char *text)
{
    g_autofree char *path = gui_path(name);
    g_assert_true(g_file_set_contents(path, text, -1, NULL));
}

static gboolean file_holds(const char *name, const char *expected)
{
    g_autofree char *path = gui_path(name);
    g_autofree char *text = NULL;
    return g_file_get_contents(path, &text, NULL, NULL) && g_str_equal(text, expected);
}

static void test_save_keeps_the_text(void)
{
    g_autoptr(Gui) gui = gui_open_text(COIN "bound 2^2 # the goal\n");
    gui_click_widget(gui_find("bound"));
    gui_type("2 ^ 3");
    g_autofree char *text = gui_save(gui);
    g_assert_cmpstr(text, ==, COIN "bound 2 ^ 3 # the goal\n");
    g_assert_cmpstr(gtk_window_get_title(gui->window), ==, "model – Counterpoint");
}

static void test_bad_syntax(void)
{
    g_autoptr(Gui) gui = gui_open_text(COIN "threshold 0,5\n");
    gui_find_text("Line 6, column ");
    gui_find_text("threshold 0,5\n");
    gui_screenshot(gui, "bad-syntax");
    gui_click_widget(gui_find_label("Close"));
    g_assert_null(gui_peek_text("Line 6"));
    gui_find("gallery");
}

static void test_undo_and_redo(void)
{
    g_autoptr(Gui) gui = gui_open_text(COIN "bound 4\n");
    gui_fill(gui_find("bound"), "5");
    gui_fill(gui_find("bound"), "6");
    gui_find_label("1/6");
    g_assert_cmpstr(gtk_window_get_title(gui->window), ==, "• model – Counterpoint");
    gui_key("ctrl+z");
    gui_find_label("1/5");
    gui_click_widget(gui_find("undo"));
    gui_find_label("1/4");
    g_assert_false(cp_session_is_dirty(gui->session));
    g_assert_false(gtk_widget_get_sensitive(gui_find("undo")));
    gui_key("ctrl+shift+z ctrl+y");
    gui_find_label("1/6");
    g_assert_false(gtk_widget_get_sensitive(gui_find("redo")));
}

static void test_unsaved_prompt(void)
{
    g_autoptr(Gui) gui = gui_open_text(COIN "bound 4\n");
    gui_fill(gui_find("bound"), "5");
    gui_key("ctrl+w");
    gui_find_label("Save changes?");
    gui_screenshot(gui, "unsaved");
    gui_key("Escape");
    gui_find_label("1/5");

    gui_key("ctrl+w");
    gui_click_widget(gui_find_label("Discard"));
    g_assert_true(file_holds("model.ocmdp", COIN "bound 4\n"));

    gui_click_widget(gui_find_label("model"));
    gui_find_label("1/4");
    gui_fill(gui_find("bound"), "7");
    gtk_window_close(gui->window);
    gui_click_widget(gui_find_label("Save"));
    GUI_WAIT(gui->window == NULL);
    g_assert_true(file_holds("model.ocmdp", COIN "bound 7\n"));
}

static void test_save_as_and_open(void)
{
    g_autoptr(Gui) gui = gui_open_empty();
    gui_fill(gui_find("bound"), "9");
    gui_key("ctrl+s");
    gui_choose_path("a & <b>");
    GUI_WAIT(!cp_session_is_dirty(gui->session));
    g_assert_true(file_holds("a & <b>.ocmdp", "ocmdp 2\nbound 9\n"));
    gui_find_label("a & <b>");

    write_model("other.ocmdp", COIN "bound 11\n");
    gui_key("ctrl+o");

    gui_choose_path("other.ocmdp");
    gui_find_label("1/11");
    g_assert_false(cp_session_can_undo(gui->session));
}

static void test_failed_save(void)
{
    g_autoptr(Gui) gui = gui_open_text(COIN "bound 4\n");
    gui_fill(gui_find("bound"), "5");

    /* A limit on the size of files fails a write half way, as a full disk does, and binds root too. */
    struct rlimit usual;
    g_assert_no_errno(getrlimit(RLIMIT_FSIZE, &usual));
    signal(SIGXFSZ, SIG_IGN);
    g_assert_no_errno(setrlimit(RLIMIT_FSIZE, &(struct rlimit){20, usual.rlim_max}));
    gtk_window_close(gui->window);
    gui_click_widget(gui_find_label("Save"));
    gui_find_label("Cannot save “model”");
    g_assert_no_errno(setrlimit(RLIMIT_FSIZE, &usual));
    gui_screenshot(gui, "failed-save");
    gui_click_widget(gui_find_label("Close"));

    g_assert_true(file_holds("model.ocmdp", COIN "bound 4\n"));
    g_assert_true(cp_session_is_dirty(gui->session));
    g_autofree char *text = gui_save(gui);
    g_assert_cmpstr(text, ==, COIN "bound 5\n");
    g_assert_nonnull(gui->window);
}

static void test_reload(void)
{
    g_autoptr(Gui) gui = gui_open_text(COIN "bound 4\n");
    gui_fill(gui_find("bound"), "5");
    write_model("model.ocmdp", COIN "bound 6\n");
    gui_find_label("Reload");
    gui_screenshot(gui, "reload");
    gui_click_widget(gui_find_label("Reload"));
    gui_find_label("1/6");
    g_assert_false(cp_session_is_dirty(gui->session));
    GUI_WAIT(gui_peek_label("Reload") == NULL);
    gui_click_widget(gui_find("undo"));
    gui_find_label("1/5");
}

static void test_reload_unasked(void)
{
    g_autoptr(Gui) gui = gui_open_text(COIN "bound 4\n");
    write_model("model.ocmdp", COIN "bound 6\n");
    gui_find_label("1/6");
    g_assert_false(cp_session_is_dirty(gui->session));

    write_model("model.ocmdp", "half written");
    gui_find_label("Reload");
    write_model("model.ocmdp", COIN "bound 7\n");
    gui_find_label("1/7");
    GUI_WAIT(gui_peek_label("Reload") == NULL);

    gui_key("ctrl+comma");
    gui_click_widget(gui_find("reloads"));
    gui_key("Escape");
    write_model("model.ocmdp", COIN "bound 8\n");
    gui_find_label("Reload");
    gui_find_label("1/7");
}

static void test_changed_file_is_not_overwritten_unasked(void)
{
    g_autoptr(Gui) gui = gui_open_text(COIN "bound 4\n");
    write_model("model.ocmdp", "half written");
    gui_click_widget(gui_find_label("Reload"));
    gui_find_label("Cannot open “model”");
    gui_key("Escape ctrl+s");
    gui_find_label("Replace the changed file?");
    gui_key("Escape");
    g_assert_true(file_holds("model.ocmdp", "half written"));

    gui_click_widget(gui_find_label("Keep Mine"));
    g_assert_true(cp_session_is_dirty(gui->session));
    g_autofree char *text = gui_save(gui);
    g_assert_cmpstr(text, ==, COIN "bound 4\n");
}

static void write_through(const char *path, const char *text)
{
    g_assert_true(g_file_set_contents_full(path, text, -1, G_FILE_SET_CONTENTS_NONE, 0644, NULL));
}

static void test_change_just_before_saving(void)
{
    g_autoptr(Gui) gui = gui_open_text(COIN "bound 4\n");
    gui_fill(gui_find("bound"), "5");
    write_model("model.ocmdp", COIN "bound 6\n");
    g_action_group_activate_action(G_ACTION_GROUP(gui->window), "save", NULL);
    gui_find_label("Replace the changed file?");
    gui_screenshot(gui, "replace");
    g_assert_true(file_holds("model.ocmdp", COIN "bound 6\n"));
    gui_click_widget(gui_find_label("Replace"));
    GUI_WAIT(!cp_session_is_dirty(gui->session));
    g_assert_true(file_holds("model.ocmdp", COIN "bound 5\n"));
}

/* No word of it reaches the window, since the link is in another folder. */
static void test_change_through_a_hard_link(void)
{
    g_autoptr(Gui) gui = gui_open_text(COIN "bound 4\n");
    g_autofree char *path = gui_path("model.ocmdp");
    g_autofree char *folder = gui_path("elsewhere");
    g_autofree char *other = gui_path("elsewhere/other.ocmdp");
    g_assert_no_errno(g_mkdir(folder, 0700));
    g_assert_no_errno(link(path, other));
    gui_fill(gui_find("bound"), "5");
    g_free(gui_save(gui));
    g_assert_true(file_holds("elsewhere/other.ocmdp", COIN "bound 5\n"));

    gui_fill(gui_find("bound"), "7");
    write_through(other, COIN "bound 6\n");
    gtk_window_close(gui->window);
    gui_click_widget(gui_find_label("Save"));
    gui_find_label("Replace the changed file?");
    gui_key("Escape");
    gui_find_label("Reload");
    g_assert_true(file_holds("model.ocmdp", COIN "bound 6\n"));
    g_assert_true(cp_session_is_dirty(gui->session));
}

static void test_second_change_after_keeping_mine(void)
{
    g_autoptr(Gui) gui = gui_open_text(COIN "bound 4\n");
    write_model("model.ocmdp", "not a model");
    gui_click_widget(gui_find_label("Keep Mine"));
    write_model("model.ocmdp", "still not a model, but hours of work");
    gui_key("ctrl+s");
    gui_find_label("Replace the changed file?");
    gui_key("Escape");
}

static void test_own_save_is_no_change(void)
{
    g_autoptr(Gui) gui = gui_open_text(COIN "bound 4\r\n");
    gui_fill(gui_find("bound"), "5");
    g_action_group_activate_action(G_ACTION_GROUP(gui->window), "save", NULL);
    cp_session_undo(gui->session);
    g_action_group_activate_action(G_ACTION_GROUP(gui->window), "save", NULL);
    GUI_WAIT(file_holds("model.ocmdp", COIN "bound 4\n") && !cp_session_is_dirty(gui->session));
    g_assert_null(gui_peek_label("Replace the changed file?"));
}

static void test_opening_the_open_file(void)
{
    g_autoptr(Gui) gui = gui_open_text(COIN "bound 4\n");
    g_autofree char *path = gui_path("model.ocmdp");
    g_autofree char *alias = gui_path("alias.ocmdp");
    g_assert_no_errno(symlink(path, alias));
    gui_fill(gui_find("bound"), "5");
    g_action_group_activate_action(G_ACTION_GROUP(gui->window), "open-path", g_variant_new_bytestring(path));
    gui_find_label("Revert to the saved file?");
    gui_screenshot(gui, "revert");
    gui_key("Escape");
    gui_find_label("1/5");
    g_assert_true(cp_session_is_dirty(gui->session));

    g_action_group_activate_action(G_ACTION_GROUP(gui->window), "open-path", g_variant_new_bytestring(alias));
    gui_click_widget(gui_find_label("Revert"));
    gui_find_label("1/4");
    g_assert_false(cp_session_is_dirty(gui->session));
    gui_click_widget(gui_find("undo"));
    gui_find_label("1/5");
}

static void test_deleted_file(void)
{
    g_autoptr(Gui) gui = gui_open_text(COIN "bound 4\n");
    g_autofree char *path = gui_path("model.ocmdp");
    g_assert_no_errno(g_unlink(path));
    GtkWidget *button = gui_find_label("Save Again");
    g_assert_true(cp_session_is_dirty(gui->session));
    gui_click_widget(button);
    GUI_WAIT(!cp_session_is_dirty(gui->session));
    g_assert_true(file_holds("model.ocmdp", COIN "bound 4\n"));
}

static void test_drop(void)
{
    g_autoptr(Gui) gui = gui_open(NULL);
    write_model("dropped.ocmdp", COIN "bound 13\n");
    g_autofree char *path = gui_path("dropped.ocmdp");
    g_autoptr(GFile) file = g_file_new_for_path(path);
    g_autoptr(GdkContentProvider) content = gdk_content_provider_new_typed(G_TYPE_FILE, file);
    GtkWidget *icon = gtk_label_new("dropped.ocmdp");
    gtk_widget_add_controller(icon, g_object_new(GTK_TYPE_DRAG_SOURCE, "content", content, NULL));
    GtkWindow *file_manager = g_object_new(GTK_TYPE_WINDOW, "child", icon, "decorated", FALSE, NULL);
    gtk_window_present(file_manager);
    gui_settle();

    gui_move(icon, 10, 10);
    gui_press(GDK_BUTTON_PRIMARY);
    int step = 0;
    GtkWidget *target = gui_find("toasts");
    for (const gint64 since = g_get_monotonic_time();
         !(gtk_widget_get_state_flags(target) & GTK_STATE_FLAG_DROP_ACTIVE); gui_wait_step(since, "the drag"))
        gui_move(icon, 500 + step++ % 10, 400);
    gui_move(icon, 520, 400);
    gui_release(GDK_BUTTON_PRIMARY);
    gui_find_label("1/13");
    gtk_window_destroy(file_manager);
}

int main(int argc, char **argv)
{
    gui_test_init(&argc, &argv);
    g_test_add_func("/files/save-keeps-the-text", test_save_keeps_the_text);
    g_test_add_func("/files/bad-syntax", test_bad_syntax);
    g_test_add_func("/files/undo-and-redo", test_undo_and_redo);
    g_test_add_func("/files/unsaved-prompt", test_unsaved_prompt);
    g_test_add_func("/files/save-as-and-open", test_save_as_and_open);
    g_test_add_func("/files/failed-save", test_failed_save);
    g_test_add_func("/files/reload", test_reload);
    g_test_add_func("/files/reload-unasked", test_reload_unasked);
    g_test_add_func("/files/changed-file", test_changed_file_is_not_overwritten_unasked);
    g_test_add_func("/files/change-just-before-saving", test_change_just_before_saving);
    g_test_add_func("/files/change-through-a-hard-link", test_change_through_a_hard_link);
    g_test_add_func("/files/second-change-after-keeping-mine", test_second_change_after_keeping_mine);
    g_test_add_func("/files/own-save-is-no-change", test_own_save_is_no_change);
    g_test_add_func("/files/opening-the-open-file", test_opening_the_open_file);
    g_test_add_func("/files/deleted-file", test_deleted_file);
    g_test_add_func("/files/drop", test_drop);
    return gui_test_run();
}
