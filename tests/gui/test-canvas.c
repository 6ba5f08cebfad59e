/* Each gesture of the pointer on the Model view. */
#include <math.h>

#include "tests/gui/drawing.h"

static const char TRIANGLE[] = "ocmdp 1\n"
                               "state p at (0, 0)  # kept\n"
                               "state q at (400, 0)\n"
                               "state r at (200, 200)\n"
                               "action p go [+1] -> q\n"
                               "action p mix [-1] -> 1/3: q, 2/3: r\n"
                               "action q stay -> q\n"
                               "action r back -> p\n"
                               "start p at 3\n"
                               "objective max reach q\n"
                               "strategy mine\n"
                               "  1..: p -> 1/4: go, 3/4: mix\n";

static CpPoint centre(const char *state)
{
    return drawing_state(state)->centre;
}

static void test_draw_from_nothing(void)
{
    g_autoptr(Gui) gui = gui_open_text("ocmdp 1\n");
    gui_screenshot(gui, "canvas-empty");
    drawing_add_state("q", 203, 238);
    drawing_add_state("win", 562, 143);
    drawing_add_state("lose", 556, 360);
    drawing_add_action("q", "a", "-1", "win");
    drawing_add_outcome("q", "a", "q", NULL);
    drawing_add_action("q", "b", "-1", "lose");
    drawing_add_outcome("q", "b", "win", "3/4");
    drawing_add_action("win", "a", "1", "win");
    gui_screenshot(gui, "canvas-drawn");
    drawing_assert_saved(gui, "state q at (200, 240)", "state win at (560, 140)", "state lose at (560, 360)",
                         "action q a [-1] -> win, q", "action q b [-1] -> lose, 3/4: win",
                         "action win a [+1] -> win", "view action win a loop 90", "start q at 1", NULL);
}

static void test_drag_to_empty_space(void)
{
    g_autoptr(Gui) gui = gui_open_text(TRIANGLE);
    drawing_drag(drawing_rim("r", (CpPoint){500, 200}), (CpPoint){402, 197});
    gui_find("label-editor");
    gui_type("game over");
    gui_key("Return");
    drawing_assert_saved(gui, "state \"game over\" at (400, 200)", "action r a -> \"game over\"", NULL);
}

static void test_grown_loop_stays_in_sight(void)
{
    g_autoptr(Gui) gui = gui_open_text("ocmdp 1\n");
    drawing_add_state("s", 300, 140);
    drawing_add_action("s", "bet", "+1", "s");
    drawing_add_outcome("s", "bet", "s", NULL);
    const CpRect label = drawing_action("s", "bet")->label.box;
    const CpRect visible = cp_viewport_visible(cp_canvas_viewport(drawing_canvas()));
    g_assert_true(cp_rect_contains(visible, (CpPoint){label.x, label.y}));
}

static void test_move_and_snap(void)
{
    g_autoptr(Gui) gui = gui_open_text("ocmdp 1\nstate p at (0, 0)  # kept\nstate q at (333, 107)\n");
    drawing_drag(centre("p"), (CpPoint){83, 45});
    drawing_assert_saved(gui, "state p at (80, 40)  # kept", NULL);
    drawing_drag(centre("p"), (CpPoint){118, 103});
    drawing_assert_saved(gui, "state p at (120, 107)  # kept", NULL);
    gui_key("ctrl+z");
    drawing_assert_saved(gui, "state p at (80, 40)  # kept", NULL);

    gui_key_down("Shift_L");
    drawing_drag(centre("p"), (CpPoint){30, 70});
    gui_key_up("Shift_L");
    g_assert_cmpfloat(cp_point_distance(centre("p"), (CpPoint){30, 70}), <, 3);
}

static void test_escape_cancels_a_drag(void)
{
    g_autoptr(Gui) gui = gui_open_text(TRIANGLE);
    drawing_move(centre("r"));
    gui_press(1);
    drawing_move((CpPoint){300, 180});
    g_assert_cmpfloat(centre("r").x, ==, 300);
    gui_key("Escape");
    gui_release(1);
    g_assert_cmpfloat(centre("r").x, ==, 200);
    g_assert_false(cp_session_can_undo(gui->session));
}

static void test_reshape(void)
{
    g_autoptr(Gui) gui = gui_open_text(TRIANGLE);
    drawing_drag(drawing_action("p", "mix")->dot, (CpPoint){161, 99});
    drawing_drag(drawing_action("q", "stay")->dot, (CpPoint){500, 3});
    drawing_drag(drawing_action("p", "go")->dot, (CpPoint){200, -60});
    g_assert_cmpfloat_with_epsilon(drawing_action("p", "go")->dot.y, -60, 4);
    const CpPoint leg = cp_curve_point(&drawing_action("p", "mix")->outcomes[0].curve, 0.5);
    drawing_drag(leg, cp_point_add(leg, (CpPoint){20, 50}));
    const double bend = drawing_action("p", "mix")->outcomes[0].bend;
    g_assert_cmpfloat(bend, <, -30);
    g_autofree char *mix = g_strdup_printf("view action p mix dot 160 100 bend %ld", lround(bend));
    drawing_assert_saved(gui, mix, "view action q stay loop 0", NULL);

    drawing_click(centre("p"));
    gui_key("r");
    drawing_assert_saved(gui, "!view action p", "view action q stay loop 0", NULL);
}

