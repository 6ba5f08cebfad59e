/* Every measure on random models with a bound, against the oracle. With -m thorough it runs 20 times as many,
 * from the seed that --seed gives. */
#include "core/chain/solve/evaluate.h"
#include "core/chain/solve/reading.h"
#include "core/chain/solve/solver.h"
#include "core/decide/verify.h"
#include "tests/support/fixtures.h"
#include "tests/support/oracle.h"
#include "tests/support/random-model.h"

enum {
    DIGITS = 15,
};

typedef struct {
    const CpModel *model;
    const CpStrategy *strategy;
    const OracleAnswers *answers;
} Trial;

/* Shows the document and goes on, so that one run finds every kind of fault. */
static void expect(const Trial *trial, gboolean holds, const char *what, const OracleAnswer *answer,
                   const CpValue *value)
{
    if (holds)
        return;
    g_autofree char *text = cp_document_text(trial->model->document);
    g_autofree char *exact = oracle_text(answer);
    g_autofree char *lower = cp_value_lower_text(value, DIGITS);
    g_autofree char *upper = cp_value_upper_text(value, DIGITS);
    const guint node = answer - trial->answers->all, n_states = trial->model->n_states;
    g_test_message("%s from s%u at %u: [%s, %s] for %s in\n%s", what, node % n_states, node / n_states, lower,
                   upper, exact, text);
    g_test_fail();
}

static gboolean is_right(const OracleAnswer *answer, const CpValue *value)
{
    return oracle_agrees(answer, value) && cp_value_has_digits(value, DIGITS) &&
           cp_value_infinity(value) == answer->infinity;
}

static void check_values(const Trial *trial, const fmpz *counters, guint n_counters)
{
    const CpModel *model = trial->model;
    cp_auto_value(value);
    gboolean is_done = cp_evaluate(&value, model, model->asked, trial->strategy, DIGITS, NULL, NULL);
    expect(trial, is_done && is_right(trial->answers->start, &value), "cp_evaluate", trial->answers->start,
           &value);

    const guint n = model->n_states;
    CpValue *values = cp_value_array_new((gsize)n_counters * n);
    is_done = cp_evaluate_at(values, model, model->asked, trial->strategy, counters, n_counters, DIGITS, NULL,
                             NULL);
    gboolean holds = TRUE;
    for (guint i = 0; holds && i < n_counters * n; i++) {
        const OracleAnswer *answer = trial->answers->all + fmpz_get_ui(counters + i / n) * n + i % n;
        holds = is_right(answer, &values[i]) && (is_done || i + 1 < n_counters * n);
        expect(trial, holds, "cp_evaluate_at", answer, &values[i]);
    }
    cp_value_array_free(values, (gsize)n_counters * n);
}

/* Each arithmetic alone encloses the answer, and fractions give it. */
static void check_route(const Trial *trial, const CpQuery *query)
{
    const CpQuestion *question = trial->model->asked;
    const guint n = trial->model->n_states;
    g_autoptr(CpSolver) solver = cp_solver_new(trial->model, question, trial->strategy, query, NULL, NULL);
    CpArith booleans = cp_arith_boolean(NULL);
    g_autoptr(CpMatrix) supports = cp_solver_run(solver, &booleans);
    CpArith ariths[] = {cp_arith_float(90, NULL), cp_arith_ball(200, NULL),
                        cp_arith_rational(100000, 1e12, NULL)};
    static const char *const names[][3] = {
        [CP_ROUTE_CHEAPEST] = {"floats", "balls", "fractions"},
        [CP_ROUTE_BLOCKS] = {"blocks of floats", "blocks of balls", "blocks of fractions"},
    };
    gboolean holds = TRUE;
    for (guint a = 0; a < G_N_ELEMENTS(ariths); a++) {
        g_autoptr(CpMatrix) fates = cp_solver_run(solver, &ariths[a]);
        g_assert_nonnull(fates);
        for (guint row = 0; holds && row < fates->n_rows; row++) {
            const OracleAnswer *answer =
                query->counters == NULL
                    ? trial->answers->start
                    : trial->answers->all + fmpz_get_ui(query->counters + row / n) * n + row % n;
            cp_auto_value(value);
            cp_value_forget(&value, cp_question_range(question));
            const char *obstacle = cp_read_support(&value, question, supports, row, FALSE);
            cp_read_fate(&value, question, fates, row, 100);
            holds =
                obstacle == NULL && oracle_agrees(answer, &value) &&
                cp_value_infinity(&value) == answer->infinity &&
                (ariths[a].kind == CP_ARITH_RATIONAL ? cp_value_is_settled(&value)
                                                     : answer->infinity != 0 || arb_is_finite(value.ball));
            expect(trial, holds, names[query->route][a], answer, &value);
        }
    }
}

