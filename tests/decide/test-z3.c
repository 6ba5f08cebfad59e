/* The formulae through Z3 alone, and the helper's failures. */
#include <errno.h>
#include <string.h>
#include <sys/wait.h>

#include "core/decide/encode.h"
#include "core/decide/verify.h"
#include "core/decide/z3-client.h"
#include "core/edit/lines/question.h"
#include "tests/support/fixtures.h"
#include "tests/support/random-model.h"

static char *helper;

static CpVerification *verify_at(const CpModel *model, const char *threshold, const CpVerifyOptions *options,
                                 const CpControl *control)
{
    g_autoptr(CpDocument) document = cp_edit_set_threshold(model->document, threshold, NULL);
    g_autoptr(CpModel) asked = cp_model_compile(document, NULL);
    g_autoptr(CpStrategy) strategy = fixture_strategy(asked, NULL);
    return cp_verify(asked, asked->asked, strategy, options, control);
}

static void assert_z3_agrees(const CpModel *model, const char *threshold)
{
    g_autoptr(CpVerification) usual = verify_at(model, threshold, &(CpVerifyOptions){.digits = 15}, NULL);
    g_autoptr(CpVerification) forced =
        verify_at(model, threshold, &(CpVerifyOptions){15, TRUE, helper}, NULL);
    g_assert_cmpstr(forced->reason, ==, NULL);
    g_assert_cmpint(forced->method, ==, CP_METHOD_Z3);
    g_assert_cmpint(forced->verdict, ==, usual->verdict);
}

static void assert_agrees_near_value(const CpModel *model)
{
    g_autoptr(CpVerification) result = verify_at(model, NULL, &(CpVerifyOptions){.digits = 15}, NULL);
    g_autofree char *exact = cp_value_exact_text(&result->value);
    const int millionths = (int)(cp_value_double(&result->value) * 1e6);
    g_autofree char *below = g_strdup_printf("%d/10^6", MAX(millionths - 1, 0));
    g_autofree char *above = g_strdup_printf("%d/10^6", MIN(millionths + 2, 1000000));
    assert_z3_agrees(model, below);
    assert_z3_agrees(model, above);
    if (exact != NULL)
        assert_z3_agrees(model, exact);
}

/* The descent of this walk is irrational, and so is the time spent at 0. The steps that the floor cuts short
 * must make up for the drift, which fixes one combination of such times. */
static void test_irrational_tie_of_an_average(void)
{
    g_autoptr(CpModel) model =
        fixture_model("ocmdp 2\nfloor stay\nstate s\naction s go -> s [+1], s [-2]\nreward cut when 0 = 1\n"
                      "reward cut when 1 = 1/2\nstart s at 0\nquestion q: max average cut\n");
    g_autoptr(CpStrategy) strategy = fixture_strategy(model, NULL);
    for (CpComparison comparison = CP_AT_LEAST; comparison <= CP_BELOW; comparison++) {
        g_autoptr(CpQuestion) question = cp_question_copy(model->asked);
        question->has_threshold = TRUE;
        question->comparison = comparison;
        fmpq_set_si(question->threshold, 1, 2);
        g_autoptr(CpVerification) result =
            cp_verify(model, question, strategy, &(CpVerifyOptions){15, TRUE, helper}, NULL);
        g_assert_false(result->value.is_exact);
        g_assert_cmpint(result->method, ==, CP_METHOD_Z3);
        g_assert_cmpint(result->verdict, ==,
                        comparison == CP_AT_LEAST || comparison == CP_AT_MOST ? CP_VERDICT_YES
                                                                              : CP_VERDICT_NO);
    }
}

static void agree_on_random_models(const RandomShape *shape, guint32 seed)
{
    g_autoptr(GRand) rand = g_rand_new_with_seed(seed);
    for (guint n_tried = 0; n_tried < 8;) {
        g_autofree char *text = random_model_text(rand, shape);
        g_autoptr(CpModel) model = fixture_model(text);
        g_autoptr(CpVerification) result = verify_at(model, NULL, &(CpVerifyOptions){.digits = 15}, NULL);
        if (result->method == CP_METHOD_GRAPH ||
            (shape->repeats && !model->strategies[0].strategy->partition->repeats))
            continue;
        assert_agrees_near_value(model);
        n_tried++;
    }
}

static void test_bounded(void)
{
    agree_on_random_models(
        &(RandomShape){.max_states = 2, .max_bound = 9, .max_update = 2, .guards = TRUE, .mixes = TRUE}, 10);
}

static void test_open_ended(void)
{
    agree_on_random_models(&(RandomShape){.max_states = 1, .max_update = 1, .guards = TRUE, .mixes = TRUE},
                           11);
    static const char *const cases[] = {"paper-compression", "paper-randomised", "sqrt-sum-tie"};
    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(CpModel) model = fixture_case(cases[i], NULL);
        assert_agrees_near_value(model);
    }
}

static void test_cyclic(void)
{
    agree_on_random_models(&(RandomShape){.max_states = 1, .max_update = 1, .mixes = TRUE, .repeats = TRUE},
                           12);
    g_autoptr(CpModel) model = fixture_case("parity", NULL);
    assert_agrees_near_value(model);
}

