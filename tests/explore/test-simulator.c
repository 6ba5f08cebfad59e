/* The simulator against certified values, and its confidence interval against known ones. */
#include <math.h>

#include "core/chain/solve/evaluate.h"
#include "core/explore/estimate.h"
#include "core/explore/trace.h"
#include "tests/support/fixtures.h"
#include "tests/support/random-model.h"

#define ONE_STATE "ocmdp 1\nstate s\n"

static CpTally play_many(const CpModel *model, guint32 seed, guint64 n_plays, guint64 max_steps)
{
    g_autoptr(CpStrategy) strategy = fixture_strategy(model, NULL);
    g_autoptr(CpSimulator) simulator = cp_simulator_new(model, model->asked, strategy, seed);
    CpTally tally = {0};
    g_assert_true(cp_simulate(&tally, simulator, n_plays, max_steps, NULL, NULL));
    g_assert_cmpuint(cp_tally_plays(&tally), ==, n_plays);
    return tally;
}

/* Returns the width of the interval. */
static double assert_agrees(const CpModel *model, const CpTally *tally)
{
    g_autoptr(CpStrategy) strategy = fixture_strategy(model, NULL);
    cp_auto_value(value);
    g_assert_true(cp_evaluate(&value, model, model->asked, strategy, 9, NULL, NULL));
    const CpEstimate estimate = cp_tally_estimate(tally, model->asked, 1 - 1e-6);
    const double lower = (double)estimate.lower, upper = (double)estimate.upper;
    if (cp_value_double(&value) < lower || cp_value_double(&value) > upper)
        g_error("%g is not in [%g, %g]:\n%s", cp_value_double(&value), lower, upper,
                cp_document_text(model->document));
    return upper - lower;
}

static void test_cases(void)
{
    static const char *const names[] = {"paper-compression", "paper-randomised", "paper-memory", "cliff",
                                        "solvency"};
    for (guint i = 0; i < G_N_ELEMENTS(names); i++) {
        g_autoptr(CpModel) model = fixture_case(names[i], NULL);
        const CpTally tally = play_many(model, 1, 3000, 100);
        assert_agrees(model, &tally);
        g_assert_cmpuint(tally.n_met, >, 0);
    }
}

static void test_random_models(void)
{
    g_autoptr(GRand) rand = g_rand_new_with_seed(11);
    guint n_sharp = 0;
    for (guint round = 0; round < 150; round++) {
        const RandomShape shape = {4, round % 3 ? 9 : 0, 3, TRUE, TRUE, TRUE};
        g_autofree char *text = random_model_text(rand, &shape);
        g_autoptr(CpModel) model = fixture_model(text);
        const CpTally tally = play_many(model, round, 1500, 60);
        n_sharp += assert_agrees(model, &tally) < 0.15 && tally.n_met > 0 && tally.n_missed > 0;
    }
    g_assert_cmpuint(n_sharp, >, 15);
}

static void test_seed(void)
{
    g_autoptr(CpModel) model = fixture_case("ruin", "r=20 k=10");
    const CpTally first = play_many(model, 7, 200, 10000), again = play_many(model, 7, 200, 10000);
    g_assert_cmpmem(&first, offsetof(CpTally, n_values), &again, offsetof(CpTally, n_values));
    g_assert_cmpuint(play_many(model, 8, 200, 10000).n_steps, !=, first.n_steps);
}

static void test_long_fractions(void)
{
    g_autoptr(CpModel) model = fixture_model(ONE_STATE "action s a -> 1/3 + 7^-60: s [+1], s [-1]\n"
                                                       "bound 2\nstart s at 1\nobjective max top *\n");
    const CpTally tally = play_many(model, 3, 20000, 1);
    g_assert_cmpfloat(assert_agrees(model, &tally), <, 0.04);
}

static void test_big_counter_and_no_overshoot(void)
{
    g_autoptr(CpModel) model = fixture_model(
        ONE_STATE "action s a -> s [+7]\nbound 10^30\nstart s at 10^30-10\nobjective max top *\n");
    g_autoptr(CpStrategy) strategy = fixture_strategy(model, NULL);
    g_autoptr(CpSimulator) simulator = cp_simulator_new(model, model->asked, strategy, 1);
    g_autoptr(GArray) trace = cp_trace_new();
    cp_trace_extend(trace, simulator, 100);
    g_autofree char *csv = cp_trace_csv(trace, simulator);
    g_assert_cmpstr(csv, ==,
                    "step,action,state,counter\n0,,s,999999999999999999999999999990\n"
                    "1,a,s,999999999999999999999999999997\n2,a,s,1000000000000000000000000000000\n");
    g_assert_cmpint(cp_simulator_play(simulator)->end, ==, CP_PLAY_AT_BOUND);
    g_assert_true(cp_simulator_play(simulator)->meets_objective);
}

