/* Pictures for a column of a paper. */
#include <string.h>

#include "core/base/error.h"
#include "core/text/escape.h"
#include "tests/support/fixtures.h"
#include "tests/support/random-model.h"
#include "ui/draw/chain/figure/picture.h"
#include "ui/draw/chain/scene/arrows.h"
#include "ui/draw/common/text.h"
#include "ui/draw/export/catalogue.h"

static const double COLUMN = 8.5 * 72 / 2.54;

/* `warnings` gets them all, each on a line. */
static GBytes *run(GString *warnings, const CpModel *model, const char *subject, const char *format,
                   CpFigure figure)
{
    g_autoptr(CpFaults) faults = cp_faults_new();
    g_autoptr(CpStrategy) strategy = cp_model_choose_strategy(model, NULL, faults);
    const CpExport *export = cp_exports_find(subject, format);
    if (strategy == NULL && export->subject->needs_strategy)
        return NULL;
    g_autoptr(GPtrArray) list = g_ptr_array_new_with_free_func(g_free);
    const CpExportInput input = {.model = model,
                                 .question = model->asked,
                                 .strategy = strategy,
                                 .theme = cp_theme_grey(),
                                 .figure = figure,
                                 .warnings = list};
    g_autoptr(GError) error = NULL;
    GBytes *content = cp_export_run(export, &input, &error);
    g_assert_no_error(error);
    for (guint i = 0; i < list->len; i++)
        g_string_append_printf(warnings, "%s\n", (const char *)list->pdata[i]);
    return content;
}

/* With no warning, every label is there, whole, on the page, clear of the others and at least 6 pt. */
static void check_figure(const CpModel *model, const char *subject)
{
    g_autoptr(GString) warnings = g_string_new(NULL);
    g_autoptr(GBytes) content = run(warnings, model, subject, "pdf", (CpFigure){.width = COLUMN});
    g_assert_nonnull(content);
    g_assert_cmpstr(warnings->str, ==, "");
}

static CpPicture *chain_figure(const CpModel *model)
{
    g_autoptr(CpStrategy) strategy = fixture_strategy(model, NULL);
    const double room =
        cp_figure_room(&(CpFigure){.width = COLUMN}, cp_exports_find("chain", "pdf")->subject->label_size);
    return cp_chain_picture_new(model, model->asked, strategy, room, NULL, NULL);
}

static void check_labels_are_off_arrows(const CpModel *model)
{
    const guint n_samples = 300;
    g_autoptr(CpPicture) picture = chain_figure(model);
    const GPtrArray *arrows = cp_chain_picture_arrows(picture);
    g_assert_cmpuint(arrows->len, >, 0);
    for (guint i = 0; i < arrows->len; i++) {
        const CpChainArrow *labelled = arrows->pdata[i];
        g_assert_true(labelled->label != NULL || !labelled->wants_label);
        for (guint j = 0; labelled->label != NULL && j < arrows->len; j++) {
            const CpChainArrow *arrow = arrows->pdata[j];
            for (guint k = 0; k <= n_samples; k++)
                g_assert_false(cp_rect_contains(cp_rect_grow(labelled->label_box, -1),
                                                cp_curve_point(&arrow->curve, (double)k / n_samples)));
        }
    }
}

static void check_figures(const CpModel *model)
{
    check_labels_are_off_arrows(model);
    static const char *const subjects[] = {"model", "strategy", "chain"};
    for (guint i = 0; i < G_N_ELEMENTS(subjects); i++)
        check_figure(model, subjects[i]);
    g_autoptr(CpDocument) document = cp_edit_set_chain_stage(model->document, CP_STAGE_JUMPS, NULL);
    g_autoptr(CpModel) staged = cp_model_compile(document, NULL);
    check_figure(staged, "chain");
}

static void test_gallery_fits_a_column(void)
{
    g_autoptr(GPtrArray) gallery = fixture_gallery();
    for (guint m = 0; m < gallery->len; m++) {
        const CpModel *model = gallery->pdata[m];
        check_figures(model);
        check_figure(model, "curves");
        /* Each is small enough to stay a drawing, and need not become a list. */
        g_autoptr(GString) warnings = g_string_new(NULL);
        g_autoptr(GBytes) drawing = run(warnings, model, "model", "tikz", (CpFigure){.width = COLUMN});
        g_assert_null(strstr(g_bytes_get_data(drawing, NULL), "The play starts in"));
    }
    g_autoptr(CpModel) walk = fixture_case("walk-10-fair", NULL);
    check_figures(walk);
}

