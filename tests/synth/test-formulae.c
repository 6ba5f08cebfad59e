/* The realisability formulae: as scripts, against the search; and in the search, where only they decide. */
#include "core/base/error.h"
#include "core/synth/prove/realisability.h"
#include "tests/support/random-model.h"
#include "tests/synth/requests.h"

#include <unistd.h>

/* The helper's first line. */
static char *solve_script(const char *script)
{
    g_autofree char *helper = fixture_program("counterpoint-z3");
    g_autofree char *parent = g_strdup_printf("%d", getpid());
    const char *logic = strstr(script, "(forall") != NULL ? "NRA" : "QF_NRA";
    g_autoptr(GError) error = NULL;
    g_autoptr(GSubprocess) process = g_subprocess_new(
        G_SUBPROCESS_FLAGS_STDIN_PIPE | G_SUBPROCESS_FLAGS_STDOUT_PIPE, &error, helper, logic, parent, NULL);
    g_assert_no_error(error);
    g_autofree char *output = NULL;
    g_subprocess_communicate_utf8(process, script, NULL, &output, NULL, &error);
    g_assert_no_error(error);
    return g_strndup(output, strcspn(output, "\n"));
}

static CpModel *case_with_threshold(const char *name, const char *threshold)
{
    g_autofree char *path = fixture_path(name);
    g_autofree char *text = NULL;
    g_assert_true(g_file_get_contents(path, &text, NULL, NULL));
    cp_auto_fmpq(number);
    fixture_number(number, threshold);
    return model_with_threshold(text, number);
}

static char *script_for(const CpModel *model, Request request, GError **error)
{
    g_autoptr(CpStrategyClass) class = requested_class(model, request, NULL);
    return cp_realisability_smtlib(model, model->asked, class, NULL, error);
}

static void test_scripts(void)
{
    static const struct {
        const char *name, *threshold;
        Request request;
        gboolean has_forall;
        const char *answer;
    } cases[] = {
        {"paper-randomised", "25/32", {.partition = "1..", .randomised = TRUE}, FALSE, "sat"},
        {"paper-randomised", "25/32 + 1e-30", {.partition = "1..", .randomised = TRUE}, FALSE, "unsat"},
        {"paper-randomised", "3/4", {.partition = "1.."}, FALSE, "sat"},
        {"paper-randomised", "25/32", {.partition = "1.."}, FALSE, "unsat"},
        {"paper-randomised", "7/8", {.intervals = 2, .size = "2"}, FALSE, "sat"},
        {"paper-randomised",
         "7/8 + 1e-30",
         {.intervals = 2, .size = "2", .randomised = TRUE},
         FALSE,
         "unsat"},
        {"paper-randomised", "0", {.intervals = 1, .size = "1"}, FALSE, "unsat"},
        {"paper-randomised-min", "7/32", {.partition = "1..", .randomised = TRUE}, FALSE, "sat"},
        {"paper-randomised-min", "7/32 - 1e-30", {.partition = "1..", .randomised = TRUE}, FALSE, "unsat"},
        {"paper-randomised-min", "7/32", {.partition = "1.."}, FALSE, "unsat"},
        {"commented", "25/32", {.partition = "1..", .randomised = TRUE}, TRUE, "sat"},
        {"commented", "25/32 + 1e-30", {.partition = "1..", .randomised = TRUE}, TRUE, "unsat"},
        {"commented", "7/8", {.intervals = 2, .size = "1", .cyclic = TRUE}, TRUE, "sat"},
        {"commented", "7/8", {.intervals = 1, .size = "2", .cyclic = TRUE}, TRUE, "unsat"},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_test_message("%s at %s", cases[i].name, cases[i].threshold);
        g_autoptr(CpModel) model = case_with_threshold(cases[i].name, cases[i].threshold);
        g_autoptr(GError) error = NULL;
        g_autofree char *script = script_for(model, cases[i].request, &error);
        g_assert_no_error(error);
        g_assert_cmpint(strstr(script, "(forall") != NULL, ==, cases[i].has_forall);
        g_autofree char *answer = solve_script(script);
        g_assert_cmpstr(answer, ==, cases[i].answer);
    }
}