/* At the value itself, and a hair to either side. */
static void check_verdicts(const Trial *trial, GRand *rand)
{
    const OracleAnswer *answer = trial->answers->start;
    cp_auto_fmpq(hair);
    fixture_number(hair, answer->infinity != 0 ? "10^100" : "10^-60");
    for (int shift = -1; shift <= 1; shift++) {
        g_autoptr(CpQuestion) question = cp_question_copy(trial->model->asked);
        question->has_threshold = TRUE;
        question->comparison = g_rand_int_range(rand, CP_AT_LEAST, CP_BELOW + 1);
        fmpq_mul_si(question->threshold, hair, shift);
        fmpq_add(question->threshold, question->threshold, answer->value);
        const int side = answer->infinity != 0 ? answer->infinity : -shift;
        const gboolean passes[] = {[CP_AT_LEAST] = side >= 0,
                                   [CP_ABOVE] = side > 0,
                                   [CP_AT_MOST] = side <= 0,
                                   [CP_BELOW] = side < 0};
        g_autoptr(CpVerification) result =
            cp_verify(trial->model, question, trial->strategy, &(CpVerifyOptions){.digits = DIGITS}, NULL);
        g_autofree char *what = g_strdup_printf("cp_verify %s the value %+d hairs",
                                                cp_comparison_sign(question->comparison), shift);
        expect(trial,
               result->verdict == (passes[question->comparison] ? CP_VERDICT_YES : CP_VERDICT_NO) &&
                   result->reason == NULL && is_right(answer, &result->value),
               what, answer, &result->value);
    }
}

static void test_measure(gconstpointer data)
{
    const RandomMeasure measure = GPOINTER_TO_UINT(data);
    g_autoptr(GRand) rand = g_rand_new_with_seed(g_test_thorough() ? (guint32)g_test_rand_int() : measure);
    guint n_plain = 0, n_infinite = 0;
    for (guint round = 0; round < (g_test_thorough() ? 5000 : 250); round++) {
        const RandomShape shape = {.max_states = round % 2 == 0 ? 2 : 4,
                                   .max_bound = round % 5 == 0 ? 40 : 16,
                                   .max_update = round % 14 == 0 ? 7 : 1 + (int)round % 3,
                                   .guards = TRUE,
                                   .mixes = round % 4 != 0,
                                   .repeats = TRUE};
        g_autofree char *text = random_question_text(rand, &shape, measure);
        g_autoptr(CpModel) model = fixture_model(text);
        g_autoptr(CpStrategy) strategy = fixture_strategy(model, NULL);
        g_autoptr(OracleAnswers) answers = oracle_answer(model, model->asked, strategy);
        const Trial trial = {model, strategy, answers};
        n_infinite += answers->start->infinity != 0;
        n_plain += !fmpz_is_one(fmpq_denref(answers->start->value));

        g_autoptr(GArray) points = cp_counters_new();
        const int gap = g_rand_int_range(rand, 1, 12);
        cp_auto_fmpz(counter);
        for (fmpz_set_ui(counter, round % MIN(gap, 3)); fmpz_cmp(counter, model->bound) <= 0;
             fmpz_add_ui(counter, counter, gap))
            cp_counters_add(points, counter);
        const fmpz *counters = (const fmpz *)points->data;
        check_values(&trial, counters, points->len);
        check_verdicts(&trial, rand);
        for (CpSolverRoute route = CP_ROUTE_CHEAPEST; route <= CP_ROUTE_BLOCKS; route++) {
            check_route(&trial, &(CpQuery){.route = route});
            if (round % 3 == 0)
                check_route(&trial,
                            &(CpQuery){.counters = counters, .n_counters = points->len, .route = route});
        }
    }
    g_test_message("%u answers were no integers, and %u were infinite", n_plain, n_infinite);
    g_assert_cmpuint(n_plain, >=, 25);
    g_assert_cmpint(n_infinite > 0, ==, measure == RANDOM_TOTAL || measure == RANDOM_TOTAL_UNTIL);
}

/* The oracle itself, on what can be worked out by hand. */
static void test_oracle(void)
{
    static const char *const rows[][2] = {
        {"action s a -> s [+1], s [-1]\nquestion q: max total time", "21"},
        {"action s a -> s [+1], s [-1]\nquestion q: max avoid * when 5 before * when 1", "1/2"},
        {"action s a -> s [+1], s [-1]\nquestion q: max total time until * when 10", "inf"},
        {"action s a -> s [+1], s [=3]\nquestion q: max total time until * when 6", "14"},
        {"action s a -> s\nreward r = -k\nquestion q: max total r discount 3/4", "-12"},
        {"time continuous\naction s a -> 2: s\nreward r by a once = 1\nreward r = 1\nquestion q: max total r "
         "discount 1/2",
         "7"},
        /* Closed classes with the averages 3 and 5, and plays that end. */
        {"time continuous\nstate t\nstate u\naction s a -> 1: t, 1: s [=0], 2: u [+1]\naction u a when 4 -> "
         "3: u [+3]\n"
         "action u a when 7 -> 6: u [-3]\nreward r = k\nquestion q: max average r",
         "13/4"},
    };
    for (guint i = 0; i < G_N_ELEMENTS(rows); i++) {
        g_autofree char *text =
            g_strconcat("ocmdp 2\ncounter k\nstate s\nbound 10\nstart s at 3\n", rows[i][0], NULL);
        g_autoptr(CpModel) model = fixture_model(text);
        g_autoptr(CpStrategy) strategy = fixture_strategy(model, NULL);
        g_autoptr(OracleAnswers) answers = oracle_answer(model, model->asked, strategy);
        g_autofree char *found = oracle_text(answers->start);
        g_assert_cmpstr(found, ==, rows[i][1]);
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/oracle/by-hand", test_oracle);
    static const char *const paths[N_RANDOM_MEASURES] = {"/oracle/reach",    "/oracle/avoid",
                                                         "/oracle/total",    "/oracle/until",
                                                         "/oracle/discount", "/oracle/average"};
    for (guint measure = 0; measure < N_RANDOM_MEASURES; measure++)
        g_test_add_data_func(paths[measure], GUINT_TO_POINTER(measure), test_measure);
    return g_test_run();
}
