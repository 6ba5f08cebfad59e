#include <math.h>
#include <string.h>

#include "tests/support/fixtures.h"
#include "tests/support/random-model.h"
#include "ui/draw/chain/explain.h"
#include "ui/draw/chain/figure/advice.h"
#include "ui/draw/chain/figure/picture.h"
#include "ui/draw/chain/scene/paint.h"
#include "ui/draw/chain/scene/viewer.h"
#include "ui/draw/export/picture-file.h"

enum {
    WIDTH = 1030,
    HEIGHT = 500,
};

static CpChainViewer *view(const CpModel *model, const CpStrategy *strategy)
{
    g_autoptr(GError) error = NULL;
    CpChainDiagram *diagram =
        cp_chain_diagram_new(model, model->asked, strategy, CP_UPDATES_WHOLE, NULL, &error);
    g_assert_no_error(error);
    return cp_chain_viewer_new(diagram, model->document, WIDTH, HEIGHT);
}

static CpChainViewer *view_case(const char *name, const char *strategy_name)
{
    g_autoptr(CpModel) model = fixture_case(name, NULL);
    g_autoptr(CpStrategy) strategy = fixture_strategy(model, strategy_name);
    return view(model, strategy);
}

static GPtrArray *arrows_in_view(CpChainViewer *viewer)
{
    return cp_chain_arrows_within(viewer->arrows, cp_chain_visible(viewer->layout, viewer->scroll));
}

static void paint(CpChainViewer *viewer)
{
    cairo_surface_t *surface = cairo_recording_surface_create(CAIRO_CONTENT_COLOR, NULL);
    cairo_t *cr = cairo_create(surface);
    cp_chain_viewer_paint(viewer, cr, cp_theme_get(FALSE));
    g_assert_cmpint(cairo_status(cr), ==, CAIRO_STATUS_SUCCESS);
    cairo_destroy(cr);
    cairo_surface_destroy(surface);
}

static void assert_apart(CpChainViewer *viewer)
{
    const CpChainLayout *layout = viewer->layout;
    const CpRect visible = cp_chain_visible(layout, viewer->scroll);
    g_autoptr(GArray) discs = g_array_new(FALSE, FALSE, sizeof(CpRect));
    const guint last = cp_chain_slot_at(layout, visible.x + visible.width);
    for (guint slot = cp_chain_slot_at(layout, visible.x); slot <= last; slot++) {
        for (guint lane = 0; layout->slots[slot].is_detailed && lane < layout->n_lanes; lane++) {
            const CpConfiguration node = cp_chain_crossing(layout, slot, lane);
            if (node.column == CP_NO_INDEX)
                continue;
            const double size = 2 * layout->lanes[lane].radius;
            const CpRect disc = cp_rect_around(cp_chain_centre(layout, node), size, size);
            g_assert_true(cp_configuration_equal(cp_chain_node_at(layout, cp_rect_centre(disc), 0), node));
            for (guint i = 0; i < discs->len; i++)
                g_assert_false(cp_rect_overlaps(disc, g_array_index(discs, CpRect, i)));
            g_array_append_val(discs, disc);
        }
    }
    g_autoptr(GPtrArray) arrows = arrows_in_view(viewer);
    for (guint a = 0; a < arrows->len; a++) {
        const CpChainArrow *arrow = arrows->pdata[a];
        for (guint i = 0; arrow->label && i < discs->len; i++) {
            const CpRect disc = g_array_index(discs, CpRect, i);
            g_assert_cmpfloat(cp_rect_distance(arrow->label_box, cp_rect_centre(disc)), >=, disc.width / 2);
        }
        for (guint b = 0; arrow->label && b < a; b++) {
            const CpChainArrow *other = arrows->pdata[b];
            g_assert_false(other->label && cp_rect_overlaps(arrow->label_box, other->label_box));
        }
    }
    paint(viewer);
}

