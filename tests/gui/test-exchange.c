/* The Import, Generate and Export dialogs. */
#include <string.h>

#include "tests/gui/coin.h"
#include "tests/gui/harness.h"
#include "ui/exchange/form.h"

static const char WALK[] =
    "dtmc\nconst int N;\n\nmodule walk\n  x : [0..N] init 1;\n"
    "  [] x>0 & x<N -> 0.5:(x'=x+1) + 0.5:(x'=x-1);\nendmodule\n\nlabel \"rich\" = x=N;\n"
    "rewards true : 1; endrewards\n";

static char *write_file(const char *name, const char *text)
{
    char *path = gui_path(name);
    g_assert_true(g_file_set_contents(path, text, -1, NULL));
    return path;
}

static const CpFormResult *ready_result(void)
{
    CpForm *form = CP_FORM(gui_find_type(CP_TYPE_FORM));
    GUI_WAIT(cp_form_result(form) != NULL);
    gui_settle();
    return cp_form_result(form);
}

static void type_over(const char *name, const char *text)
{
    gui_click_widget(gui_find(name));
    gui_key("ctrl+a");
    gui_type(text);
}

static void test_import(void)
{
    g_free(write_file("a <walk>.prism", WALK));
    g_autoptr(Gui) gui = gui_open(NULL);
    gui_key("ctrl+i");
    gui_choose_path("a <walk>.prism");
    gui_find_label("Line 2: the constant N has no value; give it one");
    g_assert_false(gtk_widget_is_sensitive(gui_find("form-accept")));
    gui_screenshot(gui, "import-open-constant");

    type_over("import-constant-N", "10^9");
    gui_find_text("1 state, 1 action, bound 10^9\nLine 10: rewards are skipped");

    gui_fill(gui_find("import-property"), "P=? [ F x>=8 ]");
    gui_find_label("1/8");
    g_assert_true(cp_session_is_dirty(gui->session));
    gui_find_text("a <walk>");
}

static void test_import_example(void)
{
    g_autofree char *path =
        g_build_filename(g_getenv("CP_SOURCE_DIR"), "data", "prism", "casino.prism", NULL);
    g_autoptr(Gui) gui = gui_open(NULL);
    /* The dialog covers a window of this size, for the manual's picture. */
    gui_resize(gui, 940, 580);
    g_action_group_activate_action(G_ACTION_GROUP(gui->window), "open-path", g_variant_new_bytestring(path));
    type_over("import-constant-goal", "10^9");
    gui_find_label("2 states, 4 actions, bound 10^9");
    gui_screenshot(gui, "import");
    gui_click_widget(gui_find("form-accept"));
    GUI_WAIT(cp_session_model(gui->session)->n_states == 2);
    gui_screenshot(gui, "imported");
}

static void test_import_properties(void)
{
    g_free(write_file("queue.csl", "const k;\n\"soon\": P=? [ F<=2 x=k ];\n\"full\": S=? [ x=k ];\n"));
    g_autofree char *path = write_file(
        "queue.sm", "ctmc module m x : [0..2]; [] x<2 -> 1:(x'=x+1); [] x>0 -> 2:(x'=x-1); endmodule");
    g_autoptr(Gui) gui = gui_open(path);
    type_over("import-settings", "k=2");
    gui_find_text("Properties, line 2: the property \"soon\" is left out: a bound on continuous time");
    gui_screenshot(gui, "import-properties");
    type_over("import-question", "full");
    g_assert_nonnull(strstr(ready_result()->text, "question full: max average full"));
    gui_click_widget(gui_find("form-accept"));
    GUI_WAIT(cp_session_model(gui->session)->n_questions == 1);
}

static void test_opening_a_prism_file(void)
{
    g_autofree char *path =
        write_file("reset.pm", "dtmc\nmodule m\n  x : [0..9] init 5;\n"
                               "  [] x>0 & x<9 -> 0.5:(x'=x+1) + 0.5:(x'=10);\nendmodule\n");
    g_autoptr(Gui) gui = gui_open(path);
    gui_find_text("Line 4: this can take x to 10");
    gui_key("Escape");
    GUI_WAIT(gui_peek("form-status") == NULL);
    g_assert_cmpuint(cp_session_model(gui->session)->n_states, ==, 0);
}

