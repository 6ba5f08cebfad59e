/* The Explore view, by real events. */
#include "core/edit/lines/question.h"
#include "core/edit/strategy/strategies.h"
#include "core/explore/trace.h"
#include "tests/gui/harness.h"
#include "ui/explore/pages.h"
#include "ui/explore/plot-view.h"

static CpExplorePage *open_page(const char *title, GType type)
{
    gui_click_widget(gui_find_label("Explore"));
    gui_click_widget(gui_find_label(title));
    return CP_EXPLORE_PAGE(gui_find_type(type));
}

static const CpPlot *finished_plot(CpExplorePage *page)
{
    GUI_WAIT(!cp_explore_page_is_busy(page));
    gui_settle();
    return cp_plot_view_plot(CP_PLOT_VIEW(gui_find("plot")));
}

static const GArray *points_of(const CpPlot *plot, guint series)
{
    g_assert_cmpuint(series, <, plot->series->len);
    return ((const CpPlotSeries *)plot->series->pdata[series])->points;
}

static void assert_readout(const char *part)
{
    g_autofree char *text = cp_plot_view_readout(CP_PLOT_VIEW(gui_find("plot")));
    assert_contains(text, part);
}

static void point_at(const CpPlot *plot, guint series, guint index)
{
    GtkWidget *view = gui_find("plot");
    g_assert_cmpuint(index, <, points_of(plot, series)->len);
    const CpPoint at = cp_plot_locate(plot, cp_plot_view_area(CP_PLOT_VIEW(view)),
                                      &g_array_index(points_of(plot, series), CpPlotPoint, index));
    gui_move(view, at.x, at.y);
}

static void test_curves(void)
{
    g_autoptr(Gui) gui = gui_open_case("parrondo");
    const CpPlot *plot = finished_plot(open_page("Curves", CP_TYPE_CURVES_PAGE));
    g_assert_cmpuint(plot->series->len, ==, 2);
    point_at(plot, 1, 2);
    assert_readout("counter = 3\n");
    assert_readout("watch: 0.119523691");
    gui_screenshot(gui, "explore-curves");
    gtk_widget_grab_focus(gui_find("plot"));
    gui_key("Right");
    assert_readout("counter = 4\n");
    const CpPoint third = cp_plot_locate(plot, cp_plot_view_area(CP_PLOT_VIEW(gui_find("plot"))),
                                         &g_array_index(points_of(plot, 1), CpPlotPoint, 2));
    gui_move(gui_find("plot"), third.x - 3, third.y);
    gui_key("Right");
    assert_readout("counter = 4\n");
    gui_click_widget(gui_find_label("Log Scale"));
    g_assert_true(cp_plot_view_plot(CP_PLOT_VIEW(gui_find("plot")))->y.is_logarithmic);
}

static void test_endings_and_alternatives(void)
{
    g_autoptr(Gui) gui = gui_open_case("paper-compression");
    const CpPlot *plot = finished_plot(open_page("Endings", CP_TYPE_ENDINGS_PAGE));
    point_at(plot, 0, 2);
    assert_readout("t at 0\nends at the bottom: 127/128");
    gui_screenshot(gui, "explore-endings");

    CpExplorePage *page = open_page("Alternatives", CP_TYPE_ALTERNATIVES_PAGE);
    point_at(finished_plot(page), 1, 0);
    assert_readout("c\nc: 0");
    gui_screenshot(gui, "explore-alternatives");
    gui_click_widget(gui_find("alternatives-interval"));
    gui_click_widget(gui_find_label("8…∞"));
    point_at(finished_plot(page), 0, 0);
    assert_readout("a\na: 1");
}

static void test_intervals(void)
{
    g_autoptr(Gui) gui = gui_open_case("paper-randomised");
    CpExplorePage *page = open_page("Intervals", CP_TYPE_INTERVALS_PAGE);
    g_assert_false(cp_explore_page_is_busy(page));
    gui_click_widget(gui_find_label("Search"));
    point_at(finished_plot(page), 0, 1);
    assert_readout("best found: 7/8");
    gui_screenshot(gui, "explore-intervals");

    cp_session_take(gui->session, cp_edit_new_strategy(cp_session_model(gui->session)), NULL);
    point_at(finished_plot(page), 0, 0);
    assert_readout("best found: 3/4");
    cp_session_take(gui->session, cp_edit_set_bound(cp_session_document(gui->session), "4", NULL), NULL);
    gui_find_text("How many intervals");
}

