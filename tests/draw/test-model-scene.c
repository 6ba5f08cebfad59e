/* Set CP_SCREENSHOTS to a folder to see the drawings. */
#include "tests/support/fixtures.h"
#include "ui/draw/export/picture-file.h"
#include "ui/draw/model/hit.h"
#include "ui/draw/model/layout.h"
#include "ui/draw/model/picture.h"

static CpScene *scene_of(const char *text)
{
    g_autoptr(CpModel) model = fixture_compile(text);
    return cp_scene_new(model->document, model, TRUE);
}

static void note_label(GArray *boxes, const CpSceneLabel *label)
{
    if (label->text)
        g_array_append_val(boxes, label->box);
}

static void assert_nothing_collides(const CpScene *scene)
{
    g_autoptr(GArray) boxes = g_array_new(FALSE, FALSE, sizeof(CpRect));
    note_label(boxes, &scene->start.label);
    for (guint i = 0; i < scene->n_actions; i++) {
        if (scene->actions[i].form != CP_FORM_ROW)
            note_label(boxes, &scene->actions[i].label);
        for (guint k = 0; k < scene->actions[i].n_outcomes; k++)
            note_label(boxes, &scene->actions[i].outcomes[k].label);
    }
    for (guint i = 0; i < boxes->len; i++)
        for (guint k = 0; k < i; k++)
            g_assert_false(
                cp_rect_overlaps(g_array_index(boxes, CpRect, i), g_array_index(boxes, CpRect, k)));
    for (guint i = 0; i < scene->n_states; i++) {
        const CpSceneState *state = &scene->states[i];
        for (guint k = 0; k < boxes->len; k++)
            g_assert_cmpfloat(cp_rect_distance(g_array_index(boxes, CpRect, k), state->centre), >=,
                              state->radius);
        for (guint k = 0; k < i; k++)
            g_assert_cmpfloat(cp_point_distance(scene->states[k].centre, state->centre), >,
                              scene->states[k].radius + state->radius);
        for (guint k = 0; k < scene->n_actions; k++)
            if (scene->actions[k].form == CP_FORM_BRANCH)
                g_assert_cmpfloat(cp_point_distance(scene->actions[k].dot, state->centre), >, state->radius);
    }
}

static void save_picture(const CpDocument *document, const char *name)
{
    if (!g_getenv("CP_SCREENSHOTS"))
        return;
    g_autoptr(CpModel) model = cp_model_compile(document, NULL);
    g_autoptr(CpPicture) picture = cp_model_picture_new(model, NULL);
    g_autofree char *path = g_strdup_printf("%s/%s.png", g_getenv("CP_SCREENSHOTS"), name);
    g_assert_true(cp_picture_save(picture, CP_PICTURE_PNG, cp_theme_get(FALSE), path, NULL));
}

static void test_folder(gconstpointer folder)
{
    g_autofree char *path = g_build_filename(g_getenv("CP_SOURCE_DIR"), folder, NULL);
    g_autoptr(GDir) files = g_dir_open(path, 0, NULL);
    guint n_drawn = 0;
    for (const char *name; (name = g_dir_read_name(files));) {
        g_autofree char *file = g_build_filename(path, name, NULL), *bytes = NULL;
        gsize length;
        g_autoptr(CpFaults) faults = cp_faults_new();
        if (!g_str_has_suffix(name, ".ocmdp") || !g_file_get_contents(file, &bytes, &length, NULL))
            continue;
        g_autoptr(CpDocument) document = cp_document_parse(bytes, length, NULL, faults);
        if (!document)
            continue;
        g_test_message("%s", name);
        g_autoptr(CpModel) model = cp_model_compile(document, NULL);
        g_autoptr(CpDocument) laid_out = cp_layout(model, CP_LAYOUT_MISSING, NULL);
        g_autoptr(CpScene) scene = cp_scene_new(laid_out, model, TRUE);
        save_picture(laid_out, name);
        assert_nothing_collides(scene);
        n_drawn++;
    }
    g_assert_cmpuint(n_drawn, >=, 10);
}

static void test_parallel_arrows_fan_out(void)
{
    g_autoptr(CpScene) scene =
        scene_of("ocmdp 1\nstate p at (0, 0)\nstate q at (300, 0)\n"
                 "action p a -> q\naction q a -> p\naction p b -> q\naction q b -> p\n");
    for (guint i = 0; i < scene->n_actions; i++)
        for (guint k = 0; k < i; k++)
            g_assert_cmpfloat(cp_point_distance(scene->actions[i].dot, scene->actions[k].dot), >, 30);
    assert_nothing_collides(scene);
}

