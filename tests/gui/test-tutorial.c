/* The steps of docs/tutorial.md, from the start page to the command line. Its screenshots are that page's
 * pictures: see .ci/screenshots.sh. */
#include "tests/cli/program.h"
#include "tests/gui/drawing.h"
#include "tests/gui/strip-driver.h"

/* With the pointer out of the way. */
static void take_picture(Gui *gui, const char *name)
{
    gui_move(gui_find("document_name"), 150, 0);
    gui_wait_analysed(gui);
    gui_wait_idle();
    gui_screenshot(gui, name);
}

static void draw_model(void)
{
    drawing_add_state("q", 160, 240);
    drawing_add_state("win", 560, 120);
    drawing_add_state("lose", 560, 360);
    drawing_add_action("q", "a", "-1", "win");
    drawing_add_outcome("q", "a", "q", NULL);
    drawing_add_action("q", "b", "-1", "lose");
    drawing_add_outcome("q", "b", "win", "3/4");
    drawing_add_action("win", "a", "-1", "win");
    drawing_add_action("lose", "a", "-1", "lose");
}

static void assert_shown(Gui *gui, const char *value)
{
    gui_wait_analysed(gui);
    g_assert_cmpstr(gui_text("result-value"), ==, value);
}

static void test_draw_and_synthesise(void)
{
    g_autoptr(Gui) gui = gui_open(NULL);
    gui_resize(gui, 1180, 760);
    gui_click_widget(gui_find_label("New Model"));
    draw_model();

    gui_pick("objective", "reaching a target");
    gui_pick("targets", "win");
    gui_key("Escape");
    gui_fill(gui_find("start-counter"), "2");
    gui_fill(gui_find("bound"), "3");
    drawing_click((CpPoint){60, 60});
    assert_shown(gui, "3/4");
    take_picture(gui, "tutorial-model");

    gui_click_widget(gui_find_label("Synthesise"));
    gui_find_label("Best of all strategies");
    assert_shown(gui, "7/8");
    take_picture(gui, "tutorial-synthesis");

    gui_key("ctrl+s");
    gui_choose_path("mixing.ocmdp");
    GUI_WAIT(!cp_session_is_dirty(gui->session));
    g_autofree char *path = gui_path("mixing.ocmdp");
    g_autoptr(Run) run = run_words((const char *const[]){"verify", path, "--json", NULL}, NULL);
    g_assert_cmpint(run->exit_code, ==, 0);
    g_assert_cmpstr(member_text(run->json, "exact"), ==, "7/8");
}

static void test_large_counter(void)
{
    g_autoptr(Gui) gui = gui_open(NULL);
    gui_click_widget(gui_find("compression"));
    gui_click_widget(gui_find_label("Put the note away"));
    assert_shown(gui, "127/128");
    take_picture(gui, "window");

    gui_resize(gui, 1180, 760);
    gui_click_widget(gui_find_label("Chain"));
    gui_find_text("15 transitions");
    take_picture(gui, "tutorial-chain");

    const CpPoint cut = strip_ruler_point("8");
    gui_double_click(GTK_WIDGET(strip_board()), cut.x, cut.y);
    gui_fill(gui_find("strip-prompt"), "10^9");
    gui_fill(gui_find("threshold"), "1");
    gui_find_label("✗ No, below 1");
    assert_shown(gui, "1.00000000000");
    take_picture(gui, "tutorial-large");
}

int main(int argc, char **argv)
{
    gui_test_init(&argc, &argv);
    g_test_add_func("/tutorial/draw-and-synthesise", test_draw_and_synthesise);
    g_test_add_func("/tutorial/large-counter", test_large_counter);
    return gui_test_run();
}
