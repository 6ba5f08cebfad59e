/* Three pieces of work, each from the start page to the right number, by pointer and keys alone. */
#include <math.h>

#include "tests/gui/drawing.h"
#include "tests/gui/plots.h"
#include "tests/gui/strip-driver.h"

static void assert_answer(Gui *gui, const char *shown)
{
    gui_wait_analysed(gui);
    g_assert_cmpstr(gui_text("result-value"), ==, shown);
}

static void type_entries(const char *const *texts)
{
    gui_find("label-editor");
    for (guint i = 0; texts[i]; i++) {
        gui_type(texts[i]);
        gui_key(texts[i + 1] ? "Tab" : "Return");
    }
    drawing_scene();
}

static void synthesise(Gui *gui)
{
    gui_click_widget(gui_find("synthesise"));
    GUI_WAIT(gui_peek_label("Synthesise") != NULL);
    g_assert_cmpstr(gui_text("synthesis-headline"), ==, "Best of all strategies");
    gui_wait_analysed(gui);
}

/* From an empty window to the optimum of the textbook's gambler. */
static void test_teacher(void)
{
    g_autoptr(Gui) gui = gui_open_empty();
    drawing_add_state("s", 400, 200);
    drawing_drag(drawing_rim("s", (CpPoint){500, 200}), drawing_state("s")->centre);
    type_entries((const char *[]){"stake", "+a", "a <= counter <= 100-a", "a in 1..50", NULL});
    /* From the dot on to its ring, where that lies under the label. */
    const CpSceneAction *stake = drawing_action("s", "stake");
    const CpPoint ring =
        cp_point_step(stake->dot, cp_point_direction(stake->dot, cp_rect_centre(stake->label.box)), 12);
    drawing_move(stake->dot);
    drawing_drag(ring, drawing_state("s")->centre);
    g_assert_cmpuint(drawing_action("s", "stake")->n_outcomes, ==, 2);
    drawing_double_click(cp_rect_centre(drawing_action("s", "stake")->outcomes[1].label.box));
    type_entries((const char *[]){"0.6", "-a", NULL});
    gui_fill(gui_find("bound"), "100");
    gui_fill(gui_find("start-counter"), "50");
    gui_pick("objective", "ending at the bound");
    synthesise(gui);
    assert_answer(gui, "2/5");
    g_assert_cmpuint(drawing_scene()->n_actions, ==, 1);
    gui_screenshot(gui, "teacher");

    gui_click_widget(gui_find("show-why"));
    const CpPlot *plot = plots_await();
    g_assert_cmpstr(plots_point(plot, 0, 49)->note, ==, "stake(50)");
    /* At 51 a stake of 1 and one of 49 do equally well. */
    const CpPlotSeries *ties = plot->series->pdata[1];
    guint n_at_51 = 0;
    for (guint i = 0; i < ties->points->len; i++)
        if (plots_point(plot, 1, i)->x == 51)
            n_at_51 += plots_point(plot, 1, i)->y.plain + plots_point(plot, 0, 50)->y.plain == 50;
    g_assert_cmpuint(n_at_51, ==, 1);
    gui_screenshot(gui, "why-choice");
    gui_pick("why-view", "Best value");
    g_assert_cmpstr(plots_point(plots_open("Why"), 0, 24)->text, ==, "4/25");
    gui_screenshot(gui, "why-value");
}

/* From an empty window to the least average cost of a queue with two speeds. */
static void test_operations_researcher(void)
{
    g_autoptr(Gui) gui = gui_open_empty();
    gui_pick("time", "continuous, by rates");
    gui_pick("at-floor", "the play goes on");
    drawing_add_state("s", 400, 200);
    gui_key("a");
    type_entries((const char *[]){"slow", "", "", "1: s [+1], 5/4: s [-1]", NULL});
    gui_key("a");
    type_entries((const char *[]){"fast", "", "", "1: s [+1], 3: s [-1]", NULL});
    gui_pick("objective", "a long-run average");
    gui_pick("question-sense", "The least");
    gui_click_widget(gui_find_label("New constant"));
    gui_fill(gui_find("constant-name-0"), "price");
    gui_fill(gui_find("constant-value-0"), "12");
    gui_click_widget(gui_find_label("New reward or cost"));
    gui_click_widget(gui_find_label("New reward or cost"));
    gui_fill(gui_find("reward-amount-1"), "price");
    gui_fill(gui_find("reward-scope-1"), "fast");
    gui_screenshot(gui, "rewards");
    synthesise(gui);
    /* Fast from four jobs on: the weights 1, 4/5, 16/25, 64/125, and then a third of the one before. */
    assert_answer(gui, "980/401");
    g_assert_true(fmpz_equal_ui(cp_strip_board_scene(strip_board())->strategy->partition->starts + 1, 4));
    gui_screenshot(gui, "researcher");

    const CpPlot *plot = plots_open("Why");
    g_assert_cmpfloat(plots_point(plot, 0, 3)->y.plain, <, plots_point(plot, 1, 3)->y.plain);
    g_assert_cmpfloat(plots_point(plot, 0, 4)->y.plain, >, plots_point(plot, 1, 4)->y.plain);
    gui_screenshot(gui, "why-average");
    plots_open("Sweep");
    gui_fill(gui_find("sweep-from"), "12");
    gui_fill(gui_find("sweep-points"), "5");
    gui_pick("sweep-subject", "The best cuts");
    plot = plots_open("Sweep");
    g_assert_cmpfloat(plots_point(plot, 0, 0)->y.plain, ==, 4);
    g_assert_cmpfloat(plots_point(plot, 0, 4)->y.plain, >, 4);
    gui_screenshot(gui, "sweep-cuts");
}

