#include <string.h>

#include "tests/gui/harness.h"
#include "ui/chain/canvas.h"
#include "ui/draw/chain/scene/paint.h"

static GtkWidget *canvas(void)
{
    return gui_find("chain-canvas");
}

static const CpChainViewer *viewer(void)
{
    return cp_chain_canvas_viewer(CP_CHAIN_CANVAS(canvas()));
}

static const char *heading(void)
{
    return gtk_label_get_text(GTK_LABEL(gui_find("chain-heading")));
}

static void wait_for_chain(Gui *gui)
{
    GUI_WAIT(viewer() != NULL && gtk_widget_get_opacity(canvas()) == 1);
    gui_wait_analysed(gui);
    gui_settle();
}

static Gui *show_chain(Gui *gui)
{
    gui_click_widget(gui_find_label("Chain"));
    wait_for_chain(gui);
    return gui;
}

static GPtrArray *arrows_in_view(void)
{
    return cp_chain_arrows_within(viewer()->arrows, cp_chain_visible(viewer()->layout, viewer()->scroll));
}

static guint count_arrows(void)
{
    g_autoptr(GPtrArray) arrows = arrows_in_view();
    return arrows->len;
}

static void point_at_jump(const char *label)
{
    g_autoptr(GPtrArray) arrows = arrows_in_view();
    for (guint i = 0; i < arrows->len; i++) {
        const CpChainArrow *arrow = arrows->pdata[i];
        if (g_strcmp0(arrow->label, label) == 0) {
            const CpPoint point = cp_curve_point(&arrow->curve, 0.3);
            gui_move(canvas(), point.x, point.y);
            return;
        }
    }
    g_assert_not_reached();
}

static void test_point_and_select(void)
{
    g_autoptr(Gui) gui = show_chain(gui_open_case("paper-compression"));
    g_assert_cmpuint(count_arrows(), ==, 15);
    g_assert_nonnull(strstr(heading(), "15 transitions"));
    gui_screenshot(gui, "chain-paper-compression");

    point_at_jump("15/16");
    g_assert_cmpstr(heading(), ==, "(q, 4) → (p, 8)  ·  Probability 15/16 (0.9375)");
    gui_find_text("reaches 8 before 0, staying within 1 … 7");
    gui_screenshot(gui, "chain-jump");
    point_at_jump("0.7071");
    g_assert_cmpstr(heading(), ==, "(p, 8) → (t, 7)  ·  Probability ≈ 0.707106781");

    const CpPoint start = cp_chain_centre(viewer()->layout, cp_chain_start(viewer()->diagram->chain));
    gui_click(canvas(), start.x, start.y);
    gui_move(canvas(), 2, 2);
    g_assert_true(g_str_has_prefix(heading(), "(q, 1)  ·  Value "));
    g_assert_nonnull(strstr(heading(), "0.9921875"));
    g_assert_cmpuint(viewer()->focus_arrows->len, ==, 2);
}

static void test_fold_and_scope(void)
{
    g_autoptr(Gui) gui = show_chain(gui_open_case("paper-compression"));
    const CpChainSpan band = viewer()->layout->bands[0];
    gui_click(canvas(), (band.left + band.right) / 2, viewer()->layout->top + 12);
    g_assert_cmpuint(count_arrows(), ==, 3);
    gui_screenshot(gui, "chain-folded");
    g_autofree char *folded = gui_save(gui);
    g_assert_nonnull(strstr(folded, "view chain fold 1\n"));
    gui_key("ctrl+z");
    g_assert_cmpuint(count_arrows(), ==, 15);

    gui_click_widget(gui_find_label("All"));
    g_assert_cmpuint(viewer()->layout->n_lanes, ==, 4);
    g_assert_cmpuint(count_arrows(), >, 15);
    gui_screenshot(gui, "chain-all");
    g_autofree char *all = gui_save(gui);
    g_assert_nonnull(strstr(all, "view chain show all\n"));
    gui_key("ctrl+z");
    g_assert_cmpuint(count_arrows(), ==, 15);
}

static void test_keyboard(void)
{
    g_autoptr(Gui) gui = show_chain(gui_open_case("paper-compression"));
    gtk_widget_grab_focus(gtk_widget_get_parent(gui_find_label("Reachable")));
    gui_key("shift+Tab");
    g_assert_true(g_str_has_prefix(heading(), "(q, 1)  ·"));
    gui_key("Right Down");
    g_assert_true(g_str_has_prefix(heading(), "(p, 2)  ·  Value 1"));
    gui_key("Up space space");
    g_assert_true(g_str_has_prefix(heading(), "(q, 2) → (p, 4)  ·  Probability 3/4"));
    gui_key("Return");
    g_assert_true(g_str_has_prefix(heading(), "(p, 4)  ·"));
    gui_key("f");
    g_assert_true(viewer()->layout->folds[0]);
    gui_screenshot(gui, "chain-selected");
    gui_key("f Escape");
    g_assert_cmpstr(
        heading(), ==,
        "12 configurations in place of infinitely many · 15 transitions · 2 intervals in 2 pieces");
}

