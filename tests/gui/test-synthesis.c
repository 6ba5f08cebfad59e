#include <string.h>

#include "core/edit/lines/question.h"
#include "tests/gui/harness.h"

static void synthesise(const char *headline)
{
    gui_click_widget(gui_find_label("Synthesise"));
    GUI_WAIT(gui_peek_label("Synthesise") != NULL);
    g_assert_cmpstr(gui_text("synthesis-headline"), ==, headline);
}

static const char *selected_strategy(Gui *gui)
{
    const CpModel *model = cp_session_model(gui->session);
    return model->selected == CP_NO_INDEX ? NULL : model->strategies[model->selected].name;
}

static void test_classes(void)
{
    g_autoptr(Gui) gui = gui_open_case("paper-randomised");
    synthesise("Best of all strategies");
    g_assert_cmpstr(gui_text("synthesis-value"), ==, "7/8");
    g_assert_null(gui_peek("synthesis-best"));
    gui_key("ctrl+z");

    gui_pick("synthesis-cuts", "the intervals drawn");
    g_autoptr(CpDocument) before = cp_document_ref(cp_session_document(gui->session));
    synthesise("Optimal in this class");
    g_assert_cmpstr(gui_text("synthesis-best"), ==, "7/8");
    gui_find_text("among pure strategies on 1..");
    gui_find_text("The restriction costs 0.125.");
    g_assert_false(gtk_widget_has_css_class(gui_find("synthesis-headline"), "success"));
    gui_screenshot(gui, "synthesis-narrower");
    g_assert_cmpstr(gui_text("synthesis-value"), ==, "3/4");
    g_assert_cmpstr(selected_strategy(gui), ==, "best");
    gui_key("ctrl+z");
    g_assert_true(cp_document_equal(before, cp_session_document(gui->session)));

    gui_pick("synthesis-cuts", "a few intervals");
    gui_fill(gui_find("synthesis-size"), "5");
    synthesise("Optimal in this class");
    g_assert_cmpstr(gui_text("synthesis-value"), ==, "7/8");
    gui_screenshot(gui, "synthesis-optimal");

    gui_fill(gui_find("synthesis-intervals"), "1");
    gui_pick("synthesis-choices", "randomised");
    synthesise("Optimal in this class");
    g_assert_cmpstr(gui_text("synthesis-value"), ==, "25/32");
    g_assert_cmpstr(selected_strategy(gui), ==, "best2");
    g_autofree char *saved = gui_save(gui);
    g_assert_nonnull(strstr(saved,
                            "view synthesis cuts free\nview synthesis size 5\nview synthesis intervals 1\n"
                            "view synthesis choices randomised\n"));

    gui_fill(gui_find("synthesis-intervals"), "1/2");
    synthesise("Cannot search");
    gui_find_text("Intervals: the count of intervals and their size must be integers");
}

static void test_threshold(void)
{
    g_autoptr(Gui) gui = gui_open_case("paper-randomised");
    gui_pick("synthesis-cuts", "the intervals drawn");
    gui_fill(gui_find("threshold"), "0.78");
    gui_pick("synthesis-goal", "any that is good enough");
    const guint n_strategies = cp_session_model(gui->session)->n_strategies;
    synthesise("No such strategy exists");
    g_assert_cmpuint(cp_session_model(gui->session)->n_strategies, ==, n_strategies);
    gui_pick("synthesis-choices", "randomised");
    synthesise("Threshold met");
    g_assert_cmpstr(selected_strategy(gui), ==, "best");
}

static void test_cyclic(void)
{
    g_autoptr(Gui) gui = gui_open_case("parity");
    gui_pick("synthesis-cuts", "a few intervals");
    gui_fill(gui_find("synthesis-size"), "1");
    gui_pick("synthesis-repeat", "yes: cyclic");
    synthesise("Optimal in this class");
    g_assert_true(cp_session_strategy(gui->session)->partition->repeats);
}

static void test_nothing_to_find(void)
{
    g_autoptr(Gui) gui = gui_open_text(
        "ocmdp 1\nstate s\naction s a [-1] -> s\nbound 100\nstart s at 2\nobjective max top *\n");
    synthesise("Cannot search");
    gui_find_text("There is nothing to choose");

    g_autoptr(CpDocument) document =
        fixture_document("ocmdp 1\nstate s\naction s a [-1] -> s\naction s b [1] -> s\nbound 100\nstart s at "
                         "2\nobjective max top *\nview synthesis cuts free\nview synthesis size 3\n");
    cp_session_open(gui->session, document, TRUE);
    synthesise("No such strategy exists");
    g_assert_cmpstr(gui_text("synthesis-detail"), !=, "");
    gui_screenshot(gui, "synthesis-empty");
}