/* From a PRISM model and its properties to their answers at 10^9, and the reason for a switch. */
static void test_verification_researcher(void)
{
    g_autofree char *properties = gui_path("tries.props"), *path = gui_path("tries.prism");
    g_assert_true(g_file_set_contents(
        properties, "\"wins\": Pmax=? [ F s=1 ];\n\"loses\": Pmax=? [ F s=2 ];\n", -1, NULL));
    g_assert_true(g_file_set_contents(
        path,
        "mdp\nconst int N = 20;\nmodule tries\n  left : [0..N] init N;\n  s : [0..2] init 0;\n"
        "  [careful] s=0 & left>0 -> 0.5 : (s'=1) & (left'=left-1) + 0.5 : (left'=left-1);\n"
        "  [bold] s=0 & left>0 -> 0.75 : (s'=1) & (left'=left-1) + 0.25 : (s'=2) & "
        "(left'=left-1);\nendmodule\n",
        -1, NULL));
    g_autoptr(Gui) gui = gui_open(NULL);
    gui_click_widget(gui_find_label("Open a File…"));
    gui_choose_path("tries.prism");
    GUI_WAIT(gtk_widget_is_sensitive(gui_find("form-accept")));
    gui_click_widget(gui_find("form-accept"));
    GUI_WAIT(cp_session_model(gui->session)->n_questions == 2);
    drawing_scene();
    g_assert_cmpstr(drawing_action("s=0", "bold")->line->action.outcomes[0].probability.text, ==, "0.75");
    /* With no strategy yet, each has its own optimum: 1 - 2^-21, and a bold first try. */
    GUI_WAIT(g_str_equal(gui_text("best-1"), "best 0.25"));
    g_assert_cmpstr(gui_text("best-0"), ==, "best 1.00000");
    gui_screenshot(gui, "verifier-imported");
    synthesise(gui);
    GUI_WAIT(g_str_has_prefix(gui_text("answer-1"), "4.76837e-7"));

    gui_fill(gui_find("constant-value-0"), "10^9");
    gui_click_widget(gui_find("question-1"));
    gui_wait_analysed(gui);
    /* Only the last try is bold: 2^-(N-1) / 4. */
    g_assert_cmpfloat_with_epsilon(cp_value_log10(&cp_session_verification(gui->session)->value),
                                   -(1e9 + 1) * log10(2), 1e-3);
    gui_screenshot(gui, "verifier-large");

    gui_click_widget(gui_find("question-0"));
    plots_open("Why");
    gui_screenshot(gui, "verifier-why");
    gui_pick("why-view", "Difference from the best");
    const CpPlot *plot = plots_await();
    /* Careful loses 3/4 - 1/2 on the last try, and bold 7/8 - 3/4 on the one before. */
    g_assert_cmpfloat(plots_point(plot, 0, 0)->x, ==, 1);
    g_assert_cmpfloat_with_epsilon(plots_point(plot, 0, 0)->y.plain, 0.25, 1e-12);
    g_assert_cmpstr(plots_point(plot, 1, 0)->text, ==, "0");
    g_assert_cmpstr(plots_point(plot, 0, 1)->text, ==, "0");
    g_assert_cmpfloat_with_epsilon(plots_point(plot, 1, 1)->y.plain, 0.125, 1e-12);
    gui_screenshot(gui, "verifier-difference");
}

int main(int argc, char **argv)
{
    gui_test_init(&argc, &argv);
    g_test_add_func("/work/teacher", test_teacher);
    g_test_add_func("/work/operations-researcher", test_operations_researcher);
    g_test_add_func("/work/verification-researcher", test_verification_researcher);
    return gui_test_run();
}
