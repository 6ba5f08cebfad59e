/* Version 2 in the window: questions, rewards, rates and families. CP_GUI_CASES names a folder to open in
 * place of tests/cases. */
#include <math.h>
#include <string.h>

#include "core/chain/solve/evaluate.h"
#include "tests/gui/drawing.h"
#include "tests/gui/plots.h"

static void assert_answer(Gui *gui, const char *shown)
{
    gui_wait_analysed(gui);
    g_assert_cmpstr(gui_text("result-value"), ==, shown);
}

static void assert_opens_whole(Gui *gui, const char *path, const char *text)
{
    g_autoptr(CpDocument) document = fixture_document(text);
    g_test_message("%s", path);
    cp_session_open(gui->session, document, TRUE);
    drawing_scene();
    gui_wait_analysed(gui);
    gui_settle();
    g_assert_false(cp_session_is_dirty(gui->session));
    const CpModel *model = cp_session_model(gui->session);
    g_assert_true(cp_model_is_sound(model));
    g_autofree char *saved = gui_save(gui);
    g_auto(GStrv) lines = g_strsplit(text, "\n", -1);
    /* States may have been given positions. */
    const char *rest = saved;
    for (guint i = 0; lines[i]; i++)
        g_assert_nonnull(rest = strstr(rest, lines[i]));

    if (!cp_session_strategy(gui->session)) {
        g_assert_cmpstr(gui_text("result-value"), ==, "No strategy yet");
        return;
    }
    cp_auto_value(expected);
    g_assert_true(
        cp_evaluate(&expected, model, model->asked, cp_session_strategy(gui->session), 9, NULL, NULL));
    g_autofree char *wanted = cp_value_text(&expected, 6),
                    *shown = cp_value_text(&cp_session_verification(gui->session)->value, 6);
    g_assert_true(g_str_equal(shown, wanted) ||
                  arb_overlaps(expected.ball, cp_session_verification(gui->session)->value.ball));
    g_assert_true(strpbrk(gui_text("result-value"), "0123456789") || strstr(gui_text("result-value"), "∞"));
}

static void test_every_case(void)
{
    g_autofree char *own = g_build_filename(g_getenv("CP_SOURCE_DIR"), "tests", "cases", NULL);
    const char *folder = g_getenv("CP_GUI_CASES") ? g_getenv("CP_GUI_CASES") : own;
    g_autoptr(Gui) gui = gui_open_text("ocmdp 2\n");
    g_autoptr(GDir) entries = g_dir_open(folder, 0, NULL);
    guint count = 0;
    for (const char *name; (name = g_dir_read_name(entries));) {
        g_autofree char *path = g_build_filename(folder, name, NULL), *text = NULL;
        if (!g_str_has_suffix(name, ".ocmdp") || !g_file_get_contents(path, &text, NULL, NULL) ||
            (folder == own && !g_str_has_prefix(text, "ocmdp 2")))
            continue;
        assert_opens_whole(gui, path, text);
        gui_screenshot(gui, name);
        count++;
    }
    g_assert_cmpuint(count, >=, 5);
}

#define QUEUE                                                                                                \
    "ocmdp 2\ntime continuous\ncounter jobs\nfloor stay\nstate s at (300, 200)\naction s run -> 1: s [+1], " \
    "2: s [-1]\n"                                                                                            \
    "reward length = jobs\nreward profit = 1/2 - 2*jobs\nstart s at 0\n"                                     \
    "question length: min average length\nquestion profit: max average profit threshold > -2\n"              \
    "question life: max total time\nquestion wrong: max total profit\n"

static void test_list(void)
{
    g_autoptr(Gui) gui = gui_open_text(QUEUE);
    assert_answer(gui, "1");
    g_assert_nonnull(strstr(gui_text("result-question"), "average"));
    GUI_WAIT(g_str_equal(gui_text("answer-3"), "no answer"));
    g_assert_cmpstr(gui_text("answer-1"), ==, "−1.50000");
    g_assert_cmpstr(gui_text("answer-2"), ==, "∞");

    gui_click_widget(gui_find("question-1"));
    assert_answer(gui, "−3/2");
    g_assert_cmpstr(gui_text("result-verdict"), ==, "✓ Yes, above -2");
    gui_fill(gui_find("threshold"), "> -3/2");
    gui_wait_analysed(gui);
    g_assert_cmpstr(gui_text("result-verdict"), ==, "✗ No, at most -3/2");
    drawing_assert_saved(gui, "ask profit", "question profit: max average profit threshold > -3/2", NULL);
    g_assert_cmpfloat(plots_point(plots_open("Curves"), 0, 0)->y.plain, ==, -1.5);
    gui_screenshot(gui, "questions-negative");

    gui_click_widget(gui_find("question-2"));
    assert_answer(gui, "∞");
    g_assert_true(plots_point(plots_open("Curves"), 0, 0)->y.plain == INFINITY);
    gui_set_dark(TRUE);
    gui_screenshot(gui, "questions-infinite-dark");
    gui_set_dark(FALSE);
}

