/* Faults that users of other model checkers report. Those that need only a value are in test-corners.c, and
 * those of saving in tests/document/test-file.c. */
#include "tests/cli/program.h"
#include "tests/support/scratch.h"

static void test_unfinished_is_not_exact(void)
{
    g_autoptr(Run) run = run_cli("verify walk-10-fair.ocmdp --digits 10^5 --timeout 1/5 --json");
    g_assert_cmpint(run->exit_code, ==, 3);
    g_assert_cmpstr(member_text(run->json, "status"), ==, "stopped");
    g_assert_null(member_text(run->json, "exact"));
    g_assert_cmpstr(member_text(run->json, "lower"), !=, member_text(run->json, "upper"));
}

static void test_rounding_flips_no_verdict(void)
{
    static const char *const rows[][2] = {{"1/3 - 10^-80", "yes"}, {"1/3", "yes"}, {"1/3 + 10^-80", "no"}};
    for (guint i = 0; i < G_N_ELEMENTS(rows); i++) {
        g_autoptr(Run) run =
            run_cli("verify ruin.ocmdp --const p=1/2 --const r=3*10^9 --const k=10^9 --digits 3 "
                    "--threshold '%s' --timeout inf --json",
                    rows[i][0]);
        g_assert_cmpstr(member_text(run->json, "verdict"), ==, rows[i][1]);
    }
}

static void test_bad_sum_has_a_place(void)
{
    g_autoptr(Run) run = run_cli("verify bad-sum.ocmdp");
    g_assert_cmpint(run->exit_code, ==, 2);
    g_assert_cmpstr(run->err, ==,
                    "bad-sum.ocmdp:6:10: the probabilities of 'a' sum to 999/1000, not 1: add 1/1000\n");
}

static void test_start_out_of_range(void)
{
    static const char *const starts[] = {"-1", "r+1", "1/2"};
    for (guint i = 0; i < G_N_ELEMENTS(starts); i++) {
        g_autoptr(Run) run = run_cli("verify ruin.ocmdp --const k=%s", starts[i]);
        g_assert_cmpint(run->exit_code, ==, 2);
        g_assert_cmpstr(run->out, ==, "");
    }
}

static void test_export_keeps_digits(void)
{
    static const char *const formats[] = {"prism", "drn"};
    for (guint i = 0; i < G_N_ELEMENTS(formats); i++) {
        g_autoptr(Run) run = run_cli(
            "export ruin.ocmdp --const p=123456789/987654323 --const r=4 --const k=2 --to %s", formats[i]);
        g_assert_cmpint(run->exit_code, ==, 0);
        g_assert_true(g_regex_match_simple("123456789(\\.0)?/987654323", run->out, 0, 0));
    }
}

/* Waiting keeps the optimal value in Bellman's equation, but never ends the play. */
static void test_optimum_does_not_loop_and_has_names(void)
{
    g_autofree char *path =
        scratch_file("wait.ocmdp", "ocmdp 1\nstate home\nstate away\naction home wait -> home\n"
                                   "action home gamble -> home [-1], home [+1]\n"
                                   "action away left -> home\naction away right -> away\n"
                                   "bound 4\nstart home at 1\nobjective max top *\n");
    g_autoptr(Run) run = run_cli("synth '%s' --timeout inf", path);
    assert_contains(run->out, "Probability  1/4 = 0.25\n");
    g_assert_true(g_regex_match_simple("^counter +home +away\n1\\.\\.3 +gamble +\\((left|right)\\)$",
                                       run->out, G_REGEX_MULTILINE, 0));
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/pitfalls/unfinished-is-not-exact", test_unfinished_is_not_exact);
    g_test_add_func("/pitfalls/rounding-flips-no-verdict", test_rounding_flips_no_verdict);
    g_test_add_func("/pitfalls/bad-sum-has-a-place", test_bad_sum_has_a_place);
    g_test_add_func("/pitfalls/start-out-of-range", test_start_out_of_range);
    g_test_add_func("/pitfalls/export-keeps-digits", test_export_keeps_digits);
    g_test_add_func("/pitfalls/optimum-does-not-loop-and-has-names",
                    test_optimum_does_not_loop_and_has_names);
    return g_test_run();
}
