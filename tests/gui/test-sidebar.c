#include <locale.h>

#include "tests/gui/coin.h"
#include "tests/gui/harness.h"

static void assert_has_line(Gui *gui, const char *line)
{
    g_autofree char *text = cp_document_text(cp_session_committed(gui->session));
    g_autofree char *wanted = g_strconcat("\n", line, "\n", NULL);
    assert_contains(text, wanted);
}

static void test_question(void)
{
    g_autoptr(Gui) gui = gui_open_case("paper-randomised");
    gui_find_label("25/32");
    g_assert_cmpstr(gui_text("result-decimal"), ==, "= 0.78125");

    gui_pick("direction", "Minimise");
    gui_pick("objective", "ending at 0");
    gui_pick("targets", "lose");
    gui_screenshot(gui, "targets");
    gui_click_widget(gui_find_label("q"));
    gui_click_widget(gui_find_label("win"));
    gui_key("Escape");
    g_assert_null(gui_peek_label("any state"));
    assert_has_line(gui, "objective min terminate lose, q");
    gui_find_label("7/32");

    gui_fill(gui_find("start-counter"), "1");
    gui_find_label("3/8");
    gui_pick("start-state", "win");
    assert_has_line(gui, "start win at 1");
    gui_wait_analysed(gui);
    g_assert_cmpstr(gui_text("result-value"), ==, "0");
}

static void test_no_tooltip_over_an_open_list(void)
{
    g_autoptr(Gui) gui = gui_open_case("paper-randomised");
    GtkWidget *row = gtk_widget_get_ancestor(gui_find("objective"), GTK_TYPE_LIST_BOX_ROW);
    gui_click_widget(gui_find("objective"));
    GUI_WAIT(!gtk_widget_get_has_tooltip(row));
    gui_key("Escape");
    GUI_WAIT(gtk_widget_get_has_tooltip(row));
}

static void test_verdicts(void)
{
    g_autoptr(Gui) gui = gui_open_text(COIN "bound 3\n");
    gui_fill(gui_find("threshold"), "1/3");
    gui_find_label("✓ Yes, at least 1/3");
    g_assert_cmpstr(gui_text("result-decimal"), ==, "≈ 0.33333333");
    gui_fill(gui_find("threshold"), "1/3+1e-50");
    gui_find_label("✗ No, below 1/3+1e-50");
    gui_pick("direction", "Minimise");
    gui_find_label("✓ Yes, at most 1/3+1e-50");
    gui_fill(gui_find("threshold"), "");
    GUI_WAIT(gui_peek("result-verdict") == NULL);
}

static void test_bad_typing(void)
{
    g_autoptr(Gui) gui = gui_open_text(COIN "bound 4\n");
    gui_fill(gui_find("threshold"), "0,5");
    gui_find_text("comma");
    gui_screenshot(gui, "bad-typing");
    g_assert_cmpstr(gui_text("threshold"), ==, "0,5");
    gui_key("Escape");
    g_assert_cmpstr(gui_text("threshold"), ==, "");
    g_assert_false(cp_session_is_dirty(gui->session));

    gui_type("1/2");
    gui_click_widget(gui_find("bound"));
    assert_has_line(gui, "threshold 1/2");
}

static void clipboard_read(GObject *clipboard, GAsyncResult *result, gpointer text)
{
    *(char **)text = gdk_clipboard_read_text_finish(GDK_CLIPBOARD(clipboard), result, NULL);
}

static void test_details(void)
{
    g_autoptr(Gui) gui = gui_open_text(COIN "bound 3\n");
    gui_wait_analysed(gui);
    gui_click_widget(gui_find("result-details"));
    g_assert_cmpstr(gui_text("details-decimal"), ==, "0.333333333333333");
    g_assert_cmpstr(gui_text("details-fraction"), ==, "1/3");
    g_assert_true(g_str_has_suffix(gui_text("details-lower"), "33"));
    g_assert_true(g_str_has_suffix(gui_text("details-upper"), "34"));
    gui_click_widget(gui_find_label("More Digits"));
    gui_wait_analysed(gui);
    gui_screenshot(gui, "details");
    gui_click_widget(gui_find_label("Copy the decimal"));

    g_autofree char *copied = NULL;
    gdk_clipboard_read_text_async(gtk_widget_get_clipboard(GTK_WIDGET(gui->window)), NULL, clipboard_read,
                                  &copied);
    GUI_WAIT(g_atomic_pointer_get(&copied) != NULL);
    g_assert_cmpstr(copied, ==, "0.333333333333333333333333333333");
    gui_key("Escape");
}

static void test_constants(void)
{
    g_autoptr(Gui) gui = gui_open_text(COIN "bound 4\n");
    gui_click_widget(gui_find_label("New constant"));
    gui_type("goal\n10^9\n");
    gui_fill(gui_find("bound"), "goal");
    gui_find_label("1/1000000000");
    gui_fill(gui_find("constant-name-0"), "top");
    assert_has_line(gui, "const top = 10^9");
    assert_has_line(gui, "bound top");

    gui_click_widget(gui_find_label("Remove the constant"));
    gui_find_label("No answer yet");
    g_assert_true(gtk_widget_has_css_class(gui_find("bound"), "error"));
    g_assert_null(gui_peek("constant-name-0"));
}

