/* Generated models answer the question that they are made from. */
#include <string.h>

#include "core/base/error.h"
#include "core/edit/lines/question.h"
#include "core/exchange/generate/generate.h"
#include "core/synth/search/synth.h"
#include "tests/support/fixtures.h"

/* Takes the document. */
static CpModel *compiled(CpDocument *document)
{
    g_assert_nonnull(document);
    g_autoptr(CpDocument) owned = document;
    CpModel *model = cp_model_compile(owned, NULL);
    g_assert_cmpuint(cp_faults_count(model->faults), ==, 0);
    return model;
}

static CpVerification *verified(const CpModel *model)
{
    g_autoptr(CpStrategy) strategy = fixture_strategy(model, NULL);
    return cp_verify(model, model->asked, strategy, &(CpVerifyOptions){.digits = 30}, NULL);
}

static void assert_value(CpDocument *document, const char *expected)
{
    g_autoptr(CpModel) model = compiled(document);
    g_autoptr(CpVerification) result = verified(model);
    assert_encloses_text(&result->value, expected);
}

static void test_sqrt_sum_matches_case(void)
{
    g_autoptr(CpModel) made =
        compiled(cp_generate_sqrt_sum(&(CpSqrtSum){"2, 3 5", "5", FALSE}, NULL, NULL, NULL));
    g_autoptr(CpModel) written = fixture_case("sqrt-sum", NULL);
    g_autoptr(CpVerification) first = verified(made);
    g_autoptr(CpVerification) second = verified(written);
    g_assert_true(arb_overlaps(first->value.ball, second->value.ball));
    g_assert_true(fmpq_equal(made->asked->threshold, written->asked->threshold));
}

static void test_sqrt_sum_verdicts(void)
{
    static const struct {
        CpSqrtSum problem;
        CpVerdict verdict;
    } cases[] = {
        {{"2,3,5", "5", FALSE}, CP_VERDICT_YES},        {{"2,3,5", "6", FALSE}, CP_VERDICT_NO},
        {{"2,3,5", "5", TRUE}, CP_VERDICT_YES},         {{"2,3,5", "6", TRUE}, CP_VERDICT_NO},
        {{"4,9,25", "10", TRUE}, CP_VERDICT_YES},       {{"10^12+1", "10^6", TRUE}, CP_VERDICT_YES},
        {{"10^12-1 1", "10^6+1", TRUE}, CP_VERDICT_NO},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(CpModel) model = compiled(cp_generate_sqrt_sum(&cases[i].problem, NULL, NULL, NULL));
        g_assert_cmpint(model->is_bounded, ==, cases[i].problem.is_bounded);
        g_autoptr(CpVerification) result = verified(model);
        g_assert_cmpint(result->verdict, ==, cases[i].verdict);
    }
    /* 2^n m (bits + 1) + n m^2 + 1, with 2 + 2 + 3 + 3 bits */
    g_autoptr(CpModel) model = compiled(cp_generate_sqrt_sum(&cases[2].problem, NULL, NULL, NULL));
    g_assert_true(fmpz_equal_si(model->bound, 8 * 5 * 11 + 3 * 25 + 1));
}

static void test_hamilton(void)
{
    static const struct {
        CpHamilton problem;
        CpVerdict verdict;
    } cases[] = {
        {{"a->b->c->a", FALSE, FALSE}, CP_VERDICT_YES},
        {{"a->b, b->c, a->c", FALSE, FALSE}, CP_VERDICT_NO},
        {{"# a triangle\r\n0 1\r\n1 2\r\n0 2", TRUE, TRUE}, CP_VERDICT_YES},
        {{"home-sink-1-home; 1-v1", FALSE, TRUE}, CP_VERDICT_NO},
        {{"0-1-2-3-4-0, 0-5, 1-6, 2-7, 3-8, 4-9, 5-7-9-6-8-5", FALSE, FALSE}, CP_VERDICT_NO}, /* Petersen's */
        {{"0-1-2-3-4-0, 0-5, 1-6, 2-7, 3-8, 4-9, 5-6-7-8-9-5", FALSE, FALSE}, CP_VERDICT_YES},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(CpModel) model = compiled(cp_generate_hamilton(&cases[i].problem, NULL, NULL, NULL));
        g_autoptr(CpSynthesis) result =
            cp_synthesise(model, model->asked, &(CpStrategyClass){.partition = model->partition},
                          &(CpSynthOptions){.digits = 15}, NULL, NULL);
        g_assert_cmpint(result->verdict, ==, cases[i].verdict);
    }
}

