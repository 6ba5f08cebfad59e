/* Long blocks against plain ones. Forced on, they accept factors that are far from the jump, so only a
 * rightly measured error keeps the truth enclosed. */
#include "core/chain/solve/reading.h"
#include "core/chain/solve/solver.h"
#include "tests/support/fixtures.h"
#include "tests/support/random-model.h"

typedef struct {
    CpValue *values;
    guint count;
} Values;

static void values_clear(Values *values)
{
    cp_value_array_free(values->values, values->count);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Values, values_clear)

static Values solve(const CpModel *model, CpQuery query, CpSolverRoute route, CpArith arith)
{
    query.route = route;
    g_autoptr(CpStrategy) strategy = fixture_strategy(model, NULL);
    g_autoptr(CpSolver) solver = cp_solver_new(model, model->asked, strategy, &query, NULL, NULL);
    CpArith booleans = cp_arith_boolean(NULL);
    g_autoptr(CpMatrix) supports = cp_solver_run(solver, &booleans);
    g_autoptr(CpMatrix) fates = cp_solver_run(solver, &arith);
    g_assert_nonnull(fates);
    const Values found = {cp_value_array_new(fates->n_rows), fates->n_rows};
    for (guint row = 0; row < found.count; row++) {
        cp_value_forget(&found.values[row], cp_question_range(model->asked));
        g_assert_null(cp_read_support(&found.values[row], model->asked, supports, row, FALSE));
        cp_read_fate(&found.values[row], model->asked, fates, row, 400);
    }
    return found;
}

/* Returns the fewest correct bits of any value. */
static slong assert_enclose(const Values *found, const Values *truth)
{
    slong accuracy = ARF_PREC_EXACT;
    for (guint i = 0; i < truth->count; i++) {
        const CpValue *value = &found->values[i], *expected = &truth->values[i];
        g_assert_cmpint(cp_value_infinity(value), ==, cp_value_infinity(expected));
        if (expected->is_exact)
            assert_encloses(value, expected->exact);
        else if (cp_value_infinity(value) == 0)
            g_assert_true(arb_overlaps(value->ball, expected->ball));
        if (cp_value_infinity(value) == 0 && !arb_contains_zero(expected->ball))
            accuracy = MIN(accuracy, arb_rel_accuracy_bits(value->ball));
    }
    return accuracy;
}

static void test_forced_on_random_models(void)
{
    g_autoptr(GRand) rand = g_rand_new_with_seed(16);
    const RandomShape shape = {.max_states = 3, .max_bound = 700, .max_update = 2, .mixes = TRUE};
    fmpz *counters = _fmpz_vec_init(2);
    guint n_approximated = 0;
    for (guint round = 0; round < (g_test_thorough() ? 3000 : 150); round++) {
        g_autofree char *text = random_question_text(rand, &shape, round % N_RANDOM_MEASURES);
        g_autoptr(CpModel) model = fixture_model(text);
        fmpz_set_ui(counters, 1);
        fmpz_set_ui(counters + 1, g_rand_int_range(rand, 2, (gint32)fmpz_get_ui(model->bound) + 1));
        const CpQuery query = {.goal = CP_GOAL_OBJECTIVE, .counters = counters, .n_counters = 2};
        g_auto(Values) truth =
            solve(model, query, CP_ROUTE_BLOCKS,
                  round % 5 == 0 ? cp_arith_rational(1000000, 1e12, NULL) : cp_arith_ball(600, NULL));
        g_auto(Values) floats = solve(model, query, CP_ROUTE_FORGETTING, cp_arith_float(200, NULL));
        g_auto(Values) balls = solve(model, query, CP_ROUTE_FORGETTING, cp_arith_ball(200, NULL));
        const slong accuracy = MIN(assert_enclose(&floats, &truth), assert_enclose(&balls, &truth));
        n_approximated += accuracy > 4 && accuracy < 100;
    }
    g_assert_cmpuint(n_approximated, >=, 10);
    _fmpz_vec_clear(counters, 2);
}

typedef enum {
    SHAPE_MIXING,
    SHAPE_PERIODIC,         /* every step changes the parity of the state */
    SHAPE_REDUCIBLE,        /* the first half is never entered again */
    SHAPE_NEARLY_REDUCIBLE, /* it is, once in 10^30 steps, and is left as seldom */
    SHAPE_ROTATING,         /* the state counts the steps up less the steps down, and so never forgets */
    N_SHAPES,
} Shape;

