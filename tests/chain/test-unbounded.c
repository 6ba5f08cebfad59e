/* Values with no bound: drift, exact zeros, and random models between two truncations. */
#include "core/chain/solve/evaluate.h"
#include "core/chain/solve/solver.h"
#include "tests/support/fixtures.h"
#include "tests/support/oracle.h"
#include "tests/support/random-model.h"

static void test_exactly_one(void)
{
    static const char *const cases[][2] = {
        {"well", NULL}, {"leak", NULL}, {"seesaw", NULL}, {"parity", NULL}, {"cliff", "p=1/2 k=10^30"}};
    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(CpModel) model = fixture_case(cases[i][0], cases[i][1]);
        cp_auto_value(value);
        fixture_value(&value, model, 15);
        g_assert_true(value.is_exact && fmpq_is_one(value.exact));
    }
}

/* Each state drifts, and only their mixture tells which way: nowhere, or by a hair down or up. */
static void test_sign_of_mixed_drift(void)
{
    static const char *const shifts[] = {"0", "1e-60", "-1e-60"};
    for (guint i = 0; i < G_N_ELEMENTS(shifts); i++) {
        g_autofree char *text =
            g_strdup_printf("ocmdp 1\nconst p = 1/2 + %s\nstate a\nstate b\naction a go [+2] -> b\n"
                            "action b go [-1] -> p: b, 1-p: a\nstart a at 5\nobjective max terminate *\n",
                            shifts[i]);
        g_autoptr(CpModel) model = fixture_model(text);
        cp_auto_value(value);
        fixture_value(&value, model, 80);
        g_assert_cmpint(value.is_exact && fmpq_is_one(value.exact), ==, i != 2);
        g_assert_cmpint(arb_contains_si(value.ball, 1) != 0, ==, i != 2);
    }
}

/* At zero drift the ladder gains a bit a rung, and a rare landing must not wait for 3000 of them. */
static void test_rare_landing_at_zero_drift(void)
{
    g_autoptr(CpModel) model = fixture_model("ocmdp 1\nconst e = 1e-1000\nstate a\nstate b\n"
                                             "action a go -> 1/2: a [+1], 1/2 - e: a [-1], e: b [-1]\n"
                                             "action b go -> 1/2: a [+1], 1/2 - e: a [-1], e: b [-1]\n"
                                             "start a at 10^18\nobjective max terminate b\n");
    cp_auto_value(value);
    fixture_value(&value, model, 30);
    assert_encloses_text(&value, "2e-1000");
}

/* Its drift is exactly 0, which neither enclosures nor fractions of a billion digits can show. */
static void test_undecided_drift_stays_enclosed(void)
{
    g_autoptr(CpModel) model = fixture_model(
        "ocmdp 1\nstate s\naction s up -> 3/4: s [+1], 1/4: s [-1]\naction s down -> 1/4: s [+1], 3/4: s "
        "[-1]\n"
        "start s at 7\nobjective max terminate *\nstrategy x\n1..10^9: s -> up\n10^9+1..2*10^9: s -> down\n"
        "repeat from 1\n");
    cp_auto_value(value);
    fixture_value(&value, model, 15);
    assert_encloses_text(&value, "1");
}

static void assert_between(const CpValue *value, const fmpq_t lower, const fmpq_t upper)
{
    cp_auto_arb(bound);
    arb_set_fmpq(bound, lower, 300);
    g_assert_false(arb_lt(value->ball, bound));
    arb_set_fmpq(bound, upper, 300);
    g_assert_false(arb_gt(value->ball, bound));
}

/* Every arithmetic on plain blocks agrees with the value, and exactly on what is 0 and 1. */
static void assert_arithmetics_agree(const CpModel *model, const CpStrategy *strategy, const CpValue *value)
{
    g_autoptr(CpSolver) solver =
        cp_solver_new(model, model->asked, strategy, &(CpQuery){.route = CP_ROUTE_BLOCKS}, NULL, NULL);
    CpArith ariths[] = {cp_arith_boolean(NULL), cp_arith_ball(300, NULL), cp_arith_cheap_rational(NULL)};
    for (CpArith *arith = ariths; arith < ariths + G_N_ELEMENTS(ariths); arith++) {
        g_autoptr(CpMatrix) fate = cp_solver_run(solver, arith);
        if (fate == NULL && arith->kind == CP_ARITH_RATIONAL)
            continue;
        g_assert(fate != NULL);
        cp_auto_value(other);
        cp_matrix_narrow_value(&other, fate, 0, CP_SINK_WON, 300);
        g_assert_true(arb_overlaps(other.ball, value->ball));
        g_assert_cmpint(cp_matrix_is_zero(fate, 0, CP_SINK_LOST), ==,
                        value->is_exact && fmpq_is_one(value->exact));
    }
}

static void assert_truncations_agree(const CpModel *model, const CpStrategy *strategy, const CpValue *value)
{
    enum {
        HORIZON = 45
    };
    fmpq *lower = oracle_values(model, strategy, HORIZON, ORACLE_HORIZON_LOSES);
    fmpq *upper = oracle_values(model, strategy, HORIZON, ORACLE_HORIZON_WINS);
    const guint start = fmpz_get_ui(model->asked->start_counter) * model->n_states;
    assert_between(value, lower + start, upper + start);
    g_assert_cmpint(cp_value_is_zero(value) != 0, ==, fmpq_is_zero(lower + start) != 0);
    _fmpq_vec_clear(lower, (HORIZON + 1L) * model->n_states);
    _fmpq_vec_clear(upper, (HORIZON + 1L) * model->n_states);
}

/* With no bound the value is the limit of those with one, and 10^40 is far enough even at zero drift. */
static void assert_far_bound_agrees(const char *text, const CpValue *value)
{
    g_autofree char *bounded_text = g_strconcat(text, "bound 10^40\n", NULL);
    g_autoptr(CpModel) bounded = fixture_model(bounded_text);
    cp_auto_value(near);
    fixture_value(&near, bounded, 25);
    arb_add_error_2exp_si(near.ball, -100);
    g_assert_true(arb_overlaps(near.ball, value->ball));
}

static void test_random_models(void)
{
    g_autoptr(GRand) rand = g_rand_new_with_seed(6);
    for (guint round = 0; round < (g_test_thorough() ? 20000 : 250); round++) {
        const RandomShape shape = {.max_states = 3,
                                   .max_update = 1 + (int)round % 2,
                                   .guards = round % 3 == 0,
                                   .mixes = round % 5 == 0,
                                   .repeats = TRUE};
        g_autofree char *text = random_model_text(rand, &shape);
        g_autoptr(CpModel) model = fixture_model(text);
        g_autoptr(CpStrategy) strategy = fixture_strategy(model, NULL);
        cp_auto_value(value);
        fixture_value(&value, model, 25);
        assert_arithmetics_agree(model, strategy, &value);
        assert_far_bound_agrees(text, &value);
        if (round % 4 == 0)
            assert_truncations_agree(model, strategy, &value);
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/unbounded/exactly-one", test_exactly_one);
    g_test_add_func("/unbounded/sign-of-mixed-drift", test_sign_of_mixed_drift);
    g_test_add_func("/unbounded/rare-landing", test_rare_landing_at_zero_drift);
    g_test_add_func("/unbounded/undecided-drift", test_undecided_drift_stays_enclosed);
    g_test_add_func("/unbounded/random-models", test_random_models);
    return g_test_run();
}
