/* Totals and averages where no finite chain can check them: far up an endless counter, and at 10^18. */
#include "core/chain/solve/evaluate.h"
#include "core/chain/solve/reading.h"
#include "core/chain/solve/solver.h"
#include "tests/support/fixtures.h"

#define FAIR "state s\naction s go -> s [+1], s [-1]\n"
#define RISING "state s\naction s go -> 2/3: s [+1], 1/3: s [-1]\n"
#define FALLING "state s\naction s go -> 1/3: s [+1], 2/3: s [-1]\n"
/* It climbs a geometric height, and then swings between that and the next for ever. */
#define SWING                                                                                                \
    "state s\nstate a\nstate b\naction s go -> s [+1], a\naction a go [+1] -> b\naction b go [-1] -> a\n"
/* From 0 it sets out in one of two fair walks, of which the second moves a quarter as often. */
#define TWO_LEGS                                                                                             \
    "floor stay\nstate a\nstate b\naction a out when 0 -> a [+1], b [+1]\naction b out when 0 -> a [+1], b " \
    "[+1]\n"                                                                                                 \
    "action a go when 1.. -> a [+1], a [-1]\naction b go when 1.. -> 1/8: b [+1], 1/8: b [-1], 3/4: b\n"

typedef struct {
    const char *name, *model, *question;
    const char *value; /* NULL where it cannot be told */
} Case;

static const Case cases[] = {
    {"fair-time", FAIR, "total time from s at 1", "inf"},
    {"fair-earns-nothing-high", FAIR "reward r when 1..9 = 1\n", "total r from s at 3", "48"},
    {"fair-ends", FAIR, "average time from s at 7", "0"},
    /* The counter is a martingale, so its mean stays where it began although every play ends. */
    {"fair-mean-counter", FAIR "reward r = counter\n", "average r from s at 7", "7"},
    {"fair-mean-square", FAIR "reward r = counter^2\n", "average r from s at 7", "inf"},
    {"fair-held", "floor stay\n" FAIR "reward r = 5 - counter\n", "average r from s at 0", "-inf"},
    {"fair-held-top", "floor stay\n" FAIR "reward r when 10^18.. = 3\n", "average r from s at 0", "3"},
    {"two-legs", TWO_LEGS "reward r in b = 1\n", "average r from a at 0", "2/3"},
    {"rising-survives", RISING, "average time from s at 2", "3/4"},
    {"rising-visits", RISING "reward r when 1 = 1\n", "total r from s at 1", "3/2"},
    {"rising-until", RISING, "total time until * when 0 from s at 1", "inf"},
    {"rising-discount", "floor stay\nstate s\naction s go [+1] -> s\nreward r = counter^2 - 10\n",
     "total r discount 1/2 from s at 0", "-14"},
    {"falling-time", FALLING, "total time from s at 10^18", "3*10^18"},
    {"falling-area", FALLING "reward r = counter\n", "total r from s at 10^18", "3/2*10^36 + 9/2*10^18"},
    {"falling-fourth-moment", "floor stay\n" FALLING "reward r = counter^4\n", "average r from s at 0", "75"},
    {"far-square", "floor stay\n" FALLING "reward r = (counter - 10^18)^2\n", "average r from s at 0",
     "10^36 - 2*10^18 + 3"},
    {"cancels", "floor stay\n" FALLING "reward r = counter - 1\n", "average r from s at 5", "0"},
    {"swing-average", SWING "reward r = counter\n", "average r from s at 1", "5/2"},
    {"swing-earns", SWING "reward r in a = 1\n", "total r from s at 1", "inf"},
    {"swing-idle", SWING "reward r in s = counter\n", "total r from s at 1", "4"},
    {"stuck-at-a-zero",
     "bound 10^18\nstate s\nstate t\naction s go when 6.. -> s [-1]\naction s end when 5 -> t\n"
     "reward r = (counter - 5)^2\n",
     "total r from s at 8", "14"},
    {"two-ways-out",
     "state s\nstate a\nstate b\naction s go -> 1/4: a, 3/4: b\naction a go [+1] -> a\n"
     "action b go [+2] -> b\nreward r in a = 8\nreward r in b = -4\n",
     "average r from s at 1", "-1"},
    {"gains-outweigh",
     "state a\nstate b\naction a go [+1] -> b\naction b go [+1] -> a\nreward r in a = 3*counter\n"
     "reward r in b = -2*counter\n",
     "average r from a at 1", "inf"},
    {"no-limit",
     "state a\nstate b\naction a go [+1] -> b\naction b go [+1] -> a\nreward r in a = counter\n"
     "reward r in b = -counter\n",
     "average r from a at 1", NULL},
    {"both-infinities",
     "state s\nstate a\nstate b\naction s go -> a, b\naction a go [+1] -> a\naction b go [+1] -> b\n"
     "reward r in a = counter\nreward r in b = -counter\n",
     "average r from s at 1", NULL},
    {"recharged",
     "floor stay\nbound 10^18 stay\nstate s\naction s use when 1.. -> s [-1]\n"
     "action s fill when 0 -> s [=10^18]\nreward r = counter\n",
     "average r from s at 17", "10^18/2"},
    {"repeating",
     "floor stay\nbound 6*10^17 - 1 stay\nstate s\naction s plain -> s [+1], s [-1]\n"
     "action s paid -> s [+1], s [-1]\nreward r by paid = counter\nstrategy x\n0..1: s -> plain\n2: s -> "
     "paid\nrepeat from 0\n",
     "average r from s at 0", "(6*10^17 + 1)/6"},
};