/* Each state of a ring moves to the next two, up or down, with odds of its own. */
static CpModel *ring(guint n_states, const char *rest)
{
    g_autoptr(GString) text = g_string_new("ocmdp 2\nreward steps = 1\nstart q0 at 1000\n");
    for (guint s = 0; s < n_states; s++)
        g_string_append_printf(
            text, "state q%u\naction q%u go -> 1/%u: q%u [+1], 1/5: q%u [+1], 1/7: q%u [-1], q%u [-1]\n", s,
            s, 3 + s % 4, (s + 1) % n_states, (s + 2) % n_states, (s + 1) % n_states, s);
    g_string_append(text, rest);
    return fixture_model(text->str);
}

static guint count_crossings(const GPtrArray *arrows)
{
    const guint n_samples = 60;
    guint count = 0;
    for (guint a = 0; a < arrows->len; a++) {
        for (guint b = 0; b < a; b++) {
            const CpChainArrow *one = arrows->pdata[a], *other = arrows->pdata[b];
            gboolean touch = FALSE;
            /* Arrows that share a node may touch near it. */
            for (guint k = n_samples / 5; k <= n_samples - n_samples / 5; k++)
                touch |= cp_curve_distance(&other->curve,
                                           cp_curve_point(&one->curve, (double)k / n_samples)) < 1.5;
            count += touch;
        }
    }
    return count;
}

static void assert_calm(const CpModel *model, const char *caption)
{
    g_autoptr(CpPicture) picture = chain_figure(model);
    const GPtrArray *arrows = cp_chain_picture_arrows(picture);
    g_assert_cmpuint(arrows->len, <=, 16);
    g_assert_cmpuint(count_crossings(arrows), ==, 0);
    g_autoptr(GString) warnings = g_string_new(NULL);
    g_autoptr(GBytes) tikz = run(warnings, model, "chain", "tikz", (CpFigure){.width = COLUMN});
    g_assert_cmpstr(warnings->str, ==, "");
    assert_contains(g_bytes_get_data(tikz, NULL), caption);
}

static void test_walks_are_calm(void)
{
    g_autoptr(CpModel) ruin = fixture_case("ruin", NULL);
    assert_calm(ruin, "{59 doubling jumps cover");
    g_autoptr(CpModel) few = ring(4, "bound 10^6\nquestion q: max reach * when 0\n");
    assert_calm(few, "{19 doubling jumps cover");
    g_autoptr(CpModel) timed = ring(5, "bound 10^6\nquestion q: min total steps\n");
    assert_calm(timed, "{all: the 5 states as one}");
    g_autoptr(CpModel) many = ring(17, "bound 1100\nquestion q: max reach q3 when 0\n");
    assert_calm(many, "{all: the 17 states as one}");
}

static void assert_says(const char *text, double width, const char *words)
{
    g_autoptr(CpModel) model = fixture_model(text);
    g_autoptr(GString) warnings = g_string_new(NULL);
    g_autoptr(GBytes) tikz = run(warnings, model, "chain", "tikz", (CpFigure){.width = width});
    g_assert_cmpstr(warnings->str, ==, "");
    assert_contains(g_bytes_get_data(tikz, NULL), words);
}

static void test_legend_is_true(void)
{
    assert_says("ocmdp 1\nstate s\naction s a -> s [+1], s [-1]\nbound 10^18\nstart s at 3*10^17\nobjective "
                "max top *\n",
                0.62 * COLUMN, "59 doubling jumps");
    assert_says("ocmdp 2\nstate s\nstate t\naction s think -> t\naction t back [=1] -> s\nstart s at 1\n"
                "question q: max reach * when 0\n",
                COLUMN, "{think, then a reset}");
    assert_says(
        "ocmdp 2\nfloor stay\nstate s\naction s a -> 1/3: s [+1], s [-1]\nreward r = 2\nstart s at 0\n"
        "question q: min average r\n",
        COLUMN, "2 from everywhere}");
    assert_says(
        "ocmdp 1\nstate s\nstate t\naction s a [-1] -> t\naction t a [-1] -> s\naction t b [-1] -> t\n"
        "start s at 3\nobjective max terminate t\nstrategy x\n1..: t -> b\n",
        COLUMN, "{t: b}");
    assert_says("ocmdp 2\nstate s\naction s stake for a in 1..10 when a..20-a -> s [+a], s [-a]\nbound 20\n"
                "start s at 10\nquestion q: max reach * when 20\nstrategy x\n1..: s -> stake(1)\n",
                COLUMN, "as guards cut the intervals");
}