/* Two irrational descents, g and 1 - g, of which the start takes the mean. */
static const char IRRATIONAL_TIE[] =
    "ocmdp 1\nstate s\nstate a\nstate b\nstate yes\nstate no\naction s pick -> a, b\n"
    "action a go -> 1/2: a [+1], 1/4: a [-1], 1/4: yes [-1]\naction b go -> 1/2: b [+1], 1/4: b [-1], 1/4: "
    "no [-1]\n"
    "action yes fall [-1] -> yes\naction no fall [-1] -> no\nstart s at 1\nobjective max terminate b yes\n";

static void test_irrational_tie(void)
{
    g_autoptr(CpModel) model = fixture_model(IRRATIONAL_TIE);
    g_autoptr(CpVerification) result = verify_at(model, "1/2", &(CpVerifyOptions){15, FALSE, helper}, NULL);
    g_assert_cmpint(result->verdict, ==, CP_VERDICT_YES);
    g_assert_cmpint(result->method, ==, CP_METHOD_Z3);
}

static void assert_unknown(const CpVerification *result, const char *reason)
{
    g_assert_cmpint(result->verdict, ==, CP_VERDICT_UNKNOWN);
    g_assert_nonnull(strstr(result->reason, reason));
    g_assert_true(cp_value_has_digits(&result->value, 15));
    g_assert_cmpint(waitpid(-1, NULL, WNOHANG), ==, -1);
    g_assert_cmpint(errno, ==, ECHILD);
}

static void test_helper_missing_or_crashing(void)
{
    g_autoptr(CpModel) model = fixture_model(IRRATIONAL_TIE);
    g_autofree char *quitter = g_find_program_in_path("false");
    const char *const helpers[][2] = {{NULL, "not installed"},
                                      {"/nonexistent/counterpoint-z3", "could not be started"},
                                      {quitter, "crashed"}};
    for (guint i = 0; i < G_N_ELEMENTS(helpers); i++) {
        g_autoptr(CpVerification) result =
            verify_at(model, "1/2", &(CpVerifyOptions){15, TRUE, helpers[i][0]}, NULL);
        assert_unknown(result, helpers[i][1]);
    }
}

static void limit_time_of_z3(const char *stage, double fraction, gpointer control)
{
    if (strstr(stage, "Z3") != NULL)
        ((CpControl *)control)->deadline = g_get_monotonic_time() + G_USEC_PER_SEC;
}

/* Its solution has numbers of a billion digits. */
static void test_unfinishable(void)
{
    g_autoptr(CpModel) model = fixture_case("haddad-monmege", "N=2^30");
    CpControl control = {.progress = limit_time_of_z3};
    control.progress_data = &control;
    g_autoptr(CpVerification) result =
        verify_at(model, "7/10", &(CpVerifyOptions){15, TRUE, helper}, &control);
    assert_unknown(result, "time");
    assert_encloses_text(&result->value, "7/10");
}

static void test_witness_and_quantifier(void)
{
    g_autoptr(CpFormula) formula = cp_formula_new();
    const CpTerm *root = cp_term_variable(formula, 'z', "a \"name\"\n(assert false)");
    const CpTerm *other = cp_term_variable(formula, 'x', NULL);
    g_autoptr(GPtrArray) bound = g_ptr_array_new();
    g_ptr_array_add(bound, (gpointer)other);
    const CpTerm *two = cp_term_integer(formula, 2);
    cp_formula_assert(formula,
                      cp_term_relate(formula, cp_term_multiply(formula, root, root), CP_TERM_EQUAL, two));
    const CpTerm *square = cp_term_multiply(formula, other, other);
    cp_formula_assert(formula,
                      cp_term_for_all(formula, bound, cp_term_relate(formula, root, CP_TERM_LESS, square)));
    g_autoptr(CpZ3Answer) answer = cp_z3_solve(formula, helper, NULL);
    g_assert_cmpint(answer->status, ==, CP_Z3_SATISFIABLE);
    cp_auto_fmpq(lower);
    cp_auto_fmpq(upper);
    g_assert_true(cp_z3_answer_get(lower, upper, answer, root));
    g_assert_cmpfloat_with_epsilon(fmpq_get_d(lower), -G_SQRT2, 1e-15);
    g_assert_cmpint(fmpq_cmp(lower, upper), <, 0);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    helper = fixture_program("counterpoint-z3");
    g_test_add_func("/z3/irrational-tie-of-an-average", test_irrational_tie_of_an_average);
    g_test_add_func("/z3/bounded", test_bounded);
    g_test_add_func("/z3/open-ended", test_open_ended);
    g_test_add_func("/z3/cyclic", test_cyclic);
    g_test_add_func("/z3/irrational-tie", test_irrational_tie);
    g_test_add_func("/z3/helper-missing-or-crashing", test_helper_missing_or_crashing);
    g_test_add_func("/z3/unfinishable", test_unfinishable);
    g_test_add_func("/z3/witness-and-quantifier", test_witness_and_quantifier);
    const int status = g_test_run();
    g_free(helper);
    return status;
}
