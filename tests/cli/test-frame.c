/* What all commands share: options, messages, output and stopping. */
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "tests/cli/program.h"
#include "tests/support/fixtures.h"
#include "tests/support/scratch.h"

static void test_help(void)
{
    g_autoptr(Run) help = run_cli("--help");
    g_assert_cmpint(help->exit_code, ==, 0);
    assert_contains(help->out, "  verify ");
    g_autoptr(Run) options = run_cli("synth --help");
    assert_contains(options->out, "--partition=SPEC");
    assert_contains(options->out, "--timeout=SECONDS");
    g_autoptr(Run) version = run_cli("--version");
    g_assert_true(g_regex_match_simple("^counterpoint-cli \\d+\\.\\d+", version->out, 0, 0));
}

static void test_bad_usage(void)
{
    static const char *const rows[][2] = {
        {"prove ruin.ocmdp", "not a command"},
        {"verify", "needs a FILE"},
        {"verify ruin.ocmdp extra", "'extra'"},
        {"verify ruin.ocmdp --fast", "--fast"},
        {"verify absent.ocmdp", "No such file"},
        {"verify ruin.ocmdp --const p", "NAME=EXPRESSION"},
        {"verify ruin.ocmdp --const P=1", "no constant 'P'"},
        {"verify ruin.ocmdp --const p=0,5", "comma"},
        {"verify ruin.ocmdp --const p=1/0", "--const p: division by zero"},
        {"verify ruin.ocmdp --threshold 1/0", "--threshold: division by zero"},
        {"verify ruin.ocmdp --threshold ''", "--threshold"},
        {"verify ruin.ocmdp --digits 0", "--digits"},
        {"verify ruin.ocmdp --digits 10^30", "--digits"},
        {"verify ruin.ocmdp --timeout -1", "--timeout"},
        {"verify ruin.ocmdp --method guess", "auto or z3"},
        {"verify ruin.ocmdp --method z3", "--threshold"},
        {"verify paper-randomised.ocmdp --strategy none", "'uniform'"},
        {"chain gambler.ocmdp", "no strategy"},
        {"synth gambler.ocmdp --intervals 2", "--size"},
        {"synth gambler.ocmdp --intervals 2 --size 1/2", "--size"},
        {"synth gambler.ocmdp --cyclic", "--intervals"},
        {"synth gambler.ocmdp --partition 2..", "start it at 1"},
        {"synth gambler.ocmdp --partition 1.. --intervals 1 --size 1", "either"},
        {"synth gambler.ocmdp --gap -1", "--gap"},
        {"synth gambler.ocmdp --gap 0", "--gap: expected a number above 0"},
        {"synth gambler.ocmdp -o -", "give a file"},
        {"synth gambler.ocmdp -o no/such/folder.ocmdp", "cannot write"},
    };
    for (guint i = 0; i < G_N_ELEMENTS(rows); i++) {
        g_autoptr(Run) run = run_cli("%s --json", rows[i][0]);
        g_assert_cmpint(run->exit_code, ==, 2);
        assert_contains(run->err, rows[i][1]);
        g_assert_cmpuint(json_object_get_size(run->json), ==, 1);
        JsonObject *error =
            json_array_get_object_element(json_object_get_array_member(run->json, "errors"), 0);
        assert_contains(member_text(error, "message"), rows[i][1]);
    }
}

static void test_options_keep_line_numbers(void)
{
    g_autoptr(Run) run = run_cli("verify bad-gap.ocmdp --threshold 1/2");
    g_assert_true(g_str_has_prefix(run->err, "bad-gap.ocmdp:15:3: "));
    g_assert_cmpstr(run->out, ==, "");
}

static void test_warnings_go_to_standard_error(void)
{
    g_autoptr(Run) run = run_cli("verify ruin.ocmdp --const k=0 --json");
    g_assert_cmpint(run->exit_code, ==, 0);
    assert_contains(run->err, ": warning: the play starts at 0");
}

