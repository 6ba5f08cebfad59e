/* The lines and forms that version 2 adds. */
#include <string.h>

#include "core/document/draft.h"
#include "core/document/fields.h"
#include "tests/support/fixtures.h"

static const CpLine *parse(const char *text)
{
    g_test_message("%s", text);
    const CpLine *line = cp_line_parse(text, 1, 1, NULL);
    g_assert_nonnull(line);
    return line;
}

static void test_kinds_and_versions(void)
{
    static const struct {
        const char *text;
        CpLineKind kind;
        guint version;
    } rows[] = {
        {"Time Continuous", CP_LINE_TIME, 2},
        {"floor end", CP_LINE_FLOOR, 2},
        {"bound stay stay", CP_LINE_BOUND, 2},
        {"bound max(1, 2)", CP_LINE_BOUND, 2},
        {"threshold ≥ 1/2", CP_LINE_THRESHOLD, 2},
        {"threshold>-1", CP_LINE_THRESHOLD, 2},
        {"action s a [=0] -> s", CP_LINE_ACTION, 2},
        {"action for for for for in in..for when when -> for for for in 1..2, for", CP_LINE_ACTION, 2},
        {"action s a -> min(p, 1): s, s", CP_LINE_ACTION, 2},
        {"reward in in by by when when once once = once", CP_LINE_REWARD, 2},
        {"question from: min total until until or or before discount from from at at at", CP_LINE_QUESTION,
         2},
        {"ask ask", CP_LINE_ASK, 2},
        {"floor(k/2)..: s -> a", CP_LINE_ROW, 2},
        {"1..: s -> stake(3)", CP_LINE_ROW, 2},
        {"1..:s->a(1),a(2),a(3),a(4),a(5),a(6),a(7),a(8),a(9),a(1),a(2),a(3)", CP_LINE_ROW, 2},
        /* What version 1 allowed means what it meant. */
        {"bound stay", CP_LINE_BOUND, 1},
        {"bound min + max", CP_LINE_BOUND, 1},
        {"threshold (1/2)", CP_LINE_THRESHOLD, 1},
        {"action for for when for..when -> floor: for, or", CP_LINE_ACTION, 1},
        {"objective max reach or before when from", CP_LINE_OBJECTIVE, 1},
        {"time: s -> a", CP_LINE_ROW, 1},
        {"floor..reward: s -> a", CP_LINE_ROW, 1},
        {"question: max -> reach", CP_LINE_ROW, 1},
        {"ask-1..: s -> \"stake(3)\"", CP_LINE_ROW, 1},
    };
    for (guint i = 0; i < G_N_ELEMENTS(rows); i++) {
        const CpLine *line = parse(rows[i].text);
        g_assert_cmpint(line->kind, ==, rows[i].kind);
        g_assert_cmpuint(line->version, ==, rows[i].version);
        cp_line_unref(line);
    }
}

static void assert_fields(const CpLine *line, GPtrArray *(*list)(const CpLine *), const char *expected)
{
    g_autoptr(GPtrArray) fields = list(line);
    g_autoptr(GString) joined = g_string_new(NULL);
    for (guint i = 0; i < fields->len; i++) {
        const CpField *field = g_ptr_array_index(fields, i);
        g_string_append_printf(joined, "%s%.*s", i > 0 ? "|" : "", (int)(field->end - field->start),
                               line->text + field->start);
    }
    g_assert_cmpstr(joined->str, ==, expected);
}

static void test_fields(void)
{
    static const char *const rows[][3] = {
        {"action s a for i in 1..n [=i] when i.. -> p: t for j in 2..3, u", "1|n|i|i|p|2|3", "s|t|u"},
        {"reward r in s t by a(k), b when 1.. once = 2*k", "k|1|2*k", "s|t"},
        {"question q: max reach a b when 1.. or * before c, or when 2 from d at 3 threshold < 4", "1|2|3|4",
         "a|b|c|or|d"},
        {"question q: max total r until a when 0.. discount v", "0|v", "a"},
        {"1: s -> max(p, q): stake(n/2), min(3); t -> b", "1|max(p, q)|n/2|3", "s|t"},
        /* A keyword that touches the dots is a constant, unless only the other reading makes a line. */
        {"question q: max reach a when 0..threshold-1", "0|threshold-1", "a"},
        {"question q: max reach a when 0.. threshold -1", "0|-1", "a"},
        {"question q: max reach a when 0.. threshold", "0|threshold", "a"},
        {"question q: max reach a when 5..before b", "5", "a|b"},
    };
    for (guint i = 0; i < G_N_ELEMENTS(rows); i++) {
        const CpLine *line = parse(rows[i][0]);
        assert_fields(line, cp_line_expressions, rows[i][1]);
        assert_fields(line, cp_line_states, rows[i][2]);
        cp_line_unref(line);
    }
}

static void test_question(void)
{
    const CpLine *line = parse("question q: min avoid a or b before c threshold <= 1 # why");
    const CpQuestionSyntax *question = &line->question;
    g_assert_cmpint(question->direction, ==, CP_MINIMISE);
    g_assert_cmpint(question->measure, ==, CP_MEASURE_AVOID);
    g_assert_cmpuint(question->goal.n_parts, ==, 2);
    g_assert_cmpstr(question->barrier.parts[0].states[0].text, ==, "c");
    g_assert_cmpint(question->test.comparison, ==, CP_AT_MOST);
    g_assert_cmpstr(line->text + question->test_start, ==, " threshold <= 1 # why");
    cp_line_unref(line);

    line = parse("1: s -> \"my stake\" ( 3 )");
    g_assert_cmpstr(line->row.choices[0].picks[0].action.text, ==, "my stake(3)");
    cp_line_unref(line);
}