static void test_scripts_agree_with_search(void)
{
    const RandomShape shape = {.max_states = 2, .max_bound = 4, .max_update = 1, .guards = TRUE};
    for (guint seed = 0; seed < 12; seed++) {
        g_autoptr(GRand) rand = g_rand_new_with_seed(seed);
        g_autofree char *text = random_model_text(rand, &shape);
        g_test_message("%s", text);
        const Request request = {.partition = "1, 2.."};
        g_autoptr(CpModel) model = fixture_model(text);
        g_autoptr(CpSynthesis) best = request_synthesis(model, request);
        g_assert_true(best->value.is_exact);
        cp_auto_fmpq(threshold);
        for (int is_harder = 0; is_harder <= 1; is_harder++) {
            fmpq_set_si(threshold, model->asked->direction == CP_MAXIMISE ? is_harder : -is_harder, 1000000);
            fmpq_add(threshold, threshold, best->value.exact);
            if (fmpq_sgn(threshold) < 0 || fmpq_cmp_ui(threshold, 1) > 0)
                continue;
            g_autoptr(CpModel) question = model_with_threshold(text, threshold);
            g_autofree char *script = script_for(question, request, NULL);
            g_autofree char *answer = solve_script(script);
            g_assert_cmpstr(answer, ==, is_harder ? "unsat" : "sat");
        }
    }
}

static void test_refusals(void)
{
    g_autoptr(CpModel) unasked = fixture_case("commented", NULL);
    g_autoptr(CpModel) model = case_with_threshold("quit-late", "1/2");
    g_autoptr(GError) error = NULL;
    g_assert_null(script_for(unasked, (Request){.partition = "1.."}, &error));
    g_assert_error(error, CP_ERROR, CP_ERROR_INVALID);
    g_clear_error(&error);
    g_assert_null(script_for(model, (Request){.intervals = 3, .size = "1000000"}, &error));
    g_assert_error(error, CP_ERROR, CP_ERROR_LIMIT);
}

static CpSynthesis *decide_with_z3(const char *text, const char *threshold)
{
    cp_auto_fmpq(number);
    fixture_number(number, threshold);
    g_autoptr(CpModel) model = model_with_threshold(text, number);
    g_autofree char *helper = fixture_program("counterpoint-z3");
    return request_synthesis(model,
                             (Request){.partition = "1..", .randomised = TRUE, .options.z3_helper = helper});
}

/* The rarer `go`, the nearer the value comes to 3/4; but with no `go` at all the play waits at 1 for ever. */
static void test_supremum_not_attained(void)
{
    const char *text = "ocmdp 1\nstate s\nstate win\nstate lose\n"
                       "action s wait when 1 -> s\naction s wait when 2 -> 1/2: win, 1/2: s [-1]\n"
                       "action s go when 1 -> 1/2: win, 1/2: lose\naction s go when 2 -> lose\n"
                       "action win stay -> win\naction lose stay -> lose\n"
                       "bound 3\nstart s at 2\nobjective max reach win\n";
    g_autoptr(CpSynthesis) at = decide_with_z3(text, "3/4");
    g_assert_cmpint(at->verdict, ==, CP_VERDICT_NO);
    g_assert_cmpint(at->method, ==, CP_METHOD_Z3);
    g_autoptr(CpSynthesis) below = decide_with_z3(text, "3/4 - 1e-30");
    g_assert_cmpint(below->verdict, ==, CP_VERDICT_YES);
}

static void test_near_tie(void)
{
    g_autofree char *path = fixture_path("paper-randomised");
    g_autofree char *text = NULL;
    g_assert_true(g_file_get_contents(path, &text, NULL, NULL));
    g_autoptr(CpSynthesis) synthesis = decide_with_z3(text, "25/32 + 1e-50");
    g_assert_cmpint(synthesis->verdict, ==, CP_VERDICT_NO);
    g_assert_cmpint(synthesis->method, ==, CP_METHOD_Z3);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/formulae/scripts", test_scripts);
    g_test_add_func("/formulae/scripts-agree-with-search", test_scripts_agree_with_search);
    g_test_add_func("/formulae/refusals", test_refusals);
    g_test_add_func("/formulae/supremum-not-attained", test_supremum_not_attained);
    g_test_add_func("/formulae/near-tie", test_near_tie);
    return g_test_run();
}