static void assert_value(const CpValue *value, const char *expected)
{
    g_assert_true(cp_value_has_digits(value, 30));
    const int infinity = g_str_equal(expected, "inf") - g_str_equal(expected, "-inf");
    g_assert_cmpint(cp_value_infinity(value), ==, infinity);
    if (infinity == 0)
        assert_encloses_text(value, expected);
}

/* Balls and fractions agree with floats, and blocks with whatever is cheapest. */
static void check_blocks(const CpModel *model, const CpStrategy *strategy, const char *expected)
{
    const CpQuery query = {.goal = CP_GOAL_OBJECTIVE, .route = CP_ROUTE_BLOCKS};
    g_autoptr(CpSolver) solver = cp_solver_new(model, model->asked, strategy, &query, NULL, NULL);
    CpArith booleans = cp_arith_boolean(NULL), balls = cp_arith_ball(900, NULL);
    CpArith rationals = cp_arith_cheap_rational(NULL);
    cp_auto_value(value);
    cp_value_forget(&value, cp_question_range(model->asked));
    g_autoptr(CpMatrix) support = cp_solver_run(solver, &booleans);
    g_assert_null(cp_read_support(&value, model->asked, support, 0, FALSE));
    g_autoptr(CpMatrix) enclosed = cp_solver_run(solver, &balls);
    cp_read_fate(&value, model->asked, enclosed, 0, 200);
    if (cp_value_infinity(&value) == 0)
        assert_encloses_text(&value, expected);
    g_autoptr(CpMatrix) exact = cp_solver_run(solver, &rationals);
    if (exact != NULL)
        cp_read_fate(&value, model->asked, exact, 0, 200);
    assert_value(&value, expected);
}

static void test_case(gconstpointer data)
{
    const Case *known = data;
    g_autofree char *text = g_strdup_printf("ocmdp 2\nquestion q: max %s\n%s", known->question, known->model);
    g_autoptr(CpModel) model = fixture_model(text);
    g_autoptr(CpStrategy) strategy = fixture_strategy(model, NULL);
    g_autoptr(GError) error = NULL;
    cp_auto_value(value);
    const gboolean is_known = cp_evaluate(&value, model, model->asked, strategy, 30, NULL, &error);
    if (known->value == NULL) {
        g_assert_false(is_known);
        assert_contains(error->message, "average");
        g_assert_false(arb_is_finite(value.ball));
        g_assert_cmpint(cp_value_infinity(&value), ==, 0);
        return;
    }
    g_assert_no_error(error);
    assert_value(&value, known->value);
    check_blocks(model, strategy, known->value);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    for (const Case *known = cases; known < cases + G_N_ELEMENTS(cases); known++) {
        g_autofree char *path = g_strconcat("/rewards/", known->name, NULL);
        g_test_add_data_func(path, known, test_case);
    }
    return g_test_run();
}