static void test_sweep(void)
{
    g_autoptr(Gui) gui = gui_open_case("cliff");
    CpExplorePage *page = open_page("Sweep", CP_TYPE_SWEEP_PAGE);
    gui_fill(gui_find("sweep-from"), "0");
    gui_fill(gui_find("sweep-to"), "1,25");
    gui_find_text("“to”");
    gui_fill(gui_find("sweep-to"), "5/4");
    gui_fill(gui_find("sweep-points"), "26");
    const CpPlot *plot = finished_plot(page);
    gui_find_text("26 points, 5 of them without a value");
    point_at(plot, 0, 15);
    assert_readout("p = 0.75\nvalue: 1/3");
    point_at(plot, 0, 22);
    assert_readout("negative");
    gui_screenshot(gui, "explore-sweep");

    g_autofree char *path = gui_path("sweep.csv");
    gui_click_widget(gui_find_label("Export Plot"));
    gui_click_widget(gui_find_label("Numbers as CSV…"));
    gui_choose_path("sweep.csv");
    gui_find_text("Exported sweep.csv");
    g_autofree char *csv = NULL;
    g_assert_true(g_file_get_contents(path, &csv, NULL, NULL));
    g_assert_nonnull(strstr(csv, "\nvalue,0.8,0.25,0.25,1/4,,\n"));

    g_autofree char *picture_path = gui_path("sweep.svg");
    gui_click_widget(gui_find_label("Export Plot"));
    gui_click_widget(gui_find_label("Picture…"));
    gui_find_text("SVG picture, ");
    gui_click_widget(gui_find("form-accept"));
    gui_choose_path("sweep.svg");
    GUI_WAIT(g_file_test(picture_path, G_FILE_TEST_EXISTS));
}

static void test_step_and_run(void)
{
    g_autoptr(Gui) gui = gui_open_case("paper-compression");
    CpExplorePage *page = open_page("One Play", CP_TYPE_PLAY_PAGE);
    const CpModel *model = cp_session_model(gui->session);
    g_autoptr(CpSimulator) twin = cp_simulator_new(model, model->asked, cp_session_strategy(gui->session), 1);
    for (guint step = 1; step <= 3; step++) {
        gui_click_widget(gui_find_label("Step"));
        cp_simulator_step(twin);
        g_autofree char *expected = cp_play_describe(twin);
        gui_find_label(expected);
        g_assert_cmpstr(cp_session_token(gui->session), ==,
                        model->states[cp_simulator_play(twin)->state].name);
        g_assert_cmpuint(points_of(finished_plot(page), 0)->len, ==, step + 1);
    }
    gui_click_widget(gui_find_label("Run"));
    gui_find_text("The play meets the objective");
    gui_screenshot(gui, "explore-play");
    gui_click_widget(gui_find_label("Rewind"));
    gui_find_text("Step 0: in q with counter 1");
    g_assert_null(cp_session_token(gui->session));
}

static void test_many_plays_and_stop(void)
{
    g_autoptr(Gui) gui = gui_open_case("paper-randomised");
    CpExplorePage *page = open_page("Many Plays", CP_TYPE_ESTIMATE_PAGE);
    const CpPlot *plot = finished_plot(page);
    gui_find_text("of 10000 plays met the objective");
    const GArray *band = points_of(plot, 1);
    const CpPlotPoint *last = &g_array_index(band, CpPlotPoint, band->len - 1);
    g_assert_true(last->low.plain < 25.0 / 32 && 25.0 / 32 < last->high.plain);
    g_assert_cmpfloat_with_epsilon(g_array_index(plot->rules, CpPlotRule, 0).y.plain, 25.0 / 32, 1e-9);
    point_at(plot, 0, 30);
    gui_screenshot(gui, "explore-plays");

    gui_fill(gui_find("estimate-plays"), "10^9");
    gui_click_widget(gui_find("explore-stop"));
    gui_find_text("Stopped");
    g_assert_false(cp_explore_page_is_busy(page));
}

static void test_long_plays_have_no_band(void)
{
    g_autoptr(Gui) gui =
        gui_open_text("ocmdp 1\nstate s at (0, 0)\naction s go -> 9/10: s [+1], s [-1]\nstart s at 1\n"
                      "objective max terminate *\n");
    gui_key("alt+3");
    gui_click_widget(gui_find_label("Many Plays"));
    gui_fill(gui_find("estimate-steps"), "20");
    gui_find_text("too wide to draw");
    const CpPlot *plot = cp_plot_view_plot(CP_PLOT_VIEW(gui_find("plot")));
    g_assert_cmpuint(plot->series->len, ==, 1);
}

int main(int argc, char **argv)
{
    gui_test_init(&argc, &argv);
    g_test_add_func("/explore/curves", test_curves);
    g_test_add_func("/explore/endings-and-alternatives", test_endings_and_alternatives);
    g_test_add_func("/explore/intervals", test_intervals);
    g_test_add_func("/explore/sweep", test_sweep);
    g_test_add_func("/explore/step-and-run", test_step_and_run);
    g_test_add_func("/explore/many-plays-and-stop", test_many_plays_and_stop);
    g_test_add_func("/explore/long-plays", test_long_plays_have_no_band);
    return gui_test_run();
}