static void test_zoom_and_pan(void)
{
    g_autoptr(Gui) gui = show_chain(gui_open_case("walk-10-fair"));
    gui_screenshot(gui, "chain-walk-10-fair");
    gui_move(canvas(), 300, viewer()->layout->lanes_bottom + 10);
    const guint slot = cp_chain_slot_at(viewer()->layout, 300);
    gui_key_down("ctrl");
    gui_scroll(-6);
    gui_key_up("ctrl");
    g_assert_cmpfloat(viewer()->zoom, >, 2);
    /* Each of the six notches may round the scroll by half a pixel, which the later ones magnify. */
    const CpChainSlot *held = &viewer()->layout->slots[slot];
    g_assert_cmpfloat_with_epsilon(held->left + held->width / 2, 300 + viewer()->scroll.x,
                                   held->width / 2 + 3 * viewer()->zoom);

    const double scroll = viewer()->scroll.x;
    gui_drag(canvas(), 600, 4, 400, 4);
    g_assert_cmpfloat(viewer()->scroll.x, ==, scroll + 200);
    gui_screenshot(gui, "chain-zoomed");
    gui_key("Home Page_Down");
    gui_screenshot(gui, "chain-close");
    gui_click_widget(gui_find_label("Show the whole chain"));
    g_assert_cmpfloat(viewer()->layout->overflow.x, ==, 0);
}

static void test_stages(void)
{
    static const char *const headings[] = {"Stage 1 of 4  ·  Partition", "Stage 2 of 4  ·  Isolate",
                                           "Stage 3 of 4  ·  Refine", "Stage 4 of 4  ·  Jumps"};
    g_autoptr(Gui) gui = show_chain(gui_open_case("ruin"));
    for (guint i = 0; i < G_N_ELEMENTS(headings); i++) {
        gui_click_widget(gui_find("stage-next"));
        g_assert_cmpstr(heading(), ==, headings[i]);
    }
    gui_find_text("From each end of a piece the jumps double");
    gui_screenshot(gui, "chain-stages");
    gtk_widget_grab_focus(canvas());
    gui_key("Left");
    g_autofree char *saved = gui_save(gui);
    assert_contains(saved, "view chain stage refine\n");
    gui_key("s s");
    assert_contains(heading(), "configurations in place of");
}

static void test_wide_updates(void)
{
    g_autoptr(Gui) gui = show_chain(gui_open_case("solvency"));
    g_assert_cmpuint(viewer()->layout->n_lanes, ==, 1);
    gui_click_widget(gui_find_label("Show wide updates step by step"));
    GUI_WAIT(viewer()->layout->n_lanes > 1);
    gui_key("ctrl+z");
    GUI_WAIT(viewer()->layout->n_lanes == 1);
}

static void test_states_together(void)
{
    g_autoptr(Gui) gui = show_chain(gui_open_case("paper-compression"));
    gui_click_widget(gui_find_label("Take all states as one"));
    g_assert_true(viewer()->layout->has_overview);
    g_assert_cmpuint(count_arrows(), <, 15);
    const CpPoint all = cp_chain_centre(
        viewer()->layout, (CpConfiguration){viewer()->diagram->chain->start_column, CP_ALL_STATES});
    gui_click(canvas(), all.x, all.y);
    assert_contains(heading(), "(any state, 1)");
    gui_screenshot(gui, "chain-together");
    g_autofree char *together = gui_save(gui);
    assert_contains(together, "view chain states together\n");
    gui_click_widget(gui_find_label("Take all states as one"));
    g_assert_cmpuint(count_arrows(), ==, 15);
    g_autofree char *usual = gui_save(gui);
    g_assert_null(strstr(usual, "view chain states"));
    gui_key("ctrl+z");
    g_assert_true(gtk_toggle_button_get_active(GTK_TOGGLE_BUTTON(gui_find("chain-together"))));
}

static void test_fold_opens(void)
{
    g_autoptr(Gui) gui = show_chain(gui_open_case("ruin"));
    const CpChainLayout *layout = viewer()->layout;
    const CpChainSlot fold = layout->slots[layout->n_slots / 2];
    g_assert_true(fold.is_closed);
    gui_move(canvas(), fold.x, layout->lanes[0].y);
    assert_contains(heading(), "folded columns");
    gui_click(canvas(), fold.x, layout->lanes[0].y);
    g_assert_true(viewer()->layout->slots[fold.first].is_detailed);
    gui_screenshot(gui, "chain-opened");
}

static void test_follows_edits(void)
{
    static const char text[] =
        "ocmdp 1\nstate s\naction s a -> s [1], s [-1]\nbound %s\nstart s at 2\nobjective max top *\n";
    g_autofree char *first = g_strdup_printf(text, "4"), *second = g_strdup_printf(text, "8"),
                    *faulty = g_strdup_printf(text, "x");
    g_autoptr(Gui) gui = show_chain(gui_open_text(first));
    g_assert_cmpuint(count_arrows(), ==, 2);
    g_autoptr(CpDocument) wider = fixture_document(second);
    cp_session_commit(gui->session, wider);
    wait_for_chain(gui);
    g_assert_cmpuint(count_arrows(), ==, 4);
    g_autoptr(CpDocument) broken = fixture_document(faulty);
    cp_session_commit(gui->session, broken);
    gui_find_label("No chain yet");
    g_assert_null(viewer());
}

