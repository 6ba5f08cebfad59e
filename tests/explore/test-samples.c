/* The numbers of each plot, against closed forms and against the engine. */
#include "core/base/error.h"
#include "core/chain/solve/evaluate.h"
#include "core/document/expression.h"
#include "core/edit/lines/question.h"
#include "core/explore/inspect.h"
#include "core/explore/labels.h"
#include "core/explore/sweep.h"
#include "core/text/numbers.h"
#include "tests/support/fixtures.h"

#define DIGITS 12

static const CpSample *sample_at(const GPtrArray *samples, guint index)
{
    g_assert_cmpuint(index, <, samples->len);
    return samples->pdata[index];
}

static void assert_value(const CpSample *sample, const char *expected)
{
    g_assert_null(sample->gap);
    g_assert_true(cp_value_has_digits(&sample->value, DIGITS));
    assert_encloses_text(&sample->value, expected);
}

static void assert_bar(const GPtrArray *samples, guint index, const char *name, const char *expected)
{
    g_assert_cmpstr(sample_at(samples, index)->name, ==, name);
    assert_value(sample_at(samples, index), expected);
}

static void test_endings(void)
{
    g_autoptr(GPtrArray) samples = cp_samples_new();
    const CpSink sink = cp_sink_collecting(samples, DIGITS, NULL);
    g_autoptr(CpModel) ruin = fixture_case("ruin", NULL);
    g_autoptr(CpStrategy) none = fixture_strategy(ruin, NULL);
    g_assert_true(cp_explore_endings(ruin, ruin->asked, none, &sink, NULL));
    g_assert_cmpuint(samples->len, ==, 3);
    assert_bar(samples, 0, "s at 0", "7/10");
    assert_bar(samples, 1, "s at 10¹⁸", "3/10");
    assert_bar(samples, 2, "plays on for ever", "0");

    g_autoptr(CpModel) cliff = fixture_case("cliff", NULL);
    g_assert_true(cp_explore_endings(cliff, cliff->asked, none, &sink, NULL));
    assert_bar(samples, 3, "s at 0", "1/2");
    assert_bar(samples, 4, "plays on for ever", "1/2");
}

static void test_curve_of_ruin(void)
{
    g_autoptr(CpModel) model = fixture_case("ruin", NULL);
    for (int is_logarithmic = 0; is_logarithmic < 2; is_logarithmic++) {
        g_autoptr(GPtrArray) samples = cp_samples_new();
        const CpSink sink = cp_sink_collecting(samples, DIGITS, NULL);
        g_assert_true(cp_explore_curves(model, model->asked, 0, is_logarithmic, &sink, NULL));
        g_assert_cmpuint(samples->len, >, 100);
        for (guint i = 0; i < samples->len; i++) {
            g_autofree char *x = cp_fmpq_text(sample_at(samples, i)->x);
            g_autofree char *expected = g_strconcat(x, "/10^18", NULL);
            assert_value(sample_at(samples, i), expected);
        }
    }
}

/* Each point is what the engine says when the start is moved there. */
static void test_curves_against_engine(void)
{
    g_autoptr(CpModel) model = fixture_case("parrondo", NULL);
    g_autoptr(GPtrArray) samples = cp_samples_new();
    const CpSink sink = cp_sink_collecting(samples, DIGITS, NULL);
    g_assert_true(cp_explore_curves(model, model->asked, 1, FALSE, &sink, NULL));
    g_assert_cmpstr(sample_at(samples, 0)->series, ==, "coin");
    g_assert_cmpstr(sample_at(samples, samples->len - 1)->series, ==, "watch");
    for (guint i = 0; i < samples->len; i++) {
        const CpSample *sample = sample_at(samples, i);
        g_autofree char *x = cp_fmpq_text(sample->x);
        g_autoptr(CpDocument) document = cp_edit_set_start(model->document, "m1", x, NULL);
        g_autoptr(CpModel) moved = cp_model_compile(document, NULL);
        g_autoptr(CpStrategy) strategy = fixture_strategy(moved, sample->series);
        cp_auto_value(value);
        g_assert_true(cp_evaluate(&value, moved, moved->asked, strategy, DIGITS, NULL, NULL));
        g_assert_true(cp_value_has_digits(&sample->value, DIGITS));
        g_assert_true(arb_overlaps(value.ball, sample->value.ball));
    }
}