static void test_ends(void)
{
    static const struct {
        const char *text;
        CpPlayEnd end;
        gboolean meets_objective;
        guint n_steps;
    } cases[] = {
        {"action s a -> s [-3]\nstart s at 4\nobjective max terminate *\n", CP_PLAY_AT_ZERO, TRUE, 2},
        {"action s a -> s [-1]\nstart s at 0\nobjective max terminate *\n", CP_PLAY_AT_ZERO, TRUE, 0},
        {"action s a when 3.. -> s [-1]\nstart s at 4\nobjective max terminate *\n", CP_PLAY_STUCK, FALSE, 2},
        {"action s a -> s [+1]\nstart s at 4\nobjective max terminate *\n", CP_PLAY_HOPELESS, FALSE, 0},
        {"state t\naction s a -> t [-9]\nstart s at 4\nobjective max reach t\n", CP_PLAY_AT_TARGET, TRUE, 1},
        {"state t\naction s a -> t [-9]\nstart s at 4\nobjective max reach s\n", CP_PLAY_AT_TARGET, TRUE, 0},
    };
    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *text = g_strconcat(ONE_STATE, cases[i].text, NULL);
        g_autoptr(CpModel) model = fixture_model(text);
        g_autoptr(CpStrategy) strategy = fixture_strategy(model, NULL);
        g_autoptr(CpSimulator) simulator = cp_simulator_new(model, model->asked, strategy, 1);
        for (guint step = 0; step < 5; step++)
            cp_simulator_step(simulator);
        const CpPlay *play = cp_simulator_play(simulator);
        g_assert_cmpint(play->end, ==, cases[i].end);
        g_assert_cmpint(play->meets_objective, ==, cases[i].meets_objective);
        g_assert_cmpuint(play->n_steps, ==, cases[i].n_steps);
    }
}

static void test_cap_claims_nothing(void)
{
    g_autoptr(CpModel) model = fixture_case("ruin", NULL);
    const CpTally tally = play_many(model, 1, 50, 100);
    g_assert_cmpuint(tally.n_undecided, ==, 50);
    g_assert_cmpuint(tally.n_steps, ==, 5000);
    g_assert_cmpfloat(assert_agrees(model, &tally), ==, 1);
}

static void test_stop(void)
{
    g_autoptr(CpModel) model = fixture_case("ruin", NULL);
    g_autoptr(CpStrategy) strategy = fixture_strategy(model, NULL);
    g_autoptr(CpSimulator) simulator = cp_simulator_new(model, model->asked, strategy, 1);
    const CpControl control = cp_control_within(NULL, 0.05);
    CpTally tally = {0};
    g_assert_false(cp_simulate(&tally, simulator, 10, G_MAXINT64, &control, NULL));
    g_assert_cmpuint(tally.n_undecided, ==, cp_tally_plays(&tally));
}

static void share_interval(double *lower, double *upper, const CpTally *tally, double level)
{
    g_autoptr(CpQuestion) question = cp_question_new(CP_MEASURE_REACH);
    const CpEstimate estimate = cp_tally_estimate(tally, question, level);
    *lower = (double)estimate.lower;
    *upper = (double)estimate.upper;
}

/* With no hits the upper end solves (1 - p)^n = risk, and with one the lower end solves 1 - (1 - p)^n = risk.
 */
static void test_interval(void)
{
    double lower = 0, upper = 0;
    share_interval(&lower, &upper, &(CpTally){.n_missed = 1000}, 0.95);
    g_assert_cmpfloat(lower, ==, 0);
    g_assert_cmpfloat_with_epsilon(upper, 1 - pow(0.025, 0.001), 1e-12);
    share_interval(&lower, &upper, &(CpTally){.n_met = 1, .n_missed = 9}, 0.9);
    g_assert_cmpfloat_with_epsilon(lower, 1 - pow(0.95, 0.1), 1e-12);
    share_interval(&lower, &upper, &(CpTally){.n_met = 500000000, .n_missed = 500000000}, 0.95);
    g_assert_cmpfloat_with_epsilon(upper - 0.5, 1.959964 * sqrt(0.25 / 1e9), 1e-8);
    g_assert_cmpfloat_with_epsilon(0.5 - lower, upper - 0.5, 1e-12);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/explore/simulator/cases", test_cases);
    g_test_add_func("/explore/simulator/random-models", test_random_models);
    g_test_add_func("/explore/simulator/seed", test_seed);
    g_test_add_func("/explore/simulator/long-fractions", test_long_fractions);
    g_test_add_func("/explore/simulator/big-counter", test_big_counter_and_no_overshoot);
    g_test_add_func("/explore/simulator/ends", test_ends);
    g_test_add_func("/explore/simulator/cap-claims-nothing", test_cap_claims_nothing);
    g_test_add_func("/explore/simulator/stop", test_stop);
    g_test_add_func("/explore/simulator/interval", test_interval);
    return g_test_run();
}