/* One column of three states, each with nine steps, cannot be folded. */
static void test_tangle_is_told(void)
{
    g_autoptr(GString) text =
        g_string_new("ocmdp 1\nbound 3\nstart q0 at 1\nobjective max top *\nview chain states apart\n");
    for (guint s = 0; s < 3; s++)
        g_string_append_printf(
            text,
            "state q%u\naction q%u go -> 1/1001: q0 [-1], 1/1003: q1 [-1], q2 [-1], q0, q1, q2, "
            "q0 [+2], q1 [+2], q2 [+2]\n",
            s, s);
    g_autoptr(CpModel) model = fixture_model(text->str);
    g_autoptr(GString) warnings = g_string_new(NULL);
    g_autoptr(GBytes) pdf = run(warnings, model, "chain", "pdf", (CpFigure){.width = COLUMN / 2});
    assert_contains(warnings->str, "some labels sit on an arrow");
}

/* Whatever its question and its jumps, a chain whose states are taken as one keeps its labels apart. */
static void test_random_overviews(void)
{
    g_autoptr(GRand) rand = g_rand_new_with_seed(5);
    for (guint round = 0; round < (g_test_thorough() ? 400 : 12); round++) {
        const RandomShape shape = {.max_states = 6,
                                   .max_bound = round % 4 ? 3000 : 0,
                                   .max_update = 1 + (int)round % 2,
                                   .guards = TRUE,
                                   .mixes = TRUE,
                                   .repeats = TRUE};
        g_autofree char *text = random_question_text(rand, &shape, round % N_RANDOM_MEASURES);
        g_autofree char *together = g_strconcat(text, "view chain states together\n", NULL);
        g_autoptr(CpModel) model = fixture_model(together);
        g_autoptr(GString) warnings = g_string_new(NULL);
        g_autoptr(GBytes) svg = run(warnings, model, "chain", "svg", (CpFigure){.width = COLUMN});
        if (strstr(warnings->str, "overlap") != NULL || strstr(warnings->str, "leave the page") != NULL)
            g_test_fail_printf("%s%s", warnings->str, together);
    }
}

static void test_formulas_are_set_but_names_are_not(void)
{
    g_autoptr(CpModel) model =
        fixture_model("ocmdp 2\nconst m = 3\nstate s\naction s a -> 2/m^2: s [+1], s [-1]\n"
                      "reward \"a-b*c\" in s when 1..m = 2*m\nstart s at 1\n"
                      "question q: min total \"a-b*c\"\n");
    g_autoptr(GString) warnings = g_string_new(NULL);
    g_autoptr(GBytes) tikz = run(warnings, model, "model", "tikz", (CpFigure){.width = COLUMN});
    g_autofree char *chance = cp_escape_latex("2/m² | +1"), *paid = cp_escape_latex("a-b*c: 2×m when 1…m");
    assert_contains(g_bytes_get_data(tikz, NULL), chance);
    assert_contains(g_bytes_get_data(tikz, NULL), paid);
}

static void test_long_names_and_many_cuts(void)
{
    static const char state[] = "\"waiting for the second acknowledgement of the handshake\"";
    static const char action[] = "send_the_whole_message_once_more_after_a_pause";
    g_autoptr(GString) text = g_string_new(NULL);
    g_string_printf(text,
                    "ocmdp 1\nstate %s\naction %s %s -> %s [+1], %s [-1]\naction %s b -> %s [-1]\n"
                    "bound 10^18\nstart %s at 5\nobjective max top *\nstrategy s\n",
                    state, state, action, state, state, state, state, state);
    for (guint i = 0; i < 12; i++)
        g_string_append_printf(text, "%u*123456789123+1..%u*123456789123: %s -> %s\n", i, i + 1, state,
                               i % 2 ? "b" : action);
    g_string_append_printf(text, "12*123456789123+1..: %s -> b\n", state);
    g_autoptr(CpModel) model = fixture_model(text->str);
    check_figure(model, "model");
    check_figure(model, "strategy");
}

static void test_family_is_named_once(void)
{
    g_autoptr(GString) text =
        g_string_new("ocmdp 2\nstate s\naction s stake for a in 1..9 -> s [+a], s [-a]\nbound 10\n"
                     "start s at 5\nquestion q: max reach * when 10\nstrategy rising\n");
    for (guint i = 1; i <= 9; i++)
        g_string_append_printf(text, "%u%s: s -> stake(%u)\n", i, i == 9 ? ".." : "", i);
    g_autoptr(CpModel) model = fixture_model(text->str);
    g_autoptr(GString) warnings = g_string_new(NULL);
    g_autoptr(GBytes) tikz = run(warnings, model, "strategy", "tikz", (CpFigure){.width = COLUMN});
    assert_contains(g_bytes_get_data(tikz, NULL), "{n stands for stake(n)}");
    g_assert_null(strstr(g_bytes_get_data(tikz, NULL), "stake(3)"));
}

