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

/* Near a state or an arrow's dot, and now and then anywhere. */
static CpPoint random_point(GRand *random)
{
    const CpScene *scene = drawing_scene();
    const guint index = g_rand_int_range(random, 0, (int)(scene->n_states + scene->n_actions + 1));
    const CpPoint near = index < scene->n_states ? scene->states[index].centre
                         : index < scene->n_states + scene->n_actions
                             ? scene->actions[index - scene->n_states].dot
                             : (CpPoint){350, 300};
    static const double distances[] = {0, 11, 30, 90};
    return cp_point_polar(near, distances[g_rand_int_range(random, 0, G_N_ELEMENTS(distances))],
                          g_rand_double_range(random, 0, 2 * G_PI));
}

static gboolean is_in_sight(CpPoint point)
{
    const CpViewport *viewport = cp_canvas_viewport(drawing_canvas());
    return cp_rect_contains((CpRect){10, 10, viewport->width - 20, viewport->height - 70},
                            cp_viewport_to_screen(viewport, point));
}

static void random_pointing(GRand *random)
{
    const CpPoint from = random_point(random), to = random_point(random);
    const gboolean drags = g_rand_int_range(random, 0, 3) > 0;
    if (!is_in_sight(from) || !is_in_sight(to))
        return;
    if (drags)
        drawing_drag(from, to);
    else
        drawing_double_click(from);
    gui_key("Escape");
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
    const int kind = g_rand_int_range(random, 0, 7);
    if (kind >= 5) {
        random_pointing(random);
        return;
    }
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
    for (guint seed = 0; seed < (g_test_thorough() ? 12 : 2); seed++) {
        g_autoptr(GRand) random = g_rand_new_with_seed(seed);
        g_autoptr(Gui) gui = gui_open_text(PAIR);
        gui_key("ctrl+u");
        for (guint step = 0; step < 50; step++)
            random_gesture(random);
        g_autofree char *saved = gui_save(gui);
        g_autoptr(CpDocument) reopened = fixture_document(saved);
        g_assert_nonnull(reopened);
        guint n_steps = 0;
        for (; cp_session_can_undo(gui->session); n_steps++)
            cp_session_undo(gui->session);
        g_assert_cmpuint(n_steps, >, 0);
        g_autofree char *first = cp_document_text(cp_session_document(gui->session));
        g_assert_cmpstr(first, ==, PAIR);
        g_assert_true(text_has(PAIR));
        while (n_steps-- > 0)
            cp_session_redo(gui->session);
        g_autofree char *last = cp_document_text(cp_session_document(gui->session));
        g_assert_cmpstr(last, ==, saved);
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

static void test_opening_from_anywhere(void)
{
    g_autoptr(Gui) gui = gui_open_text(PAIR "state far at (900, 200)\nbound 10\n");
    drawing_click((CpPoint){500, 300});
    gui_key("ctrl+minus alt+3");
    /* An entry has a use of its own for this key. */
    gui_click_widget(gui_find("bound"));
    gui_key("ctrl+u");
    g_assert_true(gtk_widget_is_focus(gui_find("text")));
    g_assert_cmpstr(gui_text("bound"), ==, "10");
    g_assert_true(is_in_sight(drawing_state("far")->centre));
}

/* One key at a time, as a hand types: GtkSourceView looks for proposals between them. */
static void type_slowly(const char *text)
{
    for (; *text != '\0'; text++)
        gui_type((const char[]){*text, '\0'});
}

static void test_completion(void)
{
    g_autoptr(Gui) gui =
        gui_open_text(PAIR "state bankrupt at (500, 400)\nstate \"very rich\" at (200, 400)\n");
    gui_key("ctrl+u ctrl+End");
    gui_type("action q fail -> ");
    type_slowly("ban");
    gui_find_label("bankrupt");
    gui_screenshot(gui, "text-completion");
    gui_key("Down Return");
    GUI_WAIT(text_has("fail -> bankrupt"));

    gui_type(", ");
    type_slowly("ver");
    gui_find_label("\"very rich\"");
    gui_key("Down Return");
    GUI_WAIT(text_has("bankrupt, \"very rich\""));
}

int main(int argc, char **argv)
{
    gui_test_init(&argc, &argv);
    g_test_add_func("/text/in-step", test_in_step);
    g_test_add_func("/text/unfinished", test_unfinished_line);
    g_test_add_func("/text/random-gestures", test_random_gestures);
    g_test_add_func("/text/from-anywhere", test_opening_from_anywhere);
    g_test_add_func("/text/completion", test_completion);
    g_test_add_func("/keys/getting-about", test_getting_about);
    return gui_test_run();
}
