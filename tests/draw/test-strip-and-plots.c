/* The strip's axis, its picture, and plots. */
#include <math.h>

#include "core/edit/strategy/intervals.h"
#include "core/edit/strategy/strategy-table.h"
#include "core/explore/inspect.h"
#include "tests/support/fixtures.h"
#include "ui/draw/export/picture-file.h"
#include "ui/draw/plot/frame.h"
#include "ui/draw/strip/picture.h"
#include "ui/draw/strip/scene.h"

#define HEAD                                                                                                 \
    "ocmdp 1\nstate \"50%\"\naction \"50%\" a_1 -> \"50%\" [+1]\naction \"50%\" b -> \"50%\" [-1]\n"         \
    "start \"50%\" at 1\nobjective max terminate *\n"

static const CpRect area = {0, 0, 700, 300};

/* Every interval can be clicked, every cut can be held, and a cut snaps back to where it is. */
static void check_reach(const char *tail, CpScale scale)
{
    g_autofree char *text = g_strconcat(HEAD, tail, NULL);
    g_autoptr(CpModel) model = fixture_model(text);
    g_autoptr(CpStrategy) strategy = cp_strategy_new(model->partition, model->n_states);
    g_autoptr(CpStripScene) scene = cp_strip_scene_new(model, strategy);
    g_autoptr(CpCounterAxis) axis =
        cp_counter_axis_new(model, model->partition, scale, cp_strip_scene_axis_room(scene, 700));
    cp_strip_scene_lay_out(scene, axis, 700, 200, 60);
    g_assert_cmpfloat_with_epsilon(axis->width, scene->table.width, 1e-6);
    for (guint i = 0; i < model->partition->n_intervals; i++) {
        const CpRect cell = cp_strip_scene_cell_rect(scene, i, 0);
        g_assert_cmpfloat(cell.width, >=, 19);
        const CpStripSpot spot = cp_strip_scene_hit(scene, cp_rect_centre(cell));
        g_assert_true(spot.part == CP_STRIP_CELL && spot.index == i);
    }
    cp_auto_fmpz(position);
    cp_auto_fmpz(snapped);
    for (guint cut = 1; cut <= cp_strip_scene_n_cuts(scene); cut++) {
        cp_strip_scene_cut_position(position, scene, cut);
        const double x = cp_strip_scene_position_x(scene, position);
        const CpStripSpot spot = cp_strip_scene_hit(scene, (CpPoint){x, scene->ruler.y + 10});
        g_assert_true(spot.part == CP_STRIP_CUT && spot.index == cut);
        cp_counter_axis_snap(snapped, axis, cp_strip_scene_to_axis(scene, x), 0);
        g_assert_cmpfloat_with_epsilon(cp_strip_scene_position_x(scene, snapped), x, 0.01);
    }
    g_autoptr(GArray) ticks = cp_counter_axis_ticks(axis, 0, axis->width);
    g_assert_cmpuint(ticks->len, >=, 2);
    g_assert_cmpuint(ticks->len, <, 60);
}

static void test_no_interval_is_out_of_reach(void)
{
    static const char *const tails[] = {
        "bound 3\npartition 1, 2\n",
        "partition 1..7, 8..\n",
        "bound 10^18\npartition 1, 2..10^9, 10^9+1, 10^9+2..10^18-2, 10^18-1\n",
        "partition 1..10^99, 10^99+1, 10^99+2..\n",
        "bound 10^18\npartition 1..2, 3 repeat from 1\n",
        "counter jobs offset -10^20\npartition 1..10^18, 10^18+1, 10^18+2 repeat from 10^18+1\n",
    };
    for (guint i = 0; i < G_N_ELEMENTS(tails); i++) {
        check_reach(tails[i], CP_SCALE_LINEAR);
        check_reach(tails[i], CP_SCALE_LOGARITHMIC);
    }
}

