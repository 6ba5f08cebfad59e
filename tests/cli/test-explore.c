/* The commands `simulate` and `sweep`. */
#include "tests/cli/program.h"

static double member_number(JsonObject *object, const char *key)
{
    return g_ascii_strtod(member_text(object, key), NULL);
}

static void test_simulate(void)
{
    g_autoptr(Run) run =
        run_cli("simulate paper-randomised.ocmdp --plays 4000 --seed 5 --confidence 0.9999 --json");
    g_assert_cmpint(run->exit_code, ==, 0);
    g_assert_cmpstr(member_text(run->json, "exact"), ==, "25/32");
    g_assert_cmpstr(member_text(run->json, "undecided"), ==, "0");
    g_assert_cmpfloat(member_number(run->json, "met") + member_number(run->json, "missed"), ==, 4000);
    const double lower = member_number(run->json, "confidence_lower");
    const double upper = member_number(run->json, "confidence_upper");
    g_assert_true(lower < 25.0 / 32 && 25.0 / 32 < upper && upper - lower < 0.06);

    g_autoptr(Run) csv = run_cli("simulate paper-randomised.ocmdp --plays 4000 --seed 5 --csv");
    g_autofree char *row = g_strdup_printf("upper\n4000,%s,", member_text(run->json, "met"));
    assert_contains(csv->out, row);
}

static void test_simulate_says_what_it_cut_off(void)
{
    g_autoptr(Run) run = run_cli("simulate ruin.ocmdp --plays 20 --steps 50");
    g_assert_cmpint(run->exit_code, ==, 0);
    assert_contains(run->out, "20 were cut off undecided");
    assert_contains(run->out, "0 to 1, with confidence 0.95");
    g_autoptr(Run) stopped = run_cli("simulate ruin.ocmdp --steps 10^18 --timeout 1 --json");
    g_assert_cmpint(stopped->exit_code, ==, 3);
    g_assert_cmpstr(member_text(stopped->json, "status"), ==, "stopped");
}

static void test_trace(void)
{
    g_autoptr(Run) csv = run_cli("simulate cliff.ocmdp --const p=0 --const k=2 --trace --csv");
    g_assert_cmpstr(csv->out, ==, "step,action,state,counter\n0,,s,2\n1,step,s,1\n2,step,s,0\n");
    g_autoptr(Run) run = run_cli("simulate ruin.ocmdp --const p=1 --trace --steps 2 --json");
    JsonArray *trace = json_object_get_array_member(run->json, "trace");
    g_assert_cmpuint(json_array_get_length(trace), ==, 3);
    g_assert_cmpstr(member_text(json_array_get_object_element(trace, 2), "counter"), ==,
                    "300000000000000002");
    g_assert_cmpstr(member_text(run->json, "outcome"), ==, "undecided");
}

static JsonObject *point(const Run *run, guint index)
{
    return json_array_get_object_element(json_object_get_array_member(run->json, "points"), index);
}

static void test_sweep(void)
{
    g_autoptr(Run) run =
        run_cli("sweep cliff.ocmdp --vary p --from 2/3 --to 4/3 --step 1/3 --threshold 1/2 --json");
    g_assert_cmpint(run->exit_code, ==, 0);
    g_assert_cmpstr(member_text(point(run, 0), "at"), ==, "2/3");
    assert_enclosure(point(run, 0), "1/2", 15);
    g_assert_cmpstr(member_text(point(run, 0), "verdict"), ==, "yes");
    g_assert_cmpstr(member_text(point(run, 1), "verdict"), ==, "no");
    g_assert_null(member_text(point(run, 2), "lower"));
    assert_contains(member_text(point(run, 2), "gap"), "line 6");

    g_autoptr(Run) csv = run_cli("sweep ruin.ocmdp --vary k --from 10^16 --to r --points 3 --log --csv");
    g_assert_cmpstr(csv->out, ==,
                    "series,k,lower,upper,exact,verdict,note\nvalue,10000000000000000,0.01,0.01,1/100,,\n"
                    "value,100000000000000000,0.1,0.1,1/10,,\nvalue,1000000000000000000,1,1,1,,\n");
    g_autoptr(Run) text = run_cli("sweep cliff.ocmdp --vary k --values 1,3,1/2");
    assert_contains(text->out, "3    1/8\n0.5  no value");
}

static void test_sweep_of_the_best(void)
{
    g_autoptr(Run) run = run_cli("sweep gambler.ocmdp --vary p --values 1/2 --best --json");
    assert_enclosure(point(run, 0), "3/4", 15);
    assert_contains(member_text(point(run, 0), "note"), "optimal");
}

static void test_misuse(void)
{
    static const char *const cases[][2] = {
        {"simulate cliff.ocmdp --plays 0", "--plays"},
        {"simulate cliff.ocmdp --confidence 95", "--confidence"},
        {"simulate cliff.ocmdp --trace --plays 3", "one play"},
        {"simulate queue.ocmdp", "strategy"},
        {"sweep cliff.ocmdp", "--vary"},
        {"sweep cliff.ocmdp --vary q", "no constant 'q'"},
        {"sweep cliff.ocmdp --vary p --step 0", "positive"},
        {"sweep cliff.ocmdp --vary p --step 1e-9", "at most 10000"},
        {"sweep cliff.ocmdp --vary p --log", "above 0"},
        {"sweep cliff.ocmdp --vary p --values 1,,2", "--values"},
        {"sweep cliff.ocmdp --vary p --values 2,3", "no value of p"},
        {"sweep cliff.ocmdp --vary p --strategy x", "no strategy x"},
    };
    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(Run) run = run_cli("%s", cases[i][0]);
        g_assert_cmpint(run->exit_code, ==, 2);
        g_assert_cmpstr(run->out, ==, "");
        assert_contains(run->err, cases[i][1]);
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/cli/simulate/plays", test_simulate);
    g_test_add_func("/cli/simulate/cut-off", test_simulate_says_what_it_cut_off);
    g_test_add_func("/cli/simulate/trace", test_trace);
    g_test_add_func("/cli/sweep/range", test_sweep);
    g_test_add_func("/cli/sweep/best", test_sweep_of_the_best);
    g_test_add_func("/cli/explore/misuse", test_misuse);
    return g_test_run();
}
