/* Version 2 in the window: questions, rewards, rates and families. CP_GUI_CASES names a folder to open in
 * place of tests/cases. */
#include <math.h>
#include <string.h>

#include "core/chain/solve/evaluate.h"
#include "tests/gui/drawing.h"
#include "tests/gui/strip-driver.h"
#include "ui/explore/page.h"
#include "ui/explore/plot-view.h"

static void assert_answer(Gui *gui, const char *shown)
{
    gui_wait_analysed(gui);
    g_assert_cmpstr(gui_text("result-value"), ==, shown);
}

static const CpPlot *open_page(const char *title)
{
    gui_click_widget(gui_find_label("Explore"));
    gui_click_widget(gui_find_label(title));
    GUI_WAIT(!cp_explore_page_is_busy(CP_EXPLORE_PAGE(gui_find_type(CP_TYPE_EXPLORE_PAGE))));
    gui_settle();
    return cp_plot_view_plot(CP_PLOT_VIEW(gui_find("plot")));
}

static const CpPlotPoint *point_of(const CpPlot *plot, guint series, guint index)
{
    const GArray *points = ((const CpPlotSeries *)plot->series->pdata[series])->points;
    g_assert_cmpuint(index, <, points->len);
    return &g_array_index(points, CpPlotPoint, index);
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
    g_assert_cmpfloat(point_of(open_page("Curves"), 0, 0)->y.plain, ==, -1.5);
    gui_screenshot(gui, "questions-negative");

    gui_click_widget(gui_find("question-2"));
    assert_answer(gui, "∞");
    g_assert_true(point_of(open_page("Curves"), 0, 0)->y.plain == INFINITY);
    gui_set_dark(TRUE);
    gui_screenshot(gui, "questions-infinite-dark");
    gui_set_dark(FALSE);
}