static void test_tiny_value(void)
{
    g_autoptr(Gui) gui = gui_open_case("ruin");
    gui_fill(gui_find("constant-value-0"), "18/37");
    gui_find_label("6.12665 × 10−16436767094666025");
    g_assert_false(pango_layout_is_ellipsized(gtk_label_get_layout(GTK_LABEL(gui_find("result-value")))));
    gui_screenshot(gui, "tiny");
}

static void test_description(void)
{
    g_autoptr(Gui) gui = gui_open_text(COIN "bound 4\n");
    gui_fill(gui_find("model-title"), "<b>Coins</b> & more # here");
    gui_fill(gui_find("counter-offset"), "-1");
    gui_fill(gui_find("counter-name"), "coins left");
    gui_click_widget(gui_find("note"));
    gui_type("One <i>.\nTwo.");
    gui_screenshot(gui, "description");
    g_autofree char *text = gui_save(gui);
    assert_has_line(gui, "title <b>Coins</b> & more # here\nnote One <i>.\nnote Two.");
    assert_has_line(gui, "counter \"coins left\" offset -1");
    gui_click_widget(gui_find("undo"));
    g_assert_null(cp_document_first(cp_session_committed(gui->session), CP_LINE_NOTE));

    g_autoptr(Gui) reopened = gui_open_text(text);
    gui_find_text("<b>Coins</b> & more # here  ·  One <i>. Two.");
}

static void test_faults(void)
{
    g_autoptr(Gui) gui = gui_open_text(COIN "bound 1/0\npartition 1..2, 5..\n");
    gui_screenshot(gui, "faults");
    gui_click_widget(gui_find_text("zero"));
    g_assert_true(gtk_widget_is_ancestor(gtk_window_get_focus(gui->window), gui_find("bound")));
    gui_type("8\n");

    gui_click_widget(gui_find_label("Edit the line as text"));
    g_assert_cmpstr(gui_text("line-text"), ==, "partition 1..2, 5..");
    gui_screenshot(gui, "edit-line");
    gui_fill(gui_find("line-text"), "partition ?");
    gui_find_text("but found '?'");
    g_assert_cmpstr(gui_text("line-text"), ==, "partition ?");
    gui_fill(gui_find("line-text"), "partition 1..2, 3..");
    gui_find_label("1/8");
    g_assert_null(gui_peek("faults"));
}

static void test_missing_start(void)
{
    g_autoptr(Gui) gui =
        gui_open_text("ocmdp 1\nstate q at (0, 0)\naction q a [-1] -> q\nobjective max terminate *\n");
    gui_click_widget(gui_find_text("start"));
    gui_click_widget(gui_find_label("q"));
    assert_has_line(gui, "start q at 1");
}

static void test_stop(void)
{
    g_autoptr(Gui) gui = gui_open_case("walk-10-fair");
    gui_wait_analysed(gui);
    cp_session_set_digits(gui->session, 1000000);
    GtkWidget *stop = gui_find("stop-analysis");
    g_assert_true(gtk_widget_has_css_class(
        gtk_widget_get_parent(gtk_widget_get_parent(gui_find("result-value"))), "stale"));
    gui_screenshot(gui, "progress");
    gui_click_widget(stop);
    gui_wait_analysed(gui);
    g_assert_cmpstr(gui_text("result-remark"), ==, "Stopped on request.");
    g_assert_null(gui_peek("stop-analysis"));
}

static void test_decimal_comma_locale(void)
{
    g_autofree char *folder = gui_path("");
    fixture_german_locale(folder);
    g_assert_nonnull(setlocale(LC_NUMERIC, "de_DE.UTF-8"));
    g_assert_cmpstr(localeconv()->decimal_point, ==, ",");

    g_autoptr(Gui) gui = gui_open_text("ocmdp 1\nstate q at (100.5, 80.25)\nstate r\n"
                                       "action q a [-1] -> 0.125: q, 0.875: r\naction r a [-1] -> r\n"
                                       "start q at 1\nobjective max terminate r\n");
    gui_fill(gui_find("threshold"), "0.875");
    gui_find_label("✓ Yes, at least 0.875");
    g_assert_cmpstr(gui_text("result-decimal"), ==, "= 0.875");
    g_autofree char *text = gui_save(gui);
    g_autoptr(CpModel) saved = fixture_model(text);
    g_assert_nonnull(strstr(text, "(100.5, 80.25)"));
    g_assert_true(saved->asked->has_threshold);
    setlocale(LC_NUMERIC, "C");
}

int main(int argc, char **argv)
{
    gui_test_init(&argc, &argv);
    g_test_add_func("/sidebar/question", test_question);
    g_test_add_func("/sidebar/open-list", test_no_tooltip_over_an_open_list);
    g_test_add_func("/sidebar/verdicts", test_verdicts);
    g_test_add_func("/sidebar/bad-typing", test_bad_typing);
    g_test_add_func("/sidebar/details", test_details);
    g_test_add_func("/sidebar/constants", test_constants);
    g_test_add_func("/sidebar/tiny-value", test_tiny_value);
    g_test_add_func("/sidebar/description", test_description);
    g_test_add_func("/sidebar/faults", test_faults);
    g_test_add_func("/sidebar/missing-start", test_missing_start);
    g_test_add_func("/sidebar/stop", test_stop);
    g_test_add_func("/sidebar/decimal-comma-locale", test_decimal_comma_locale);
    return gui_test_run();
}
