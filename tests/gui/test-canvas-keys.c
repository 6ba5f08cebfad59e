/* The Model view from the keyboard, its clipboard and its layout. */
#include "tests/gui/drawing.h"

static const char PAIR[] = "ocmdp 1\n"
                           "const half = 1/2\n"
                           "state p at (0, 0)\n"
                           "state q at (300, 0)\n"
                           "action p go [+1] -> half: q, p\n"
                           "action q stay -> q\n"
                           "start p at 3\n"
                           "objective max reach q\n";

/* Presses a key that opens the editor, and fills its entries in turn. */
static void key_and_fill(const char *key, ...)
{
    gui_key(key);
    gui_find("label-editor");
    va_list texts;
    va_start(texts, key);
    for (const char *text = va_arg(texts, const char *); text;) {
        gui_type(text);
        text = va_arg(texts, const char *);
        gui_key(text ? "Tab" : "Return");
    }
    va_end(texts);
    drawing_scene();
}

static const char *focused_row(Gui *gui)
{
    GtkWidget *row = gtk_window_get_focus(gui->window);
    g_assert_true(GTK_IS_LIST_BOX_ROW(row));
    g_assert_true(gtk_test_accessible_has_property(GTK_ACCESSIBLE(row), GTK_ACCESSIBLE_PROPERTY_LABEL));
    return gtk_widget_get_tooltip_text(gtk_list_box_row_get_child(GTK_LIST_BOX_ROW(row)));
}

static void test_whole_model_by_outline(void)
{
    g_autoptr(Gui) gui = gui_open_text("ocmdp 1\n");
    gui_key("F9");
    key_and_fill("n", "q", NULL);
    key_and_fill("a", "a", "-1", "", "win", NULL);
    key_and_fill("o", "1/3", "", "lose", NULL);
    g_assert_cmpstr(focused_row(gui), ==, "Outcome, leads to lose, probability 1/3");
    gui_key("Down t");
    key_and_fill("a", "rest", NULL);
    gui_key("minus Down s");
    gui_screenshot(gui, "canvas-outline");
    drawing_assert_saved(gui, "action q a [-1] -> win, 1/3: lose", "action win rest [-1] -> win",
                         "start lose at 1", "objective max terminate win", NULL);

    gui_key("Home");
    g_assert_cmpstr(focused_row(gui), ==, "State q, 1 action");
    key_and_fill("Return", "first", NULL);
    gui_key("Down");
    g_assert_cmpstr(focused_row(gui), ==, "Action a, counter -1");
    gui_key("Down Delete Home Down");
    g_assert_cmpstr(focused_row(gui), ==, "Action a, counter -1, leads to lose");
    gui_key("Delete");
    g_assert_cmpstr(focused_row(gui), ==, "State win, target, 1 action");
    drawing_assert_saved(gui, "!action first", NULL);
    gui_key("F9");
    g_assert_true(gtk_widget_has_focus(GTK_WIDGET(drawing_canvas())));
}

static void test_long_outline(void)
{
    g_autoptr(GString) text = g_string_new("ocmdp 1\nstate שלום at (0, -200)\nstart שלום at 1\n");
    for (guint i = 1; i < 400; i++)
        g_string_append_printf(text, "state s%u at (%u, %u)\n", i, 200 * (i % 20), 200 * (i / 20));
    g_autoptr(Gui) gui = gui_open_text(text->str);
    gui_key("F9");
    GtkWidget *name = gui_find_text("שלום\u200e · start");
    g_assert_cmpint(pango_layout_get_direction(gtk_label_get_layout(GTK_LABEL(name)), 0), ==,
                    PANGO_DIRECTION_LTR);
    gui_find_text("340 more below");
    gui_screenshot(gui, "canvas-outline-long");
    gui_key("End");
    g_assert_true(g_str_has_prefix(focused_row(gui), "State s60,"));
    gui_key("Down");
    g_assert_true(g_str_has_prefix(focused_row(gui), "State s61,"));

    /* Edits that come faster than the drawing is laid out all count. */
    gui_key("F9 ctrl+a Right Right Right");
    GUI_WAIT(!drawing_scene()->is_rough);
    drawing_assert_saved(gui, "state s399 at (3860, 3800)", NULL);
}

