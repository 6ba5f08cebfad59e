/* Simulated totals and averages. The simulator draws its times and shares no formula with the engine. */
#include <math.h>

#include "core/chain/solve/evaluate.h"
#include "core/explore/confidence.h"
#include "core/explore/estimate.h"
#include "core/explore/trace.h"
#include "tests/support/fixtures.h"
#include "tests/support/oracle.h"
#include "tests/support/random-model.h"

#define ONE_STATE "ocmdp 2\nstate s\n"

static CpSimulator *simulator_of(const CpModel *model, guint32 seed)
{
    g_autoptr(CpStrategy) strategy = fixture_strategy(model, NULL);
    return cp_simulator_new(model, model->asked, strategy, seed);
}

static CpEstimate estimate(CpTally *tally, const CpModel *model, guint32 seed, guint n_plays, guint max_steps,
                           double level)
{
    g_autoptr(CpSimulator) simulator = simulator_of(model, seed);
    *tally = (CpTally){0};
    g_assert_true(cp_simulate(tally, simulator, n_plays, max_steps, NULL, NULL));
    g_assert_cmpuint(cp_tally_plays(tally), ==, n_plays);
    return cp_tally_estimate(tally, model->asked, level);
}

static void test_every_measure(void)
{
    static const char *const models[] = {
        "action s a -> 1/3: s [+1], 2/3: t [-1]\naction t a -> 1/4: s [=5], 3/4: t [-2]\n",
        "time continuous\naction s a -> 1: s [+1], 2: t [-1]\naction t a -> 1/2: s [=5], 3: t [-2]\n",
        "bound 4 stay\naction s a -> 2/3: s [+3], 1/3: t [-1]\naction t a -> s, t [-2]\naction t b when 2.. "
        "-> s [-1]\n"
        "strategy x\n0..1:\n2..: t -> 1/3: a, 2/3: b\n",
    };
    static const char *const questions[] = {
        "reach t when 0 before * when 4..",
        "avoid s when 4.. before t when 0",
        "total cost until t when 0",
        "total time until * when 0 or s when 6..",
        "total gain discount 9/10",
        "total gain until t when 0 discount 1/2",
        "average gain",
    };
    for (guint i = 0; i < G_N_ELEMENTS(models) * G_N_ELEMENTS(questions); i++) {
        g_autofree char *text = g_strdup_printf(
            ONE_STATE
            "state t\nfloor stay\nstart s at 3\n%sreward cost = counter^2\nreward cost in t by a once = 2\n"
            "reward gain when 1.. = -3*counter\nreward gain in t by a once = 1/2\nquestion q: max %s\n",
            models[i % G_N_ELEMENTS(models)], questions[i / G_N_ELEMENTS(models)]);
        g_test_message("%s", text);
        g_autoptr(CpModel) model = fixture_model(text);
        cp_auto_value(value);
        fixture_value(&value, model, 9);
        const double truth = cp_value_double(&value);
        CpTally tally;
        const CpEstimate found = estimate(
            &tally, model, i, model->asked->measure == CP_MEASURE_AVERAGE ? 50 : 6000, 4000, 1 - 1e-5);
        g_assert_cmpuint(tally.n_undecided, ==, 0);
        g_assert_cmpfloat(found.lower, <, truth);
        g_assert_cmpfloat(found.upper, >, truth);
        g_assert_cmpfloat(found.upper - found.lower, <, 0.4 * fabs(truth));
    }
}