/* The strip shows whatever opens, and each of its edits either works or says why not. */
static void test_faulty_documents(void)
{
    static const char *const questions[] = {"",
                                            "bound 0\n",
                                            "bound 1\n",
                                            "bound -5\n",
                                            "bound 10^5000\n",
                                            "bound x\n",
                                            "bound 9\n",
                                            "counter c offset -10^400\n",
                                            "start ghost at 10^999\n"};
    static const char *const strategies[] = {"",
                                             "strategy x\n",
                                             "strategy x\nrepeat from 1\n",
                                             "partition 5.., 2..1 repeat from 9\n",
                                             "strategy x\n1..10^5000:\n10^5000+1..:\n",
                                             "strategy x\n1..0:\n",
                                             "strategy x\n1..0:\nrepeat from 1\n",
                                             "strategy x\n1..:\n1..:\n-3..1/2: ghost -> a\n",
                                             "strategy x\n1..10^400:\nrepeat from 1\n",
                                             "strategy x\n1..3:\n4..3:\nrepeat from 1\n2:\n",
                                             "use y\nstrategy x\n1..: \"50%\" -> 1/0: b\n"};
    cairo_surface_t *surface = cairo_image_surface_create(CAIRO_FORMAT_RGB24, 700, 200);
    cairo_t *cr = cairo_create(surface);
    for (guint i = 0; i < G_N_ELEMENTS(questions) * G_N_ELEMENTS(strategies); i++) {
        g_autofree char *text = g_strconcat(HEAD, questions[i % G_N_ELEMENTS(questions)],
                                            strategies[i / G_N_ELEMENTS(questions)], NULL);
        g_autoptr(CpDocument) document = fixture_document(text);
        g_autoptr(CpModel) model = cp_model_compile(document, NULL);
        g_autoptr(CpStrategyTable) table = cp_table_new_drawn(model);
        g_autoptr(CpStrategy) strategy = cp_table_strategy(table);
        g_autoptr(CpStripScene) scene = cp_strip_scene_new(model, strategy);
        for (CpScale scale = CP_SCALE_LINEAR; scale <= CP_SCALE_LOGARITHMIC; scale++) {
            g_autoptr(CpCounterAxis) axis = cp_counter_axis_new(model, strategy->partition, scale, 620);
            cp_strip_scene_lay_out(scene, axis, 700, 200, 60);
            const CpStripMarks marks = {.hover = cp_strip_scene_hit(scene, cp_rect_centre(scene->ruler))};
            cp_strip_scene_paint(scene, &marks, cr, cp_theme_get(FALSE));
            g_assert_cmpint(cairo_status(cr), ==, CAIRO_STATUS_SUCCESS);
            g_array_unref(cp_counter_axis_samples(axis, 0, axis->width));
        }
        const guint last = cp_strip_scene_n_cuts(scene);
        for (guint edit = 0; edit < (last > 0 ? 5U : 3U); edit++) {
            g_autoptr(GError) error = NULL;
            g_autoptr(CpDocument) edited = edit == 0   ? cp_edit_cut(model, "7", &error)
                                           : edit == 1 ? cp_edit_choose(model, 0, 0, 1, &error)
                                           : edit == 2 ? cp_edit_set_repeat(model, 0, &error)
                                           : edit == 3 ? cp_edit_merge(model, last, &error)
                                                       : cp_edit_move_cut(model, last, "7", &error);
            g_assert_true((edited == NULL) == (error != NULL));
        }
    }
    cairo_destroy(cr);
    cairo_surface_destroy(surface);
}

static void test_strategy_picture(void)
{
    g_autoptr(CpModel) model = fixture_model(
        HEAD "strategy x\n1..10^18-1: \"50%\" -> a_1\n10^18: \"50%\" -> 1/3: a_1, b\nrepeat from 1\n");
    g_autoptr(CpPicture) picture = cp_strategy_picture_new(model, model->strategies[0].strategy);
    for (CpPictureFormat format = CP_PICTURE_SVG; format <= CP_PICTURE_TIKZ; format++) {
        g_autoptr(GBytes) bytes = cp_picture_to_bytes(picture, format, cp_theme_get(FALSE), NULL);
        g_assert_cmpuint(g_bytes_get_size(bytes), >, 500);
    }
    g_autoptr(GString) tikz = g_string_new(NULL);
    picture->write_tikz(picture, tikz);
    static const char *const parts[] = {"{$[1, 10^{18}-1]$}", "{50\\%}", "{$1/3$:~a\\_1, $2/3$:~b}",
                                        "{repeat}"};
    for (guint i = 0; i < G_N_ELEMENTS(parts); i++)
        g_assert_nonnull(strstr(tikz->str, parts[i]));
}

static CpPlot *curve_plot(const char *constants)
{
    g_autoptr(CpModel) model = fixture_case("ruin", constants);
    g_autoptr(GPtrArray) samples = cp_samples_new();
    const CpSink sink = cp_sink_collecting(samples, 6, NULL);
    g_assert_true(cp_explore_curves(model, model->asked, 0, FALSE, &sink, NULL));
    CpPlot *plot = cp_plot_new("Ruin", "counter", "probability");
    cp_plot_add_samples(plot, samples, NULL, 6);
    return plot;
}

