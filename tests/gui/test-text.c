/* The text beside the drawing, and the keys that move about the window. */
#include <string.h>

#include "tests/gui/drawing.h"

#define PAIR                                                                                                 \
    "ocmdp 2\nstate p at (200, 200)\nstate q at (500, 200)\nstart p at 1\nquestion win: max reach "          \
    "q\naction p go -> 1/2: q, p [-1]\n"

static GtkTextBuffer *buffer(void)
{
    return gtk_text_view_get_buffer(GTK_TEXT_VIEW(gui_find("text")));
}

static gboolean text_has(const char *part)
{
    g_autofree char *text = NULL;
    g_object_get(buffer(), "text", &text, NULL);
    return strstr(text, part) != NULL;
}

static int cursor_line(void)
{
    GtkTextIter cursor;
    gtk_text_buffer_get_iter_at_mark(buffer(), &cursor, gtk_text_buffer_get_insert(buffer()));
    return gtk_text_iter_get_line(&cursor);
}

static void test_in_step(void)
{
    g_autoptr(Gui) gui = gui_open_text(PAIR);
    gui_key("ctrl+u ctrl+End");
    gui_type("state r at (200, 400)");
    GUI_WAIT(drawing_scene()->n_states == 3);
    gui_key("ctrl+Home Down Down");
    g_assert_cmpuint(cp_board_current(cp_canvas_board(drawing_canvas())).line, ==, drawing_state("q")->line);

    drawing_click(drawing_state("p")->centre);
    g_assert_cmpint(cursor_line(), ==, 1);
    gui_key("F2");
    gui_type("first");
    gui_key("Return");
    g_assert_true(text_has("action first go -> 1/2: q, first [-1]\n"));
    gui_screenshot(gui, "text");
    gui_key("ctrl+z");
    g_assert_false(text_has("first"));
    gui_key("ctrl+u ctrl+z");
    g_assert_false(text_has("state r"));
    g_assert_false(cp_session_is_dirty(gui->session));
    g_assert_true(gtk_widget_is_focus(gui_find("text")));
}

static void test_unfinished_line(void)
{
    g_autoptr(Gui) gui = gui_open_text(PAIR);
    gui_set_dark(TRUE);
    gui_key("ctrl+u ctrl+End Left");
    gui_type(", 1/4:");
    gui_find_text("Line 6: expected");
    g_assert_cmpuint(drawing_action("p", "go")->n_outcomes, ==, 2);
    g_assert_cmpfloat(gtk_widget_get_opacity(GTK_WIDGET(drawing_canvas())), <, 1);
    gui_screenshot(gui, "text-unfinished-dark");
    gui_set_dark(FALSE);
    drawing_assert_saved(gui, "action p go -> 1/2: q, p [-1]",
                         "# unfinished: action p go -> 1/2: q, p [-1], 1/4:", NULL);

    gui_type(" q");
    drawing_assert_saved(gui, "action p go -> 1/2: q, p [-1], 1/4: q", "!unfinished", NULL);
    g_assert_cmpfloat(gtk_widget_get_opacity(GTK_WIDGET(drawing_canvas())), ==, 1);
    gui_wait_analysed(gui);
    g_assert_cmpstr(gui_text("result-value"), ==, "3/4");
}

static void random_gesture(GRand *random)
{
    static const char *const keys[] = {"Up",     "Down",   "End",        "Home",           "BackSpace",
                                       "Delete", "Return", "shift+Down", "Left Left Left", "ctrl+z",
                                       "ctrl+y"};
    static const char *const texts[] = {" ",  "1",     "state n",      ", q",     "#",
                                        "\"", " [=0]", "reward r = 1", "ocmdp 2", "floor stay"};
    static const char *const commands[] = {"Page_Down Delete", "Page_Down Right", "n Return",
                                           "Page_Down ctrl+d", "Page_Down t",     "ctrl+z"};
    const int kind = g_rand_int_range(random, 0, 5);
    gtk_widget_grab_focus(gui_find(kind == 0 ? "model-canvas" : "text"));
    if (kind == 0)
        gui_key(commands[g_rand_int_range(random, 0, G_N_ELEMENTS(commands))]);
    else if (kind < 3)
        gui_key(keys[g_rand_int_range(random, 0, G_N_ELEMENTS(keys))]);
    else
        gui_type(texts[g_rand_int_range(random, 0, G_N_ELEMENTS(texts))]);
}

/* Warnings are fatal. */
static void test_random_gestures(void)
{
    for (guint seed = 0; seed < (g_test_thorough() ? 12 : 1); seed++) {
        g_autoptr(GRand) random = g_rand_new_with_seed(seed);
        g_autoptr(Gui) gui = gui_open_text(PAIR);
        gui_key("ctrl+u");
        for (guint step = 0; step < 50; step++)
            random_gesture(random);
        g_autofree char *saved = gui_save(gui);
        g_autoptr(CpDocument) reopened = fixture_document(saved);
        g_assert_nonnull(reopened);
        while (cp_session_can_undo(gui->session))
            cp_session_undo(gui->session);
        g_autofree char *first = cp_document_text(cp_session_document(gui->session));
        g_assert_cmpstr(first, ==, PAIR);
        g_assert_true(text_has(PAIR));
    }
}

static void test_getting_about(void)
{
    g_autoptr(Gui) gui =
        gui_open_text(PAIR "action p stay -> p\nstate Quiet at (3000, 900)\nstrategy x\n  1..: p -> go\n");
    gui_key("F6");
    g_assert_true(gtk_widget_is_focus(gui_find("strip-board")));
    gui_key("F6");
    g_assert_true(gtk_widget_is_ancestor(gtk_window_get_focus(gui->window), gui_find("sidebar")));
    gui_key("F9");
    g_assert_true(gtk_widget_is_ancestor(gtk_window_get_focus(gui->window), gui_find("model-outline")));

    gui_find_text("has no action");
    gui_key("ctrl+f");
    gui_type("qui");
    gui_screenshot(gui, "find");
    gui_key("Escape d");
    drawing_assert_saved(gui, "action Quiet stay -> Quiet", NULL);
    g_assert_null(gui_peek("faults"));
}

int main(int argc, char **argv)
{
    gui_test_init(&argc, &argv);
    g_test_add_func("/text/in-step", test_in_step);
    g_test_add_func("/text/unfinished", test_unfinished_line);
    g_test_add_func("/text/random-gestures", test_random_gestures);
    g_test_add_func("/keys/getting-about", test_getting_about);
    return gui_test_run();
}
