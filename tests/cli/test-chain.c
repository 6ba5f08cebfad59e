/* `chain` and its DOT export, for questions of version 2. */
#include "tests/cli/program.h"
#include "tests/support/scratch.h"

static JsonObject *transition(const Run *run, guint index)
{
    return json_array_get_object_element(json_object_get_array_member(run->json, "transitions"), index);
}

static void test_amounts_and_resets(void)
{
    g_autoptr(Run) run = run_cli("chain catastrophes.ocmdp --json");
    g_assert_cmpint(run->exit_code, ==, 0);
    g_assert_cmpstr(member_text(run->json, "measure"), ==, "average");
    g_assert_false(json_object_has_member(transition(run, 0), "reset"));
    g_assert_true(json_object_get_boolean_member(transition(run, 2), "reset"));
    assert_enclosure(json_object_get_object_member(transition(run, 2), "time"), "1000", 15);
    assert_enclosure(json_object_get_object_member(transition(run, 2), "reward"), "1001000", 15);

    g_autoptr(Run) dot = run_cli("export catastrophes.ocmdp --what chain --to dot");
    assert_contains(dot->out, "c1_0 [label=\"alive, 1\\ntime 1000\\nsize 1001000\"];");
    assert_contains(dot->out, "c1_0 -> c0_0 [label=\"1\", style=dotted];");
}

static void test_endless_jump(void)
{
    g_autoptr(Run) run = run_cli("chain mm1.ocmdp --question load --const lambda=3 --json");
    g_assert_cmpint(run->exit_code, ==, 0);
    JsonObject *escape = transition(run, 2);
    g_assert_true(json_object_get_null_member(escape, "to"));
    assert_enclosure(escape, "1/3", 15);
    g_assert_cmpstr(member_text(json_object_get_object_member(escape, "time"), "exact"), ==, "inf");
    assert_enclosure(json_object_get_object_member(escape, "average"), "1", 15);
    g_assert_false(json_object_has_member(escape, "reward"));
}

static void test_goal_on_the_way(void)
{
    g_autofree char *path =
        scratch_file("model.ocmdp", "ocmdp 2\nstate s\nstate t\naction s a -> s [+1], t\nstart s at "
                                    "1\nquestion q: max reach t when 1..\n");
    g_autoptr(Run) run = run_cli("chain '%s' --json", path);
    g_assert_cmpstr(member_text(transition(run, 0), "to"), ==, "goal");
    g_autoptr(Run) dot = run_cli("export '%s' --what chain --to dot", path);
    assert_contains(dot->out, "c1_0 -> goal [label=\"1\"];\n    goal [label=\"⊤\"");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/chain/amounts-and-resets", test_amounts_and_resets);
    g_test_add_func("/chain/endless-jump", test_endless_jump);
    g_test_add_func("/chain/goal-on-the-way", test_goal_on_the_way);
    return g_test_run();
}
