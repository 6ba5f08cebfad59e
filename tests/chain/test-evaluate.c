/* Values with a bound: the paper's examples, closed forms, and random models against their unrolled chains.
 */
#include "core/base/error.h"
#include "core/chain/solve/evaluate.h"
#include "core/chain/solve/solver.h"
#include "core/model/objective.h"
#include "tests/support/fixtures.h"
#include "tests/support/oracle.h"
#include "tests/support/random-model.h"

static void assert_value(CpModel *taken, const char *expected)
{
    g_autoptr(CpModel) model = taken;
    g_autoptr(CpStrategy) strategy = fixture_strategy(model, NULL);
    cp_auto_value(value);
    g_assert_true(cp_evaluate(&value, model, model->asked, strategy, 30, NULL, NULL));
    g_assert_true(cp_value_has_digits(&value, 30));
    assert_encloses_text(&value, expected);
}

static void test_known_values(void)
{
    assert_value(fixture_case("paper-compression", NULL), "127/128");
    assert_value(fixture_case("paper-randomised", NULL), "25/32");
    assert_value(fixture_case("paper-memory", "r=12"), "1023/1024");
    assert_value(fixture_case("ruin", "r=10^100 k=10^99"), "1/10");
    assert_value(fixture_case("ruin", "p=1/3 r=3000 k=1000"), "(2^1000 - 1) / (2^3000 - 1)");
    assert_value(fixture_case("haddad-monmege", "N=10^9"), "7/10");
    assert_value(fixture_case("haddad-monmege", "N=10^60"), "7/10");
}

static void test_tiny_value(void)
{
    g_autoptr(CpModel) model = fixture_case("ruin", "p=1/3 r=10^40 k=10^39");
    g_autoptr(CpStrategy) strategy = fixture_strategy(model, NULL);
    cp_auto_value(value);
    g_assert_true(cp_evaluate(&value, model, model->asked, strategy, 15, NULL, NULL));
    cp_auto_fmpz(exponent);
    fmpz_sub(exponent, model->bound, model->asked->start_counter);
    arb_mul_2exp_fmpz(value.ball, value.ball, exponent);
    g_assert_true(arb_contains_si(value.ball, 1));
    g_assert_cmpint(arb_rel_accuracy_bits(value.ball), >, 50);
}

static void test_common_factor_of_wide_updates(void)
{
    assert_value(fixture_model("ocmdp 1\nstate s\naction s bet -> s [+10000], s [-10000]\nbound 10^18\n"
                               "start s at 3*10^17 + 1\nobjective max top *\n"),
                 "(3*10^13 + 1) / (10^14 + 1)");
}

static void test_too_many_phases(void)
{
    g_autoptr(CpModel) model = fixture_model("ocmdp 1\nstate s\naction s bet -> s [+10000], s [-9999]\n"
                                             "bound 10^18\nstart s at 10^17\nobjective max top *\n");
    g_autoptr(CpStrategy) strategy = fixture_strategy(model, NULL);
    g_autoptr(GError) error = NULL;
    cp_auto_value(value);
    g_assert_false(cp_evaluate(&value, model, model->asked, strategy, 15, NULL, &error));
    g_assert_error(error, CP_ERROR, CP_ERROR_LIMIT);
}

static void assert_route(const CpModel *model, const CpStrategy *strategy, const CpQuery *query,
                         const fmpq *exact)
{
    g_autoptr(CpSolver) solver = cp_solver_new(model, model->asked, strategy, query, NULL, NULL);
    CpArith ariths[] = {cp_arith_boolean(NULL), cp_arith_float(90, NULL), cp_arith_ball(200, NULL),
                        cp_arith_rational(100000, 1e12, NULL)};
    for (CpArith *arith = ariths; arith < ariths + G_N_ELEMENTS(ariths); arith++) {
        g_autoptr(CpMatrix) fates = cp_solver_run(solver, arith);
        for (guint row = 0; row < fates->n_rows; row++) {
            cp_auto_value(value);
            cp_matrix_narrow_value(&value, fates, row, CP_SINK_WON, 100);
            assert_encloses(&value, exact + row);
            g_assert_true(arith->kind == CP_ARITH_BOOLEAN || cp_value_has_digits(&value, 15));
            g_assert_true(arith->kind != CP_ARITH_RATIONAL || value.is_exact);
            g_assert_cmpint(cp_matrix_is_zero(fates, row, CP_SINK_WON), ==, fmpq_is_zero(exact + row) != 0);
            g_assert_cmpint(cp_matrix_is_zero(fates, row, CP_SINK_LOST), ==, fmpq_is_one(exact + row) != 0);
        }
    }
}

static const RandomShape SHAPE = {
    .max_states = 4, .max_bound = 30, .max_update = 3, .guards = TRUE, .mixes = TRUE, .repeats = TRUE};

