/* Named questions, thresholds with a comparison, and values that are no probabilities, in every command. */
#include "tests/cli/program.h"
#include "tests/support/scratch.h"

static const char SHOP[] =
    "ocmdp 2\nconst fee = 1\nstate s\naction s a -> 1/4: s [+1], s [-1]\nstart s at 2\n"
    "reward loss = -fee\nobjective max terminate *\nthreshold 1/2\n"
    "question broken: max total nothing\n"
    "question steps: min total time threshold 3 # too few\n"
    "question \"net gain\": max total loss discount 1/2 from s at 1 threshold > -2*fee\n";

static Run *ask(const char *command, const char *options)
{
    g_autofree char *path = scratch_file("shop.ocmdp", SHOP);
    return run_cli("%s '%s' %s", command, path, options);
}

static void test_choice(void)
{
    g_autoptr(Run) plain = ask("verify", "--json");
    g_assert_null(member_text(plain->json, "question"));
    g_assert_cmpstr(member_text(plain->json, "measure"), ==, "probability");
    g_autoptr(Run) steps = ask("verify", "--question steps --json");
    g_assert_cmpint(steps->exit_code, ==, 1);
    g_assert_cmpstr(member_text(steps->json, "question"), ==, "steps");
    g_assert_cmpstr(member_text(steps->json, "measure"), ==, "total");
    assert_enclosure(steps->json, "4", 15);
    g_autoptr(Run) gain = ask("verify", "--question 'net gain' --digits 4");
    assert_contains(gain->out, "Total        -1.211\nThreshold    above -2*fee\nVerdict      yes\n");
}

static void test_thresholds(void)
{
    static const struct {
        const char *test;
        int exit_code;
    } cases[] = {{"4", 0},    {"3.9", 1}, {"< 4", 1},  {"<=4", 0},
                 {">= 4", 0}, {">4", 1},  {"> -1", 0}, {"≥ 5", 1}};
    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *options = g_strdup_printf("--question steps --threshold '%s'", cases[i].test);
        g_autoptr(Run) run = ask("verify", options);
        g_assert_cmpint(run->exit_code, ==, cases[i].exit_code);
    }
    g_autoptr(Run) old = run_cli("verify ruin.ocmdp --threshold '> 3/10'");
    g_assert_cmpint(old->exit_code, ==, 1);
    g_assert_cmpstr(old->err, ==, "");
}

static void test_misuse(void)
{
    static const char *const cases[][3] = {
        {"verify", "--question step",
         "--question: there is no question 'step': the document has 'broken', 'steps'"},
        {"verify", "--question broken", "shop.ocmdp:9:"},
        {"verify", "--question steps --threshold 1/0", "counterpoint-cli: --threshold: "},
        {"verify", "--question steps --threshold '<'", "counterpoint-cli: --threshold: "},
        {"verify", "--question steps --threshold ''", "counterpoint-cli: --threshold: "},
        {"distribution", "--at 1/2", "not a counter value"},
        {"distribution", "--at -1", "not a counter value"},
        {"distribution", "--at 10^101", "not a counter value"},
        {"distribution", "--at 1 --to 3", "--at takes the place"},
        {"distribution", "--from 5 --to 3", "below its start"},
        {"distribution", "--state t", "no state 't'"},
        {"distribution", "--threshold 1", "no use"},
    };
    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(Run) run = ask(cases[i][0], cases[i][1]);
        g_assert_cmpint(run->exit_code, ==, 2);
        g_assert_cmpstr(run->out, ==, "");
        assert_contains(run->err, cases[i][2]);
    }
}

static JsonObject *item(const Run *run, const char *list, guint index)
{
    return json_array_get_object_element(json_object_get_array_member(run->json, list), index);
}

static void test_sweep(void)
{
    g_autoptr(Run) run = run_cli("sweep mm1.ocmdp --question length --vary lambda --values 'min(1, 7),2' "
                                 "--threshold '< 2*lambda' --json");
    g_assert_cmpint(run->exit_code, ==, 0);
    g_assert_cmpstr(member_text(run->json, "measure"), ==, "average");
    assert_enclosure(item(run, "points", 0), "1", 15);
    g_assert_cmpstr(member_text(item(run, "points", 0), "verdict"), ==, "yes");
    assert_enclosure(item(run, "points", 1), "inf", 15);
    g_assert_cmpstr(member_text(item(run, "points", 1), "verdict"), ==, "no");
    g_autoptr(Run) text = ask("sweep", "--question 'net gain' --vary fee --values -1,0 --digits 4");
    g_assert_cmpstr(text->out, ==,
                    "fee  discounted loss\n−1   1.211  threshold: no\n0    0  threshold: no\n");
}