/* Each node of the first lane, and its first jump, has a sentence. */
static void point_at_everything(CpChainViewer *viewer)
{
    for (guint slot = 0; slot < viewer->layout->n_slots; slot = viewer->layout->slots[slot].last + 1) {
        const CpConfiguration node = cp_chain_crossing(viewer->layout, slot, 0);
        if (node.column == CP_NO_INDEX || !viewer->layout->slots[slot].is_detailed ||
            viewer->layout->overflow.x > 0)
            continue;
        cp_chain_viewer_select(viewer, node);
        g_autofree char *about_node = cp_chain_viewer_explain(viewer);
        g_assert_nonnull(about_node);
        cp_chain_viewer_step_jump(viewer, 1);
        g_autofree char *about_jump = cp_chain_viewer_explain(viewer);
        g_assert_cmpint(strstr(about_jump, "→") != NULL, ==, viewer->focus_arrows->len > 0);
    }
    paint(viewer);
}

static void assert_apart_in_every_way(const CpModel *model, const CpStrategy *strategy)
{
    g_autoptr(CpChainViewer) viewer = view(model, strategy);
    g_assert_cmpfloat(viewer->layout->overflow.x, ==, 0);
    assert_apart(viewer);
    g_autoptr(CpDocument) all = cp_edit_set_chain_scope(model->document, CP_CHAIN_ALL, NULL);
    cp_chain_viewer_configure(viewer, all);
    assert_apart(viewer);
    g_autoptr(CpDocument) together = cp_edit_set_chain_states(all, CP_STATES_TOGETHER, NULL);
    cp_chain_viewer_configure(viewer, together);
    assert_apart(viewer);
    point_at_everything(viewer);
    cp_chain_viewer_configure(viewer, all);
    cp_chain_viewer_resize(viewer, 690, 220);
    assert_apart(viewer);
    cp_chain_viewer_zoom(viewer, 1e9, 300);
    cp_chain_viewer_step_jump(viewer, 1);
    assert_apart(viewer);
    g_autoptr(CpDocument) folded = cp_edit_toggle_chain_fold(all, viewer->diagram->chain, 0, NULL);
    cp_chain_viewer_configure(viewer, folded);
    assert_apart(viewer);
    g_autoptr(CpDocument) staged = cp_edit_set_chain_stage(all, CP_STAGE_JUMPS, NULL);
    cp_chain_viewer_configure(viewer, staged);
    paint(viewer);
}

static void test_examples(void)
{
    g_autoptr(GPtrArray) gallery = fixture_gallery();
    for (guint m = 0; m < gallery->len; m++) {
        const CpModel *model = gallery->pdata[m];
        for (guint i = 0; i < MAX(model->n_strategies, 1); i++) {
            g_autoptr(CpStrategy) strategy =
                fixture_strategy(model, model->n_strategies ? model->strategies[i].name : NULL);
            assert_apart_in_every_way(model, strategy);
        }
    }
}

static void test_random_models(void)
{
    g_autoptr(GRand) rand = g_rand_new_with_seed(6);
    for (guint round = 0; round < 60; round++) {
        const RandomShape shape = {.max_states = 4,
                                   .max_bound = round % 2 ? 200 : 0,
                                   .max_update = 1 + (int)round % 3,
                                   .guards = round % 3 == 0,
                                   .mixes = TRUE,
                                   .repeats = TRUE};
        g_autofree char *text = random_model_text(rand, &shape);
        g_autoptr(CpModel) model = fixture_model(text);
        g_autoptr(CpStrategy) strategy = fixture_strategy(model, NULL);
        assert_apart_in_every_way(model, strategy);
    }
}

static void test_every_question(void)
{
    static const char *const names[] = {"mm1", "mm1k", "catastrophes", "inventory", "resets"};
    for (guint i = 0; i < G_N_ELEMENTS(names); i++) {
        g_autoptr(CpModel) whole = fixture_case(names[i], NULL);
        for (guint q = 0; q < whole->n_questions; q++) {
            g_autofree char *text = cp_document_text(whole->document);
            g_autofree char *asked = g_strconcat(text, "ask ", whole->questions[q].name, NULL);
            g_autoptr(CpModel) model = fixture_model(asked);
            g_autoptr(CpStrategy) strategy = fixture_strategy(model, NULL);
            assert_apart_in_every_way(model, strategy);
        }
    }
}