static void test_distribution(void)
{
    g_autoptr(Gui) gui = gui_open_text(QUEUE);
    const CpPlot *plot = plots_open("Long Run");
    for (guint jobs = 0; jobs < 4; jobs++) {
        g_assert_cmpfloat(plots_point(plot, 0, jobs)->x, ==, jobs);
        g_assert_cmpfloat_with_epsilon(plots_point(plot, 0, jobs)->y.plain, ldexp(1, -1 - (int)jobs), 1e-9);
        g_assert_cmpfloat_with_epsilon(plots_point(plot, 1, jobs)->y.plain, ldexp(1, -(int)jobs), 1e-9);
    }
    gui_screenshot(gui, "explore-distribution");

    GtkWidget *view = gui_find("plot");
    gui_move(view, 300, 150);
    gui_scroll(-3);
    const CpPlotWindow zoomed = plot->window;
    g_assert_cmpfloat(zoomed.to - zoomed.from, <, 0.5);
    gui_drag(view, 400, 150, 300, 150);
    g_assert_cmpfloat(plot->window.from, >, zoomed.from);
    gui_screenshot(gui, "explore-zoomed");
    gui_key("0");
    g_assert_cmpfloat(plot->window.to - plot->window.from, ==, 1);
}

static void test_objective_becomes_a_question(void)
{
    g_autoptr(Gui) gui = gui_open_text("ocmdp 1\nstate s at (300, 200)\naction s go -> s [+1], s [-1]\nbound "
                                       "10\nstart s at 3\nobjective max top *\nthreshold 1/2\n");
    gui_pick("objective", "an expected total");
    assert_answer(gui, "21");
    gui_fill(gui_find("question-goal"), "counter >= 4");
    assert_answer(gui, "∞");
    gui_pick("question-measure", "chance to reach");
    assert_answer(gui, "3/4");
    gui_fill(gui_find("question-barrier"), "1");
    assert_answer(gui, "2/3");
    gui_fill(gui_find("question-name"), "rises");
    gui_screenshot(gui, "question-form");
    drawing_assert_saved(gui, "ocmdp 2", "question rises: max reach * when 4.. before * when 1", "!threshold",
                         NULL);
    gui_click_widget(gui_find("add-question"));
    assert_answer(gui, "21");
    gui_click_widget(gui_find_label("Remove the question"));
    assert_answer(gui, "2/3");
}

static void test_why(void)
{
    g_autoptr(Gui) gui = gui_open_case("paper-randomised");
    gui_resize(gui, 1024, 640);
    gui_set_dark(TRUE);
    const CpPlot *plot = plots_open("Why");
    g_assert_cmpstr(plots_point(plot, 0, 1)->text, ==, "7/8");
    g_assert_cmpstr(plots_point(plot, 1, 0)->text, ==, "1/2");
    g_assert_cmpstr(plots_point(plot, 2, 0)->text, ==, "3/4");
    gui_screenshot(gui, "why-small-dark");
    gui_set_dark(FALSE);
    gui_pick("why-view", "Difference from the best");
    plot = plots_open("Why");
    g_assert_cmpstr(plots_point(plot, 0, 0)->text, ==, "1/4");
    g_assert_cmpstr(plots_point(plot, 1, 1)->text, ==, "1/8");
    g_assert_cmpint(gtk_widget_get_width(GTK_WIDGET(gui->window)), <=, 1024);
}

int main(int argc, char **argv)
{
    gui_test_init(&argc, &argv);
    g_test_add_func("/questions/every-case", test_every_case);
    g_test_add_func("/questions/list", test_list);
    g_test_add_func("/questions/distribution", test_distribution);
    g_test_add_func("/questions/objective", test_objective_becomes_a_question);
    g_test_add_func("/questions/why", test_why);
    return gui_test_run();
}