static void test_generate(void)
{
    g_autoptr(Gui) gui = gui_open(NULL);
    g_action_group_activate_action(G_ACTION_GROUP(gui->window), "generate", NULL);
    gui_find_label("2 states, 2 actions, bound 100");
    gui_screenshot(gui, "generate-queue");
    gui_click_widget(gui_find("generate-real"));
    g_assert_nonnull(strstr(ready_result()->text, "question length: min average length"));
    gui_screenshot(gui, "generate-real-queue");
    type_over("generate-up", "1 2 3");
    gui_find_text("The up matrix is not square");

    gui_pick("generate-kind", "Hamiltonian cycle");
    gui_find_label("6 states, 12 actions, no bound");
    gui_screenshot(gui, "generate-hamilton");
    gui_pick("generate-kind", "Square-root sum");
    type_over("generate-numbers", "4 9");
    g_assert_nonnull(strstr(ready_result()->text, "Is √4 + √9 at least 5?"));
    gui_screenshot(gui, "generate-sqrt-sum");
    gui_click_widget(gui_find("form-accept"));
    GUI_WAIT(cp_session_model(gui->session)->n_states == 8);
    gui_wait_analysed(gui);
    g_assert_cmpint(cp_session_verification(gui->session)->verdict, ==, CP_VERDICT_YES);
}

static void test_export_needs_a_bound(void)
{
    g_autoptr(Gui) gui = gui_open_case("paper-compression");
    gui_click_widget(gui_find("export"));
    gui_click_widget(gui_find_label("Markov Chain…"));
    g_assert_nonnull(ready_result()->image);
    gui_screenshot(gui, "export-picture");
    gui_pick("export-format", "PRISM");
    gui_find_text("give it a bound");
    type_over("export-bound", "20");
    ready_result();
    gui_screenshot(gui, "export-prism");
    gui_click_widget(gui_find("form-accept"));
    gui_choose_path("chain.prism");
    gui_find_label("Exported to chain.prism");

    g_autofree char *path = gui_path("chain.prism");
    g_autofree char *text = NULL;
    g_assert_true(g_file_get_contents(path, &text, NULL, NULL));
    g_assert_nonnull(strstr(text, "\ndtmc\n\nconst int BOUND = 20;"));
    g_assert_false(cp_session_model(gui->session)->is_bounded);
}

static void test_realisability(void)
{
    g_autoptr(Gui) gui = gui_open_text(COIN "action q wait -> q\nbound 4\nthreshold 1/4\n");
    gui_click_widget(gui_find("export"));
    gui_screenshot(gui, "export-menu");
    gui_click_widget(gui_find_label("Realisability Formula…"));
    g_assert_nonnull(strstr(ready_result()->text, "(check-sat)"));
}

static void take_text(GObject *clipboard, GAsyncResult *result, gpointer text)
{
    g_autofree char *read = gdk_clipboard_read_text_finish(GDK_CLIPBOARD(clipboard), result, NULL);
    g_string_assign(text, read);
}

static void test_copy(void)
{
    g_autoptr(Gui) gui = gui_open_text(COIN "bound 4\n");
    gui_key("ctrl+e");
    gui_pick("export-format", "TikZ picture");
    ready_result();
    gui_click_widget(gui_find_label("Copy"));
    g_autoptr(GString) text = g_string_new(NULL);
    gdk_clipboard_read_text_async(gtk_widget_get_clipboard(GTK_WIDGET(gui->window)), NULL, take_text, text);
    GUI_WAIT(text->len > 0);
    g_assert_nonnull(strstr(text->str, "\\begin{tikzpicture}"));
}

static void test_drawing_in_progress(void)
{
    g_autoptr(Gui) gui = gui_open_text("ocmdp 1\nstate q at (100, 100)\n");
    gui_key("ctrl+e");
    g_assert_nonnull(ready_result()->image);
    gui_pick("export-format", "Storm DRN");
    GUI_WAIT(gtk_widget_has_css_class(gui_find("form-status"), "error"));
    g_assert_false(gtk_widget_is_sensitive(gui_find("form-accept")));
    /* Closing the window takes the dialog with it. */
    gtk_window_destroy(gui->window);
    GUI_WAIT(gui_peek("form-status") == NULL);
}

int main(int argc, char **argv)
{
    gui_test_init(&argc, &argv);
    g_test_add_func("/exchange/import", test_import);
    g_test_add_func("/exchange/import-example", test_import_example);
    g_test_add_func("/exchange/opening-a-prism-file", test_opening_a_prism_file);
    g_test_add_func("/exchange/import-properties", test_import_properties);
    g_test_add_func("/exchange/generate", test_generate);
    g_test_add_func("/exchange/export-needs-a-bound", test_export_needs_a_bound);
    g_test_add_func("/exchange/realisability", test_realisability);
    g_test_add_func("/exchange/copy", test_copy);
    g_test_add_func("/exchange/drawing-in-progress", test_drawing_in_progress);
    return gui_test_run();
}