/* Student's interval may miss a rare value, and an average's the long run, so these get a little slack. */
static void test_random_questions(void)
{
    g_autoptr(GRand) rand = g_rand_new_with_seed(14);
    guint n_sharp[N_RANDOM_MEASURES] = {0}, n_infinite = 0;
    for (guint round = 0; round < 300; round++) {
        const RandomMeasure measure = round % N_RANDOM_MEASURES;
        g_autofree char *text =
            random_question_text(rand, &(RandomShape){3, 6, 2, TRUE, TRUE, TRUE}, measure);
        g_autoptr(CpModel) model = fixture_model(text);
        g_autoptr(CpStrategy) strategy = fixture_strategy(model, NULL);
        g_autoptr(OracleAnswers) answers = oracle_answer(model, model->asked, strategy);
        const double truth = answers->start->infinity != 0 ? INFINITY : fmpq_get_d(answers->start->value);
        const gboolean is_average = measure == RANDOM_AVERAGE;
        CpTally tally;
        const CpEstimate found =
            estimate(&tally, model, round, is_average ? 60 : 600, is_average ? 2000 : 150, 1 - 1e-6);
        const double slack = model->asked->reward && isfinite(truth) ? 0.02 * fabs(truth) : 0;
        if (truth + slack < found.lower || truth - slack > found.upper)
            g_error("%g is not in [%Lg, %Lg]:\n%s", truth, found.lower, found.upper, text);
        n_sharp[measure] += found.upper - found.lower < fabs(truth);
        n_infinite += found.lower == INFINITY;
    }
    for (guint measure = 0; measure < N_RANDOM_MEASURES; measure++)
        g_assert_cmpuint(n_sharp[measure], >, 3);
    g_assert_cmpuint(n_infinite, >, 3);
}

static void test_ends(void)
{
    static const struct {
        const char *text;
        CpPlayEnd end;
        double value;
        const char *words;
    } cases[] = {
        {"action s a -> s [-2]\nquestion q: max total r\n", CP_PLAY_AT_ZERO, 6, "its total is 6."},
        {"action s a -> s [-2]\nquestion q: max average r\n", CP_PLAY_AT_ZERO, 0, "average is 0."},
        {"action s a -> s [-1]\nquestion q: max total r until * when 2\n", CP_PLAY_AT_TARGET, 7, "reached"},
        {"action s a -> s [-2]\nquestion q: max total r until * when 3\n", CP_PLAY_AT_ZERO, INFINITY,
         "short of the event"},
        {"action s a -> s [-2]\nquestion q: max total r until * when 0\n", CP_PLAY_AT_ZERO, 6, "total is 6."},
        {"action s a -> s [+1]\nquestion q: max total r until * when 0\n", CP_PLAY_HOPELESS, INFINITY,
         "total is inf"},
        {"action s a -> s [-2]\nquestion q: max total r until * when 3 discount 1/2\n", CP_PLAY_AT_ZERO, 5,
         "is 5."},
        {"action s a when 4 -> s [=2]\nquestion q: max total r\n", CP_PLAY_STUCK, INFINITY, "for ever"},
        {"action s a when 4 -> s [=2]\nquestion q: max total r discount 3/4\n", CP_PLAY_STUCK, 10, "is 10"},
        {"action s a when 4 -> s [=2]\nquestion q: max average r\n", CP_PLAY_STUCK, 2, "average is 2."},
        {"floor stay\naction s a when 4 -> s [-9]\nquestion q: max total r\n", CP_PLAY_STUCK, 4,
         "total is 4."},
        {"time continuous\nquestion q: max total r discount 1/10\n", CP_PLAY_STUCK, 40, "at time 0"},
        {"action s a -> s [-1]\nquestion q: max reach * when 1 before * when 2\n", CP_PLAY_AT_BARRIER, 0,
         "misses"},
        {"action s a -> s [-1]\nquestion q: max avoid * when 2\n", CP_PLAY_AT_TARGET, 0, "misses"},
        {"action s a -> s [+1]\nquestion q: max avoid * when 0\n", CP_PLAY_HOPELESS, 0, "avoids it"},
    };
    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *text =
            g_strconcat(ONE_STATE "start s at 4\nreward r = counter\n", cases[i].text, NULL);
        g_test_message("%s", text);
        g_autoptr(CpModel) model = fixture_model(text);
        g_autoptr(CpSimulator) simulator = simulator_of(model, 1);
        g_autoptr(GArray) trace = cp_trace_new();
        cp_trace_extend(trace, simulator, 9);
        const CpPlay *play = cp_simulator_play(simulator);
        g_assert_cmpint(play->end, ==, cases[i].end);
        g_assert_true(play->value == cases[i].value || fabsl(play->value - cases[i].value) < 1e-12);
        g_autofree char *words = cp_play_describe(simulator);
        assert_contains(words, cases[i].words);
    }
}