static CpPlot *new_plot(gboolean has_bars)
{
    static const char *const names[] = {"a strategy with a name that the screen would cut short", "b", "c"};
    CpPlot *plot = cp_plot_new("Title", "counter", "expected cost of the whole play");
    plot->has_bars = has_bars;
    for (guint i = 0; i < 9; i++) {
        const CpHeight y = cp_height_of(1e6 * i);
        cp_plot_series_add(cp_plot_series(plot, names[i / 3]),
                           &(CpPlotPoint){i, y, y, y, FALSE, g_strdup("ends at the top, in busy"),
                                          g_strdup("1234567.89"), NULL});
    }
    cp_plot_add_rule(plot, cp_height_of(5e6), "threshold");
    return plot;
}

static void test_plots_fit_a_column(void)
{
    for (int has_bars = 0; has_bars <= 1; has_bars++) {
        g_autoptr(CpPlot) plot = new_plot(has_bars);
        g_autoptr(GPtrArray) warnings = g_ptr_array_new_with_free_func(g_free);
        const CpExportInput input = {
            .plot = plot, .theme = cp_theme_grey(), .figure = {.width = COLUMN}, .warnings = warnings};
        g_autoptr(GBytes) tikz = cp_export_run(cp_exports_find("plot", "tikz"), &input, NULL);
        g_assert_cmpstr(warnings->len > 0 ? warnings->pdata[0] : "", ==, "");
        assert_contains(g_bytes_get_data(tikz, NULL),
                        "{a strategy with a name that the screen would cut short}");
    }
}

