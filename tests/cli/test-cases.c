/* Runs the acceptance cases of tests/cases/cases.jsonl, as /cases/GROUP/LINE. Their expected values come from
 * publications, closed forms and an independent computation. */
#include <string.h>

#include "tests/cli/program.h"
#include "tests/support/fixtures.h"
#include "tests/support/scratch.h"

static const char *option_of(JsonObject *spec, const char *option)
{
    JsonArray *words = json_object_get_array_member(spec, "run");
    for (guint i = 0; i + 1 < json_array_get_length(words); i++)
        if (g_str_equal(json_array_get_string_element(words, i), option))
            return json_array_get_string_element(words, i + 1);
    return NULL;
}

static void check_exit(const Run *run)
{
    if (run->exit_code == 2)
        g_error("refused: %s", run->err);
    const char *verdict = member_text(run->json, "verdict");
    g_assert_cmpstr(verdict, !=, "unknown");
    g_assert_cmpint(run->exit_code, ==, g_strcmp0(verdict, "no") == 0);
}

static void check_refusal(const Run *run, const char *file, JsonObject *refused)
{
    g_assert_cmpint(run->exit_code, ==, 2);
    g_autofree char *pattern =
        g_strdup_printf("^%s:%d:\\d+: .*%s", file, (int)json_object_get_int_member(refused, "line"),
                        member_text(refused, "mentions"));
    g_assert_true(g_regex_match_simple(pattern, run->err, G_REGEX_MULTILINE | G_REGEX_CASELESS, 0));
}

static char *label_of(JsonObject *transition, const char *key)
{
    JsonArray *parts = json_object_get_array_member(transition, key);
    GString *label = g_string_new(NULL);
    for (guint i = 0; parts != NULL && i < json_array_get_length(parts); i++)
        g_string_append_printf(label, "%s%s", i > 0 ? "," : "", json_array_get_string_element(parts, i));
    return g_string_free(label, FALSE);
}

static void check_chain(JsonArray *found, JsonArray *expected)
{
    g_assert_cmpuint(json_array_get_length(found), ==, json_array_get_length(expected));
    for (guint i = 0; i < json_array_get_length(expected); i++) {
        JsonArray *wanted = json_array_get_array_element(expected, i);
        const char *wanted_to = json_array_get_string_element(wanted, 1);
        guint matches = 0;
        for (guint k = 0; k < json_array_get_length(found); k++) {
            JsonObject *transition = json_array_get_object_element(found, k);
            g_autofree char *from = label_of(transition, "from"), *to = label_of(transition, "to");
            if (g_str_equal(from, json_array_get_string_element(wanted, 0)) &&
                g_str_equal(to, wanted_to != NULL ? wanted_to : "")) {
                assert_enclosure(transition, json_array_get_string_element(wanted, 2), 15);
                matches++;
            }
        }
        g_assert_cmpuint(matches, ==, 1);
    }
}

static void check_optimum(JsonObject *answer, JsonObject *spec)
{
    const char *optimum = member_text(spec, "optimum");
    const gboolean is_min =
        json_object_get_boolean_member(json_object_get_object_member(spec, "class"), "min");
    const gboolean must_prove = json_object_get_boolean_member(spec, "proved");
    const gboolean is_proved = json_object_get_boolean_member(answer, "optimal");
    g_assert_true(is_proved || !must_prove);

    /* Both as shares of the optimum, turned over under min so that more is better. */
    cp_auto_fmpq(one);
    cp_auto_fmpq(value);
    cp_auto_fmpq(limit);
    fmpq_one(one);
    read_ratio(value, member_text(answer, "lower"), member_text(answer, "upper"));
    g_assert_true(is_at_most(one, value, "1e-15"));
    read_ratio(value, member_text(answer, is_min ? "upper" : "lower"), optimum);
    read_ratio(limit, member_text(answer, "limit"), optimum);
    if (is_min) {
        fmpq_sub_si(value, value, 2);
        fmpq_neg(value, value);
        fmpq_sub_si(limit, limit, 2);
        fmpq_neg(limit, limit);
    }
    g_assert_true(is_at_most(one, limit, "1e-12"));
    g_assert_true(is_at_most(value, one, "1e-9"));
    g_assert_true(is_at_most(one, value, must_prove ? "1.01e-9" : "1e-6"));
    g_assert_true(!is_proved || is_at_most(limit, value, "1.01e-9"));
}

/* Every counter value in the cases' classes fits in 64 bits. 0 stands for null. */
static gint64 counter_member(JsonObject *object, const char *key)
{
    JsonNode *node = json_object_get_member(object, key);
    if (json_node_is_null(node))
        return 0;
    return json_node_get_value_type(node) == G_TYPE_STRING
               ? g_ascii_strtoll(json_node_get_string(node), NULL, 10)
               : json_node_get_int(node);
}

static gboolean holds_integer(JsonArray *array, gint64 wanted)
{
    for (guint i = 0; i < json_array_get_length(array); i++)
        if (json_array_get_int_element(array, i) == wanted)
            return TRUE;
    return FALSE;
}