static void test_sweep_of_the_best(void)
{
    g_autoptr(Run) run = run_cli("sweep inventory.ocmdp --vary S --values 30 --best --json");
    g_autoptr(Run) best = run_cli("synth inventory.ocmdp --any --json");
    g_assert_cmpint(run->exit_code, ==, 0);
    assert_enclosure(item(run, "points", 0), member_text(best->json, "exact"), 15);
    g_assert_true(
        g_str_has_prefix(member_text(item(run, "points", 0), "note"), "optimal among all strategies"));
}

static void test_simulate(void)
{
    g_autoptr(Run) run = run_cli("simulate mm1.ocmdp --question length --confidence 0.9999 --json");
    g_assert_cmpstr(member_text(run->json, "finite"), ==, "100");
    g_assert_cmpfloat(g_ascii_strtod(member_text(run->json, "confidence_lower"), NULL), <, 1);
    g_assert_cmpfloat(g_ascii_strtod(member_text(run->json, "confidence_upper"), NULL), >, 1);
    g_assert_cmpfloat_with_epsilon(g_ascii_strtod(member_text(run->json, "mean"), NULL), 1, 0.05);
    assert_contains(member_text(run->json, "note"), "steps 2001 to 10000");

    g_autoptr(Run) cut = run_cli("simulate mm1.ocmdp --question period --const mu=1 --plays 500 --steps 50");
    assert_contains(cut->out, " to inf, with confidence 0.95\nCertified    inf\n");
    g_autoptr(Run) lost =
        run_cli("simulate duration.ocmdp --question until_rich --const r=4 --const k=2 --plays 50");
    assert_contains(lost->out, "have an infinite total");
    g_autoptr(Run) trace = run_cli("simulate mm1.ocmdp --question period --trace --json");
    const guint last = json_array_get_length(json_object_get_array_member(trace->json, "trace")) - 1;
    g_assert_cmpstr(member_text(trace->json, "end"), ==, "target");
    g_assert_cmpstr(member_text(trace->json, "value"), ==, member_text(item(trace, "trace", last), "time"));
}

static void test_distribution(void)
{
    g_autoptr(Run) run = run_cli("distribution mm1k.ocmdp --const K=2 --json");
    g_assert_cmpuint(json_array_get_length(json_object_get_array_member(run->json, "points")), ==, 3);
    g_assert_cmpstr(member_text(item(run, "points", 1), "at"), ==, "1");
    assert_enclosure(json_object_get_object_member(item(run, "points", 1), "exactly"), "2/7", 15);
    assert_enclosure(json_object_get_object_member(item(run, "points", 1), "at_least"), "3/7", 15);
    g_autoptr(Run) spaced = run_cli("distribution mm1.ocmdp --const mu=1 --to 100 --points 3 --log --csv");
    assert_contains(spaced->out, "tail_exact\n1,0,0,0,1,1,1\n10,0,0,0,1,1,1\n100,0,0,0,1,1,1\n");
    g_autoptr(Run) stopped =
        run_cli("distribution mm1.ocmdp --to 9999 --step 1 --digits 10^5 --timeout 0.2 --json");
    g_assert_cmpint(stopped->exit_code, ==, 3);
    g_assert_cmpstr(member_text(stopped->json, "status"), ==, "stopped");
}

/* A run that has not read its question may not claim that the value lies between 0 and 1. */
static void test_stopped_at_once(void)
{
    g_autoptr(Run) run = ask("verify", "--question steps --timeout 1e-6 --json");
    g_assert_cmpstr(member_text(run->json, "upper"), ==, "inf");
    g_autoptr(Run) old = run_cli("verify ruin.ocmdp --timeout 1e-6 --json");
    g_assert_cmpstr(member_text(old->json, "upper"), ==, "1");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/cli/questions/choice", test_choice);
    g_test_add_func("/cli/questions/thresholds", test_thresholds);
    g_test_add_func("/cli/questions/misuse", test_misuse);
    g_test_add_func("/cli/questions/sweep", test_sweep);
    g_test_add_func("/cli/questions/sweep-best", test_sweep_of_the_best);
    g_test_add_func("/cli/questions/simulate", test_simulate);
    g_test_add_func("/cli/questions/distribution", test_distribution);
    g_test_add_func("/cli/questions/stopped-at-once", test_stopped_at_once);
    return g_test_run();
}