static guint count_kinds(const char *text, const char *pattern)
{
    g_autoptr(GHashTable) kinds = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    g_autoptr(GRegex) regex = g_regex_new(pattern, 0, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;
    for (g_regex_match(regex, text, 0, &match); g_match_info_matches(match); g_match_info_next(match, NULL))
        g_hash_table_add(kinds, g_match_info_fetch(match, 0));
    return g_hash_table_size(kinds);
}

static void test_grey_tikz_tells_actions_apart(void)
{
    g_autoptr(CpModel) model = fixture_case("paper-compression", NULL);
    g_autoptr(GString) warnings = g_string_new(NULL);
    g_autoptr(GBytes) chain = run(warnings, model, "chain", "tikz", (CpFigure){0});
    g_assert_cmpuint(count_kinds(g_bytes_get_data(chain, NULL), "dash pattern=[^]]*"), >=, 1);
    g_autoptr(GBytes) drawing = run(warnings, model, "model", "tikz", (CpFigure){.width = COLUMN});
    g_assert_cmpuint(count_kinds(g_bytes_get_data(drawing, NULL), "dash pattern=on [0-9.]+"), ==, 2);
    /* A hatching is a long run of separate lines. */
    g_autoptr(GBytes) table = run(warnings, model, "strategy", "tikz", (CpFigure){.width = COLUMN});
    g_assert_cmpuint(count_kinds(g_bytes_get_data(table, NULL), "\\](\\s+\\(\\S+\\s+-- \\(\\S+\\)){8}"), ==,
                     2);
}

static cairo_status_t read_bytes(void *closure, unsigned char *data, unsigned int length)
{
    const guchar **next = closure;
    memcpy(data, *next, length);
    *next += length;
    return CAIRO_STATUS_SUCCESS;
}

static void test_width_and_grey(void)
{
    g_autoptr(CpModel) model = fixture_case("paper-compression", NULL);
    static const char *const subjects[] = {"model", "strategy", "chain"};
    for (guint i = 0; i < G_N_ELEMENTS(subjects); i++) {
        g_autoptr(GString) warnings = g_string_new(NULL);
        g_autoptr(GBytes) svg = run(warnings, model, subjects[i], "svg", (CpFigure){.width = 240});
        assert_contains(g_bytes_get_data(svg, NULL), "width=\"240pt\"");
        g_autoptr(GBytes) tikz = run(warnings, model, subjects[i], "tikz", (CpFigure){.width = 240});
        assert_contains(g_bytes_get_data(tikz, NULL), "\\useasboundingbox");
        g_assert_null(
            g_strstr_len(g_bytes_get_data(tikz, NULL), (gssize)g_bytes_get_size(tikz), "definecolor"));
        g_autoptr(GBytes) png = run(warnings, model, subjects[i], "png", (CpFigure){.width = 240});
        g_assert_cmpstr(warnings->str, ==, "");

        const guchar *next = g_bytes_get_data(png, NULL);
        cairo_surface_t *image = cairo_image_surface_create_from_png_stream(read_bytes, &next);
        g_assert_cmpint(ABS(cairo_image_surface_get_width(image) - 2000), <=, 1);
        const guint32 *pixels = (const guint32 *)cairo_image_surface_get_data(image);
        guint n_coloured = 0;
        for (int p = 0; p < cairo_image_surface_get_width(image) * cairo_image_surface_get_height(image); p++)
            n_coloured += (pixels[p] & 0xffffff) != (pixels[p] & 0xff) * 0x010101;
        g_assert_cmpuint(n_coloured, ==, 0);
        cairo_surface_destroy(image);
    }
}

static void test_font_is_for_one_figure(void)
{
    g_autoptr(CpModel) model = fixture_case("ruin", NULL);
    g_autoptr(GString) warnings = g_string_new(NULL);
    g_autoptr(GBytes) before = run(warnings, model, "model", "png", (CpFigure){0});
    g_autoptr(GBytes) serif = run(warnings, model, "model", "png", (CpFigure){.font = "Serif"});
    g_autoptr(GBytes) after = run(warnings, model, "model", "png", (CpFigure){0});
    g_assert_false(g_bytes_equal(before, serif));
    g_assert_true(g_bytes_equal(before, after));
}

static void paint_clash(const CpPicture *picture, cairo_t *cr, const CpTheme *theme)
{
    cp_text_paint(cr, "one", (CpPoint){50, 20}, &(CpTextStyle){.size = 8});
    cp_text_paint(cr, "another", (CpPoint){55, 22}, &(CpTextStyle){.size = 12, .max_width = 30});
    cp_text_paint(cr, "edge", (CpPoint){100, 40}, &(CpTextStyle){.size = 12});
    cp_text_leave_out();
}

static void test_shortfalls_are_told(void)
{
    g_autoptr(GPtrArray) warnings = g_ptr_array_new_with_free_func(g_free);
    cp_figure_check(warnings, &(CpPicture){.width = 100, .height = 60, .paint = paint_clash},
                    (CpPicturePage){0.5, 100});
    g_ptr_array_add(warnings, NULL);
    g_autofree char *all = g_strjoinv("|", (char **)warnings->pdata);
    g_assert_cmpstr(
        all, ==,
        "the smallest labels are 4.0 pt; at 6 pt this picture is 3 cm wide|some labels are cut short|"
        "1 label is left out for want of room|some labels overlap|some labels leave the page");
}

static void test_reading(void)
{
    CpFigure figure;
    g_assert_true(cp_figure_read(&figure, "85 mm", "serif", "8pt", NULL));
    g_assert_cmpfloat_with_epsilon(figure.width, COLUMN, 1e-9);
    g_assert_cmpfloat(figure.font_size, ==, 8);
    static const char *const bad[][3] = {{"8.5"},
                                         {"8,5cm"},
                                         {"-3cm"},
                                         {"10^400cm"},
                                         {"cm"},
                                         {NULL, "No Such Font"},
                                         {NULL, NULL, "0"},
                                         {NULL, NULL, "large"}};
    for (guint i = 0; i < G_N_ELEMENTS(bad); i++) {
        g_autoptr(GError) error = NULL;
        g_assert_false(cp_figure_read(&figure, bad[i][0], bad[i][1], bad[i][2], &error));
        g_assert_error(error, CP_ERROR, CP_ERROR_INVALID);
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/figures/reading", test_reading);
    g_test_add_func("/figures/shortfalls-are-told", test_shortfalls_are_told);
    g_test_add_func("/figures/font-is-for-one-figure", test_font_is_for_one_figure);
    g_test_add_func("/figures/gallery-fits-a-column", test_gallery_fits_a_column);
    g_test_add_func("/figures/walks-are-calm", test_walks_are_calm);
    g_test_add_func("/figures/random-overviews", test_random_overviews);
    g_test_add_func("/figures/legend-is-true", test_legend_is_true);
    g_test_add_func("/figures/tangle-is-told", test_tangle_is_told);
    g_test_add_func("/figures/formulas-are-set-but-names-are-not", test_formulas_are_set_but_names_are_not);
    g_test_add_func("/figures/width-and-grey", test_width_and_grey);
    g_test_add_func("/figures/long-names-and-many-cuts", test_long_names_and_many_cuts);
    g_test_add_func("/figures/plots-fit-a-column", test_plots_fit_a_column);
    g_test_add_func("/figures/grey-tikz-tells-actions-apart", test_grey_tikz_tells_actions_apart);
    g_test_add_func("/figures/family-is-named-once", test_family_is_named_once);
    return g_test_run();
}