/* Every jump of the chain, each as a line. */
static char *explain_jumps(const char *text)
{
    g_autoptr(CpModel) model = fixture_model(text);
    g_autoptr(CpStrategy) strategy = fixture_strategy(model, NULL);
    assert_apart_in_every_way(model, strategy);
    g_autoptr(CpChainViewer) viewer = view(model, strategy);
    g_autoptr(GPtrArray) arrows = arrows_in_view(viewer);
    GString *lines = g_string_new(NULL);
    for (guint i = 0; i < arrows->len; i++) {
        g_autofree char *line =
            cp_chain_explain_jump(viewer->diagram->chain, &((const CpChainArrow *)arrows->pdata[i])->jump);
        g_string_append_printf(lines, "%s\n", g_strdelimit(line, "\n", '|'));
    }
    return g_string_free(lines, FALSE);
}

static void test_sinks_and_held_ends(void)
{
    g_autofree char *lines = explain_jumps("ocmdp 2\nfloor stay\nstate s\nstate won\nstate out\n"
                                           "action s a -> 1/2: s [+1], 1/4: s [-1], 1/8: won, out\nstart s "
                                           "at 0\nquestion q: max reach won before out\n");
    assert_contains(lines, "(s, 0) → (s, 1)|Probability 2/3 (0.666666667)|The counter is held at 0 until it "
                           "first moves to 1.\n");
    assert_contains(
        lines,
        "(s, 0) → ⊤|Probability 1/6 (0.166666667)|The goal is reached while the counter is still at 0.\n");
    assert_contains(lines, "(s, 0) → ⊥|Probability 1/6 (0.166666667)|The event after “before” comes");
}

static void test_plain_chain(void)
{
    g_autofree char *lines = explain_jumps("ocmdp 1\nstate s\naction s a -> 1/2: s [+3], 1/4: s [-2], "
                                           "s\nbound 5\nstart s at 2\nobjective max top *\n");
    g_assert_cmpstr(
        lines, ==,
        "(s, 2) → (s, 0)|Probability 1/4 (0.25)|One step.\n(s, 2) → (s, 2)|Probability 1/4 (0.25)|One step.\n"
        "(s, 2) → (s, 5)|Probability 1/2 (0.5)|One step.\n");
}

static void test_wide_update_is_one_arrow(void)
{
    g_autofree char *lines =
        explain_jumps("ocmdp 1\nstate s\naction s a -> 1/2: s [+1], 1/4: s [-3], 1/4: s [+9]\n"
                      "start s at 3\nobjective max terminate *\n");
    assert_contains(
        lines,
        "(s, 3) → (s, 0)|Probability 1/4 (0.25)|The counter stays at 3 until an update takes it to 0.\n");
    assert_contains(lines, "(s, 3) → (s, 4)|Probability 3/4 (0.75)|The counter stays at 3 until an update "
                           "takes it to 4, or past that");
}

/* No probability is lost or counted twice, and a jump that does not overshoot lands where the value is the
 * same. */
static void check_merged(const CpChain *merged, const CpChain *exact)
{
    g_autoptr(GArray) jumps = g_array_new(FALSE, FALSE, sizeof(CpJump));
    g_assert_cmpuint(merged->n_phases, ==, merged->model->n_states);
    for (CpConfiguration from = {0}; from.column < merged->n_columns; from.column++) {
        for (from.phase = 0; from.phase < merged->n_phases; from.phase++) {
            double total = 0, value = 0;
            gboolean is_markov = !merged->is_periodic && exact->model->is_bounded;
            cp_chain_list_jumps(jumps, merged, from);
            for (guint i = 0; i < jumps->len; i++) {
                const CpJump *jump = &g_array_index(jumps, CpJump, i);
                total += cp_value_double(jump->probability);
                is_markov &= !jump->overshoots && !cp_chain_is_sink(merged, jump->to.column);
                if (is_markov)
                    value +=
                        cp_value_double(jump->probability) * cp_value_double(cp_chain_value(exact, jump->to));
            }
            g_assert_cmpfloat_with_epsilon(total, cp_chain_has_jumps(exact, from), 1e-8);
            if (is_markov && jumps->len > 0)
                g_assert_cmpfloat_with_epsilon(value, cp_value_double(cp_chain_value(exact, from)), 1e-8);
        }
    }
}