static void check_cuts(JsonObject *strategy, JsonObject *allowed)
{
    JsonArray *rows = json_object_get_array_member(strategy, "rows");
    const gboolean is_given = json_object_has_member(allowed, "starts");
    const gint64 last = counter_member(allowed, "last"), repeat = counter_member(strategy, "repeat_from");
    if (json_array_get_length(rows) == 1 && (last == 0 || is_given))
        return;
    g_assert_cmpint(repeat, ==, counter_member(allowed, "repeat"));
    const gint64 size = is_given ? 1 : counter_member(allowed, "size");
    gint64 n_intervals = 0, to = 0;
    for (guint i = 0; i < json_array_get_length(rows); i++) {
        JsonObject *row = json_array_get_object_element(rows, i);
        const gint64 from = counter_member(row, "from");
        to = counter_member(row, "to");
        if (last > 0 && (to == 0 || to > last))
            to = last;
        if (is_given)
            g_assert_true(holds_integer(json_object_get_array_member(allowed, "starts"), from));
        else
            n_intervals += to == 0 ? 1 : (to - from) / MAX(size, 1) + 1;
    }
    if (!is_given)
        g_assert_cmpint(n_intervals, <=, counter_member(allowed, "intervals"));
    else if (repeat > 0)
        g_assert_cmpint(to, ==, counter_member(allowed, "end"));
}

static void append_choices(GString *text, JsonObject *choices, gboolean must_be_pure)
{
    g_autoptr(GList) states = json_object_get_members(choices);
    for (const GList *state = states; state != NULL; state = state->next) {
        JsonObject *mix = json_object_get_object_member(choices, state->data);
        g_autoptr(GList) actions = json_object_get_members(mix);
        g_assert_true(!must_be_pure || actions->next == NULL);
        g_string_append_printf(text, "%s \"%s\" ->", state != states ? ";" : "", (const char *)state->data);
        for (const GList *action = actions; action != NULL; action = action->next)
            g_string_append_printf(text, "%s %s: \"%s\"", action != actions ? "," : "",
                                   member_text(mix, action->data), (const char *)action->data);
    }
}

static void append_strategy(GString *text, JsonObject *strategy, gboolean must_be_pure)
{
    g_string_append(text, "strategy witness\n");
    JsonArray *rows = json_object_get_array_member(strategy, "rows");
    for (guint i = 0; i < json_array_get_length(rows); i++) {
        JsonObject *row = json_array_get_object_element(rows, i);
        const char *to = member_text(row, "to");
        g_string_append_printf(text, "%s..%s:", member_text(row, "from"), to != NULL ? to : "");
        append_choices(text, json_object_get_object_member(row, "choices"), must_be_pure);
        g_string_append_c(text, '\n');
    }
    if (member_text(strategy, "repeat_from") != NULL)
        g_string_append_printf(text, "repeat from %s\n", member_text(strategy, "repeat_from"));
}

/* The strategy is in its class, and has the value claimed, both as printed and as saved. */
static void check_witness(JsonObject *answer, JsonObject *spec, const char *saved_path)
{
    JsonObject *strategy = json_object_get_object_member(answer, "strategy");
    JsonObject *allowed = json_object_get_object_member(spec, "class");
    if (!json_object_has_member(allowed, "any"))
        check_cuts(strategy, allowed);
    g_autofree char *saved = NULL;
    g_assert_true(g_file_get_contents(saved_path, &saved, NULL, NULL));
    JsonArray *keeps =
        json_object_has_member(spec, "keeps") ? json_object_get_array_member(spec, "keeps") : NULL;
    for (guint i = 0; keeps != NULL && i < json_array_get_length(keeps); i++)
        assert_contains(saved, json_array_get_string_element(keeps, i));

    g_autoptr(GString) text = g_string_new(saved);
    append_strategy(text, strategy, json_object_get_boolean_member(allowed, "pure"));
    g_autofree char *path = scratch_file("both.ocmdp", text->str);
    const char *threshold = option_of(spec, "--threshold"), *question = option_of(spec, "--question");
    g_autofree char *asking = question != NULL ? g_strconcat("--question ", question, NULL) : g_strdup("");
    for (int printed = 0; printed < 2; printed++) {
        g_autoptr(Run) again =
            run_cli("verify '%s' --json --timeout inf %s %s %s%s%s", path, asking,
                    printed ? "--strategy witness" : "", threshold != NULL ? "--threshold '" : "",
                    threshold != NULL ? threshold : "", threshold != NULL ? "'" : "");
        check_exit(again);
        if (json_object_has_member(spec, "verdict"))
            g_assert_cmpstr(member_text(again->json, "verdict"), ==, "yes");
        if (g_str_equal(member_text(answer, "lower"), member_text(again->json, "lower")))
            continue;
        cp_auto_fmpq(one);
        cp_auto_fmpq(ratio);
        fmpq_one(one);
        read_ratio(ratio, member_text(again->json, "lower"), member_text(answer, "lower"));
        g_assert_true(is_at_most(ratio, one, "1e-12") && is_at_most(one, ratio, "1e-12"));
    }
}