static void test_arrows_go_round_states(void)
{
    g_autoptr(CpScene) scene =
        scene_of("ocmdp 1\nstate p at (0, 0)\nstate q at (200, 0)\nstate r at (400, 0)\naction p a -> r\n");
    g_assert_cmpfloat(cp_curve_distance(&scene->actions[0].outcomes[0].curve, scene->states[1].centre), >,
                      scene->states[1].radius + 5);
}

static void test_view_lines_shape_the_drawing(void)
{
    g_autoptr(CpScene) scene = scene_of("ocmdp 1\nstate p at (100, 100)\nstate q at (400, 100)\n"
                                        "action p a -> p, q\naction q a -> q\naction p b -> q\n"
                                        "view action p a dot 0 200\nview action q a loop 0\n"
                                        "view action p b bend 70\n");
    g_assert_cmpfloat(cp_point_distance(scene->actions[0].dot, (CpPoint){100, 300}), <, 0.01);
    g_assert_cmpfloat(scene->actions[1].dot.x, >, 460);
    g_assert_cmpfloat_with_epsilon(scene->actions[1].dot.y, 100, 1);
    g_assert_cmpfloat(cp_point_distance(scene->actions[2].dot, (CpPoint){250, 30}), <, 2);
}

static void test_stretching_keeps_arrows_attached(void)
{
    g_autoptr(CpScene) base =
        scene_of("ocmdp 1\nstate p at (0, 0)\nstate q at (400, 0)\nstart q at 1\n"
                 "action p a -> p, q\naction p b -> q\naction p c -> p\naction q a -> p\n"
                 "view state q table\n");
    g_autoptr(CpDrawingEdit) edit = cp_drawing_edit_new(base->document);
    cp_drawing_move_state(edit, base->states[0].line, 60, 200);
    cp_drawing_move_state(edit, base->states[1].line, 500, -100);
    g_autoptr(CpDocument) moved = cp_drawing_edit_finish(edit, NULL);
    g_autoptr(CpScene) scene = cp_scene_stretch(base, moved);
    for (guint i = 0; i < scene->n_actions; i++) {
        for (guint k = 0; k < scene->actions[i].n_outcomes; k++) {
            const CpSceneOutcome *outcome = &scene->actions[i].outcomes[k];
            g_assert_cmpfloat_with_epsilon(
                cp_point_distance(outcome->curve.to, scene->states[outcome->target].centre),
                CP_STATE_RADIUS + 1, 0.5);
        }
    }
    g_assert_cmpfloat(cp_point_distance(scene->start.curve.to, scene->states[1].centre), <,
                      CP_STATE_RADIUS + 2);
    g_assert_true(
        cp_rect_contains(cp_scene_bundle(scene, 1)->label.box, cp_rect_centre(scene->actions[3].label.box)));
}

static void test_hits(void)
{
    g_autoptr(CpScene) scene = scene_of("ocmdp 1\nstate p at (0, 0)\nstate q at (400, 0)\n"
                                        "action p a -> p, q\nview action p a dot 200 0\n");
    static const struct {
        CpPoint point;
        CpHitKind kind;
        int outcome;
    } hits[] = {{{0, 0}, CP_HIT_STATE, -1}, {{-30, 0}, CP_HIT_RIM, -1},      {{100, 0}, CP_HIT_STEM, -1},
                {{200, 0}, CP_HIT_DOT, -1}, {{210, 9}, CP_HIT_DOT_RIM, -1},  {{330, 0}, CP_HIT_CURVE, 1},
                {{362, 0}, CP_HIT_HEAD, 1}, {{300, 200}, CP_HIT_NOTHING, -1}};
    for (guint i = 0; i < G_N_ELEMENTS(hits); i++) {
        const CpHit hit = cp_scene_hit(scene, hits[i].point, 1, CP_NO_LINE);
        g_assert_cmpint(hit.kind, ==, hits[i].kind);
        g_assert_cmpint(hit.part.outcome, ==, hits[i].outcome);
    }
}

static void test_faults_are_marked(void)
{
    g_autoptr(CpScene) scene = scene_of("ocmdp 1\nstate p at (0, 0)\naction p a -> 1/2: p, 1/4: p\n"
                                        "action p b -> p\naction p c -> nowhere\n");
    g_assert_nonnull(scene->actions[0].fault);
    g_assert_null(scene->actions[1].fault);
    g_assert_nonnull(scene->actions[2].fault);
    g_assert_cmpuint(scene->states[1].line, ==, CP_NO_LINE);
    assert_nothing_collides(scene);
}

