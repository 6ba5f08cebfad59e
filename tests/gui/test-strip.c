/* Each gesture of the counter strip, by real events, against the saved document. */
#include "tests/gui/strip-driver.h"

#define WALK                                                                                                 \
    "ocmdp 1\nconst k = 6\nstate s at (100, 100)\naction s up -> 2/3: s [+1], s [-1]\n"                      \
    "action s down -> 1/3: s [+1], s [-1]\nstart s at 3\nobjective max top *\n"
#define TWO_ROWS "strategy x\n  1..7: s -> up\n  8..: s -> down\n"

static void assert_saved(Gui *gui, const char *part)
{
    g_autofree char *text = gui_save(gui);
    assert_contains(text, part);
}

static void assert_value(Gui *gui, const char *expected)
{
    gui_wait_analysed(gui);
    assert_encloses_text(&cp_session_verification(gui->session)->value, expected);
}

static void assert_says(const char *expected)
{
    g_autofree char *description = cp_strip_board_describe(strip_board());
    g_assert_cmpstr(description, ==, expected);
}

static void move_to(CpPoint point)
{
    gui_move(GTK_WIDGET(strip_board()), point.x, point.y);
}

static void type_into_prompt(const char *text)
{
    gui_find("strip-prompt");
    gui_key("ctrl+a");
    gui_type(text);
    gui_key("Return");
}

static void test_cut_and_choose(void)
{
    g_autoptr(Gui) gui = gui_open_case("paper-randomised");
    strip_click(strip_ruler_point("2"));
    assert_saved(
        gui, "partition 1, 2..\nstrategy uniform\n  1: q -> 1/2: a, 1/2: b\n  2..: q -> 1/2: a, 1/2: b\n");
    strip_choose(0, 0, "b");
    strip_click(strip_cell_point(1, 0));
    gui_find_text("0.875");
    gui_screenshot(gui, "strip-choose");
    gui_click_widget(gui_find("choose-a"));
    assert_saved(gui, "  1: q -> b\n  2..: q -> a\n");
    assert_value(gui, "7/8");
    gui_key("ctrl+z ctrl+z ctrl+z");
    assert_saved(gui, "partition 1..\nstrategy uniform\n  1..: q -> 1/2: a, 1/2: b\n");
}

static void test_mix(void)
{
    g_autoptr(Gui) gui = gui_open_text(WALK "bound 20\n" TWO_ROWS);
    strip_click(strip_cell_point(1, 0));
    gui_click_widget(gui_find_label("Mix…"));
    gui_fill(gui_find("share-up"), "3/2");
    gui_find_text("sum to 3/2");
    gui_screenshot(gui, "strip-mix");
    gui_fill(gui_find("share-up"), "1/k");
    assert_saved(gui, "  8..: s -> 1/k: up, down\n");
}

static double curve_at(guint counter)
{
    const CpValueCurve *curve = cp_strip_board_curve(strip_board());
    for (guint i = 0; curve && i < curve->counters->len; i++) {
        if (fmpz_equal_ui(&g_array_index(curve->counters, fmpz, i), counter))
            return cp_value_double(cp_value_curve_at(curve, i, 0));
    }
    return -1;
}

static void test_drag(void)
{
    g_autoptr(Gui) gui = gui_open_text(WALK "bound 20\n" TWO_ROWS);
    GUI_WAIT(curve_at(3) > 0);
    const double before = curve_at(3);
    move_to(strip_ruler_point("8"));
    gui_press(1);
    move_to(strip_ruler_point("10"));
    move_to(strip_ruler_point("15"));
    g_assert_true(cp_session_is_previewing(gui->session));
    GUI_WAIT(curve_at(3) > before);
    gui_wait_analysed(gui);
    g_assert_cmpfloat_with_epsilon(curve_at(3),
                                   cp_value_double(&cp_session_verification(gui->session)->value), 1e-6);
    gui_screenshot(gui, "strip-drag");
    gui_release(1);
    assert_saved(gui, "  1..14: s -> up\n  15..: s -> down\n");

    move_to(strip_ruler_point("15"));
    gui_press(1);
    move_to(strip_ruler_point("12"));
    gui_key("Escape");
    move_to(strip_ruler_point("11"));
    gui_release(1);
    assert_saved(gui, "  15..: s -> down\n");

    const CpPoint cut = strip_ruler_point("15");
    gui_drag(GTK_WIDGET(strip_board()), cut.x, cut.y, 2, cut.y);
    assert_saved(gui, "  1: s -> up\n  2..: s -> down\n");
    gui_key("ctrl+z ctrl+z");
    assert_saved(gui, TWO_ROWS);
}