static void test_far_counters(void)
{
    g_autoptr(CpModel) model = fixture_model(
        ONE_STATE "action s a when 1 -> s [=10^100]\naction s b when 2.. -> s [-1]\nstart s at 1\n"
                  "reward r when 2.. = 10^100 - counter\nreward r when 10^100-2 = counter^4\nquestion q: max "
                  "total r discount 1/2\n");
    g_autoptr(CpSimulator) simulator = simulator_of(model, 1);
    g_autoptr(GArray) trace = cp_trace_new();
    cp_trace_extend(trace, simulator, 4);
    g_autofree char *csv = cp_trace_csv(trace, simulator);
    assert_contains(csv, "step,action,state,counter,earned\n0,,s,1,0\n1,a,s,10000000000");
    assert_contains(csv, "99998,0.25\n");
    assert_contains(csv, "99997,1.25000e399\n");
}

static void test_cut_off_plays_open_the_interval(void)
{
    static const struct {
        const char *reward;
        gboolean has_lower, has_upper;
    } cases[] = {{"counter", TRUE, FALSE}, {"-counter", FALSE, TRUE}, {"counter - 5", FALSE, FALSE}};
    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *text =
            g_strdup_printf(ONE_STATE "action s a -> s [+1], s [-1]\nstart s at 9\nreward r = %s\n"
                                      "question q: max total r discount 0.999\n",
                            cases[i].reward);
        g_autoptr(CpModel) model = fixture_model(text);
        CpTally tally;
        const CpEstimate found = estimate(&tally, model, 1, 200, 30, 0.95);
        g_assert_cmpuint(tally.n_undecided, >, 0);
        g_assert_cmpint(isfinite(found.lower), ==, cases[i].has_lower);
        g_assert_cmpint(isfinite(found.upper), ==, cases[i].has_upper);
        g_autofree char *caveat = cp_tally_caveat(&tally, model->asked, 30);
        assert_contains(caveat, "leaves out");
    }
}

static void test_rare_values_are_not_denied(void)
{
    g_autoptr(CpModel) model = fixture_model(ONE_STATE "action s a -> 1e-12: s [+1], s [-1]\nstart s at 1\n"
                                                       "reward r when 2 = 10^20\nquestion q: max total r\n");
    CpTally tally;
    const CpEstimate found = estimate(&tally, model, 1, 1000, 100, 0.95);
    g_assert_true(found.mean == 0 && found.lower == 0 && found.upper == INFINITY);
}

/* Eight stays of rate 1 last 8 on average. */
static void test_level_is_kept(void)
{
    g_autoptr(CpModel) model = fixture_model(
        ONE_STATE "time continuous\naction s a -> 1: s [-1]\nstart s at 8\nquestion q: max total time\n");
    guint n_held = 0;
    for (guint seed = 0; seed < 1000; seed++) {
        CpTally tally;
        const CpEstimate found = estimate(&tally, model, seed, 6, 100, 0.8);
        n_held += found.lower <= 8 && 8 <= found.upper;
    }
    g_assert_cmpuint(n_held, >, 750);
    g_assert_cmpuint(n_held, <, 850);
}

static void test_student(void)
{
    g_assert_cmpfloat_with_epsilon(cp_student_radius(1, 0.95), tan(0.95 * G_PI_2), 1e-9);
    g_assert_cmpfloat_with_epsilon(cp_student_radius(2, 0.9), 0.9 * sqrt(2 / (1 - 0.9 * 0.9)), 1e-9);
    g_assert_cmpfloat_with_epsilon(cp_student_radius(5, 0.95), 2.5706, 1e-4);
    g_assert_cmpfloat_with_epsilon(cp_student_radius(10, 0.99), 3.1693, 1e-4);
    g_assert_cmpfloat_with_epsilon(cp_student_radius(1000000000, 0.95), 1.962, 2e-3);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/explore/earnings/every-measure", test_every_measure);
    g_test_add_func("/explore/earnings/random-questions", test_random_questions);
    g_test_add_func("/explore/earnings/ends", test_ends);
    g_test_add_func("/explore/earnings/far-counters", test_far_counters);
    g_test_add_func("/explore/earnings/cut-off", test_cut_off_plays_open_the_interval);
    g_test_add_func("/explore/earnings/rare-values", test_rare_values_are_not_denied);
    g_test_add_func("/explore/earnings/level", test_level_is_kept);
    g_test_add_func("/explore/earnings/student", test_student);
    return g_test_run();
}