static void test_alternatives(void)
{
    g_autoptr(CpModel) model = fixture_case("paper-randomised", NULL);
    g_autoptr(GPtrArray) samples = cp_samples_new();
    const CpSink sink = cp_sink_collecting(samples, DIGITS, NULL);
    g_assert_true(cp_explore_alternatives(model, model->asked, 0, 0, &sink, NULL));
    g_assert_cmpuint(samples->len, ==, 3);
    assert_bar(samples, 0, "a", "3/4");
    assert_bar(samples, 1, "b", "3/4");
    assert_bar(samples, 2, "a 1/2, b 1/2", "25/32");
    g_assert_cmpstr(sample_at(samples, 2)->series, ==, CP_SERIES_CHOSEN);
}

static GArray *values_of(const char *from, const char *to, guint n_points, gboolean is_logarithmic,
                         const char *present, GError **error)
{
    cp_auto_fmpq(low);
    cp_auto_fmpq(high);
    cp_auto_fmpq(now);
    fixture_number(low, from);
    fixture_number(high, to);
    fixture_number(now, present);
    return cp_sweep_values_of_range(&(CpSweepRange){low, high, NULL, n_points, is_logarithmic}, now, error);
}

static void assert_values(GArray *taken, const char *expected)
{
    g_autoptr(GArray) values = taken;
    g_autoptr(GString) text = g_string_new(NULL);
    for (guint i = 0; i < values->len; i++) {
        g_autofree char *label = cp_fraction_label(&g_array_index(values, fmpq, i));
        g_string_append_printf(text, i > 0 ? " %s" : "%s", label);
    }
    g_assert_cmpstr(text->str, ==, expected);
}

static void test_sweep_values(void)
{
    assert_values(values_of("0", "1", 4, FALSE, "1/2", NULL), "0 1/3 2/3 1");
    assert_values(values_of("0", "1", 3, FALSE, "1", NULL), "0 0.5 1");
    assert_values(values_of("-1", "2", 40, FALSE, "7", NULL), "−1 0 1 2");
    assert_values(values_of("1", "10^18", 4, TRUE, "7", NULL), "1 10⁶ 10¹² 10¹⁸");
    assert_values(values_of("1e-9", "1e-8", 3, TRUE, "1/2", NULL), "10⁻⁹ 3.16×10⁻⁹ 10⁻⁸");
    assert_values(values_of("5", "5", 3, FALSE, "5", NULL), "5");
    g_assert_null(values_of("0", "1", 3, TRUE, "1", NULL));
    g_assert_null(values_of("1", "0", 3, FALSE, "1", NULL));
}

static void test_sweep_has_gaps(void)
{
    g_autoptr(CpModel) model = fixture_case("cliff", NULL);
    g_autoptr(GArray) values = values_of("-1/4", "5/4", 7, FALSE, "2/3", NULL);
    g_autoptr(GPtrArray) samples = cp_samples_new();
    const CpSink sink = cp_sink_collecting(samples, DIGITS, NULL);
    g_assert_true(cp_explore_sweep(model->document, &(CpConstantSweep){.constant = "p", .values = values},
                                   &sink, NULL));
    g_assert_cmpuint(samples->len, ==, 7);
    static const char *const expected[] = {NULL, "1", "1", "1", "1/3", "0", NULL};
    for (guint i = 0; i < samples->len; i++) {
        if (expected[i])
            assert_value(sample_at(samples, i), expected[i]);
        else
            g_assert_true(g_str_has_prefix(sample_at(samples, i)->gap, "line 6: "));
    }
    g_autofree char *csv = cp_samples_csv(samples, "=p", 3);
    g_assert_true(g_str_has_prefix(csv, "series,\"'=p\",lower,upper,exact,verdict,note\nvalue,-0.25,,,,,"));
    g_assert_nonnull(strstr(csv, "\nvalue,0.5,1,1,1,,\n"));

    g_autoptr(GError) error = NULL;
    g_assert_false(cp_explore_sweep(model->document, &(CpConstantSweep){.constant = "q", .values = values},
                                    &sink, &error));
    g_assert_error(error, CP_ERROR, CP_ERROR_INVALID);
}

