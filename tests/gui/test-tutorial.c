/* The steps of docs/tutorial.md, from the start page to the command line. Its screenshots are that page's
 * pictures: see .ci/screenshots.sh. */
#include "tests/cli/program.h"
#include "tests/gui/drawing.h"
#include "tests/gui/plots.h"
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
    gui_find_text("has no action");
    drawing_click(drawing_state("win")->centre);
    gui_key("d");
    drawing_click(drawing_state("lose")->centre);
    gui_key("d");
    g_assert_null(gui_peek("faults"));
}

static void assert_shown(Gui *gui, const char *value)
{
    gui_wait_analysed(gui);
    g_assert_cmpstr(gui_text("result-value"), ==, value);
}

static void draw_and_synthesise(Gui *gui)
{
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

    gui_click_widget(gui_find_label("Show Why"));
    const CpPlot *plot = plots_await();
    g_assert_cmpfloat(plots_point(plot, 1, 0)->y.plain, <, plots_point(plot, 2, 0)->y.plain);
    g_assert_cmpfloat(plots_point(plot, 1, 1)->y.plain, >, plots_point(plot, 2, 1)->y.plain);

    gui_key("ctrl+s");
    gui_choose_path("mixing.ocmdp");
    GUI_WAIT(!cp_session_is_dirty(gui->session));
    g_autofree char *path = gui_path("mixing.ocmdp");
    g_autoptr(Run) run = run_words((const char *const[]){"verify", path, "--json", NULL}, NULL);
    g_assert_cmpint(run->exit_code, ==, 0);
    g_assert_cmpstr(member_text(run->json, "exact"), ==, "7/8");
}

static void enlarge_counter(Gui *gui)
{
    gui_key("ctrl+t");
    gui_click_widget(gui_find_label("Infinity in a few jumps"));
    gui_click_widget(gui_find_label("Put the note away"));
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

static void test_tutorial(void)
{
    g_autoptr(Gui) gui = gui_open(NULL);
    gui_resize(gui, 1180, 760);
    draw_and_synthesise(gui);
    enlarge_counter(gui);
}

/* The README's picture. */
static void test_front_page(void)
{
    g_autoptr(Gui) gui = gui_open(NULL);
    gui_click_widget(gui_find("speeds"));
    gui_click_widget(gui_find_label("Put the note away"));
    gui_click_widget(gui_find_label("Synthesise"));
    gui_find_label("Best of all strategies");
    GUI_WAIT(gui_peek("best-0") != NULL);
    take_picture(gui, "window");
}

int main(int argc, char **argv)
{
    gui_test_init(&argc, &argv);
    g_test_add_func("/tutorial/steps", test_tutorial);
    g_test_add_func("/tutorial/front-page", test_front_page);
    return gui_test_run();
}