/* A tangle in which the best action changes all the time, so that few intervals lose much and no limit is
 * tight. */
static Gui *start_long_search(void)
{
    const int n_states = 42;
    g_autoptr(GRand) rand = g_rand_new_with_seed(4);
    g_autoptr(GString) text = g_string_new(
        "ocmdp 1\nbound 13\nstart s0 at 6\nobjective max terminate s1 s2 s3 s4 s5 s6\n"
        "view synthesis cuts free\nview synthesis intervals 2\nview synthesis choices randomised\n");
    for (int s = 0; s < n_states; s++) {
        g_string_append_printf(text, "state s%d at (%d, %d)\n", s, 150 * (s % 6), 150 * (s / 6));
        for (int action = 'a'; action <= 'c'; action++) {
            g_string_append_printf(text, "action s%d %c -> ", s, action);
            for (int update = -1; update <= 1; update++)
                g_string_append_printf(text, "s%d [%d]%s", g_rand_int_range(rand, 0, n_states), update,
                                       update < 1 ? ", " : "\n");
        }
    }
    Gui *gui = gui_open_text(text->str);
    gui_click_widget(gui_find_label("Synthesise"));
    GUI_WAIT(gui_peek("synthesis-value") != NULL && g_ascii_isdigit(gui_text("synthesis-value")[0]));
    return gui;
}

static void test_edit_and_stop(void)
{
    g_autoptr(Gui) gui = start_long_search();
    gui_fill(gui_find("threshold"), "1/7");

    g_assert_true(cp_session_model(gui->session)->asked->has_threshold);
    g_assert_cmpstr(gui_text("synthesis-headline"), ==, "Searching…");
    g_assert_null(gui_peek_text("before your edits"));
    gui_click_widget(gui_find("synthesis-clock"));
    GUI_WAIT(gui_peek_label("The best value (solid) and the proved limit (dashed) over time") != NULL);
    gui_screenshot(gui, "synthesis-running");
    const double so_far = g_ascii_strtod(gui_text("synthesis-value"), NULL);

    gui_click_widget(gui_find("synthesise"));
    GUI_WAIT(g_strcmp0(selected_strategy(gui), "best") == 0);
    g_assert_cmpstr(gui_text("synthesis-headline"), ==, "Best found");
    gui_find_label("best");
    gui_wait_analysed(gui);
    gui_screenshot(gui, "synthesis-stopped");
    g_assert_cmpfloat(cp_value_double(&cp_session_verification(gui->session)->value), >=, so_far - 1e-8);
    g_autofree char *saved = gui_save(gui);
    g_assert_nonnull(strstr(saved, "threshold 1/7\n"));
    g_assert_nonnull(strstr(saved, "strategy best\n"));
}

static void test_result_waits_for_a_sound_model(void)
{
    g_autoptr(Gui) gui = start_long_search();
    g_assert_true(cp_session_take(
        gui->session, cp_edit_set_bound(cp_session_committed(gui->session), "unknown", NULL), NULL));
    gui_find_text("before your edits");
    gui_key("ctrl+Return");
    gui_find_text("The strategy is not in the list: the model now has a fault");
    gui_key("ctrl+z");
    gui_click_widget(gui_find_label("Add the Strategy"));
    g_assert_cmpstr(selected_strategy(gui), ==, "best");
}

static void test_close_in_mid_search(void)
{
    g_autoptr(Gui) gui = start_long_search();
    gui_fill(gui_find("start-counter"), "5");
    gui_fill(gui_find("bound"), "10^18");
    g_assert_cmpstr(gui_text("synthesis-headline"), ==, "Searching…");
    gtk_window_close(gui->window);
    gui_click_widget(gui_find_label("Discard"));
    GUI_WAIT(gui->window == NULL);
    gui_wait_idle();
}

int main(int argc, char **argv)
{
    gui_test_init(&argc, &argv);
    g_test_add_func("/synthesis/classes", test_classes);
    g_test_add_func("/synthesis/threshold", test_threshold);
    g_test_add_func("/synthesis/cyclic", test_cyclic);
    g_test_add_func("/synthesis/nothing-to-find", test_nothing_to_find);
    g_test_add_func("/synthesis/edit-and-stop", test_edit_and_stop);
    g_test_add_func("/synthesis/result-waits", test_result_waits_for_a_sound_model);
    g_test_add_func("/synthesis/close-in-mid-search", test_close_in_mid_search);
    return gui_test_run();
}