/* Runs the command that writes the case's document. FALSE after a refusal that the case allows or demands. */
static gboolean make_document(JsonObject *spec, const char *path)
{
    JsonArray *given = json_object_get_array_member(spec, "made_by");
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    for (guint i = 0; i < json_array_get_length(given); i++)
        g_strv_builder_add(builder, json_array_get_string_element(given, i));
    g_strv_builder_add_many(builder, "-o", path, "--timeout", "inf", NULL);
    g_auto(GStrv) words = g_strv_builder_end(builder);
    g_autoptr(Run) run = run_words((const char *const *)words, NULL);
    g_autofree char *messages = g_ascii_strdown(run->err, -1);
    const char *demanded = json_object_get_string_member_with_default(spec, "only_refused", NULL);
    const char *cause = json_object_get_string_member_with_default(spec, "or_refused", demanded);
    const gboolean is_refused = demanded != NULL || (cause != NULL && run->exit_code == 2);
    g_assert_cmpint(run->exit_code, ==, is_refused ? 2 : 0);
    assert_contains(messages,
                    is_refused ? cause : json_object_get_string_member_with_default(spec, "warns", ""));
    return !is_refused;
}

/* `made`, unless NULL, replaces the case's file. */
static Run *run_case(JsonObject *spec, const char *made, const char *output)
{
    JsonArray *given = json_object_get_array_member(spec, "run");
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    for (guint i = 0; i < json_array_get_length(given); i++)
        g_strv_builder_add(builder, i == 1 && made != NULL ? made : json_array_get_string_element(given, i));
    if (output != NULL)
        g_strv_builder_add_many(builder, "-o", output, NULL);
    /* A search that need not end is cut short; the others get all the time that a slow machine takes. */
    const gboolean may_not_end = !json_object_get_boolean_member_with_default(spec, "proved", TRUE);
    g_strv_builder_add_many(builder, "--json", "--timeout", may_not_end ? "20" : "inf", NULL);
    g_auto(GStrv) words = g_strv_builder_end(builder);
    return run_words((const char *const *)words, NULL);
}

static void test_case(gconstpointer data)
{
    JsonObject *spec = json_node_get_object((JsonNode *)data);
    JsonArray *words = json_object_get_array_member(spec, "run");
    const gboolean is_synth = g_str_equal(json_array_get_string_element(words, 0), "synth");
    g_autofree char *output = is_synth ? scratch_path("out.ocmdp") : NULL;
    g_autofree char *made = json_object_has_member(spec, "made_by") ? scratch_path("made.ocmdp") : NULL;
    if (made != NULL && !make_document(spec, made))
        return;
    g_autoptr(Run) run = run_case(spec, made, output);
    if (json_object_has_member(spec, "refused")) {
        check_refusal(run, json_array_get_string_element(words, 1),
                      json_object_get_object_member(spec, "refused"));
        return;
    }
    check_exit(run);
    const char *digits = option_of(spec, "--digits");
    if (json_object_has_member(spec, "value"))
        assert_enclosure(run->json, member_text(spec, "value"),
                         digits != NULL ? g_ascii_strtoull(digits, NULL, 10) : 15);
    if (json_object_has_member(spec, "verdict"))
        g_assert_cmpstr(member_text(run->json, "verdict"), ==, member_text(spec, "verdict"));
    if (json_object_has_member(spec, "exact"))
        g_assert_cmpstr(member_text(run->json, "exact"), ==, member_text(spec, "exact"));
    if (json_object_has_member(spec, "transitions"))
        check_chain(json_object_get_array_member(run->json, "transitions"),
                    json_object_get_array_member(spec, "transitions"));
    if (json_object_has_member(spec, "optimum"))
        check_optimum(run->json, spec);
    if (is_synth && run->exit_code == 0 && json_object_has_member(spec, "class"))
        check_witness(run->json, spec, output);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_autofree char *path =
        g_build_filename(g_getenv("CP_SOURCE_DIR"), "tests", "cases", "cases.jsonl", NULL);
    g_autofree char *text = NULL;
    g_assert_true(g_file_get_contents(path, &text, NULL, NULL));
    g_auto(GStrv) lines = g_strsplit(g_strchomp(text), "\n", -1);
    g_autoptr(GPtrArray) specs = g_ptr_array_new_with_free_func((GDestroyNotify)json_node_unref);
    for (guint i = 0; lines[i] != NULL; i++) {
        JsonNode *spec = json_from_string(lines[i], NULL);
        g_ptr_array_add(specs, spec);
        g_autofree char *name =
            g_strdup_printf("/cases/%s/%u", member_text(json_node_get_object(spec), "group"), i + 1);
        g_test_add_data_func(name, spec, test_case);
    }
    return g_test_run();
}