static void test_merging_keeps_probabilities(void)
{
    g_autoptr(GRand) rand = g_rand_new_with_seed(19);
    guint n_merged = 0;
    for (guint round = 0; round < 40; round++) {
        const RandomShape shape = {.max_states = 3,
                                   .max_bound = round % 4 ? 300 : 0,
                                   .max_update = 3,
                                   .guards = TRUE,
                                   .mixes = TRUE};
        g_autofree char *text = random_model_text(rand, &shape);
        g_autoptr(CpModel) model = fixture_model(text);
        g_autoptr(CpStrategy) strategy = fixture_strategy(model, NULL);
        const CpChainOptions options = {.digits = 10, .with_values = TRUE};
        CpChain *exact = cp_chain_build(model, model->asked, strategy, &options, NULL, NULL);
        g_autoptr(CpChain) merged = cp_chain_merge_wide_updates(exact, NULL);
        n_merged += merged != exact;
        check_merged(merged, exact);
    }
    g_assert_cmpuint(n_merged, >=, 20);
}

static char *stage_sentences(const char *start)
{
    g_autofree char *text = g_strdup_printf(
        "ocmdp 1\nstate s\naction s a -> s [+1], s [-1]\nbound 1024\nstart s at %s\nobjective max top *\n",
        start);
    g_autoptr(CpModel) model = fixture_model(text);
    g_autoptr(CpStrategy) strategy = fixture_strategy(model, NULL);
    g_autoptr(CpChainViewer) viewer = view(model, strategy);
    GString *all = g_string_new(NULL);
    for (CpChainStage stage = CP_STAGE_PARTITION; stage < CP_STAGE_CHAIN; stage++) {
        g_autoptr(CpDocument) staged = cp_edit_set_chain_stage(model->document, stage, NULL);
        cp_chain_viewer_configure(viewer, staged);
        g_autofree char *sentence = cp_chain_viewer_explain(viewer);
        g_string_append(all, sentence);
    }
    return g_string_free(all, FALSE);
}

static void test_stages(void)
{
    /* 1023 values are one piece, which keeps 1, 2, ..., 512 and their mirror images. */
    g_autofree char *kept = stage_sentences("4");
    assert_contains(kept, "The start, 4, will be kept anyway");
    assert_contains(kept, "That makes 1 piece.");
    assert_contains(kept, "1023 values keeps only 19. In all, the chain keeps 21 of 1025 values.");
    /* 10 = 7 + 3, and 1013 = 511 + 255 + 127 + 63 + 31 + 15 + 7 + 3 + 1. */
    g_autofree char *cut = stage_sentences("10");
    assert_contains(cut, "The start, 10, must be kept");
    assert_contains(cut, "That makes 11 pieces.");
    assert_contains(cut, "511 values keeps only 17.");
}

static void test_paper_figure(void)
{
    g_autoptr(CpChainViewer) viewer = view_case("paper-compression", NULL);
    g_autoptr(GPtrArray) arrows = arrows_in_view(viewer);
    g_autoptr(GString) drawn = g_string_new(NULL);
    for (guint i = 0; i < arrows->len; i++) {
        const CpChainArrow *arrow = arrows->pdata[i];
        g_autofree char *text = cp_chain_explain_jump(viewer->diagram->chain, &arrow->jump);
        g_string_append_printf(drawn, "%.*s %s; ", (int)strcspn(text, "\n"), text, arrow->label);
    }
    g_assert_cmpstr(drawn->str, ==,
                    "(q, 1) → (q, 2) 1/2; (q, 1) → (p, 2) 1/2; (q, 2) → (q, 4) 1/4; (q, 2) → (p, 4) 3/4; "
                    "(p, 2) → (p, 4) 1; (q, 4) → (q, 8) 1/16; (q, 4) → (p, 8) 15/16; (p, 4) → (p, 8) 1; "
                    "(t, 4) → (t, 0) 1; (t, 6) → (t, 4) 1; (p, 7) → (p, 8) 1; (t, 7) → (t, 6) 1; "
                    "(q, 8) → ⊥ 1; (p, 8) → (p, 7) 0.2929; (p, 8) → (t, 7) 0.7071; ");
}

