#include "tests/gui/harness.h"

#define COIN                                                                                                 \
    "ocmdp 1\n"                                                                                              \
    "state q at (100, 100)\n"                                                                                \
    "action q toss -> q [+1], q [-1]\n"                                                                      \
    "start q at 1\n"                                                                                         \
    "objective max top *\n"

static void test_save_keeps_the_text(void)
{
    g_autoptr(Gui) gui = gui_open_text(COIN "bound 2^2 # four\n");
    gui_click_widget(gui_find_label("Main Menu"));
    gui_find_label("About Counterpoint");
    gui_screenshot(gui, "menu");
    gui_key("Escape");
    g_assert_null(gui_peek_label("About Counterpoint"));
    g_autofree char *text = gui_save(gui);
    g_assert_cmpstr(text, ==, COIN "bound 2^2 # four\n");
}

static void test_bad_syntax_is_shown_at_the_fault(void)
{
    g_autoptr(Gui) gui = gui_open_text(COIN "threshold 0,5\n");
    gui_find_text("Line 6, column ");
    gui_find_text("threshold 0,5\n");
    gui_screenshot(gui, "bad-syntax");
    gui_click_widget(gui_find_label("Close"));
    g_assert_null(gui_peek_text("Line 6"));
}

int main(int argc, char **argv)
{
    gui_test_init(&argc, &argv);
    g_test_add_func("/files/save-keeps-the-text", test_save_keeps_the_text);
    g_test_add_func("/files/bad-syntax", test_bad_syntax_is_shown_at_the_fault);
    return gui_test_run();
}