static void test_small_and_dark(void)
{
    g_autoptr(Gui) gui = show_chain(gui_open_case("walk-10-fair"));
    gui_set_dark(TRUE);
    gui_resize(gui, 1024, 640);
    g_assert_cmpfloat(viewer()->layout->overflow.x, ==, 0);
    gui_screenshot(gui, "chain-small");
    gui_click(canvas(), 2, 2);
    gui_key("Home Down Down Down Down Down Down Down Down Down");
    g_assert_true(g_str_has_prefix(heading(), "(s9, 3×10¹⁷)"));
    g_assert_true(cp_rect_contains(cp_chain_visible(viewer()->layout, viewer()->scroll),
                                   cp_chain_centre(viewer()->layout, viewer()->selected)));
    gui_set_dark(FALSE);
}

static void test_mealy_size(void)
{
    g_autoptr(Gui) gui = gui_open_case("paper-memory");
    gui_wait_analysed(gui);
    gui_click_widget(gui_find("result-details"));
    gui_find_text("2 intervals; as a Mealy machine, 2^60-1 memory states");
    gui_screenshot(gui, "mealy");
    gui_key("Escape");
}

static void test_gallery(void)
{
    static const char *const cases[][2] = {{"parrondo", "watch"}, {"solvency", NULL}, {"ruin", NULL}};
    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *path = fixture_path(cases[i][0]), *text = NULL;
        g_assert_true(g_file_get_contents(path, &text, NULL, NULL));
        g_autofree char *chosen = g_strconcat(text, cases[i][1] ? "use " : NULL, cases[i][1], NULL);
        g_autoptr(Gui) gui = show_chain(gui_open_text(chosen));
        g_autoptr(GPtrArray) arrows = arrows_in_view();
        g_assert_cmpuint(arrows->len, >=, 6);
        g_assert_cmpfloat(viewer()->layout->overflow.x + viewer()->layout->overflow.y, ==, 0);
        g_autofree char *name = g_strconcat("chain-", cases[i][0], NULL);
        gui_screenshot(gui, name);
    }
}

static Gui *show_question(const char *name, const char *question)
{
    g_autofree char *path = fixture_path(name), *text = NULL;
    g_assert_true(g_file_get_contents(path, &text, NULL, NULL));
    g_autofree char *asked = g_strconcat(text, "ask ", question, NULL);
    Gui *gui = show_chain(gui_open_text(asked));
    g_autofree char *picture = g_strdup_printf("chain-%s-%s", name, question);
    gui_screenshot(gui, picture);
    return gui;
}

static void test_time_and_reward(void)
{
    g_autoptr(Gui) gui = show_question("catastrophes", "size");
    point_at_jump("1");
    g_assert_cmpstr(heading(), ==, "(alive, 1) → (alive, 0)  ·  Probability 1");
    gui_find_text("A reset sets the counter to 0, from within 1 … ∞.");
    gui_find_text("wherever it lands: time 1000, size 1001000.");
}

static void test_questions(void)
{
    static const char *const cases[][3] = {
        {"mm1", "fills", "in place of infinitely many"},
        {"mm1k", "length", "in place of 11"},
        {"inventory", "present", "The plain chain: compression saves nothing"},
        {"resets", "steps", "in place of 41"}};
    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(Gui) gui = show_question(cases[i][0], cases[i][1]);
        assert_contains(heading(), cases[i][2]);
        g_assert_cmpfloat(viewer()->layout->lanes[0].notes_height, >, 0);
        g_assert_cmpuint(count_arrows(), >=, 6);
    }
}

int main(int argc, char **argv)
{
    gui_test_init(&argc, &argv);
    g_test_add_func("/chain/point-and-select", test_point_and_select);
    g_test_add_func("/chain/fold-and-scope", test_fold_and_scope);
    g_test_add_func("/chain/keyboard", test_keyboard);
    g_test_add_func("/chain/zoom-and-pan", test_zoom_and_pan);
    g_test_add_func("/chain/follows-edits", test_follows_edits);
    g_test_add_func("/chain/small-and-dark", test_small_and_dark);
    g_test_add_func("/chain/mealy-size", test_mealy_size);
    g_test_add_func("/chain/gallery", test_gallery);
    g_test_add_func("/chain/time-and-reward", test_time_and_reward);
    g_test_add_func("/chain/questions", test_questions);
    g_test_add_func("/chain/stages", test_stages);
    g_test_add_func("/chain/wide-updates", test_wide_updates);
    g_test_add_func("/chain/fold-opens", test_fold_opens);
    g_test_add_func("/chain/states-together", test_states_together);
    return gui_test_run();
}