static CpPoint head(const char *state, const char *action, guint outcome)
{
    const CpCurve *curve = &drawing_action(state, action)->outcomes[outcome].curve;
    return cp_point_step(curve->to, cp_curve_direction(curve, 1), -7);
}

static void test_reattach(void)
{
    g_autoptr(Gui) gui = gui_open_text(TRIANGLE);
    drawing_drag(head("p", "mix", 1), centre("p"));
    drawing_drag(head("q", "stay", 0), centre("r"));
    drawing_assert_saved(gui, "action p mix [-1] -> 1/3: q, 2/3: p", "action q stay -> r", NULL);

    drawing_click(cp_rect_centre(drawing_action("p", "go")->label.box));
    const CpCurve *go = &drawing_action("p", "go")->outcomes[0].curve;
    drawing_drag(cp_point_step(go->from, cp_curve_direction(go, 0), 7), centre("r"));
    drawing_drag(cp_curve_point(&drawing_scene()->start.curve, 0.4), centre("q"));
    drawing_assert_saved(gui, "action r go [+1] -> q", "start q at 3", "!p -> 1/4", NULL);
}

static void test_edit_labels(void)
{
    g_autoptr(Gui) gui = gui_open_text(TRIANGLE);
    drawing_double_click(cp_rect_centre(drawing_action("p", "mix")->label.box));
    gui_type("toss");
    gui_key("Tab");
    gui_type("-2");
    gui_key("Tab");
    gui_type("1..10^9");
    gui_screenshot(gui, "canvas-action-editor");
    gui_key("Tab Tab");
    gui_find("label-probability");
    gui_type("1/4");
    gui_find_text("1/12 is missing");
    gui_screenshot(gui, "canvas-missing-mass");
    gui_key("Tab");
    gui_type("3");
    gui_key("Return");
    g_assert_nonnull(drawing_action("p", "toss")->fault);
    gui_screenshot(gui, "canvas-fault");

    drawing_double_click(centre("p"));
    gui_type("home");
    gui_key("Return");
    drawing_double_click(cp_rect_centre(drawing_scene()->start.label.box));
    gui_type("2^10");
    gui_key("Return");
    drawing_assert_saved(gui, "state home at (0, 0)  # kept",
                         "action home toss when 1..10^9 -> 1/4: q [+3], 2/3: r [-2]", "action r back -> home",
                         "start home at 2^10", "!mix", "!p ->", NULL);
}

static void test_refused_label(void)
{
    g_autoptr(Gui) gui = gui_open_text(TRIANGLE);
    drawing_double_click(centre("p"));
    gui_type("q");
    gui_key("Return");
    gui_find_text("There is a state called “q” already");
    gui_key("Escape");
    g_assert_null(gui_peek("label-editor"));
    g_assert_false(cp_session_can_undo(gui->session));

    drawing_double_click(centre("p"));
    gui_type("clicked away");
    drawing_click((CpPoint){400, 200});
    drawing_assert_saved(gui, "start \"clicked away\" at 3", NULL);
}

static void choose(CpPoint point, const char *item)
{
    drawing_right_click(point);
    gui_click_widget(gui_find_label(item));
}

static void test_context_menu(void)
{
    g_autoptr(Gui) gui = gui_open_text(TRIANGLE);
    drawing_right_click(centre("r"));
    gui_find_label("Start Here");
    gui_screenshot(gui, "canvas-menu");
    gui_key("Escape");
    choose(centre("r"), "Start Here");
    choose(centre("r"), "Target of the Question");
    choose(centre("r"), "Rename");
    gui_type("end");
    gui_key("Return");
    drawing_assert_saved(gui, "start end at 3", "objective max reach q, end", NULL);
    choose(centre("q"), "Duplicate");
    drawing_assert_saved(gui, "action q2 stay -> q2", NULL);
    choose(centre("q"), "Delete");
    drawing_assert_saved(gui, "action p mix [-1] -> end", "objective max reach end", "!go", NULL);
    choose((CpPoint){-20, 200}, "Add State");
    gui_key("Return");
    drawing_assert_saved(gui, "state s0 at (-20, 200)", NULL);
}