/* The value is x / r with a fair coin, and about (2/3)^(r - x) with p = 2/5: a diagonal on either scale. */
static void test_points_lie_where_their_values_say(void)
{
    for (int is_logarithmic = 0; is_logarithmic < 2; is_logarithmic++) {
        g_autoptr(CpPlot) plot = curve_plot(is_logarithmic ? "p=2/5" : NULL);
        plot->y.is_logarithmic = is_logarithmic;
        const CpPlotFrame frame = cp_plot_frame(plot, area);
        const GArray *points = cp_plot_series(plot, "value")->points;
        for (guint i = 0; i < points->len; i++) {
            const CpPlotPoint *point = &g_array_index(points, CpPlotPoint, i);
            const double expected = is_logarithmic ? (1e18 - point->x) * log10(2.0 / 3) : point->x / 1e18;
            const double share = (expected - frame.y.low) / (frame.y.high - frame.y.low);
            const CpPoint at = cp_plot_locate(plot, area, point);
            g_assert_cmpfloat_with_epsilon(at.y, frame.box.y + frame.box.height * (1 - share), 0.01);
            g_assert_true(cp_rect_contains(cp_rect_grow(frame.box, 0.01), at));
        }
        double y = 0;
        g_autofree char *lowest = cp_plot_scale_tick(&frame.y, 0, &y);
        g_assert_cmpstr(lowest, ==, is_logarithmic ? "10^(−2×10¹⁷)" : "0");
    }
}

static void test_readout(void)
{
    g_autoptr(CpPlot) plot = curve_plot("r=10 k=3");
    const CpPlotPoint *third = &g_array_index(cp_plot_series(plot, "value")->points, CpPlotPoint, 2);
    const CpPoint at = cp_plot_locate(plot, area, third);
    g_autofree char *text = cp_plot_readout(plot, area, (CpPoint){at.x + 9, at.y - 30});
    g_assert_cmpstr(text, ==, "counter = 3\nvalue: 0.300000");
    g_autofree char *next = cp_plot_readout(plot, area, cp_plot_next_point(plot, area, &at, FALSE));
    g_assert_true(g_str_has_prefix(next, "counter = 4\n"));
}

/* No range of values, however narrow, flat or far out, gives an axis without ticks or with thousands. */
static void test_awkward_ranges(void)
{
    static const char *const numbers[] = {"0", "1", "1-10^-12", "10^-320", "10^-5000", "1/3", "1/3+10^-9"};
    static const char *const ranges[][2] = {
        {"0", "0"}, {"10^18", "10^18+1"}, {"-10^900", "10^900"}, {"0", "10^-900"}};
    const guint count = G_N_ELEMENTS(numbers);
    for (guint round = 0; round < 4 * count * count; round++) {
        g_autoptr(GPtrArray) samples = cp_samples_new();
        fmpq *range = _fmpq_vec_init(2);
        cp_auto_fmpq(value);
        for (guint i = 0; i < 2; i++) {
            CpSample *sample = cp_sample_new("value");
            fixture_number(range + i, ranges[round % G_N_ELEMENTS(ranges)][i]);
            fmpq_set(sample->x, range + i);
            fixture_number(value, numbers[(i == 0 ? round : round / count) % count]);
            cp_value_set_exact(&sample->value, value, 100);
            sample->name = g_strdup(round / (count * count) >= 2 ? "bar" : NULL);
            g_ptr_array_add(samples, sample);
        }
        g_autoptr(CpPlot) plot = cp_plot_new("", "x", "y");
        cp_plot_add_samples(plot, samples, range, 6);
        _fmpq_vec_clear(range, 2);
        plot->y.is_logarithmic = round / (count * count) % 2;
        const CpPlotFrame frame = cp_plot_frame(plot, area);
        g_assert_true(cp_plot_scale_n_ticks(&frame.y) >= 2 && cp_plot_scale_n_ticks(&frame.y) < 20);
        g_assert_true(cp_plot_scale_n_ticks(&frame.x) >= 1 && cp_plot_scale_n_ticks(&frame.x) < 20);
        g_assert_cmpfloat(frame.y.high, <=, plot->y.is_logarithmic ? 0 : 1 + 1e-12);
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/draw/strip/no-interval-is-out-of-reach", test_no_interval_is_out_of_reach);
    g_test_add_func("/draw/strip/faulty-documents", test_faulty_documents);
    g_test_add_func("/draw/strip/picture", test_strategy_picture);
    g_test_add_func("/draw/plot/points", test_points_lie_where_their_values_say);
    g_test_add_func("/draw/plot/readout", test_readout);
    g_test_add_func("/draw/plot/awkward-ranges", test_awkward_ranges);
    return g_test_run();
}
