#include "tests/cli/program.h"

#include <string.h>
#include <sys/wait.h>

#include "tests/support/fixtures.h"

enum {
    FARTHEST_EXPONENT = 2000,
};

Run *run_words(const char *const *words, GSpawnChildSetupFunc setup)
{
    g_autofree char *program = fixture_program("counterpoint-cli");
    g_autofree char *folder = g_build_filename(g_getenv("CP_SOURCE_DIR"), "tests", "cases", NULL);
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    g_strv_builder_add(builder, program);
    g_strv_builder_addv(builder, (const char **)words);
    g_auto(GStrv) arguments = g_strv_builder_end(builder);
    g_autofree char *joined = g_strjoinv(" ", arguments + 1);
    g_autofree char *shown = g_utf8_make_valid(joined, -1);
    g_test_message("counterpoint-cli %s", shown);

    Run *run = g_new0(Run, 1);
    g_autoptr(GError) error = NULL;
    int status = 0;
    g_spawn_sync(folder, arguments, NULL, G_SPAWN_DEFAULT, setup, NULL, &run->out, &run->err, &status,
                 &error);
    g_assert_no_error(error);
    if (!WIFEXITED(status) || WEXITSTATUS(status) > 3 || strstr(run->err, "Sanitizer") != NULL)
        g_error("the program crashed (status %d): %s", status, run->err);
    run->exit_code = WEXITSTATUS(status);
    if (g_strv_contains(words, "--json")) {
        g_autoptr(JsonNode) root = json_from_string(run->out, &error);
        g_assert_no_error(error);
        run->json = json_node_dup_object(root);
    }
    return run;
}

Run *run_cli(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *line = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    g_auto(GStrv) words = NULL;
    g_assert_true(g_shell_parse_argv(line, NULL, &words, NULL));
    return run_words((const char *const *)words, NULL);
}

void run_free(Run *run)
{
    g_clear_pointer(&run->json, json_object_unref);
    g_free(run->out);
    g_free(run->err);
    g_free(run);
}

const char *member_text(JsonObject *object, const char *key)
{
    JsonNode *node = json_object_get_member(object, key);
    if (node == NULL || (!json_node_is_null(node) && json_node_get_value_type(node) != G_TYPE_STRING))
        g_error("the member '%s' is missing or is not text", key);
    return json_node_is_null(node) ? NULL : json_node_get_string(node);
}

static void read_scientific(fmpq_t mantissa, fmpq_t exponent, const char *text)
{
    g_assert_nonnull(text);
    g_auto(GStrv) parts = g_strsplit(text, "e", 2);
    fixture_number(mantissa, parts[0]);
    fixture_number(exponent, parts[1] != NULL ? parts[1] : "0");
}

void read_ratio(fmpq_t ratio, const char *text, const char *unit)
{
    cp_auto_fmpq(exponent);
    cp_auto_fmpq(divisor);
    cp_auto_fmpq(unit_exponent);
    read_scientific(ratio, exponent, text);
    read_scientific(divisor, unit_exponent, unit);
    fmpq_div(ratio, ratio, divisor);
    fmpq_sub(exponent, exponent, unit_exponent);
    const double power = fmpq_get_d(exponent);
    fmpq_set_si(divisor, 10, 1);
    fmpq_pow_si(divisor, divisor, (slong)CLAMP(power, -FARTHEST_EXPONENT, FARTHEST_EXPONENT));
    fmpq_mul(ratio, ratio, divisor);
}

gboolean is_at_most(const fmpq_t a, const fmpq_t b, const char *slack)
{
    cp_auto_fmpq(limit);
    fixture_number(limit, slack);
    fmpq_add(limit, limit, b);
    return fmpq_cmp(a, limit) <= 0;
}

void assert_enclosure(JsonObject *answer, const char *expected, guint digits)
{
    const char *exact = member_text(answer, "exact");
    g_test_message("[%s, %s] for %s", member_text(answer, "lower"), member_text(answer, "upper"), expected);
    if (g_str_equal(expected, "0") || g_str_has_suffix(expected, "inf")) {
        g_assert_cmpstr(member_text(answer, "lower"), ==, expected);
        g_assert_cmpstr(member_text(answer, "upper"), ==, expected);
        g_assert_true(exact == NULL || g_str_equal(exact, expected));
        return;
    }
    const char *smaller = member_text(answer, *expected == '-' ? "upper" : "lower");
    const char *larger = member_text(answer, *expected == '-' ? "lower" : "upper");
    cp_auto_fmpq(one);
    cp_auto_fmpq(ratio);
    fmpq_one(one);
    read_ratio(ratio, smaller, expected);
    g_assert_true(is_at_most(ratio, one, "1e-45"));
    read_ratio(ratio, larger, expected);
    g_assert_true(is_at_most(one, ratio, "1e-45"));
    g_autofree char *width = g_strdup_printf("10^-%u", digits);
    read_ratio(ratio, smaller, larger);
    g_assert_true(is_at_most(one, ratio, width));
    if (exact != NULL) {
        read_ratio(ratio, exact, expected);
        g_assert_true(is_at_most(ratio, one, "1e-45") && is_at_most(one, ratio, "1e-45"));
    }
}