static void test_random_models(void)
{
    g_autoptr(GRand) rand = g_rand_new_with_seed(4);
    for (guint round = 0; round < 300; round++) {
        RandomShape shape = SHAPE;
        shape.max_update = 1 + (int)round % 3;
        shape.max_states = round % 2 == 0 ? 2 : 4;
        g_autofree char *text = random_model_text(rand, &shape);
        g_autoptr(CpModel) model = fixture_model(text);
        g_autoptr(CpStrategy) strategy = fixture_strategy(model, NULL);
        const guint n_counters = fmpz_get_ui(model->bound) + 1;
        fmpq *exact = oracle_values(model, strategy, 0, ORACLE_HORIZON_LOSES);
        fmpz *counters = _fmpz_vec_init(n_counters);
        for (guint c = 0; c < n_counters; c++)
            fmpz_set_ui(counters + c, c);
        for (CpSolverRoute route = CP_ROUTE_CHEAPEST; route <= CP_ROUTE_BLOCKS; route++) {
            assert_route(model, strategy, &(CpQuery){.route = route},
                         exact + fmpz_get_ui(model->asked->start_counter) * model->n_states);
            if (round % 4 == 0)
                assert_route(model, strategy, &(CpQuery){CP_GOAL_OBJECTIVE, counters, n_counters, route},
                             exact);
        }
        _fmpz_vec_clear(counters, n_counters);
        _fmpq_vec_clear(exact, (slong)n_counters * model->n_states);
    }
}

static void test_endings(void)
{
    g_autoptr(GRand) rand = g_rand_new_with_seed(5);
    for (guint round = 0; round < 100; round++) {
        g_autofree char *text = random_model_text(rand, &SHAPE);
        g_autoptr(CpModel) model = fixture_model(text);
        g_autoptr(CpStrategy) strategy = fixture_strategy(model, NULL);
        const guint n = model->n_states;
        CpValue *endings = cp_value_array_new(2 * n + 1);
        g_assert_true(cp_evaluate_endings(endings, model, model->asked, strategy, 15, NULL, NULL));
        cp_auto_arb(total);
        for (guint i = 0; i <= 2 * n; i++)
            arb_add(total, total, endings[i].ball, 100);
        g_assert_true(arb_contains_si(total, 1));
        cp_auto_fmpq(exact);
        oracle_value(exact, model, strategy);
        if (cp_objective_kind(model->asked) != CP_OBJECTIVE_REACH)
            assert_encloses(&endings[(cp_objective_kind(model->asked) == CP_OBJECTIVE_TOP ? 2 * n : n) - 1],
                            exact);
        cp_value_array_free(endings, 2 * n + 1);
    }
}

static void test_reached_cells(void)
{
    static const char *const bounds[] = {"20", "10^18", "inf"};
    for (guint b = 0; b < G_N_ELEMENTS(bounds); b++) {
        g_autofree char *text = g_strdup_printf(
            "ocmdp 1\nstate s\nstate t\naction s up -> s [+1]\naction s turn -> t [+1]\naction t down -> t "
            "[-1]\n"
            "action t stay -> t\nbound %s\nstart s at 3\nobjective max terminate t\nstrategy x\n"
            "1..2: s -> up; t -> down\n3..5: s -> up; t -> down\n6: s -> turn; t -> down\n"
            "7..: s -> up; t -> down\n",
            bounds[b]);
        g_autoptr(CpModel) model = fixture_model(text);
        g_autoptr(CpStrategy) strategy = fixture_strategy(model, NULL);
        static const gboolean expected[] = {FALSE, TRUE, TRUE, TRUE, TRUE, TRUE, FALSE, TRUE};
        gboolean reached[G_N_ELEMENTS(expected)];
        g_assert_true(cp_evaluate_reached(reached, model, model->asked, strategy, NULL, NULL));
        g_assert_cmpmem(reached, sizeof reached, expected, sizeof expected);
    }
}

static void test_stopped(void)
{
    g_autoptr(CpModel) model = fixture_case("walk-10-drift", NULL);
    g_autoptr(CpStrategy) strategy = fixture_strategy(model, NULL);
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    g_cancellable_cancel(cancellable);
    g_autoptr(GError) error = NULL;
    cp_auto_value(value);
    g_assert_false(cp_evaluate(&value, model, model->asked, strategy, 15,
                               &(CpControl){.cancellable = cancellable}, &error));
    g_assert_error(error, CP_ERROR, CP_ERROR_STOPPED);
    assert_encloses_text(&value, "0");
    assert_encloses_text(&value, "1");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/evaluate/known-values", test_known_values);
    g_test_add_func("/evaluate/tiny-value", test_tiny_value);
    g_test_add_func("/evaluate/common-factor", test_common_factor_of_wide_updates);
    g_test_add_func("/evaluate/too-many-phases", test_too_many_phases);
    g_test_add_func("/evaluate/random-models", test_random_models);
    g_test_add_func("/evaluate/endings", test_endings);
    g_test_add_func("/evaluate/reached-cells", test_reached_cells);
    g_test_add_func("/evaluate/stopped", test_stopped);
    return g_test_run();
}