static void test_stopped_sweep_marks_no_gap(void)
{
    g_autoptr(CpModel) model = fixture_case("cliff", NULL);
    g_autoptr(GArray) values = values_of("0", "1", 5, FALSE, "2/3", NULL);
    g_autoptr(GPtrArray) samples = cp_samples_new();
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    g_cancellable_cancel(cancellable);
    const CpControl control = {.cancellable = cancellable};
    const CpSink sink = cp_sink_collecting(samples, DIGITS, &control);
    g_autoptr(GError) error = NULL;
    g_assert_false(cp_explore_sweep(model->document, &(CpConstantSweep){.constant = "p", .values = values},
                                    &sink, &error));
    g_assert_error(error, CP_ERROR, CP_ERROR_STOPPED);
    g_assert_cmpuint(samples->len, ==, 0);
}

static void test_intervals(void)
{
    g_autoptr(CpModel) model = fixture_case("paper-randomised", NULL);
    g_autoptr(GPtrArray) samples = cp_samples_new();
    const CpSink sink = cp_sink_collecting(samples, DIGITS, NULL);
    g_assert_true(cp_explore_intervals(
        model, model->asked,
        &(CpIntervalSweep){.widest = &(CpStrategyClass){.max_intervals = 3, .max_size = model->bound}}, &sink,
        NULL));
    g_assert_cmpuint(samples->len, ==, 6);
    static const char *const expected[] = {"3/4", "7/8", "7/8"};
    for (guint i = 0; i < 3; i++) {
        const CpSample *best = sample_at(samples, 2 * i), *limit = sample_at(samples, 2 * i + 1);
        assert_value(best, expected[i]);
        g_assert_false(best->is_unfinished);
        g_assert_cmpstr(limit->series, ==, CP_SERIES_LIMIT);
        g_assert_false(arb_lt(limit->value.ball, best->value.ball));
        g_assert_cmpfloat_with_epsilon(cp_value_double(&limit->value), cp_value_double(&best->value), 1e-8);
    }
}

static void test_ranges_to_look_at(void)
{
    static const char *const ranges[][3] = {{"0.028", "0.0028", "0.0588"}, {"0.4", "0.02", "0.98"},
                                            {"0.99", "0.979", "0.999"},    {"100", "20", "200"},
                                            {"5/3", "1/6", "3.5"},         {"-0.5", "-1", "0"}};
    cp_auto_fmpq(present);
    cp_auto_fmpq(from);
    cp_auto_fmpq(to);
    for (guint i = 0; i < G_N_ELEMENTS(ranges); i++) {
        g_assert_true(cp_expression_evaluate(present, ranges[i][0], NULL, NULL, NULL));
        cp_sweep_suggest_about(from, to, present);
        g_autofree char *own = cp_expression_of_fraction(present), *low = cp_expression_of_fraction(from),
                        *high = cp_expression_of_fraction(to);
        g_assert_cmpstr(own, ==, ranges[i][0]);
        g_assert_cmpstr(low, ==, ranges[i][1]);
        g_assert_cmpstr(high, ==, ranges[i][2]);
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/explore/samples/endings", test_endings);
    g_test_add_func("/explore/samples/curve-of-ruin", test_curve_of_ruin);
    g_test_add_func("/explore/samples/curves-against-engine", test_curves_against_engine);
    g_test_add_func("/explore/samples/alternatives", test_alternatives);
    g_test_add_func("/explore/samples/sweep-values", test_sweep_values);
    g_test_add_func("/explore/samples/sweep-has-gaps", test_sweep_has_gaps);
    g_test_add_func("/explore/samples/stopped-sweep", test_stopped_sweep_marks_no_gap);
    g_test_add_func("/explore/samples/intervals", test_intervals);
    g_test_add_func("/samples/ranges", test_ranges_to_look_at);
    return g_test_run();
}