static void test_type_and_merge(void)
{
    g_autoptr(Gui) gui = gui_open_text(WALK "bound 10^19\n" TWO_ROWS);
    CpPoint cut = strip_ruler_point("8");
    gui_double_click(GTK_WIDGET(strip_board()), cut.x, cut.y);
    type_into_prompt("10^20");
    gui_find_text("below 10^19");
    gui_screenshot(gui, "strip-prompt");
    type_into_prompt("10^18");
    assert_saved(gui, "  1..10^18-1: s -> up\n  10^18..: s -> down\n");

    strip_click(strip_ruler_point("10^9"));
    assert_saved(gui, "  1..10^9-1: s -> up\n  10^9..10^18-1: s -> up\n");
    gui_key("Return");
    type_into_prompt("k+1");
    assert_saved(gui, "partition 1..k, k+1..10^18-1, 10^18..\n");
    strip_click(strip_ruler_point("10^18"));
    gui_screenshot(gui, "strip-vast");
    gui_key("Delete");
    assert_saved(gui, "strategy x\n  1..k: s -> up\n  k+1..: s -> up\n");
}

static void test_repeat(void)
{
    g_autoptr(Gui) gui = gui_open_text(WALK "bound 60\n" TWO_ROWS);
    strip_click(cp_rect_centre(cp_strip_scene_repeat_rect(cp_strip_board_scene(strip_board()), 0)));
    assert_saved(gui, "  8..14: s -> down\n  repeat from 1\n");
    const CpStripScene *scene = cp_strip_board_scene(strip_board());
    g_assert_cmpuint(scene->columns->len, ==, 9);
    gui_screenshot(gui, "strip-repeat");
    const CpPoint handle = cp_rect_centre(cp_strip_scene_repeat_rect(scene, 0));
    gui_drag(GTK_WIDGET(strip_board()), handle.x, handle.y, strip_cell_point(1, 0).x, handle.y);
    assert_saved(gui, "  8..14: s -> down\n  repeat from 8\n");
    strip_choose(3, 0, "up");
    assert_saved(gui, "  8..14: s -> up\n");

    const CpPoint cell = strip_cell_point(1, 0);
    gui_right_click(GTK_WIDGET(strip_board()), cell.x, cell.y);
    gui_click_widget(gui_find_label("Stop Repeating"));
    assert_saved(gui, "partition 1..7, 8..\n");
}

static void test_keyboard_and_offset(void)
{
    g_autoptr(Gui) gui = gui_open_text(WALK "counter jobs offset -1\nbound 20\n" TWO_ROWS);
    gtk_widget_grab_focus(GTK_WIDGET(strip_board()));
    gui_key("Right");
    assert_says("In s, jobs 7…18: down");
    gui_key("space");
    assert_says("In s, jobs 7…18: up");
    gui_key("Home 2");
    assert_saved(gui, "  1..7: s -> down\n  8..: s -> up\n");
    gui_key("Up shift+Right shift+Right");
    assert_says("Cut after jobs 0…8");
    gui_key("c");
    type_into_prompt("15");
    assert_saved(gui, "partition 1..9, 10..15, 16..\n");
    gui_key("Down r");
    assert_saved(gui, "partition 1..9, 10..15, 16..18 repeat from 10\n");
    gui_key("Return");
    gui_find("choose-up");
    gui_screenshot(gui, "strip-keys");
    gui_key("Down Return");
    assert_saved(gui, "  10..15: s -> down\n");
    gui_key("Delete");
    assert_saved(gui, "  1..15: s -> down\n  16..18: s -> up\n  repeat from 1\n");
}

static void use_menu(const char *label)
{
    gui_click_widget(gui_find("strategy-menu"));
    gui_click_widget(gui_find_label(label));
}