static void test_queue(void)
{
    assert_value(
        cp_generate_queue(&(CpQueue){.down = "2/3", .up = "1/3", .capacity = "100"}, NULL, NULL, NULL),
        "1/(2^100-1)");
    assert_value(cp_generate_queue(&(CpQueue){.down = "1", .up = "3", .are_rates = TRUE, .start = "2"}, NULL,
                                   NULL, NULL),
                 "1/9");
    /* Only phase 2 goes up. v1 = v2/2 and v2 = 3/4 + v1/4, as rates and as probabilities. */
    const CpQueue rates = {"[[1, 0], [0, 0]]",
                           "-2 1\n1 -4",
                           "0 0; 0 a",
                           TRUE,
                           "2",
                           NULL,
                           .constants = (const char *[]){"a = 3", NULL}};
    assert_value(cp_generate_queue(&rates, NULL, NULL, NULL), "3/7");
    assert_value(
        cp_generate_queue(&(CpQueue){".5 0; 0 0", "0, 1 - .5; 1/4, 0", "0 0; 0 0.75", .capacity = "2"}, NULL,
                          NULL, NULL),
        "3/7");

    g_autoptr(CpDocument) made = cp_generate_queue(&rates, NULL, NULL, NULL);
    assert_value(cp_edit_set_constant(made, "a", "1", NULL), "1/3");
}

static void assert_answers(const CpQueue *queue, const char *const *answers)
{
    g_autoptr(CpModel) model = compiled(cp_generate_queue(queue, NULL, NULL, NULL));
    g_autoptr(CpStrategy) strategy = fixture_strategy(model, NULL);
    for (; *answers != NULL; answers += 2) {
        const CpQuestion *question = model->questions[cp_model_find_question(model, answers[0])].question;
        g_autoptr(CpVerification) result =
            cp_verify(model, question, strategy, &(CpVerifyOptions){.digits = 30}, NULL);
        assert_encloses_text(&result->value, answers[1]);
    }
}

static void test_real_queue(void)
{
    assert_answers(
        &(CpQueue){.down = "3", .up = "2", .is_real = TRUE},
        (const char *[]){"length", "2", "utilisation", "2/3", "throughput", "2", "busy_period", "1", NULL});
    /* The shares of the levels are as 4 : 2 : 1. */
    assert_answers(
        &(CpQueue){"2", "-3", "1", .capacity = "2", .is_real = TRUE},
        (const char *[]){"length", "4/7", "losses", "1/7", "throughput", "6/7", "overflow", "1/3", NULL});
    /* Service in two stages, at half load: by Pollaczek and Khinchine, 1/2 + (1/4)(3/2). */
    assert_answers(&(CpQueue){"0 0; 4 0", "0 4; 0 0", "1 0; 0 1", .is_real = TRUE, .empty = "0 0; 0 0"},
                   (const char *[]){"length", "7/8", NULL});
}

static void assert_refused(const CpDocument *document, GError **error, const char *cause)
{
    g_assert_null(document);
    g_assert_error(*error, CP_ERROR, CP_ERROR_INVALID);
    assert_contains((*error)->message, cause);
    g_clear_error(error);
}

static void test_refusals(void)
{
    GError *error = NULL;
    static const char *const sums[][3] = {{"", "1", "give the numbers"}, {"2", NULL, "give the total"},
                                          {"2, 0", "1", "'0' must be"},  {"2.5", "1", "integer"},
                                          {"2 x", "1", "'x'"},           {"2", "3", "no probability"}};
    for (gsize i = 0; i < G_N_ELEMENTS(sums); i++)
        assert_refused(cp_generate_sqrt_sum(&(CpSqrtSum){sums[i][0], sums[i][1], FALSE}, NULL, NULL, &error),
                       &error, sums[i][2]);
    assert_refused(cp_generate_sqrt_sum(&(CpSqrtSum){"10^60+1", "1", TRUE}, NULL, NULL, &error), &error,
                   "10^100");
    static const char *const graphs[][2] = {
        {" ", "give the edges"}, {"a-b, c", "'c' is not"}, {"a=>b", "'a=>b'"}};
    for (gsize i = 0; i < G_N_ELEMENTS(graphs); i++)
        assert_refused(cp_generate_hamilton(&(CpHamilton){.edges = graphs[i][0]}, NULL, NULL, &error), &error,
                       graphs[i][1]);
    static const struct {
        CpQueue queue;
        const char *cause;
    } queues[] = {
        {{.down = "0.5"}, "give the up matrix"},
        {{.down = "0,5", .up = "0,5"}, "not a comma"},
        {{.down = "1", .up = "0 0; 0 0"}, "but the up matrix is 2 by 2"},
        {{.down = "0.5", .up = "0.4"}, "sums to 9/10"},
        {{.down = "1.5", .up = "-0.5"}, "up matrix, row 1, column 1: -0.5 is negative"},
        {{"1", "-4", "2", .are_rates = TRUE}, "must be -3 or 0"},
        {{.down = "1", .up = "0", .capacity = "5, 6"}, "the capacity"},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(queues); i++)
        assert_refused(cp_generate_queue(&queues[i].queue, NULL, NULL, &error), &error, queues[i].cause);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/generate/sqrt-sum/matches-case", test_sqrt_sum_matches_case);
    g_test_add_func("/generate/sqrt-sum/verdicts", test_sqrt_sum_verdicts);
    g_test_add_func("/generate/hamilton", test_hamilton);
    g_test_add_func("/generate/queue", test_queue);
    g_test_add_func("/generate/real-queue", test_real_queue);
    g_test_add_func("/generate/refusals", test_refusals);
    return g_test_run();
}