static guint count_crossed_labels(const CpModel *model, gboolean is_advised)
{
    g_autoptr(CpStrategy) strategy = fixture_strategy(model, NULL);
    CpChainDiagram *diagram =
        cp_chain_diagram_new(model, model->asked, strategy, CP_UPDATES_WHOLE, NULL, NULL);
    if (is_advised)
        cp_chain_advise(diagram, model->document, WIDTH - 20, HEIGHT + 20);
    g_autoptr(CpChainViewer) viewer = cp_chain_viewer_new(diagram, model->document, WIDTH, HEIGHT);
    assert_apart(viewer);
    g_autoptr(GPtrArray) arrows = arrows_in_view(viewer);
    guint count = 0;
    for (guint i = 0; i < arrows->len; i++) {
        const CpChainArrow *arrow = arrows->pdata[i];
        count += arrow->label != NULL ? arrow->is_label_crossed : arrow->wants_label;
    }
    return count;
}

/* Also in a view whose size is a little off the plan. */
static void test_advice_clears_labels(void)
{
    g_autoptr(GPtrArray) gallery = fixture_gallery();
    guint without = 0, with = 0;
    for (guint m = 0; m < gallery->len; m++) {
        without += count_crossed_labels(gallery->pdata[m], FALSE);
        with += count_crossed_labels(gallery->pdata[m], TRUE);
    }
    g_test_message("%u labels are missing or on a line, and %u without advice", with, without);
    g_assert_cmpuint(with, <, without);
}

static void test_period(void)
{
    g_autoptr(CpChainViewer) viewer = view_case("parrondo", "watch");
    g_autoptr(GPtrArray) arrows = arrows_in_view(viewer);
    g_autoptr(GString) wrapping = g_string_new(NULL);
    for (guint i = 0; i < arrows->len; i++) {
        const CpChainArrow *arrow = arrows->pdata[i];
        if (cp_chain_period_step(viewer->diagram->chain, &arrow->jump) != 0)
            g_string_append_printf(wrapping, "%s; ", arrow->label);
    }
    g_assert_cmpstr(wrapping->str, ==, "51/200 | −1; 99/200 | +1; ");
}

static void test_detail_follows_zoom(void)
{
    g_autoptr(CpChainViewer) viewer = view_case("ruin", NULL);
    const CpChain *chain = viewer->diagram->chain;
    g_assert_cmpuint(viewer->layout->n_slots, >, 100);
    g_assert_true(cp_chain_slot_of(viewer->layout, cp_chain_start(chain))->is_detailed);

    const CpChainRun *run = &viewer->layout->extent->run;
    g_assert_true(viewer->layout->shows_run);
    const CpChainSlot *fold =
        cp_chain_slot_of(viewer->layout, (CpConfiguration){cp_chain_run_column(run, run->n_jumps / 2), 0});
    g_assert_true(fold->is_closed);
    const CpPoint point = {fold->x, viewer->layout->lanes[0].y};
    const CpChainPart ribbon = cp_chain_viewer_hit(viewer, point);
    g_assert_cmpint(ribbon.kind, ==, CP_CHAIN_PART_RIBBON);
    cp_chain_viewer_select(viewer, ribbon.configuration);
    const CpPoint centre =
        cp_point_sub(cp_chain_centre(viewer->layout, ribbon.configuration), viewer->scroll);
    g_assert_cmpfloat(fabs(centre.x - point.x), <, 10);
    g_assert_cmpint(cp_chain_viewer_hit(viewer, centre).kind, ==, CP_CHAIN_PART_NODE);
    g_autoptr(GPtrArray) arrows = arrows_in_view(viewer);
    g_assert_cmpuint(arrows->len, <, 80);
}

