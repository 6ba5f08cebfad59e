/* Promises to users' files and scripts: format 1, the JSON keys and the exit codes. Add, never change. */
#include "tests/cli/program.h"
#include "tests/support/scratch.h"

#define EVERY_FEATURE "../cli/every-feature.ocmdp"

static void assert_keys(JsonObject *object, const char *keys)
{
    g_auto(GStrv) list = g_strsplit(keys, " ", -1);
    for (guint i = 0; list[i] != NULL; i++)
        if (!json_object_has_member(object, list[i]))
            g_error("the key '%s' is gone", list[i]);
}

static JsonObject *first_of(JsonObject *object, const char *key)
{
    return json_array_get_object_element(json_object_get_array_member(object, key), 0);
}

/* The values are worked out by hand. */
static void test_verify(void)
{
    static const struct {
        const char *options, *value, *verdict;
        int exit_code;
    } rows[] = {
        {"", "49/129", "yes", 0},
        {"--strategy timid", "4/13", "no", 1},
        {"--strategy timid --threshold 4/13", "4/13", "yes", 0},
        {"--strategy alternate --const p=1/7", "1/7", "no", 1},
    };
    for (guint i = 0; i < G_N_ELEMENTS(rows); i++) {
        g_autoptr(Run) run = run_cli("verify " EVERY_FEATURE " --json %s", rows[i].options);
        g_assert_cmpstr(run->err, ==, "");
        g_assert_cmpint(run->exit_code, ==, rows[i].exit_code);
        assert_keys(run->json, "verdict lower upper exact method status reason");
        assert_enclosure(run->json, rows[i].value, 15);
        g_assert_cmpstr(member_text(run->json, "verdict"), ==, rows[i].verdict);
        g_assert_cmpstr(member_text(run->json, "status"), ==, "complete");
        g_assert_null(member_text(run->json, "reason"));
    }
}

static void test_errors(void)
{
    g_autoptr(Run) run = run_cli("verify " EVERY_FEATURE " --strategy unfinished --json");
    g_assert_cmpint(run->exit_code, ==, 2);
    g_assert_cmpuint(json_object_get_size(run->json), ==, 1);
    JsonObject *error = first_of(run->json, "errors");
    g_assert_cmpstr(member_text(error, "line"), ==, "47");
    g_assert_cmpstr(member_text(error, "column"), ==, "3");
    g_autofree char *message = g_strdup_printf(EVERY_FEATURE ":47:3: %s\n", member_text(error, "message"));
    g_assert_cmpstr(run->err, ==, message);
}

static void test_stopped(void)
{
    g_autoptr(Run) run = run_cli("verify " EVERY_FEATURE " --timeout 1e-9 --json");
    g_assert_cmpint(run->exit_code, ==, 3);
    assert_keys(run->json, "verdict lower upper exact method status reason");
    g_assert_cmpstr(member_text(run->json, "verdict"), ==, "unknown");
    g_assert_cmpstr(member_text(run->json, "status"), ==, "stopped");
    g_assert_cmpstr(member_text(run->json, "lower"), ==, "0");
    g_assert_cmpstr(member_text(run->json, "upper"), ==, "1");
}

static void test_chain(void)
{
    g_autoptr(Run) run = run_cli("chain " EVERY_FEATURE " --json");
    g_assert_cmpint(run->exit_code, ==, 0);
    assert_keys(run->json, "transitions start period status reason");
    assert_keys(first_of(run->json, "transitions"), "from to lower upper exact");
    assert_contains(run->out, "[\"play\",\"3\",\"+1\"]");

    g_autofree char *path =
        scratch_file("cyclic.ocmdp", "ocmdp 1\nstate q\naction q a [-1] -> q\naction q b [+1] -> q\n"
                                     "start q at 100\nobjective max terminate *\nstrategy s\n"
                                     "1..2: q -> a, b\n3: q -> a\nrepeat from 1\n");
    g_autoptr(Run) cyclic = run_cli("chain '%s' --json", path);
    JsonObject *period = json_object_get_object_member(cyclic->json, "period");
    g_assert_cmpstr(member_text(period, "from"), ==, "1");
    g_assert_cmpstr(member_text(period, "length"), ==, "3");
    g_assert_cmpstr(member_text(cyclic->json, "start_periods"), ==, "33");
}

static void test_synth(void)
{
    g_autofree char *path = scratch_path("best.ocmdp");
    g_autoptr(Run) run =
        run_cli("synth " EVERY_FEATURE " --best --const p=1/5 --threshold 1/9 -o '%s' --json", path);
    g_assert_cmpint(run->exit_code, ==, 0);
    assert_keys(run->json, "verdict lower upper exact limit optimal method strategy status reason");
    g_assert_null(member_text(run->json, "verdict"));
    g_assert_true(json_object_get_boolean_member(run->json, "optimal"));
    assert_enclosure(run->json, "1/5", 15);
    JsonObject *strategy = json_object_get_object_member(run->json, "strategy");
    assert_keys(strategy, "rows repeat_from");
    assert_keys(first_of(strategy, "rows"), "from to choices unreached");

    g_autofree char *saved = NULL;
    g_assert_true(g_file_get_contents(path, &saved, NULL, NULL));
    static const char *const parts[] = {"const p = 1/5                     # numbers are exact\n",
                                        "\nthreshold 1/3\n", "\nuse best\n", "\nstrategy best\n",
                                        "\nview words that a later"};
    for (guint i = 0; i < G_N_ELEMENTS(parts); i++)
        assert_contains(saved, parts[i]);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/compatibility/verify", test_verify);
    g_test_add_func("/compatibility/errors", test_errors);
    g_test_add_func("/compatibility/stopped", test_stopped);
    g_test_add_func("/compatibility/chain", test_chain);
    g_test_add_func("/compatibility/synth", test_synth);
    return g_test_run();
}
