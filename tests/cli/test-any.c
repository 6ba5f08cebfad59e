/* `synth --any`: the class in every result, thresholds on all strategies, and the reasons. */
#include "tests/cli/program.h"
#include "tests/support/scratch.h"

/* The best is to bet large at 2 only, for 2/5; small bets alone give 4/13. */
#define BETS                                                                                                 \
    "state s\naction s small -> 2/5: s [+1], s [-1]\naction s large when 2 -> 2/5: s [+2], s [-2]\n"         \
    "bound 4\nstart s at 2\n"

static Run *synth(const char *text, const char *options)
{
    g_autofree char *path = scratch_file("bets.ocmdp", text);
    return run_cli("synth '%s' %s", path, options);
}

static void test_default_class(void)
{
    static const struct {
        const char *text, *options, *class_text;
    } cases[] = {
        {"ocmdp 2\n" BETS "objective max top *\n", "--json", "all strategies"},
        {"ocmdp 1\n" BETS "objective max top *\n", "--json", "pure strategies on 1.."},
        {"ocmdp 1\n" BETS "objective max top *\n", "--any --json", "all strategies"},
        {"ocmdp 2\n" BETS "objective max top *\npartition 1, 2..\n", "--json", "pure strategies on 1, 2.."},
    };
    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(Run) run = synth(cases[i].text, cases[i].options);
        g_assert_cmpstr(member_text(run->json, "class"), ==, cases[i].class_text);
        g_assert_cmpstr(member_text(run->json, "exact"), ==, "2/5");
    }
}

static void test_cost_of_restriction(void)
{
    const char *text =
        "ocmdp 2\nstate s\naction s up -> s [+1]\naction s down -> s [-1]\nbound 3\nstart s at 1\n"
        "reward r by up when 1 = 5\nreward r by down when 2 = 1\nquestion q: max total r discount 1/2\n";
    g_autoptr(Run) run = synth(text, "--partition 1.. --json");
    JsonObject *best = json_object_get_object_member(run->json, "best_of_all");
    assert_enclosure(run->json, "5", 15);
    assert_enclosure(best, "22/3", 15);
    assert_enclosure(json_object_get_object_member(best, "cost"), "7/3", 15);
    g_assert_false(json_object_get_boolean_member(run->json, "best_from_every_start"));
    g_autoptr(Run) shown = synth(text, "--partition 1..");
    assert_contains(shown->out, "Restriction  costs 2.33333\n");
}

static void test_every_strategy(void)
{
    static const struct {
        const char *test, *asks, *verdict;
    } cases[] = {{">= 4/13", "every", "yes"},
                 {"> 4/13", "every", "no"},
                 {"<= 4/13", "some", "yes"},
                 {"< 4/13", "some", "no"}};
    for (guint i = 0; i < 2 * G_N_ELEMENTS(cases); i++) {
        g_autofree char *options = g_strdup_printf("%s --threshold '%s' --json",
                                                   i % 2 ? "--any" : "--partition 1..", cases[i / 2].test);
        g_autoptr(Run) run = synth("ocmdp 2\n" BETS "question q: min reach * when 4\n", options);
        g_assert_cmpstr(member_text(run->json, "asks"), ==, cases[i / 2].asks);
        g_assert_cmpstr(member_text(run->json, "verdict"), ==, cases[i / 2].verdict);
        if (i / 2 == 1)
            assert_enclosure(run->json, "4/13", 15);
    }
}

static void test_reasons(void)
{
    const char *text = "ocmdp 2\n" BETS "objective max top *\n";
    g_autoptr(Run) run = synth(text, "--at 's,max(1,2)' --at '*,0' --json");
    JsonArray *at = json_object_get_array_member(run->json, "at");
    g_assert_cmpuint(json_array_get_length(at), ==, 2);
    JsonObject *middle = json_array_get_object_element(at, 0), *end = json_array_get_object_element(at, 1);
    assert_enclosure(middle, "2/5", 15);
    JsonArray *actions = json_object_get_array_member(middle, "actions");
    for (guint i = 0; i < 2; i++) {
        JsonObject *action = json_array_get_object_element(actions, i);
        assert_enclosure(action, i == 0 ? "44/125" : "2/5", 15);
        g_assert_cmpint(json_object_get_boolean_member(action, "best"), ==, i == 1);
    }
    g_assert_cmpuint(json_array_get_length(json_object_get_array_member(end, "actions")), ==, 0);

    static const char *const refusals[][2] = {{"--at t,2", "expected a state"},
                                              {"--at s,5", "from 0 to the bound"},
                                              {"--at s,1/2", "an integer"},
                                              {"--at s,2 --partition 1..", "needs --any"},
                                              {"--method quick", "listed, long or nearby"},
                                              {"--gap 1e-1000", "too small"}};
    for (guint i = 0; i < G_N_ELEMENTS(refusals); i++) {
        g_autoptr(Run) refused = synth(text, refusals[i][0]);
        g_assert_cmpint(refused->exit_code, ==, 2);
        assert_contains(refused->err, refusals[i][1]);
    }
}

static void check_best_action(Run *run, guint index, const char *value, const char *best)
{
    JsonObject *reason = json_array_get_object_element(json_object_get_array_member(run->json, "at"), index);
    g_assert_true(json_object_get_boolean_member(reason, "optimal"));
    assert_enclosure(reason, value, 9);
    JsonArray *actions = json_object_get_array_member(reason, "actions");
    g_assert_cmpuint(json_array_get_length(actions), ==, 2);
    for (guint i = 0; i < 2; i++) {
        JsonObject *action = json_array_get_object_element(actions, i);
        g_assert_cmpint(json_object_get_boolean_member(action, "best"), ==,
                        g_str_equal(member_text(action, "action"), best));
    }
}

static void test_reasons_on_a_long_counter(void)
{
    g_autoptr(Run) ruin =
        synth("ocmdp 2\nstate s\naction s good -> 2/3: s [+1], s [-1]\naction s poor -> s [+1], s [-1]\n"
              "start s at 1\nquestion q: min reach * when 0\n",
              "--at s,3 --at s,40 --json");
    check_best_action(ruin, 0, "1/8", "good");
    check_best_action(ruin, 1, "1/1099511627776", "good");
    g_autoptr(Run) queue = run_cli("synth speeds.ocmdp --const price=18 --at server,4 --at server,5 --json");
    const char *average = "2.8227904890085240017945266935845670704351727231943";
    check_best_action(queue, 0, average, "slow");
    check_best_action(queue, 1, average, "fast");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/any/default-class", test_default_class);
    g_test_add_func("/any/cost-of-restriction", test_cost_of_restriction);
    g_test_add_func("/any/every-strategy", test_every_strategy);
    g_test_add_func("/any/reasons", test_reasons);
    g_test_add_func("/any/reasons-on-a-long-counter", test_reasons_on_a_long_counter);
    return g_test_run();
}
