#include "config.h"
#include "tests/gui/harness.h"
#include "ui/session/description.h"

/* The values are rounded to nine digits. */
static const struct {
    const char *name, *value;
} EXAMPLES[] = {
    {"gambler", "1.56832854e-9"},
    {"speeds", "3.08896725"},
    {"inventory", "6.87809324"},
    {"battery", "145.001897"},
    {"insurer", "0.267644963"},
    {"mixing", "0.78125"},
    {"compression", "0.9921875"},
    {"ruin", "0.3"},
    {"parrondo", "0.119523691"},
    {"queue", "1.40083763e-29"},
    {"train-or-work", "0.981684361"},
    {"solvency", "0.192247573"},
    {"cliff", "0.5"},
    {"parity", "1"},
    {"last-step", "1.00000000"},
    {"slow-convergence", "0.7"},
    {"square-roots", "0.314626437"},
};

static void test_start_page(void)
{
    g_autoptr(Gui) gui = gui_open(NULL);
    gui_find("gallery");
    gui_wait_idle();
    gui_screenshot(gui, "start");
    gui_resize(gui, 1024, 640);
    gui_set_dark(TRUE);
    gui_screenshot(gui, "start-small-dark");
    gui_set_dark(FALSE);
    gui_click_widget(gui_find_label("New Model"));
    gui_find_label("No model yet");
    gui_screenshot(gui, "empty-small");
    g_assert_null(gui_peek("faults"));
}

static void test_examples(void)
{
    g_autoptr(Gui) gui = gui_open(NULL);
    for (guint i = 0; i < G_N_ELEMENTS(EXAMPLES); i++) {
        gui_click_widget(gui_find(EXAMPLES[i].name));
        gui_wait_analysed(gui);
        const CpModel *model = cp_session_model(gui->session);
        g_assert_cmpuint(cp_faults_count(model->faults), ==, 0);
        g_autofree char *value = cp_value_text(&cp_session_verification(gui->session)->value, 9);
        g_assert_cmpstr(value, ==, EXAMPLES[i].value);
        g_assert_cmpint(cp_session_verification(gui->session)->verdict, !=, CP_VERDICT_UNKNOWN);

        g_autofree char *note = cp_document_note(model->document);
        g_assert_nonnull(strstr(note, "\nTry: "));
        g_assert_nonnull(strstr(note, "\nSource: "));
        gui_find("note-bar");
        gui_screenshot(gui, EXAMPLES[i].name);
        /* An example that was only looked at closes unasked. */
        gui_key("ctrl+w");
    }
}

static void test_small_window(void)
{
    g_autoptr(Gui) gui = gui_open(NULL);
    gui_click_widget(gui_find("compression"));
    gui_resize(gui, 1024, 640);
    gui_set_dark(TRUE);
    static const char *const views[] = {"Chain", "Explore", "Model"};
    for (guint i = 0; i < G_N_ELEMENTS(views); i++) {
        gui_click_widget(gui_find_label(views[i]));
        gui_wait_analysed(gui);
        g_autofree char *name = g_strconcat("small-", views[i], NULL);
        gui_screenshot(gui, name);
        g_assert_cmpint(gtk_widget_get_allocated_width(GTK_WIDGET(gui->window)), ==, 1024);
        g_assert_cmpint(gtk_widget_get_allocated_height(GTK_WIDGET(gui->window)), ==, 640);
    }
    gui_set_dark(FALSE);
    gui_key("F7");
    g_assert_null(gui_peek("sidebar"));
    gui_click_widget(gui_find_label("Put the note away"));
    g_assert_null(gui_peek("note-bar"));
}

static void test_help(void)
{
    g_autoptr(Gui) gui = gui_open(NULL);
    gui_key("ctrl+question");
    gui_find_label("Close the model");
    gui_screenshot(gui, "shortcuts");
    gui_key("Escape");
    gui_click_widget(gui_find_label("Main Menu"));
    gui_click_widget(gui_find_label("About Counterpoint"));
    gui_find_label(CP_VERSION);
    gui_screenshot(gui, "about");
    gui_key("Escape");
    g_assert_null(gui_peek_label(CP_VERSION));
}

int main(int argc, char **argv)
{
    gui_test_init(&argc, &argv);
    g_test_add_func("/gallery/start-page", test_start_page);
    g_test_add_func("/gallery/examples", test_examples);
    g_test_add_func("/gallery/small-window", test_small_window);
    g_test_add_func("/gallery/help", test_help);
    return gui_test_run();
}