static char *wide_walk(GRand *rand, Shape shape, const char *up, const char *bound, const char *question)
{
    enum {
        N = 12,
        HALF = N / 2
    };
    GString *text = g_string_new(NULL);
    g_string_printf(
        text,
        "ocmdp 2\nconst p = %s\nconst e = %s\nconst top = %s\nbound top\nreward r in s1 = counter\n"
        "start s0 at floor(top/3) + 17\nquestion q: max %s\n",
        up,
        shape == SHAPE_NEARLY_REDUCIBLE ? "10^-30"
        : shape == SHAPE_REDUCIBLE      ? "1/100"
                                        : "0",
        bound, question);
    for (int s = 0; s < N; s++) {
        int ends[4];
        for (int i = 0; i < 4; i++) {
            const int any = i == 0 ? s + 1 : g_rand_int_range(rand, 0, N);
            ends[i] = shape == SHAPE_MIXING     ? any % N
                      : shape == SHAPE_PERIODIC ? (any / 2 * 2 + (s + 1) % 2) % N
                      : shape == SHAPE_ROTATING ? (s + (i < 2 ? 1 : N - 1)) % N
                                                : s / HALF * HALF + any % HALF;
        }
        const int other = shape == SHAPE_REDUCIBLE ? HALF + s % HALF : (s + HALF) % N;
        g_string_append_printf(text,
                               "state s%d\naction s%d go -> (1-e)*p/3: s%d [+1], (1-e)*2*p/3: s%d [+1], "
                               "(1-e)*(1-p)/4: s%d [-1], "
                               "(1-e)*3*(1-p)/4: s%d [-1], e: s%d\n",
                               s, s, ends[0], ends[1], ends[2], ends[3], other);
    }
    return g_string_free(text, FALSE);
}

/* Left to itself it loses a few bits at most, whether or not the walk forgets. */
static void test_as_right_as_plain_blocks(void)
{
    g_autoptr(GRand) rand = g_rand_new_with_seed(17);
    static const char *const questions[] = {"reach s7 s8 when top", "total r"};
    for (guint round = 0; round < 4 * N_SHAPES; round++) {
        g_autofree char *text = wide_walk(rand, round % N_SHAPES, round / N_SHAPES % 2 ? "1/2" : "49/100",
                                          "10^18 + 3", questions[round / N_SHAPES / 2]);
        g_autoptr(CpModel) model = fixture_model(text);
        const CpQuery query = {.goal = CP_GOAL_OBJECTIVE};
        g_auto(Values) plain = solve(model, query, CP_ROUTE_BLOCKS, cp_arith_float(150, NULL));
        g_auto(Values) chosen = solve(model, query, CP_ROUTE_CHEAPEST, cp_arith_float(150, NULL));
        g_assert_cmpint(assert_enclose(&chosen, &plain), >=, MIN(assert_enclose(&plain, &plain), 150) - 14);
    }
}

/* The ladder is in floats, and the core in balls. */
static void test_past_the_exponents_of_floats(void)
{
    g_autoptr(GRand) rand = g_rand_new_with_seed(18);
    g_autofree char *text = wide_walk(rand, SHAPE_MIXING, "49/100", "10^40", "reach s7 when top");
    g_autoptr(CpModel) model = fixture_model(text);
    const CpQuery query = {.goal = CP_GOAL_OBJECTIVE};
    g_auto(Values) plain = solve(model, query, CP_ROUTE_BLOCKS, cp_arith_ball(700, NULL));
    g_auto(Values) chosen = solve(model, query, CP_ROUTE_CHEAPEST, cp_arith_ball(700, NULL));
    g_assert_cmpint(assert_enclose(&chosen, &plain), >=, 100);
    g_assert_cmpfloat(cp_value_log10(&chosen.values[0]), <, -1e38);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/forgetting/forced-on-random-models", test_forced_on_random_models);
    g_test_add_func("/forgetting/as-right-as-plain-blocks", test_as_right_as_plain_blocks);
    g_test_add_func("/forgetting/past-the-exponents-of-floats", test_past_the_exponents_of_floats);
    return g_test_run();
}