static void test_distribution(void)
{
    g_autoptr(Gui) gui = gui_open_text(QUEUE);
    const CpPlot *plot = open_page("Long Run");
    for (guint jobs = 0; jobs < 4; jobs++) {
        g_assert_cmpfloat(point_of(plot, 0, jobs)->x, ==, jobs);
        g_assert_cmpfloat_with_epsilon(point_of(plot, 0, jobs)->y.plain, ldexp(1, -1 - (int)jobs), 1e-9);
        g_assert_cmpfloat_with_epsilon(point_of(plot, 1, jobs)->y.plain, ldexp(1, -(int)jobs), 1e-9);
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

static void type_entries(const char *key, const char *const *texts)
{
    gui_key(key);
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
    type_entries("a", (const char *[]){"stake", "", "a..100-a", "0.4: s [+a], s [-a]", "a in 1..50", NULL});
    gui_fill(gui_find("bound"), "100");
    gui_fill(gui_find("start-counter"), "50");
    gui_pick("objective", "ending at the bound");
    synthesise(gui);
    assert_answer(gui, "2/5");
    g_assert_cmpuint(drawing_scene()->n_actions, ==, 1);
    gui_screenshot(gui, "teacher");

    const CpPlot *plot = open_page("Why");
    g_assert_cmpstr(point_of(plot, 0, 49)->note, ==, "stake(50)");
    /* At 51 a stake of 1 and one of 49 do equally well. */
    const CpPlotSeries *ties = plot->series->pdata[1];
    guint n_at_51 = 0;
    for (guint i = 0; i < ties->points->len; i++)
        if (point_of(plot, 1, i)->x == 51)
            n_at_51 += point_of(plot, 1, i)->y.plain + point_of(plot, 0, 50)->y.plain == 50;
    g_assert_cmpuint(n_at_51, ==, 1);
    gui_screenshot(gui, "why-choice");
    gui_pick("why-view", "Best value");
    g_assert_cmpstr(point_of(open_page("Why"), 0, 24)->text, ==, "4/25");
    gui_screenshot(gui, "why-value");
}

/* From an empty window to the least average cost of a queue with two speeds. */
static void test_operations_researcher(void)
{
    g_autoptr(Gui) gui = gui_open_empty();
    gui_pick("time", "continuous, by rates");
    gui_pick("at-floor", "the play goes on");
    drawing_add_state("s", 400, 200);
    type_entries("a", (const char *[]){"slow", "", "", "1: s [+1], 5/4: s [-1]", NULL});
    type_entries("a", (const char *[]){"fast", "", "", "1: s [+1], 3: s [-1]", NULL});
    gui_fill(gui_find("bound"), "200");
    gui_pick("at-bound", "the play goes on");
    gui_click_widget(gui_find_label("New constant"));
    gui_fill(gui_find("constant-name-0"), "price");
    gui_fill(gui_find("constant-value-0"), "12");
    gui_click_widget(gui_find_label("New reward or cost"));
    gui_click_widget(gui_find_label("New reward or cost"));
    gui_fill(gui_find("reward-amount-1"), "price");
    gui_fill(gui_find("reward-scope-1"), "fast");
    gui_screenshot(gui, "rewards");
    gui_pick("objective", "a long-run average");
    gui_pick("question-sense", "The least");
    synthesise(gui);
    /* Fast from four jobs on gives 980/401 with no bound, and the bound changes only far later digits. */
    g_autofree char *value = cp_value_text(&cp_session_verification(gui->session)->value, 9);
    g_assert_cmpstr(value, ==, "2.44389027");
    g_assert_true(fmpz_equal_ui(cp_strip_board_scene(strip_board())->strategy->partition->starts + 1, 4));
    gui_screenshot(gui, "researcher");

    const CpPlot *plot = open_page("Why");
    g_assert_cmpfloat(point_of(plot, 0, 3)->y.plain, <, point_of(plot, 1, 3)->y.plain);
    g_assert_cmpfloat(point_of(plot, 0, 4)->y.plain, >, point_of(plot, 1, 4)->y.plain);
    gui_screenshot(gui, "why-average");
    open_page("Sweep");
    gui_fill(gui_find("sweep-from"), "12");
    gui_fill(gui_find("sweep-points"), "5");
    gui_pick("sweep-subject", "Its cuts");
    plot = open_page("Sweep");
    g_assert_cmpfloat(point_of(plot, 0, 0)->y.plain, ==, 4);
    g_assert_cmpfloat(point_of(plot, 0, 4)->y.plain, >, 4);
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
    g_autoptr(Gui) gui = gui_open(path);
    GUI_WAIT(gtk_widget_is_sensitive(gui_find("form-accept")));
    gui_click_widget(gui_find("form-accept"));
    GUI_WAIT(cp_session_model(gui->session)->n_questions == 2);
    drawing_scene();
    gui_screenshot(gui, "verifier-imported");
    synthesise(gui);
    GUI_WAIT(g_str_has_prefix(gui_text("answer-1"), "4.76837e-7"));
    const CpPlot *plot = open_page("Why");
    gui_screenshot(gui, "verifier-why");
    g_assert_cmpuint(plot->series->len, ==, 3);

    gui_fill(gui_find("constant-value-0"), "10^9");
    gui_click_widget(gui_find("question-1"));
    gui_wait_analysed(gui);
    /* Only the last try is bold: 2^-(N-1) / 4. */
    g_assert_cmpfloat_with_epsilon(cp_value_log10(&cp_session_verification(gui->session)->value),
                                   -(1e9 + 1) * log10(2), 1e-3);
    gui_screenshot(gui, "verifier-large");
}

static void test_why(void)
{
    g_autoptr(Gui) gui = gui_open_case("paper-randomised");
    gui_resize(gui, 1024, 640);
    gui_set_dark(TRUE);
    const CpPlot *plot = open_page("Why");
    g_assert_cmpstr(point_of(plot, 0, 1)->text, ==, "7/8");
    g_assert_cmpstr(point_of(plot, 1, 0)->text, ==, "1/2");
    g_assert_cmpstr(point_of(plot, 2, 0)->text, ==, "3/4");
    gui_screenshot(gui, "why-small-dark");
    gui_set_dark(FALSE);
    gui_pick("why-view", "Difference from the best");
    plot = open_page("Why");
    g_assert_cmpstr(point_of(plot, 0, 0)->text, ==, "1/4");
    g_assert_cmpstr(point_of(plot, 1, 1)->text, ==, "1/8");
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
    g_test_add_func("/work/teacher", test_teacher);
    g_test_add_func("/work/operations-researcher", test_operations_researcher);
    g_test_add_func("/work/verification-researcher", test_verification_researcher);
    return gui_test_run();
}