static void test_bad_lines(void)
{
    static const struct {
        const char *text;
        guint column;
        const char *words;
    } rows[] = {
        {"time real", 6, "'discrete' or 'continuous'"},
        {"floor 0", 7, "'stay' or 'end'"},
        {"action s a for i = 1..2 -> s", 18, "'in'"},
        {"reward r when 1 by a = 1", 17, "in that order"},
        {"question q max reach *", 12, "':'"},
        {"question q: max top *", 17, "'average'"},
        {"question q: max average r until *", 27, "the end of the line"},
        {"question q: max reach a before", 31, "a state"},
        {"const x = sqrt(2)", 11, "no function"},
        {"const x = floor(0,5)", 11, "too many"},
        {"const x = binomial(5)", 11, "too few"},
        {"const x = min(1, 2", 19, "')'"},
    };
    for (guint i = 0; i < G_N_ELEMENTS(rows); i++) {
        g_test_message("%s", rows[i].text);
        g_autoptr(CpFaults) faults = cp_faults_new();
        g_assert_null(cp_line_parse(rows[i].text, 1, 1, faults));
        g_assert_cmpuint(cp_faults_get(faults, 0)->column, ==, rows[i].column);
        assert_contains(cp_faults_get(faults, 0)->message, rows[i].words);
    }
}

static void test_bad_arguments(void)
{
    static const char *const rows[][2] = {
        {"factorial(-1)", "not negative"},    {"factorial(10^9)", "limit"},
        {"binomial(1/2, 2)", "integers"},     {"binomial(10^100, 10^50)", "limit"},
        {"binomial(10^1000, 10^5)", "limit"}, {"max(max, 1)", "hides the function"},
    };
    g_autoptr(CpConstants) constants = cp_constants_new();
    cp_auto_fmpq(value);
    cp_constants_set(constants, "max", value);
    for (guint i = 0; i < G_N_ELEMENTS(rows); i++) {
        g_autoptr(GError) error = NULL;
        g_assert_false(cp_expression_evaluate(value, rows[i][0], constants, NULL, &error));
        assert_contains(error->message, rows[i][1]);
    }
}

static void test_constant_uses(void)
{
    g_autoptr(CpDocument) document = fixture_document("ocmdp 2\n"
                                                      "const a = floor(a) + a\n"
                                                      "action s b for a in 1..a when a -> a: s [a]\n"
                                                      "action s c [a] -> a: s for a in a..9, a: s\n"
                                                      "reward r by b when a = a\n"
                                                      "reward r by c b(a) = 1\n"
                                                      "reward r by c = a\n");
    static const guint counts[] = {0, 2, 1, 3, 0, 1, 1};
    for (guint i = 0; i < G_N_ELEMENTS(counts); i++) {
        g_autoptr(GArray) uses = cp_line_constant_uses(cp_document_line(document, i), document, "a");
        g_assert_cmpuint(uses->len, ==, counts[i]);
    }
    g_autoptr(GArray) calls = cp_line_constant_uses(cp_document_line(document, 1), document, "floor");
    g_assert_cmpuint(calls->len, ==, 0);
}

static void assert_edited(const char *line, const char *expected)
{
    g_autoptr(CpDocument) document = fixture_document("# mine\nOCMDP  1 # old\n");
    g_autoptr(CpDraft) draft = cp_draft_new(document);
    cp_draft_add(draft, line);
    g_autoptr(CpDocument) edited = cp_draft_finish(draft, NULL);
    g_autofree char *text = cp_document_text(edited);
    g_assert_cmpstr(text, ==, expected);
    g_assert_cmpuint(cp_document_version(document), ==, 1);
}

static void test_header_follows_use(void)
{
    assert_edited("bound stay", "# mine\nOCMDP  1 # old\nbound stay\n");
    assert_edited("bound 5 stay", "# mine\nOCMDP  2 # old\nbound 5 stay\n");

    static const char typed[] = "ocmdp 1\nstate s\nfloor stay\n";
    g_autoptr(CpFaults) faults = cp_faults_new();
    g_autoptr(CpDocument) document = cp_document_parse(typed, strlen(typed), NULL, faults);
    g_assert_cmpuint(cp_document_version(document), ==, 2);
    g_assert_cmpint(cp_faults_get(faults, 0)->severity, ==, CP_FAULT_WARNING);
    g_assert_cmpuint(cp_faults_get(faults, 0)->line, ==, 3);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/syntax-2/kinds-and-versions", test_kinds_and_versions);
    g_test_add_func("/syntax-2/fields", test_fields);
    g_test_add_func("/syntax-2/question", test_question);
    g_test_add_func("/syntax-2/bad-lines", test_bad_lines);
    g_test_add_func("/syntax-2/bad-arguments", test_bad_arguments);
    g_test_add_func("/syntax-2/constant-uses", test_constant_uses);
    g_test_add_func("/syntax-2/header-follows-use", test_header_follows_use);
    return g_test_run();
}