/* Dots with no arrow out of them would seem absorbing. */
static void test_folds_lead_on(void)
{
    g_autoptr(GPtrArray) gallery = fixture_gallery();
    guint n_folds = 0;
    for (guint m = 0; m < gallery->len; m++) {
        g_autoptr(CpStrategy) strategy = fixture_strategy(gallery->pdata[m], NULL);
        g_autoptr(CpChainViewer) viewer = view(gallery->pdata[m], strategy);
        const CpChainLayout *layout = viewer->layout;
        g_autoptr(GPtrArray) arrows = arrows_in_view(viewer);
        for (guint slot = 0; slot < layout->n_slots; slot = layout->slots[slot].last + 1) {
            for (guint lane = 0; layout->slots[slot].is_closed && lane < layout->n_lanes; lane++) {
                gboolean leads_on = !cp_chain_fold_has_lane(layout, &layout->slots[slot], lane);
                for (guint i = 0; i < arrows->len; i++) {
                    const CpConfiguration from = ((const CpChainArrow *)arrows->pdata[i])->jump.from;
                    leads_on |= cp_chain_slot_of(layout, from)->first == slot &&
                                from.phase == layout->lanes[lane].phase;
                }
                g_assert_true(leads_on);
                n_folds++;
            }
        }
    }
    g_assert_cmpuint(n_folds, >=, 10);
}

static char *tikz_of(const CpModel *model)
{
    g_autoptr(CpStrategy) strategy = fixture_strategy(model, NULL);
    g_autoptr(CpPicture) picture = cp_chain_picture_new(model, model->asked, strategy, 0, NULL, NULL);
    g_autoptr(GBytes) pdf = cp_picture_to_bytes(picture, CP_PICTURE_PDF, cp_theme_get(FALSE), NULL);
    g_assert_nonnull(pdf);
    GString *out = g_string_new(NULL);
    picture->write_tikz(picture, out);
    g_assert_true(g_str_is_ascii(out->str));
    return g_string_free(out, FALSE);
}

static void test_tikz(void)
{
    g_autoptr(CpModel) paper = fixture_case("paper-compression", NULL);
    g_autofree char *figure = tikz_of(paper);
    g_auto(GStrv) parts = g_strsplit(figure, ") edge", -1);
    g_assert_cmpuint(g_strv_length(parts), ==, 1 + 15);
    g_assert_nonnull(strstr(figure, "{$\\frac{15}{16}$}"));

    g_autoptr(CpModel) odd =
        fixture_model("ocmdp 1\nstate \"50% $\"\naction \"50% $\" a -> \"50% $\" [1], \"50% $\" [-1]\n"
                      "bound 10^18\nstart \"50% $\" at 1\nobjective max top *\n");
    g_autofree char *escaped = tikz_of(odd);
    g_assert_nonnull(strstr(escaped, "50\\% \\$"));
    g_assert_nonnull(strstr(escaped, "10^{18}"));
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/chain-scene/paper-figure", test_paper_figure);
    g_test_add_func("/chain-scene/advice-clears-labels", test_advice_clears_labels);
    g_test_add_func("/chain-scene/period", test_period);
    g_test_add_func("/chain-scene/detail-follows-zoom", test_detail_follows_zoom);
    g_test_add_func("/chain-scene/every-question", test_every_question);
    g_test_add_func("/chain-scene/sinks-and-held-ends", test_sinks_and_held_ends);
    g_test_add_func("/chain-scene/plain-chain", test_plain_chain);
    g_test_add_func("/chain-scene/folds-lead-on", test_folds_lead_on);
    g_test_add_func("/chain-scene/tikz", test_tikz);
    g_test_add_func("/chain-scene/random-models", test_random_models);
    g_test_add_func("/chain-scene/examples", test_examples);
    g_test_add_func("/chain-scene/wide-update-is-one-arrow", test_wide_update_is_one_arrow);
    g_test_add_func("/chain-scene/merging-keeps-probabilities", test_merging_keeps_probabilities);
    g_test_add_func("/chain-scene/stages", test_stages);
    return g_test_run();
}