static void test_select_and_move_together(void)
{
    g_autoptr(Gui) gui = gui_open_text(TRIANGLE);
    drawing_drag((CpPoint){480, 230}, (CpPoint){150, -20});
    gui_screenshot(gui, "canvas-selection");
    drawing_drag(centre("q"), (CpPoint){440, 40});
    drawing_assert_saved(gui, "state p at (0, 0)  # kept", "state q at (440, 40)", "state r at (240, 240)",
                         NULL);

    drawing_click(centre("p"));
    gui_key_down("Shift_L");
    drawing_click(centre("q"));
    gui_key_up("Shift_L");
    gui_key("Delete");
    drawing_assert_saved(gui, "state r at (240, 240)", "!action", "!state q", "!start", NULL);
}

static void test_pan_and_zoom(void)
{
    g_autoptr(Gui) gui = gui_open_text(TRIANGLE);
    GtkWidget *canvas = GTK_WIDGET(drawing_canvas());
    const CpViewport *viewport = cp_canvas_viewport(drawing_canvas());
    const CpViewport fitted = *viewport;
    gui_move(canvas, 100, 100);
    gui_press(2);
    gui_move(canvas, 160, 130);
    gui_release(2);
    g_assert_cmpfloat(cp_point_distance(viewport->offset, cp_point_add(fitted.offset, (CpPoint){60, 30})), <,
                      1);

    const CpPoint under = cp_viewport_to_world(viewport, (CpPoint){160, 130});
    gui_key_down("Control_L");
    gui_scroll(-3);
    gui_key_up("Control_L");
    g_assert_cmpfloat(viewport->scale, >, 1.4 * fitted.scale);
    g_assert_cmpfloat(cp_point_distance(cp_viewport_to_screen(viewport, under), (CpPoint){160, 130}), <, 1);

    gui_click_widget(gui_find_label("Zoom to Fit (Ctrl+0)"));
    g_assert_cmpfloat(cp_point_distance(viewport->offset, fitted.offset), <, 1);
    g_assert_false(cp_session_is_dirty(gui->session));
}

static void test_fifty_actions(void)
{
    g_autoptr(Gui) gui = gui_open_case("gambler");
    const CpRect table = cp_scene_bundle(drawing_scene(), 0)->label.box;
    gui_screenshot(gui, "canvas-gambler");
    drawing_click((CpPoint){table.x + 40, table.y + 12});
    gui_screenshot(gui, "canvas-gambler-unfolded");
    drawing_double_click(cp_rect_centre(drawing_action("s", "stake50")->label.box));
    gui_fill(gui_find("label-outcomes"), "1/2: s [+50], s [-50]");
    drawing_assert_saved(gui, "action s stake50 when 50..50 -> 1/2: s [+50], s [-50]", "view state s table",
                         NULL);
}

static void test_faults_lead_to_their_place(void)
{
    g_autoptr(Gui) gui = gui_open_text("ocmdp 1\nstate p at (0, 0)\naction p a -> nowhere\n"
                                       "start p at 1\nobjective max terminate *\n");
    cp_canvas_pan(drawing_canvas(), (CpPoint){5000, 0});
    gui_click_widget(gui_find_text("nowhere"));
    const CpSceneAction *action = drawing_action("p", "a");
    g_assert_true(cp_board_is_selected(cp_canvas_board(drawing_canvas()), CP_PART(action->line->id)));
    g_assert_true(cp_rect_contains(cp_viewport_visible(cp_canvas_viewport(drawing_canvas())), action->dot));

    gui_key("ctrl+0");
    gui_screenshot(gui, "canvas-undeclared");
    drawing_double_click(centre("nowhere"));
    gui_key("Return");
    g_assert_true(cp_model_is_sound(cp_session_model(gui->session)));
}

int main(int argc, char **argv)
{
    gui_test_init(&argc, &argv);
    g_test_add_func("/canvas/draw-from-nothing", test_draw_from_nothing);
    g_test_add_func("/canvas/drag-to-empty-space", test_drag_to_empty_space);
    g_test_add_func("/canvas/grown-loop", test_grown_loop_stays_in_sight);
    g_test_add_func("/canvas/move-and-snap", test_move_and_snap);
    g_test_add_func("/canvas/escape", test_escape_cancels_a_drag);
    g_test_add_func("/canvas/reshape", test_reshape);
    g_test_add_func("/canvas/reattach", test_reattach);
    g_test_add_func("/canvas/edit-labels", test_edit_labels);
    g_test_add_func("/canvas/refused-label", test_refused_label);
    g_test_add_func("/canvas/context-menu", test_context_menu);
    g_test_add_func("/canvas/select", test_select_and_move_together);
    g_test_add_func("/canvas/pan-and-zoom", test_pan_and_zoom);
    g_test_add_func("/canvas/fifty-actions", test_fifty_actions);
    g_test_add_func("/canvas/faults", test_faults_lead_to_their_place);
    return gui_test_run();
}
