/* Tabs, preferences, the state of the window, and Help. */
#include "tests/gui/coin.h"
#include "tests/gui/harness.h"
#include "ui/window/window.h"

static int count_tabs(void)
{
    return adw_tab_view_get_n_pages(ADW_TAB_VIEW(gui_find("tab_view")));
}

static void open_written(Gui *gui, const char *name, const char *text)
{
    g_autofree char *path = gui_path(name);
    g_assert_true(g_file_set_contents(path, text, -1, NULL));
    cp_window_open(CP_WINDOW(gui->window), path);
}

static void test_tabs(void)
{
    g_autoptr(Gui) gui = gui_open_text(COIN "bound 4\n");
    gui_fill(gui_find("bound"), "5");
    open_written(gui, "a <b>.ocmdp", COIN "bound 9\n");
    gui_find_label("1/9");
    g_assert_cmpint(count_tabs(), ==, 2);
    g_assert_false(gtk_widget_get_sensitive(gui_find("undo")));
    gui_key("ctrl+t");
    gui_click_widget(gui_find("mixing"));
    gui_click_widget(gui_find_label("Explore"));
    gui_wait_idle();
    gui_screenshot(gui, "tabs");

    /* Keys reach the tab in sight, and no other. */
    gui_key("ctrl+Tab ctrl+z");
    gui_find_label("1/4");
    g_assert_cmpstr(gtk_window_get_title(gui->window), ==, "model – Counterpoint");
    gui_key("ctrl+u ctrl+Page_Down");
    gui_find_label("1/9");
    g_assert_null(gui_peek("text"));

    gui_click_widget(gui_find_label("mixing"));
    gui_find("explore");
    gui_key("ctrl+w");
    g_assert_cmpint(count_tabs(), ==, 2);
    gui_key("ctrl+w ctrl+w");
    gui_find("gallery");
    g_assert_cmpint(count_tabs(), ==, 1);
}

static void test_no_needless_tab(void)
{
    g_autoptr(Gui) gui = gui_open_text(COIN "bound 4\n");
    open_written(gui, "broken.ocmdp", "not a model");
    gui_click_widget(gui_find_label("Close"));
    gui_find_label("1/4");
    g_assert_cmpint(count_tabs(), ==, 1);

    gui_key("ctrl+n");
    open_written(gui, "model.ocmdp", COIN "bound 4\n");
    gui_find_label("1/4");
    g_assert_cmpint(count_tabs(), ==, 2);
}

static void test_closing_asks_for_each_tab(void)
{
    g_autoptr(Gui) gui = gui_open_text(COIN "bound 4\n");
    gui_fill(gui_find("bound"), "5");
    open_written(gui, "second.ocmdp", COIN "bound 9\n");
    gui_find_label("1/9");
    /* What is typed but not yet entered counts too. */
    gui_click_widget(gui_find("bound"));
    gui_key("ctrl+a 7 ctrl+Tab ctrl+n ctrl+q");
    gui_find_text("“model” has changes");
    gui_click_widget(gui_find_label("Discard"));
    gui_find_text("“second” has changes");
    gui_key("Escape");
    gui_find_label("1/7");
    g_assert_cmpint(count_tabs(), ==, 2);

    gui_key("ctrl+q");
    gui_click_widget(gui_find_label("Save"));
    GUI_WAIT(gui->window == NULL);
    g_autofree char *path = gui_path("second.ocmdp"), *text = NULL;
    g_assert_true(g_file_get_contents(path, &text, NULL, NULL));
    g_assert_cmpstr(text, ==, COIN "bound 7\n");
}

static void test_tab_moves_to_another_window(void)
{
    g_autoptr(Gui) first = gui_open_text(COIN "bound 4\n");
    gui_fill(gui_find("bound"), "5");
    gui_key("ctrl+n");
    AdwTabView *from = ADW_TAB_VIEW(gui_find("tab_view")), *to = NULL;
    g_signal_emit_by_name(from, "create-window", &to);
    adw_tab_view_transfer_page(from, adw_tab_view_get_nth_page(from, 0), to, 0);
    gtk_window_close(first->window);
    GUI_WAIT(first->window == NULL);

    gui_find_label("1/5");
    gui_key("ctrl+q");
    gui_click_widget(gui_find_label("Discard"));
    GUI_WAIT(gui_peek("tab_view") == NULL);
}

static void test_settings_outlast_the_window(void)
{
    g_autoptr(Gui) first = gui_open_text(COIN "bound 4\n");
    gui_find("model-hint");
    gui_key("ctrl+comma");
    gui_click_widget(gui_find_label("Dark"));
    g_assert_true(adw_style_manager_get_dark(adw_style_manager_get_default()));
    gui_click_widget(gui_find("shows-hints"));
    gui_screenshot(first, "preferences");
    gui_key("Escape F8");
    g_assert_null(gui_peek("model-hint"));
    gui_resize(first, 1100, 700);
    gui_key("ctrl+q");
    GUI_WAIT(first->window == NULL);

    g_autoptr(Gui) second = gui_open_text(COIN "bound 4\n");
    g_assert_cmpint(gtk_widget_get_allocated_width(GTK_WIDGET(second->window)), ==, 1100);
    g_assert_cmpint(gtk_widget_get_allocated_height(GTK_WIDGET(second->window)), ==, 700);
    g_assert_null(gui_peek("strip-board"));
    g_assert_null(gui_peek("model-hint"));
    gui_find("sidebar");
}

/* Faulty markup would be a fatal warning. */
static void test_help(void)
{
    g_autoptr(Gui) gui = gui_open(NULL);
    gui_key("F1");
    gui_find_label("1. Draw a model");
    gui_find_type(GTK_TYPE_PICTURE);
    gui_screenshot(gui, "help");
    gboolean is_followed = FALSE;
    g_signal_emit_by_name(gui_find_label("Editor, Format"), "activate-link", "editor.md#keys", &is_followed);
    GtkAdjustment *position = gtk_scrolled_window_get_vadjustment(GTK_SCROLLED_WINDOW(gui_find("scroller")));
    gui_find("keys");
    GUI_WAIT(gtk_adjustment_get_value(position) > 0);
    gui_screenshot(gui, "help-keys");

    GtkListBox *contents = GTK_LIST_BOX(gui_find("contents"));
    for (int i = 0; gtk_list_box_get_row_at_index(contents, i) != NULL; i++)
        gui_click_widget(GTK_WIDGET(gtk_list_box_get_row_at_index(contents, i)));
    gui_click_widget(gui_find_label("Files"));
    gui_find_label("What a save keeps");
    gui_key("Escape");

    gui_click_widget(gui_find("mixing"));
    gui_key("alt+3 F1");
    gui_find_label("The Explore view");
}

int main(int argc, char **argv)
{
    gui_test_init(&argc, &argv);
    g_test_add_func("/tabs/several", test_tabs);
    g_test_add_func("/tabs/none-needless", test_no_needless_tab);
    g_test_add_func("/tabs/closing", test_closing_asks_for_each_tab);
    g_test_add_func("/tabs/another-window", test_tab_moves_to_another_window);
    g_test_add_func("/desktop/settings", test_settings_outlast_the_window);
    g_test_add_func("/desktop/help", test_help);
    return gui_test_run();
}