static void test_many_actions_make_a_table(void)
{
    g_autoptr(CpModel) model = fixture_case("gambler", NULL);
    g_autoptr(CpDrawingEdit) edit = cp_drawing_edit_new(model->document);
    cp_drawing_look(edit, model->states[0].line_id)->listing = CP_LISTING_FULL_TABLE;
    g_autoptr(CpDocument) unfolded = cp_drawing_edit_finish(edit, NULL);
    g_autoptr(CpScene) scene = cp_scene_new(unfolded, model, TRUE);
    g_assert_cmpuint(scene->n_arrows, ==, 1);
    for (guint i = 0; i < 50; i++) {
        const CpHit hit = cp_scene_hit(scene, cp_rect_centre(scene->actions[i].label.box), 1, CP_NO_LINE);
        g_assert_cmpuint(hit.part.line, ==, model->states[0].actions[i].rules[0].line_id);
    }
    save_picture(unfolded, "gambler-unfolded");
}

static void test_layout_keeps_given_positions(void)
{
    g_autoptr(CpModel) model =
        fixture_compile("ocmdp 1\nstate p at (2*7, 3)  # here\nstate q\nstate r\naction p a -> q, r\n");
    g_autoptr(CpDocument) document = cp_layout(model, CP_LAYOUT_MISSING, NULL);
    g_assert_cmpstr(cp_document_line(document, 1)->text, ==, "state p at (2*7, 3)  # here");
    g_autoptr(CpModel) placed = cp_model_compile(document, NULL);
    g_assert_false(cp_layout_is_needed(placed));
    g_autoptr(CpScene) scene = cp_scene_new(document, placed, TRUE);
    assert_nothing_collides(scene);
}

static void test_stopped_layout_still_places(void)
{
    g_autoptr(CpModel) model = fixture_case("hamilton-20", NULL);
    const CpControl stopped = {.deadline = 1};
    g_autoptr(CpDocument) document = cp_layout(model, CP_LAYOUT_AFRESH, &stopped);
    g_autoptr(CpScene) scene = cp_scene_new(document, model, TRUE);
    assert_nothing_collides(scene);
    g_assert_null(cp_model_picture_new(model, &stopped));
}

static void test_tikz(void)
{
    g_autoptr(CpModel) model =
        fixture_compile("ocmdp 1\nstate \"50% & $\"\nstate t\naction t a_1 [-1] -> t, \"50% & $\"\n");
    g_autoptr(CpPicture) picture = cp_model_picture_new(model, NULL);
    g_autoptr(GString) out = g_string_new(NULL);
    picture->write_tikz(picture, out);
    g_assert_nonnull(strstr(out->str, "50\\% \\& \\$"));
    g_assert_nonnull(strstr(out->str, "(s1) -- (d0);"));
    g_assert_null(strstr(out->str, "a_1"));
}

static void test_rough_scene_has_every_part(void)
{
    g_autoptr(CpScene) base =
        scene_of("ocmdp 1\nstate p at (0, 0)\nstate q at (300, 0)\naction p a -> p, q\n");
    g_autoptr(CpModel) model =
        fixture_compile("ocmdp 1\nstate p at (40, 0)\nstate q at (340, 0)\naction p a -> p, q\n"
                        "action q b -> q\naction q c -> p\nview state q table\nstart q at 1\n");
    g_autoptr(CpScene) carried = cp_scene_rough_out(base, model);
    g_assert_cmpfloat_with_epsilon(carried->actions[0].dot.x, base->actions[0].dot.x + 40, 1e-9);
    g_autoptr(CpScene) fresh = cp_scene_rough_out(NULL, model);
    g_autoptr(GArray) parts = cp_scene_parts_in_order(fresh);
    g_assert_cmpuint(parts->len, ==, 7);
    for (guint i = 0; i < parts->len; i++) {
        g_assert_false(cp_rect_is_none(cp_scene_part_label(fresh, g_array_index(parts, CpPart, i))));
        g_assert_false(cp_rect_is_none(cp_scene_part_label(carried, g_array_index(parts, CpPart, i))));
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_data_func("/scene/cases", "tests/cases", test_folder);
    g_test_add_data_func("/scene/examples", "data/examples", test_folder);
    g_test_add_func("/scene/fan", test_parallel_arrows_fan_out);
    g_test_add_func("/scene/detour", test_arrows_go_round_states);
    g_test_add_func("/scene/view-lines", test_view_lines_shape_the_drawing);
    g_test_add_func("/scene/stretch", test_stretching_keeps_arrows_attached);
    g_test_add_func("/scene/rough", test_rough_scene_has_every_part);
    g_test_add_func("/scene/hits", test_hits);
    g_test_add_func("/scene/faults", test_faults_are_marked);
    g_test_add_func("/scene/table", test_many_actions_make_a_table);
    g_test_add_func("/scene/tikz", test_tikz);
    g_test_add_func("/layout/given-positions", test_layout_keeps_given_positions);
    g_test_add_func("/layout/stopped", test_stopped_layout_still_places);
    return g_test_run();
}