static void test_several_strategies(void)
{
    g_autoptr(Gui) gui = gui_open_text(WALK "bound 20\n" TWO_ROWS);
    use_menu("Duplicate");
    use_menu("Rename…");
    type_into_prompt("x");
    gui_find_text("already");
    type_into_prompt("<b>_plan");
    strip_choose(0, 0, "down");
    assert_saved(gui, TWO_ROWS "strategy \"<b>_plan\"\n  1..7: s -> down\n");
    use_menu("New Strategy");
    assert_saved(gui, "use mine\n");
    use_menu("Delete");
    gui_click_widget(gui_find("strategy-menu"));
    gui_screenshot(gui, "strip-menu");
    gui_key("Down Return");
    assert_saved(gui, "use \"<b>_plan\"\n");
    g_assert_cmpuint(cp_session_model(gui->session)->n_strategies, ==, 2);
}

static void test_list_in_sidebar(void)
{
    g_autoptr(Gui) gui = gui_open_case("parrondo");
    gui_find_label("0.897741");
    gui_click_widget(gui_find_label("0.119524"));
    assert_saved(gui, "use watch\n");
    const CpPoint cut = strip_ruler_point("3");
    gui_drag(GTK_WIDGET(strip_board()), cut.x, cut.y, strip_ruler_point("2").x, cut.y);
    GUI_WAIT(gui_peek_label("0.119524") == NULL);
    gui_click_widget(gui_find_label("New strategy"));
    assert_saved(gui, "strategy mine\n  1: m0 -> A; m1 -> A; m2 -> A\n");
    gui_find("strategy-2");
}

static void test_unreached(void)
{
    g_autoptr(Gui) gui = gui_open_case("paper-compression");
    gui_wait_analysed(gui);
    gui_screenshot(gui, "strip-compression");
    strip_choose(0, 0, "c");
    GUI_WAIT(cp_strip_scene_cell(cp_strip_board_scene(strip_board()), 1, 1)->is_unreached);
    g_assert_true(cp_strip_scene_cell(cp_strip_board_scene(strip_board()), 1, 0)->is_unreached);
    move_to(strip_cell_point(1, 0));
    gui_screenshot(gui, "strip-hatched");
}

static void test_fifty_guarded_actions(void)
{
    g_autoptr(Gui) gui = gui_open_case("gambler");
    strip_click(strip_cell_point(0, 0));
    gui_find("choose-stake1");
    gui_screenshot(gui, "strip-gambler");
    gui_click_widget(gui_find("choose-stake25"));
    assert_saved(gui, "  1..24: s -> stake1\n  25..75: s -> stake25\n  76..: s -> stake1\n");
}

static void test_search_among_many_actions(void)
{
    g_autoptr(GString) text = g_string_new(WALK "bound 20\n");
    for (guint i = 1; i <= 200; i++)
        g_string_append_printf(text, "action s a%u -> s [-1]\n", i);
    g_string_append(text, "strategy x\n  1..: s -> a150\n");
    g_autoptr(Gui) gui = gui_open_text(text->str);
    strip_click(strip_cell_point(0, 0));
    gui_find("choose-a150");
    gui_find_text("other 151");
    gui_screenshot(gui, "strip-search");
    gui_type("a199");
    gui_key("Return");
    assert_saved(gui, "1..: s -> a199\n");
}

int main(int argc, char **argv)
{
    gui_test_init(&argc, &argv);
    g_test_add_func("/strip/cut-and-choose", test_cut_and_choose);
    g_test_add_func("/strip/mix", test_mix);
    g_test_add_func("/strip/drag", test_drag);
    g_test_add_func("/strip/type-and-merge", test_type_and_merge);
    g_test_add_func("/strip/repeat", test_repeat);
    g_test_add_func("/strip/keyboard-and-offset", test_keyboard_and_offset);
    g_test_add_func("/strip/several-strategies", test_several_strategies);
    g_test_add_func("/strip/list-in-sidebar", test_list_in_sidebar);
    g_test_add_func("/strip/unreached", test_unreached);
    g_test_add_func("/strip/fifty-guarded-actions", test_fifty_guarded_actions);
    g_test_add_func("/strip/many-actions", test_search_among_many_actions);
    return gui_test_run();
}