static void test_any_locale(void)
{
    g_autofree char *path = scratch_file("a b, 'é' \xff.ocmdp",
                                         "ocmdp 1\nconst η = 0\nstate \"状态\x1f\"\n"
                                         "action \"状态\x1f\" a -> η: \"状态\x1f\" [-1], \"状态\x1f\" [1]\n"
                                         "bound 2\nstart \"状态\x1f\" at 1\nobjective max terminate *\n");
    g_autofree char *folder = scratch_path(".");
    fixture_german_locale(folder);
    static const char *const locales[] = {"C", "C.UTF-8", "de_DE.UTF-8"};
    for (guint i = 0; i < G_N_ELEMENTS(locales); i++) {
        g_setenv("LC_ALL", locales[i], TRUE);
        g_autoptr(Run) text =
            run_words((const char *const[]){"verify", path, "--const", "η=0.25", NULL}, NULL);
        assert_contains(text->out, "状态");
        assert_contains(text->out, "0.25");
        g_autoptr(Run) json = run_words((const char *const[]){"chain", path, "--json", NULL}, NULL);
        assert_contains(json->out, "\"状态\\u001f\"");
    }
    g_unsetenv("LC_ALL");
    g_unsetenv("LOCPATH");
}

static void write_to_full_device(gpointer unused)
{
    dup2(open("/dev/full", O_WRONLY), STDOUT_FILENO);
}

static void test_lost_output_is_an_error(void)
{
    g_autoptr(Run) run = run_words((const char *const[]){"verify", "ruin.ocmdp", NULL}, write_to_full_device);
    g_assert_cmpint(run->exit_code, ==, 2);
    assert_contains(run->err, "cannot write");
}

/* A pipe that nobody writes to is a file that takes for ever to read. */
static char *silent_pipe(void)
{
    char *path = scratch_path("silent.ocmdp");
    g_assert_cmpint(mkfifo(path, 0600), ==, 0);
    return path;
}

static void test_timeout_while_reading(void)
{
    g_autofree char *path = silent_pipe();
    static const char *const commands[] = {"verify", "chain", "synth"};
    for (guint i = 0; i < G_N_ELEMENTS(commands); i++) {
        g_autoptr(Run) run = run_cli("%s '%s' --timeout 1/100 --json", commands[i], path);
        g_assert_cmpint(run->exit_code, ==, 3);
        g_assert_cmpstr(member_text(run->json, "status"), ==, "stopped");
        assert_contains(member_text(run->json, "reason"), "time");
    }
}

static void test_interrupt(void)
{
    g_autofree char *path = silent_pipe();
    g_autofree char *program = fixture_program("counterpoint-cli");
    g_autoptr(GSubprocess) child =
        g_subprocess_new(G_SUBPROCESS_FLAGS_STDOUT_PIPE | G_SUBPROCESS_FLAGS_STDERR_SILENCE, NULL, program,
                         "verify", path, "--json", "--timeout", "inf", NULL);
    const int writer = open(path, O_WRONLY); /* returns once the program is reading */
    g_subprocess_send_signal(child, SIGINT);
    g_autofree char *out = NULL;
    g_assert_true(g_subprocess_communicate_utf8(child, NULL, NULL, &out, NULL, NULL));
    close(writer);
    g_assert_cmpint(g_subprocess_get_exit_status(child), ==, 3);
    assert_contains(out, "on request");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/frame/help", test_help);
    g_test_add_func("/frame/bad-usage", test_bad_usage);
    g_test_add_func("/frame/options-keep-line-numbers", test_options_keep_line_numbers);
    g_test_add_func("/frame/warnings-go-to-standard-error", test_warnings_go_to_standard_error);
    g_test_add_func("/frame/any-locale", test_any_locale);
    g_test_add_func("/frame/lost-output-is-an-error", test_lost_output_is_an_error);
    g_test_add_func("/frame/timeout-while-reading", test_timeout_while_reading);
    g_test_add_func("/frame/interrupt", test_interrupt);
    return g_test_run();
}
