/* The explorations, on questions that are no probabilities and on models with held ends. */
#include <math.h>

#include "core/explore/estimate.h"
#include "core/explore/inspect.h"
#include "tests/support/fixtures.h"

#define WALK "ocmdp 2\nstate s\nstart s at 2\naction s a -> 1/4: s [+1], s [-1]\n"

enum {
    DIGITS = 9
};

static const CpSample *sample_at(const GPtrArray *samples, slong x)
{
    for (guint i = 0; i < samples->len; i++) {
        const CpSample *sample = samples->pdata[i];
        if (fmpq_cmp_si(sample->x, x) == 0)
            return sample;
    }
    g_error("no sample at %ld", x);
}

static GPtrArray *curve_of(const char *text, gboolean is_logarithmic)
{
    g_autoptr(CpModel) model = fixture_model(text);
    GPtrArray *samples = cp_samples_new();
    const CpSink sink = cp_sink_collecting(samples, DIGITS, NULL);
    g_assert_true(cp_explore_curves(model, model->asked, 0, is_logarithmic, &sink, NULL));
    return samples;
}

static void test_curves(void)
{
    /* A step down takes two steps on average. */
    g_autoptr(GPtrArray) steps =
        curve_of(WALK "floor stay\nquestion q: min total time until * when 0..5000\n", FALSE);
    assert_encloses_text(&sample_at(steps, 0)->value, "0");
    assert_encloses_text(&sample_at(steps, 5000)->value, "0");
    assert_encloses_text(&sample_at(steps, 5001)->value, "2");

    g_autoptr(GPtrArray) held =
        curve_of(WALK "floor stay\nbound 2 stay\nreward r = -counter\nquestion q: max average r\n", FALSE);
    g_assert_cmpuint(held->len, ==, 3);
    assert_encloses_text(&sample_at(held, 2)->value, "-5/13");

    g_autoptr(GPtrArray) endless = curve_of(WALK "floor stay\nquestion q: max total time\n", TRUE);
    g_assert_cmpint(cp_value_infinity(&sample_at(endless, 1)->value), ==, 1);
    g_assert_true(sample_at(endless, 1) == endless->pdata[0]);
}

static void test_endings(void)
{
    g_autoptr(CpModel) model = fixture_model(WALK "floor stay\nbound 3\nquestion q: max total time\n");
    g_autoptr(CpStrategy) strategy = fixture_strategy(model, NULL);
    g_autoptr(GPtrArray) samples = cp_samples_new();
    const CpSink sink = cp_sink_collecting(samples, DIGITS, NULL);
    g_assert_true(cp_explore_endings(model, model->asked, strategy, &sink, NULL));
    g_assert_cmpuint(samples->len, ==, 2);
    g_assert_cmpstr(sample_at(samples, 1)->name, ==, "s at 3");
    assert_encloses_text(&sample_at(samples, 1)->value, "1");
    g_assert_null(sample_at(samples, 1)->note);
    assert_encloses_text(&sample_at(samples, 2)->value, "0");
}

static void test_alternatives(void)
{
    g_autoptr(CpModel) model = fixture_model(WALK "floor stay\naction s b -> s [+1]\nreward r = -counter\n"
                                                  "question q: max average r\nstrategy x\n0..: s -> a\n");
    g_autoptr(GPtrArray) samples = cp_samples_new();
    const CpSink sink = cp_sink_collecting(samples, DIGITS, NULL);
    g_assert_true(cp_explore_alternatives(model, model->asked, 0, 0, &sink, NULL));
    assert_encloses_text(&sample_at(samples, 0)->value, "-1/2");
    g_assert_cmpint(cp_value_infinity(&sample_at(samples, 1)->value), ==, -1);
}

static void test_estimate(void)
{
    g_autoptr(CpModel) model =
        fixture_model(WALK "reward r = -100\nquestion q: max total r discount 1/2 from s at 1\n");
    g_autoptr(CpStrategy) strategy = fixture_strategy(model, NULL);
    g_autoptr(CpSimulator) simulator = cp_simulator_new(model, model->asked, strategy, 1);
    g_autoptr(GPtrArray) samples = cp_samples_new();
    const CpSink sink = cp_sink_collecting(samples, DIGITS, NULL);
    g_assert_true(cp_explore_estimate(simulator, 2000, 1000, &sink, NULL));
    const CpSample *mean = samples->pdata[samples->len - 2], *interval = samples->pdata[samples->len - 1];
    g_assert_cmpstr(mean->series, ==, "mean of plays");
    /* The generating function of the time to end is 4 - sqrt(13) at 1/2. */
    g_assert_cmpfloat_with_epsilon(cp_value_double(&mean->value), -200 * (sqrt(13) - 3), 3);
    g_assert_true(arb_contains(interval->value.ball, mean->value.ball));
    g_assert_cmpfloat(mag_get_d(arb_radref(interval->value.ball)), <, 3);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/explore/measures/curves", test_curves);
    g_test_add_func("/explore/measures/endings", test_endings);
    g_test_add_func("/explore/measures/alternatives", test_alternatives);
    g_test_add_func("/explore/measures/estimate", test_estimate);
    return g_test_run();
}