static void test_menu_key(void)
{
    g_autoptr(Gui) gui = gui_open_text(PAIR);
    drawing_scene();
    gui_key("F9 End Up");
    g_assert_true(g_str_has_prefix(focused_row(gui), "State q,"));
    gui_key("shift+F10");
    GtkWidget *item = gtk_widget_get_parent(gui_find_label("Start Here"));
    GUI_WAIT(gtk_widget_is_focus(item));
    gui_key("Return");
    drawing_assert_saved(gui, "start q at 3", NULL);
    g_assert_cmpstr(focused_row(gui), ==, "State q, start, target, 1 action");
}

static void test_nudges_are_one_step(void)
{
    g_autoptr(Gui) gui = gui_open_text(PAIR);
    drawing_click(drawing_state("q")->centre);
    gui_key("Right Right Down shift+Left");
    g_assert_cmpfloat(cp_point_distance(drawing_state("q")->centre, (CpPoint){339, 20}), ==, 0);
    gui_key("ctrl+z");
    g_assert_false(cp_session_can_undo(gui->session));
    gui_key("Page_Down Right plus plus");
    drawing_assert_saved(gui, "state q at (300, 0)", "action q stay [+2] -> q", "view action q stay loop 0",
                         NULL);
}

static void test_clipboard(void)
{
    g_autoptr(Gui) gui = gui_open_text(PAIR);
    drawing_move((CpPoint){150, 180});
    gui_key("ctrl+a ctrl+c ctrl+v");
    GUI_WAIT(drawing_scene()->n_states == 4);
    drawing_assert_saved(gui, "state p2 at (0, 180)", "state q2 at (300, 180)",
                         "action p2 go [+1] -> half: q2, p2", NULL);
    gui_key("ctrl+x");
    drawing_assert_saved(gui, "!p2", "!q2", "action q stay -> q", NULL);

    gdk_clipboard_set_text(gtk_widget_get_clipboard(GTK_WIDGET(gui->window)), "action q out -> 1/5: p, far");
    gui_key("ctrl+v");
    GUI_WAIT(drawing_scene()->n_states == 3);
    drawing_assert_saved(gui, "action q out -> 1/5: p, far", NULL);
    gdk_clipboard_set_text(gtk_widget_get_clipboard(GTK_WIDGET(gui->window)), "Dear reader");
    gui_key("ctrl+v");
    gui_find_text("Cannot paste line 1");
}

static void test_layout(void)
{
    g_autoptr(Gui) gui = gui_open_case("paper-compression");
    const CpPoint laid_out = drawing_state("p")->centre;
    g_assert_false(cp_session_is_dirty(gui->session));
    g_assert_false(cp_session_can_undo(gui->session));
    gui_screenshot(gui, "canvas-compression");
    gui_set_dark(TRUE);
    gui_resize(gui, 1024, 640);
    gui_screenshot(gui, "canvas-compression-dark");
    gui_set_dark(FALSE);

    drawing_drag(laid_out, (CpPoint){laid_out.x, laid_out.y - 100});
    drawing_drag(drawing_action("t2", "c")->dot, cp_point_add(drawing_state("t2")->centre, (CpPoint){60, 0}));
    drawing_assert_saved(gui, "view action t2 c loop 0", NULL);
    gui_key("ctrl+l");
    GUI_WAIT(cp_point_distance(drawing_state("p")->centre, laid_out) == 0);
    drawing_assert_saved(gui, "!view action", NULL);
}

/* Past a certain size a worker paints the drawing; the pointer must still find everything. */
static void test_large_drawing(void)
{
    g_autoptr(Gui) gui = gui_open_case("hamilton-20");
    const CpPoint start = drawing_state("v0")->centre;
    gui_set_dark(TRUE);
    gui_key("F9");
    cp_session_set_token(gui->session, "v1");
    drawing_drag(start, cp_point_add(start, (CpPoint){60, 60}));
    g_assert_cmpfloat(cp_point_distance(drawing_state("v0")->centre, start), >, 60);
    gui_screenshot(gui, "canvas-large-dark");
    gui_set_dark(FALSE);
}

int main(int argc, char **argv)
{
    gui_test_init(&argc, &argv);
    /* So that GTK keeps what it would tell a screen reader. */
    g_setenv("GTK_A11Y", "test", TRUE);
    g_test_add_func("/canvas/outline", test_whole_model_by_outline);
    g_test_add_func("/canvas/menu-key", test_menu_key);
    g_test_add_func("/canvas/nudge", test_nudges_are_one_step);
    g_test_add_func("/canvas/clipboard", test_clipboard);
    g_test_add_func("/canvas/layout", test_layout);
    g_test_add_func("/canvas/large", test_large_drawing);
    g_test_add_func("/canvas/long-outline", test_long_outline);
    return gui_test_run();
}
